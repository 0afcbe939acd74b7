//! Finds a definition's docstring, wherever it was written.

use std::borrow::Cow;

use super::dynamic_docstrings::is_template;
use super::{Class, Definition, File, Inference, Module, Site, Text, Type};
use crate::card::Provenance;
use crate::limits::Limit;
use crate::python::environment::{Origin, Stub};
use crate::python::syntax::{Expr, Literal, Node, StatementKind};

/// What the files say about one definition's docstring.
#[derive(Clone, Copy, Default)]
struct Written<'a> {
    text: Option<Text<'a>>,
    /// Whether importing the module could give another text.
    may_change: bool,
}

impl<'a> Inference<'a> {
    /// The docstring of a function or class. `through` is the class that a method was reached by.
    /// `may_ask` is called when the helper would be needed.
    pub fn docstring(
        &self,
        site: Site<'a>,
        through: Option<Class<'a>>,
        may_ask: &dyn Fn() -> bool,
    ) -> Option<Text<'a>> {
        let mut written = self.written_docstring(site);
        // The stubs lend `dict` and its kin the methods of abstract classes, with other texts.
        let is_compiled = |class: Site<'a>| {
            class.file.module.name != "typing"
                && class.file.path.is_none()
                && self.implementation(class, class.name()).is_none()
        };
        written.may_change |= site.file.module.name == "typing"
            && through.and_then(Class::site).is_some_and(is_compiled);
        let at_run_time = || {
            let is_local = std::iter::successors(site.scope(), |scope| scope.scope())
                .any(|scope| scope.kind() == StatementKind::Def);
            let is_worth_asking =
                written.may_change && !is_local && site.file.module.origin != Origin::Workspace;
            let live = (is_worth_asking && may_ask())
                .then(|| self.runtime_text(site, site.name(), through));
            live?.filter(|text| !points_to_base(text.value))
        };
        match (at_run_time(), written.text) {
            (Some(live), None) => Some(Text { lender: self.lender_of(site, live), ..live }),
            (live, written) => live.or(written).or_else(|| self.inherited_docstring(site, through)),
        }
    }

    /// The helper gives a class with no text that of a base, and does not say so.
    fn lender_of(&self, class: Site<'a>, live: Text<'a>) -> Option<Site<'a>> {
        let opening = |text: Text<'a>| text.value.trim().lines().next();
        let mro = (class.kind() == StatementKind::Class).then(|| self.mro(Class::Source(class)))?;
        let mut bases = mro.ancestors.iter().skip(1).filter_map(|ancestor| ancestor.class.site());
        bases.find(|base| self.written_docstring(*base).text.and_then(opening) == opening(live))
    }

    pub fn module_docstring(&self, module: Module<'a>) -> Option<Text<'a>> {
        let of = |file: Option<File<'a>>| {
            let file = file?;
            self.text_in(file, file.tree.docstring(None))
                .or_else(|| self.assigned_docstring(file, None, "__doc__")?.text)
        };
        let is_compiled = || module.compiled && !matches!(module.stub, Some(Stub::Bundled(_)));
        let from_helper = || self.ask_helper(Some(module).filter(|_| is_compiled())?, "")?.0.text();
        of(self.source(module)).or_else(|| of(self.interface(module))).or_else(from_helper)
    }

    /// What the helper says about the definition `name` at `site`.
    pub fn runtime_text(
        &self,
        site: Site<'a>,
        name: &str,
        through: Option<Class<'a>>,
    ) -> Option<Text<'a>> {
        // A stub may put a method in a base class that does not exist at run time.
        let by_receiver =
            through.and_then(Class::site).filter(|_| site.file.is_stub).and_then(|class| {
                self.ask_helper(
                    class.file.module,
                    &format!("{}.{name}", class.qualify(class.name())),
                )
            });
        let by_instance = || {
            let instance =
                site.owner().filter(|_| site.file.is_stub).and_then(declared_instance)?;
            self.ask_helper(site.file.module, &format!("{instance}.{name}"))
        };
        let by_path = || self.ask_helper(site.file.module, &site.qualify(name));
        by_receiver.or_else(by_path).or_else(by_instance)?.0.text()
    }

    /// The value of an expression that is made of string literals, constants and `__doc__`s.
    pub fn constant_text(&self, file: File<'a>, value: &'a Expr) -> Option<&'a str> {
        const MAX_LENGTH: Limit =
            Limit::new(1 << 18, "bytes of a docstring that is put together from parts");
        let text = self.step(|| match &value.node {
            Node::Literal(Literal::Str) => {
                Some(self.alloc_cow(file.tree.string_value(value.span)?))
            }
            Node::Binary { left, method: "add", right } => Some(self.alloc_str(
                &[self.constant_text(file, left)?, self.constant_text(file, right)?].concat(),
            )),
            Node::Attribute { value, name } if file.slice(*name) == "__doc__" => {
                let other = self
                    .without_helper()
                    .named(file, value)?
                    .site()
                    .filter(|other| other.kind().opens_scope())?;
                Some(self.with_hop_limit(|| self.written_docstring(other).text)?.value)
            }
            Node::Name | Node::Attribute { .. } => {
                let constant = self.without_helper().named(file, value)?.site()?;
                self.with_hop_limit(|| {
                    self.constant_text(constant.file, constant.assigned_value()?)
                })
            }
            _ => None,
        });
        text.flatten().filter(|text| !MAX_LENGTH.is_exceeded_by(text.len()))
    }

    fn written_docstring(&self, site: Site<'a>) -> Written<'a> {
        if !site.file.is_stub {
            return self.source_docstring(site);
        }
        let in_stub = || self.own_docstring(site);
        match self.implementation(site, site.name()) {
            Some(Definition::Function(source) | Definition::Class(source)) => {
                let written = self.source_docstring(source);
                let has_holes = |text: &Text<'a>| is_template(text.value);
                let finished = written
                    .text
                    .filter(has_holes)
                    .and_then(|_| in_stub().filter(|it| !has_holes(it)));
                let text = finished.or(written.text).or_else(in_stub);
                Written {
                    text,
                    may_change: written.may_change && (site.file.path.is_some() || text.is_none()),
                }
            }
            _ => {
                let text = in_stub();
                Written {
                    text,
                    may_change: text.is_none()
                        && (site.file.path.is_some() || !site.name().starts_with("__")),
                }
            }
        }
    }

    fn source_docstring(&self, site: Site<'a>) -> Written<'a> {
        let file = site.file;
        let own = self.own_docstring(site);
        let assigned = self
            .assigned_docstring(file, site.scope(), &format!("{}.__doc__", site.name()))
            .or_else(|| {
                self.assigned_docstring(
                    file,
                    site.owner()?.scope(),
                    &format!("{}.{}.__doc__", site.owner()?.name(), site.name()),
                )
            })
            .or_else(|| {
                self.assigned_docstring(
                    file,
                    Some(site).filter(|_| site.kind() == StatementKind::Class).map(Some)?,
                    "__doc__",
                )
            });
        if let Some(assigned) = assigned {
            return Written { text: assigned.text.or(own), ..assigned };
        }
        let text = own.or_else(|| self.wrapped_docstring(site));
        if file.module.origin == Origin::Workspace {
            return Written { text, may_change: false };
        }
        let decorators = || {
            site.namesakes()
                .chain(site.owner().filter(|_| text.is_none()))
                .flat_map(Site::opaque_decorators)
        };
        let may_change = match text {
            Some(text) if !is_template(text.value) => {
                decorators().any(|decorator| self.rewrites_docstring(file, decorator, 0))
            }
            _ => decorators().next().is_some() || file.tree.text().contains("__doc__"),
        };
        Written { text, may_change }
    }

    /// The docstring in the body of the definition, or of a namesake such as the implementation
    /// behind its overloads.
    fn own_docstring(&self, site: Site<'a>) -> Option<Text<'a>> {
        let is_kin = |other: &Site<'a>| {
            site.file.is_stub
                || [site, *other].iter().any(|one| {
                    one.decorators().next().is_some()
                        || one.statement().parent != one.scope().map(|scope| scope.id)
                })
        };
        let first = self
            .overloads(site)
            .first()
            .copied()
            .filter(|first| first.decorator("overload").is_none());
        let mut candidates =
            first.into_iter().chain([site]).chain(site.namesakes().rev().filter(is_kin));
        let text = candidates
            .find_map(|site| self.text_in(site.file, site.tree().docstring(Some(site.id))));
        text.filter(|text| !points_to_base(text.value))
    }

    /// The text of the function that `@wraps(…)` names.
    fn wrapped_docstring(&self, site: Site<'a>) -> Option<Text<'a>> {
        match self.without_helper().wrapped_by_call(site.file, site.decorator("wraps")?)? {
            Type::Function(wrapped) => {
                self.with_hop_limit(|| self.written_docstring(wrapped.site).text)
            }
            _ => None,
        }
    }

    /// What a scope last assigns to `target`, which ends in `__doc__`.
    fn assigned_docstring(
        &self,
        file: File<'a>,
        scope: Option<Site<'a>>,
        target: &str,
    ) -> Option<Written<'a>> {
        let assignments =
            file.tree.mentions(scope.map(|scope| scope.id), "__doc__").map(|id| file.site(id));
        let last = assignments.rev().find(|site| site.code().starts_with(target))?;
        let value = last.assigned_value().and_then(|value| self.constant_text(file, value));
        Some(Written {
            text: self.text_in(file, value.map(Cow::Borrowed)),
            may_change: value.is_none(),
        })
    }

    fn inherited_docstring(&self, site: Site<'a>, through: Option<Class<'a>>) -> Option<Text<'a>> {
        let is_class = site.kind() == StatementKind::Class;
        let class = if is_class { site } else { site.owner()? };
        let mro = self.mro(through.filter(|_| !is_class).unwrap_or(Class::Source(class)));
        let later = mro
            .ancestors
            .iter()
            .filter_map(|ancestor| ancestor.class.site())
            .skip_while(|ancestor| *ancestor != class)
            .skip(1);
        later.filter(|base| !base.is("builtins", "object")).find_map(|base| {
            match is_class {
                // What `dict` or `Exception` says tells nothing about a class of another origin.
                true => Some(base)
                    .filter(|base| {
                        base.file.module.top_level_name() == site.file.module.top_level_name()
                            || base.file.module.origin == Origin::Workspace
                    })
                    .and_then(|base| {
                        Some(Text { lender: Some(base), ..self.written_docstring(base).text? })
                    }),
                false => {
                    self.own_member(base, site.name()).into_iter().find_map(|member| {
                        match self.aliased(member).unwrap_or(member) {
                            Definition::Function(method) => Some(Text {
                                lender: Some(base),
                                ..self.written_docstring(method).text?
                            }),
                            _ => None,
                        }
                    })
                }
            }
        })
    }

    pub fn text_in(&self, file: File<'a>, value: Option<Cow<'a, str>>) -> Option<Text<'a>> {
        let provenance = if file.is_stub { Provenance::Stub } else { Provenance::Source };
        let value = value.filter(|value| !value.trim().is_empty())?;
        Some(Text { value: self.alloc_cow(value), provenance, file: Some(file), lender: None })
    }

    fn alloc_cow(&self, text: Cow<'a, str>) -> &'a str {
        match text {
            Cow::Borrowed(text) => text,
            Cow::Owned(text) => self.alloc_str(&text),
        }
    }
}

/// Whether all that a docstring says is to look at the base class.
fn points_to_base(text: &str) -> bool {
    const MAX_LENGTH: usize = 60;
    const OPENINGS: [&str; 8] = [
        "see base",
        "see parent",
        "see super",
        "see overridden",
        "inheritdoc",
        "inherit doc",
        "inherited from",
        "inherited see",
    ];
    let words = || {
        let text = text.to_lowercase();
        let words = text.split(|c: char| !c.is_alphanumeric());
        words.filter(|word| !matches!(*word, "" | "the")).collect::<Vec<_>>().join(" ")
    };
    text.trim().len() <= MAX_LENGTH && OPENINGS.iter().any(|opening| words().starts_with(opening))
}

/// A variable of a stub that holds an instance of a class, which may exist in the stub alone.
fn declared_instance(class: Site<'_>) -> Option<&str> {
    let tree = class.tree();
    tree.children(None).find_map(|id| {
        let (name, annotation) = class.file.site(id).code().split_once(": ")?;
        (annotation == class.name()).then_some(name)
    })
}
