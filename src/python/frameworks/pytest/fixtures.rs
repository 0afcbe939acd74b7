//! Which fixture a name means, what it gives, and its card.

use super::plugins;
use crate::card::{Card, Docs};
use crate::python::describe::Describer;
use crate::python::environment::Origin;
use crate::python::frameworks::Call;
use crate::python::infer::{Class, Definition, File, Inference, Site, Type, last_name};
use crate::python::semantics::Symbol;
use crate::python::syntax::{Expr, Parts, StatementKind};

#[derive(Clone, Copy)]
pub struct Fixture<'a> {
    pub function: Site<'a>,
    /// The `fixture(…)` with its options, unless the decorator is bare.
    options: Option<Call<'a>>,
    /// The name that it is bound to, which `name=` overrides.
    bound_as: &'a str,
}

impl<'a> Fixture<'a> {
    pub fn of(function: Site<'a>) -> Option<Self> {
        let decorator = function.decorators().find(|own| is_fixture_maker(function.file, own))?;
        Some(Self {
            function,
            options: Call::of(function.file, decorator),
            bound_as: function.name(),
        })
    }

    /// The fixture that `user`, a test, a fixture or a class, gets for a name. A fixture that asks
    /// for its own name gets the one that it overrides.
    pub fn named(resolver: &Inference<'a>, user: Site<'a>, name: &'a str) -> Option<Self> {
        let resolver = resolver.without_helper();
        let classes = std::iter::successors(Some(user), |inner| inner.scope());
        let classes = classes.filter(|scope| scope.kind() == StatementKind::Class);
        let classes = classes.flat_map(|class| resolver.mro(Class::Source(class)).ancestors);
        let in_classes = classes.filter_map(|ancestor| ancestor.class.site()).flat_map(|class| {
            Self::defined_in(class.file).filter(move |own| own.function.owner() == Some(class))
        });
        let in_local_files = plugins::local_files(resolver, user.file).flat_map(|file| {
            let own = Self::defined_in(file).filter(|own| own.function.owner().is_none());
            Self::bound_in(resolver, file, name)
                .into_iter()
                .chain(own)
                .chain(Self::imported_into(resolver, file))
        });
        // A plugin may register an object, whose methods are then fixtures for all.
        let in_plugins = plugins::plugin_files(resolver, user.file).flat_map(|file| {
            let own = Self::defined_in(file).chain(Self::imported_into(resolver, file));
            Self::bound_in(resolver, file, name).into_iter().chain(own)
        });
        let mut all = in_classes.chain(in_local_files).chain(in_plugins);
        all.find(|fixture| fixture.function != user && fixture.name(resolver) == name)
    }

    pub fn value(self, resolver: &Inference<'a>) -> Type<'a> {
        resolver.provided_value(self.function)
    }

    /// The type of `request.param` in the fixture's body.
    pub fn parameter(self, resolver: &Inference<'a>) -> Option<Type<'a>> {
        let values = resolver.infer(self.function.file, self.options?.keyword("params")?);
        let is_plain = |own: &Type<'a>| {
            !resolver.is_instance_of(*own, "_pytest.mark.structures", "ParameterSet")
        };
        Some(resolver.union(resolver.iterate(values, false).members().filter(is_plain)))
    }

    /// Makes a parameter's card that of the fixture which fills it.
    pub fn describe_value(self, describer: &Describer<'_, 'a>, card: &mut Card) {
        let own = describer
            .written_card(&describer.semantics.symbol(Definition::Function(self.function)));
        // Its parameters are other fixtures, which whoever asks for it never sees.
        let mut docs = Docs { parameters: Vec::new(), ..own.docs };
        docs.merge(std::mem::take(&mut card.docs));
        (card.docs, card.source, card.provenance) = (docs, own.source, own.provenance);
        self.add_scope_and_place(describer, card);
        if self.function.file.module.top_level_name() == "_pytest" {
            link_to_reference(describer, self.name(describer.semantics.inference()), card);
        }
    }

    /// Adds them after the summary, where a popup still shows them.
    pub fn add_scope_and_place(self, describer: &Describer<'_, 'a>, card: &mut Card) {
        let resolver = describer.semantics.inference();
        let scope = match self.options.and_then(|options| options.keyword("scope")) {
            Some(_) => self
                .options
                .and_then(|options| options.text(resolver, "scope"))
                .unwrap_or("computed"),
            None => "function",
        };
        let scope: String = scope.chars().filter(char::is_ascii_alphabetic).collect();
        let autouse = if self.options.is_some_and(|options| options.is_true("autouse")) {
            ", used automatically"
        } else {
            ""
        };
        let line = format!(
            "A fixture of {scope} scope{autouse}, from ``{}``.",
            self.place(resolver).replace('`', "")
        );
        let later = card.docs.body.split_off(card.docs.body.len().min(1));
        describer.add_paragraphs(&line, card);
        card.docs.body.extend(later);
    }

    fn name(self, resolver: &Inference<'a>) -> &'a str {
        self.options.and_then(|options| options.text(resolver, "name")).unwrap_or(self.bound_as)
    }

    /// A plugin's package, or the path of the user's file within the workspace.
    fn place(self, resolver: &Inference<'a>) -> String {
        let file = self.function.file;
        let mut roots = resolver.world.request.workspace.iter();
        let path = roots.find_map(|root| file.path?.strip_prefix(root).ok());
        match (file.module.origin, path) {
            (Origin::Workspace, Some(path)) => path.to_string_lossy().replace('\\', "/"),
            (Origin::Workspace, None) => file.module.name().to_owned(),
            _ => file.module.top_level_name().trim_start_matches('_').to_owned(),
        }
    }

    /// The decorated functions of a file, at any depth. A later one replaces an earlier one.
    fn defined_in(file: File<'a>) -> impl Iterator<Item = Self> {
        // Searching forward is many times faster than searching backward.
        let mentions: Vec<_> = file.0.tree.statements_with("fixture").collect();
        let sites = mentions.into_iter().rev().map(move |id| file.site(id));
        sites.filter_map(|site| Self::of(site.decorated_definition()?))
    }

    /// The fixture that a file binds to a name: by an import, or as `name = fixture(…)(function)`.
    fn bound_in(resolver: &Inference<'a>, file: File<'a>, name: &'a str) -> Option<Self> {
        let fixture = match resolver.best(resolver.top_level(file, name))? {
            Definition::Function(function) => Self::of(function)?,
            Definition::Variable(site, _) => {
                let call = Call::assigned_by(site)
                    .filter(|call| is_fixture_maker(call.file, call.callee))?;
                let Definition::Function(function) =
                    resolver.named(call.file, call.positional().next()?)?
                else {
                    return None;
                };
                Self {
                    function,
                    options: Call::of(call.file, call.callee).or(Some(call)),
                    bound_as: name,
                }
            }
            _ => return None,
        };
        Some(Self { bound_as: name, ..fixture })
    }

    /// The fixtures with `name=` that a file imports from its own package.
    fn imported_into(resolver: &'a Inference<'a>, file: File<'a>) -> impl Iterator<Item = Self> {
        let statements = file.0.tree.children(None).map(move |id| file.site(id));
        let imports =
            statements.filter(|site| site.kind() == StatementKind::From).filter_map(move |site| {
                let Parts::Imports { module: Some(from), names } = site.parts() else {
                    return None;
                };
                let from = file.slice(*from);
                let is_likely = site.code().ends_with('*') || site.code().contains("fixture");
                let module = resolver.imported_module(file, Some(from).filter(|_| is_likely)?)?;
                Some((resolver.source(module)?, names))
            });
        imports.flat_map(move |(source, names)| {
            Self::defined_in(source).filter(move |own| {
                let is_imported =
                    names.iter().any(|it| [own.bound_as, "*"].contains(&file.slice(it.name)));
                is_imported && own.function.scope().is_none() && own.name(resolver) != own.bound_as
            })
        })
    }
}

pub fn describe_request(describer: &Describer<'_, '_>, card: &mut Card) {
    let resolver = describer.semantics.inference();
    if let Some(class) = resolver.class_named("_pytest.fixtures", "FixtureRequest") {
        let own = describer.written_card(&Symbol::of(resolver, Definition::Class(class)));
        (card.docs.body, card.source) = (own.docs.body, own.source);
        link_to_reference(describer, "request", card);
    }
}

fn link_to_reference(describer: &Describer<'_, '_>, fixture: &str, card: &mut Card) {
    describer.link_to_page(
        "pytest",
        &format!("reference/reference.html#std-fixture-{fixture}"),
        card,
    );
}

/// `fixture`, or one of its kin such as `yield_fixture`, called or not.
fn is_fixture_maker(file: File<'_>, expression: &Expr) -> bool {
    let name = last_name(file, expression);
    name == "fixture" || matches!(name, "yield_fixture" | "async_fixture" | "trio_fixture")
}
