//! Guesses an attribute of an unknown receiver by its name, where the plausible classes agree.

use super::{Class, Definition, File, Member, Resolver, Site};
use crate::python::environment::Origin;
use crate::python::syntax::{Expr, Node, Parts, StatementKind, TokenKind};

/// How many imported names of a file are looked at.
const MAX_IMPORTS: usize = 60;

impl<'a> Resolver<'a> {
    /// `receiver.name` in the one plausible class that has it, or in several that say the same.
    pub fn guess_member(
        &self,
        file: File<'a>,
        receiver: &'a Expr,
        name: &'a str,
    ) -> Option<Member<'a>> {
        self.renew_budget();
        self.without_helper(|| {
            let has =
                |class: Class<'a>, name| !self.written_members(class.instance(), name).is_empty();
            let mut classes = self.plausible_classes(file);
            classes.retain(|class| has(*class, name));

            // A class must also have whatever else the function reads from the same receiver.
            let others = other_attributes(file, receiver);
            classes.retain(|class| others.iter().all(|other| has(*class, other)));
            if classes
                .iter()
                .any(|class| is_named_after(file, receiver, *class))
            {
                classes.retain(|class| is_named_after(file, receiver, *class));
            }

            let members: Vec<_> = classes
                .iter()
                .flat_map(|class| self.written_members(class.instance(), name))
                .collect();
            let summaries: Vec<_> = members.iter().map(|member| self.summary(*member)).collect();
            let first = members.first()?;
            let agrees = |(member, summary): (&Member<'a>, &Option<&str>)| {
                member.definitions == first.definitions
                    || summary.is_some() && *summary == summaries[0]
            };
            members.iter().zip(&summaries).all(agrees).then_some(*first)
        })
    }

    /// The everyday builtins, and the classes that a file defines or imports.
    fn plausible_classes(&self, file: File<'a>) -> Vec<Class<'a>> {
        let mut classes = self.main_classes("builtins");
        let sites = || file.tree.in_scope(None).map(|id| file.site(id));
        classes.extend(
            sites()
                .filter(|site| site.kind() == StatementKind::Class)
                .map(Class::Source),
        );
        let imports = sites()
            .filter(|site| matches!(site.kind(), StatementKind::Import | StatementKind::From));
        let names = imports.flat_map(|site| match site.parts() {
            Parts::Imports { names, .. } => names.iter().map(|import| (site, import)).collect(),
            _ => Vec::new(),
        });
        let mut packages = Vec::new();
        for (site, import) in names.take(MAX_IMPORTS) {
            let module = match self.best(&self.imported(site, import)) {
                Some(Definition::Module(module)) => module,
                Some(Definition::Class(class)) if class.file.module.name != "typing" => {
                    classes.push(Class::Source(class));
                    class.file.module
                }
                Some(Definition::Function(function)) => function.file.module,
                _ => continue,
            };
            if module.origin == Origin::Installed && !packages.contains(&module.top_level_name()) {
                packages.push(module.top_level_name());
                classes.extend(self.main_classes(module.top_level_name()));
            }
        }
        classes
    }

    fn summary(&self, member: Member<'a>) -> Option<&'a str> {
        let Definition::Function(site) = self.best(member.definitions)? else {
            return None;
        };
        let through = self
            .as_instance(member.receiver)
            .map(|instance| instance.class);
        self.docstring(site, through, &|| false)?
            .value
            .trim()
            .lines()
            .next()
    }
}

/// The names that follow `receiver.` in the same scope.
fn other_attributes<'a>(file: File<'a>, receiver: &Expr) -> Vec<&'a str> {
    const MAX_NAMES: usize = 12;
    let (tree, written) = (file.0.tree, file.slice(receiver.span));
    let scope = tree
        .statement_before(receiver.span.start())
        .and_then(|id| tree.scope_of(id));
    let opening = format!("{written}.");
    let statements = tree.in_scope(scope).map(|id| file.site(id)).filter(|site| {
        site.code().contains(&opening) && !site.tree().targets_text(site.id).contains(&opening)
    });
    let after = |site: Site<'a>| {
        let tokens = tree.tokens(site.statement().span);
        let reads = |window: &[_]| -> Option<&'a str> {
            let [dot, name]: &[crate::python::syntax::Token<'a>; 2] = window.try_into().ok()?;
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
    let word = super::last_name(file, receiver)
        .replace('_', "")
        .to_lowercase();
    let class = class.name().to_lowercase();
    is_name && word.len() > 2 && (word.ends_with(&class) || class.ends_with(&word))
}
