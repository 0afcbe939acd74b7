//! Guesses an attribute of an unknown receiver by its name, where the plausible classes agree.

use super::{
    Class, Definition, File, Instance, Member, Module, Resolver, Role, Site, Type, last_name,
};
use crate::python::environment::Origin;
use crate::python::syntax::{Expr, Import, Node, Parts, Span, StatementKind, Token, TokenKind};

/// How many imported names of a file are looked at.
const MAX_IMPORTS: usize = 60;
/// How many of a file's own classes are.
const MAX_CLASSES: usize = 300;

impl<'a> Resolver<'a> {
    /// The likeliest meaning of `receiver.name`, where inference has found none.
    pub fn guess(&self, file: File<'a>, receiver: &'a Expr, name: &'a str) -> Option<Member<'a>> {
        self.without_helper(|| {
            let known = self.infer(file, receiver);
            self.renew_budget();
            if known.is_informative() {
                return self.agreed_member(file, receiver, name, self.subclasses_beside(known));
            }
            self.types.borrow_mut().clear();
            self.is_guessing.set(true);
            let guessed = self.infer(file, receiver);
            self.is_guessing.set(false);
            self.renew_budget();
            let member = self.written_members(guessed, name).into_iter().next();
            member.or_else(|| {
                let member = self.agreed_member(file, receiver, name, self.plausible_classes(file));
                member.filter(|member| !self.is_method_read_as_field(file, receiver, name, *member))
            })
        })
    }

    /// What is read from a call's result, and not called, is more likely a field than a method.
    fn is_method_read_as_field(
        &self,
        file: File<'a>,
        receiver: &Expr,
        name: &str,
        member: Member<'a>,
    ) -> bool {
        let after = file.tree.text().get(receiver.span.end()..).unwrap_or_default();
        let after = after.split_once(name).map_or("", |(_, after)| after);
        let is_method = |own: &Definition<'a>| matches!(own, Definition::Function(site) if self.role(*site) != Role::Property);
        matches!(receiver.node, Node::Call { .. })
            && !after.starts_with('(')
            && member.definitions.iter().all(is_method)
    }

    /// While guessing: the type that a name or an attribute in the document most likely has.
    pub(super) fn guessed_type(&self, file: File<'a>, reference: &'a Expr) -> Type<'a> {
        if !self.is_guessing.get() {
            return Type::Unknown;
        }
        let name = last_name(file, reference);
        let by_convention = self
            .packages_used(file)
            .into_iter()
            .find_map(|package| self.conventional_type(package, name));
        by_convention.unwrap_or_else(|| match &reference.node {
            Node::Attribute { value, .. } if file == self.document() => {
                let holder = self.infer(file, value);
                let classes = if holder.is_informative() {
                    self.subclasses_beside(holder)
                } else {
                    self.plausible_classes(file)
                };
                let member = self.agreed_member(file, value, name, classes);
                member.map_or(Type::Unknown, |member| self.member_type(member))
            }
            _ => Type::Unknown,
        })
    }

    /// `receiver.name` in the one of `classes` that fits, or in several that say the same.
    fn agreed_member(
        &self,
        file: File<'a>,
        receiver: &'a Expr,
        name: &'a str,
        mut classes: Vec<Class<'a>>,
    ) -> Option<Member<'a>> {
        let has = |class: Class<'a>, name| !self.written_members(class.instance(), name).is_empty();
        classes.retain(|class| has(*class, name));

        // A class must also have whatever else the function reads from the same receiver.
        let others = if classes.is_empty() { Vec::new() } else { other_attributes(file, receiver) };
        classes.retain(|class| others.iter().all(|other| has(*class, other)));
        if classes.iter().any(|class| is_named_after(file, receiver, *class)) {
            classes.retain(|class| is_named_after(file, receiver, *class));
        }

        let members: Vec<_> =
            classes.iter().flat_map(|class| self.written_members(class.instance(), name)).collect();
        let first = *members.first()?;
        let agrees = |other: &Member<'a>| {
            other.definitions == first.definitions
                || self.summary(first).is_some_and(|own| self.summary(*other) == Some(own))
        };
        members.iter().all(agrees).then_some(first)
    }

    /// The subclasses that stand in the same file as a value's class.
    fn subclasses_beside(&self, value: Type<'a>) -> Vec<Class<'a>> {
        let bases = value
            .members()
            .filter_map(|member| self.as_instance(member)?.class.site())
            .filter(|base| base.file.path.is_some());
        let beside = |base: Site<'a>| {
            let is_subclass = move |class: &Class<'a>| {
                self.as_ancestor(Instance { class: *class, arguments: &[] }, Class::Source(base))
                    .is_some()
            };
            classes_in(base.file).filter(is_subclass)
        };
        bases.flat_map(beside).collect()
    }

    /// The everyday builtins, and the classes that a file defines or imports, also by their module.
    fn plausible_classes(&self, file: File<'a>) -> Vec<Class<'a>> {
        let mut classes: Vec<_> = self
            .packages_used(file)
            .into_iter()
            .flat_map(|package| self.main_classes(package))
            .collect();
        classes.extend(classes_in(file));
        let imports = import_statements(file)
            .flat_map(|(site, _, names)| names.iter().map(move |import| (site, import)));
        let is_own = |module: Module<'a>| {
            module.origin == file.module.origin
                && (module.origin == Origin::Workspace
                    || module.top_level_name() == file.module.top_level_name())
        };
        for (site, import) in imports.take(MAX_IMPORTS) {
            match self.best(&self.imported(site, import)) {
                Some(Definition::Class(class)) if class.file.module.name != "typing" => {
                    classes.push(Class::Source(class))
                }
                Some(Definition::Module(module)) if is_own(module) => {
                    classes.extend(self.interface(module).into_iter().flat_map(classes_in))
                }
                _ => {}
            }
        }
        classes
    }

    /// `builtins`, and the top-level packages that a file imports or is a part of.
    fn packages_used(&self, file: File<'a>) -> Vec<&'a str> {
        let mut packages = vec!["builtins", file.module.top_level_name()];
        for (_, from, names) in import_statements(file) {
            let modules = from
                .into_iter()
                .chain(names.iter().map(|import| import.name).filter(|_| from.is_none()));
            for package in modules.filter_map(|module| file.slice(module).split('.').next()) {
                packages.extend((!packages.contains(&package)).then_some(package));
            }
        }
        packages
    }

    fn summary(&self, member: Member<'a>) -> Option<&'a str> {
        let Definition::Function(site) = self.best(member.definitions)? else {
            return None;
        };
        let through = self.as_instance(member.receiver).map(|instance| instance.class);
        self.docstring(site, through, &|| false)?.value.trim().lines().next()
    }
}

fn classes_in(file: File<'_>) -> impl Iterator<Item = Class<'_>> {
    let sites = file.0.tree.in_scope(None).map(move |id| file.site(id));
    sites.filter(|site| site.kind() == StatementKind::Class).map(Class::Source).take(MAX_CLASSES)
}

fn import_statements(file: File<'_>) -> impl Iterator<Item = (Site<'_>, Option<Span>, &[Import])> {
    let sites = file.0.tree.in_scope(None).map(move |id| file.site(id));
    let imports =
        sites.filter(|site| matches!(site.kind(), StatementKind::Import | StatementKind::From));
    imports.filter_map(|site| match site.parts() {
        Parts::Imports { module, names } => Some((site, *module, &names[..])),
        _ => None,
    })
}

/// The names that follow `receiver.` in the same scope.
fn other_attributes<'a>(file: File<'a>, receiver: &Expr) -> Vec<&'a str> {
    const MAX_NAMES: usize = 12;
    let (tree, written) = (file.0.tree, file.slice(receiver.span));
    let scope = tree.statement_before(receiver.span.start()).and_then(|id| tree.scope_of(id));
    let opening = format!("{written}.");
    let statements = tree.in_scope(scope).map(|id| file.site(id)).filter(|site| {
        site.code().contains(&opening) && !site.tree().targets_text(site.id).contains(&opening)
    });
    let after = |site: Site<'a>| {
        let tokens = tree.tokens(site.statement().span);
        let reads = |window: &[_]| -> Option<&'a str> {
            let [dot, name]: &[Token<'a>; 2] = window.try_into().ok()?;
            let before = tree.text().get(..dot.span.start())?.strip_suffix(written)?;
            let is_whole =
                !before.ends_with(|last: char| last.is_alphanumeric() || matches!(last, '_' | '.'));
            (dot.text == "." && name.kind == TokenKind::Name && is_whole).then_some(name.text)
        };
        tokens.windows(2).filter_map(reads).collect::<Vec<_>>()
    };
    statements.flat_map(after).take(MAX_NAMES).collect()
}

/// Whether a receiver such as `self.query_set` is named after a class such as `QuerySet`.
fn is_named_after(file: File<'_>, receiver: &Expr, class: Class<'_>) -> bool {
    let is_name = matches!(receiver.node, Node::Name | Node::Attribute { .. });
    let word = last_name(file, receiver).replace('_', "").to_lowercase();
    let class = class.name().to_lowercase();
    is_name && word.len() > 2 && (word.ends_with(&class) || class.ends_with(&word))
}
