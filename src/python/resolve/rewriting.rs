//! Signs that the docstring in a file is not the one that its module has once imported.

use super::{File, Resolver, Site};
use crate::python::environment::Origin;
use crate::python::syntax::{Expr, Node, StatementKind};

impl<'a> Resolver<'a> {
    /// Whether a decorator, or a function that it calls, assigns to a `__doc__`.
    pub(super) fn rewrites_docstring(
        &self,
        file: File<'a>,
        decorator: &'a Expr,
        hops: usize,
    ) -> bool {
        let callee =
            if let Node::Call { callee, .. } = &decorator.node { callee } else { decorator };
        let Some(named) = self.without_helper(|| self.named(file, callee)) else {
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
