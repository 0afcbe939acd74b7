//! Signs that the docstring in a file is not the one that its module has once imported.

use super::{Class, Definition, File, Inference, Site};
use crate::python::environment::Origin;
use crate::python::syntax::{Expr, Node, StatementKind};

impl<'a> Inference<'a> {
    /// Whether the source shows that a variable has no docstring of its own at run time.
    pub fn lacks_runtime_text(&self, variable: Site<'a>) -> bool {
        let is_only_declared =
            variable.annotation().is_some() && variable.assigned_value().is_none();
        match variable.owner().filter(|_| is_only_declared && !variable.file.is_stub) {
            Some(class) => !self.may_gain_attributes(class),
            None => self.makes_plain_instance(variable),
        }
    }

    /// Whether an assignment makes an instance that has no docstring but its class's, as
    /// `register = Library()` does.
    fn makes_plain_instance(&self, assignment: Site<'a>) -> bool {
        let Some(Node::Call { callee, .. }) = assignment.assigned_value().map(|own| &own.node)
        else {
            return false;
        };
        let Some(Definition::Class(class)) = self.without_helper().named(assignment.file, callee)
        else {
            return false;
        };
        let may_set_text = |site: Site<'a>| {
            let text = site.tree().text();
            site.file.is_stub
                || ["__doc__", "wraps", "update_wrapper"].iter().any(|it| text.contains(it))
        };
        let mro = self.mro(Class::Source(class));
        let mut bases = mro.ancestors.iter().filter(|own| !own.class.is("builtins", "object"));
        !mro.has_unknown_base
            && !may_set_text(assignment)
            && bases.all(|base| {
                base.class.site().is_some_and(|site| {
                    !may_set_text(site) && self.own_member(site, "__get__").is_empty()
                })
            })
    }

    /// Whether a decorator, or a function that it calls, assigns to a `__doc__`.
    pub(super) fn rewrites_docstring(
        &self,
        file: File<'a>,
        decorator: &'a Expr,
        hops: usize,
    ) -> bool {
        let callee =
            if let Node::Call { callee, .. } = &decorator.node { callee } else { decorator };
        let Some(named) = self.without_helper().named(file, callee) else {
            return false;
        };
        let named = match named.site().filter(|site| site.file.is_stub && site.file.path.is_some())
        {
            Some(stub) => self.implementation(stub, named.name()).unwrap_or(named),
            None => named,
        };
        let Some(site) = named.site().filter(|site| site.file.module.origin == Origin::Installed)
        else {
            return false;
        };
        if let Some(value) = site.assigned_value() {
            return hops < 2 && self.rewrites_docstring(site.file, value, hops + 1);
        }
        let statements = || site.tree().descendants(Some(site.id)).map(|id| site.file.site(id));
        let is_rewriting = |inner: Site<'a>| {
            site.tree().targets_text(inner.id).contains(".__doc__")
                && !inner.code().ends_with(".__doc__")
                && !inner.code().starts_with("self.")
        };
        let mut returned = statements()
            .filter(|inner| inner.kind() == StatementKind::Return)
            .flat_map(|inner| inner.parts().values());
        statements().any(is_rewriting)
            || hops < 2
                && returned.any(|value| {
                    self.rewrites_docstring(site.file, site.file.expression(value), hops + 1)
                })
    }
}

/// Whether a text has a hole such as `{name}`, `%(name)s` or a lone `%s`.
pub(super) fn is_template(text: &str) -> bool {
    memchr::memchr2_iter(b'{', b'%', text.as_bytes()).any(|at| {
        let (before, rest) = (&text[..at], &text[at + 1..]);
        let after_name = |rest: &'_ str| {
            let length = rest
                .bytes()
                .take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_')
                .count();
            Some(length).filter(|length| {
                *length > 1 && !rest.starts_with(|first: char| first.is_ascii_digit())
            })
        };
        match text.as_bytes()[at] {
            b'{' => {
                !before.ends_with(|last: char| last.is_alphanumeric() || "_^}/".contains(last))
                    && after_name(rest).is_some_and(|length| rest[length..].starts_with('}'))
            }
            _ => {
                rest.starts_with("s\n")
                    || rest.strip_prefix('(').is_some_and(|rest| {
                        after_name(rest).is_some_and(|length| rest[length..].starts_with(")s"))
                    })
            }
        }
    })
}
