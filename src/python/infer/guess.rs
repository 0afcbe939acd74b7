//! Guesses an attribute of an unknown receiver by its name, where the plausible classes agree.

use super::{
    Class, Definition, File, Inference, Instance, Member, Module, Policy, Role, Site, Type,
    WrittenCall, last_name,
};
use crate::limits::Limit;
use crate::python::environment::Origin;
use crate::python::syntax::{Expr, Import, Node, Parts, Span, StatementKind, Token, TokenKind};

const MAX_IMPORTS: Limit =
    Limit::new(60, "imported names whose classes are candidates for a guess");
const MAX_CLASSES: Limit = Limit::new(1_000, "classes of one file that are candidates for a guess");

/// So many classes have these members that the name alone points to none of them.
const COMMON_NAMES: [&str; 40] = [
    "add", "all", "apply", "clear", "close", "connect", "copy", "count", "create", "delete", "end",
    "execute", "filter", "find", "first", "flush", "get", "group", "index", "insert", "join",
    "load", "match", "name", "open", "pop", "put", "read", "remove", "reset", "run", "save",
    "search", "seek", "send", "set", "start", "stop", "update", "write",
];

impl<'a> Inference<'a> {
    /// The likeliest meaning of `receiver.name`, where inference has found none.
    pub fn guess(
        &self,
        file: File<'a>,
        receiver: &'a Expr,
        name: &'a str,
        call: Option<WrittenCall<'a>>,
    ) -> Option<Member<'a>> {
        let files = self.without_helper();
        let known = files.infer(file, receiver);
        self.renew_budget();
        if known.is_informative() {
            return files.agreed_member(file, receiver, name, known, call);
        }
        let guessed = self.guessing().infer(file, receiver);
        self.renew_budget();
        let mut members = files.written_members(guessed, name).into_iter();
        let member = members.find(|member| call.is_none_or(|call| files.accepts(*member, call)));
        member.or_else(|| {
            let member = files.agreed_member(file, receiver, name, known, call);
            member.filter(|member| !files.is_method_read_as_field(file, receiver, name, *member))
        })
    }

    /// An inference that guesses the types which the files do not give.
    pub fn guessing(&self) -> &'a Self {
        self.with_policy(Policy { guesses: true, ..self.without_helper().policy() })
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
        if !self.policy().guesses {
            return Type::Unknown;
        }
        let name = last_name(file, reference);
        let by_convention = self
            .packages_used(file)
            .into_iter()
            .find_map(|package| self.conventional_type(package, name));
        by_convention.unwrap_or_else(|| match &reference.node {
            Node::Attribute { value, .. } if file == self.document() => {
                let member = self.agreed_member(file, value, name, self.infer(file, value), None);
                member.map_or(Type::Unknown, |member| self.member_type(member))
            }
            _ => Type::Unknown,
        })
    }

    /// `receiver.name` in the one class that fits, or in several that say the same. If the
    /// receiver's type is `known`, the candidates are its subclasses.
    fn agreed_member(
        &self,
        file: File<'a>,
        receiver: &'a Expr,
        name: &'a str,
        known: Type<'a>,
        call: Option<WrittenCall<'a>>,
    ) -> Option<Member<'a>> {
        let mut classes = match known.is_informative() {
            true => self.subclasses_beside(known),
            false => self.plausible_classes(file),
        };
        let has = |class: Class<'a>, name| !self.written_members(class.instance(), name).is_empty();
        classes.retain(|class| has(*class, name));
        if !known.is_informative()
            && !classes.iter().any(|own| is_named_after(file, receiver, *own))
        {
            // The project's other classes count where the name or the receiver points to them.
            let is_telling = classes.is_empty() && name.trim_matches('_').contains('_');
            let others = self.project_classes_with(file, name);
            classes.extend(others.filter(|own| is_telling || is_named_after(file, receiver, *own)));
        }

        // A class must also have whatever else the function reads from the same receiver.
        let others = if classes.is_empty() { Vec::new() } else { other_attributes(file, receiver) };
        classes.retain(|class| others.iter().all(|other| has(*class, other)));
        let has_evidence = known.is_informative()
            || others.iter().chain([&name]).any(|name| !COMMON_NAMES.contains(name));
        if !has_evidence || classes.iter().any(|class| is_named_after(file, receiver, *class)) {
            classes.retain(|class| is_named_after(file, receiver, *class));
        }

        let members = classes.iter().flat_map(|class| self.written_members(class.instance(), name));
        let members: Vec<_> =
            members.filter(|member| call.is_none_or(|call| self.accepts(*member, call))).collect();
        let first = *members.first()?;
        let agrees = |other: &Member<'a>| {
            other.definitions == first.definitions
                || self.summary(first).is_some_and(|own| self.summary(*other) == Some(own))
        };
        members.iter().all(agrees).then_some(first)
    }

    /// The classes in the user's other files that define a member themselves.
    fn project_classes_with(
        &self,
        near: File<'a>,
        name: &'a str,
    ) -> impl Iterator<Item = Class<'a>> {
        let defines = move |class: &Class<'a>| {
            class.site().is_some_and(|class| {
                let tree = class.tree();
                let mut mentions = tree
                    .mentions(Some(class.id), name)
                    .chain(tree.attribute_mentions(class.id, name));
                class.file.slice(tree.extent(class.id)).contains(name)
                    && mentions.next().is_some()
                    && !self.written_members(Class::Source(class).instance(), name).is_empty()
            })
        };
        self.files_using(name, near).skip(1).flat_map(classes_in).filter(defines)
    }

    /// The subclasses that stand in the same file as a value's class, or anywhere in the project.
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
            let is_users = base.file.module.origin == Origin::Workspace;
            let elsewhere = if is_users { self.subclasses(base) } else { &[] };
            let elsewhere = elsewhere.iter().filter(move |own| own.file != base.file);
            classes_in(base.file)
                .into_iter()
                .filter(is_subclass)
                .chain(elsewhere.copied().map(Class::Source))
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
        for (site, import) in MAX_IMPORTS.take(imports) {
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

fn classes_in(file: File<'_>) -> Vec<Class<'_>> {
    let sites = file.0.tree.in_scope(None).map(move |id| file.site(id));
    MAX_CLASSES
        .take(sites.filter(|site| site.kind() == StatementKind::Class).map(Class::Source))
        .collect()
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
    let (written, class) = (last_name(file, receiver).to_lowercase(), class.name().to_lowercase());
    let word = written.replace('_', "");
    // A `dataset` is no `set`, but an `id_set` is.
    let mut endings = written.match_indices('_').map(|(at, _)| written[at..].replace('_', ""));
    is_name && word.len() > 2 && (endings.any(|ending| ending == class) || class.ends_with(&word))
}
