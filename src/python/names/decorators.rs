//! A definition's decorators and redefinitions, as they are written.

use super::{File, Site};
use crate::python::syntax::{Expr, Node, StatementKind};

/// Decorators that leave both a function's type and its text alone.
pub const TRANSPARENT_DECORATORS: [&str; 14] = [
    "overload",
    "staticmethod",
    "classmethod",
    "abstractmethod",
    "final",
    "override",
    "deprecated",
    "property",
    "setter",
    "deleter",
    "type_check_only",
    "disjoint_base",
    "runtime_checkable",
    "dataclass",
];

/// The last name of `a.b` or of `a.b(…)`.
pub fn last_name<'a>(file: File<'a>, expression: &Expr) -> &'a str {
    match &expression.node {
        Node::Name => file.slice(expression.span),
        Node::Attribute { name, .. } => file.slice(*name),
        Node::Call { callee: inner, .. } | Node::Subscript { value: inner, .. } => {
            last_name(file, inner)
        }
        _ => "",
    }
}

impl<'a> Site<'a> {
    /// Innermost first.
    pub fn decorators(self) -> impl Iterator<Item = &'a Expr> {
        self.tree().decorators(self.id).map(move |part| self.file.expression(part))
    }

    /// The function or class that this statement decorates, if it is a decorator.
    pub fn decorated_definition(self) -> Option<Site<'a>> {
        let is_decorator = |site: &Site<'a>| site.kind() == StatementKind::Decorator;
        let next = |site: &Site<'a>| Some(self.file.site(self.tree().next_sibling(site.id)?));
        std::iter::successors(Some(self).filter(is_decorator), next).find(|own| !is_decorator(own))
    }

    pub fn decorator(self, name: &str) -> Option<&'a Expr> {
        self.decorators().find(|decorator| last_name(self.file, decorator) == name)
    }

    /// The decorators that may change what the definition is.
    pub fn opaque_decorators(self) -> impl Iterator<Item = &'a Expr> {
        self.decorators().filter(move |decorator| {
            !self.is_hint() && !TRANSPARENT_DECORATORS.contains(&last_name(self.file, decorator))
        })
    }

    /// Every definition of the same name and kind in the same scope.
    pub fn namesakes(self) -> impl DoubleEndedIterator<Item = Site<'a>> {
        let sites = self
            .tree()
            .mentions(self.tree().scope_of(self.id), self.name())
            .map(move |id| self.file.site(id));
        sites.filter(move |other| other.kind() == self.kind() && other.name() == self.name())
    }
}
