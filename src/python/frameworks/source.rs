//! Reads the calls by which code configures a framework.

use crate::python::infer::{File, Inference, Site, Type, last_name};
use crate::python::syntax::{Argument, Expr, Node};

/// A call as it is written.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub file: File<'a>,
    pub callee: &'a Expr,
    pub arguments: &'a [Argument],
}

impl<'a> Call<'a> {
    pub fn of(file: File<'a>, expression: &'a Expr) -> Option<Self> {
        match &expression.node {
            Node::Call { callee, arguments } => Some(Self { file, callee, arguments }),
            _ => None,
        }
    }

    /// The call whose result a statement assigns.
    pub fn assigned_by(site: Site<'a>) -> Option<Self> {
        Self::of(site.file, site.assigned_value()?)
    }

    /// Every call in a file of a function or method with this name.
    pub fn all_named(resolver: &Inference<'a>, file: File<'a>, name: &str) -> Vec<Self> {
        let tree = file.0.tree;
        let calls = tree.text().match_indices(name).filter_map(|(offset, _)| {
            let cursor = tree.cursor(offset)?;
            cursor.token().filter(|token| token.text == name)?;
            Self::of(file, resolver.parse(file, cursor.chain_call()?))
        });
        calls.collect()
    }

    /// The callee's last name.
    pub fn name(self) -> &'a str {
        last_name(self.file, self.callee)
    }

    /// The statement that holds the call.
    pub fn site(self) -> Option<Site<'a>> {
        Some(self.file.site(self.file.tree.statement_before(self.callee.span.start())?))
    }

    pub fn positional(self) -> impl Iterator<Item = &'a Expr> {
        self.arguments.iter().filter(|own| own.name.is_none()).map(|own| &own.value)
    }

    pub fn keyword(self, name: &str) -> Option<&'a Expr> {
        let is_wanted = |own: &&Argument| own.name.is_some_and(|own| self.file.slice(own) == name);
        Some(&self.arguments.iter().find(is_wanted)?.value)
    }

    /// The first argument, whose parameter has this name.
    pub fn first(self, name: &str) -> Option<&'a Expr> {
        self.positional().next().or_else(|| self.keyword(name))
    }

    /// A keyword's value as it is written.
    pub fn code(self, keyword: &str) -> Option<&'a str> {
        Some(self.file.slice(self.keyword(keyword)?.span))
    }

    pub fn is_true(self, keyword: &str) -> bool {
        self.code(keyword) == Some("True")
    }

    /// The string that a keyword is given.
    pub fn text(self, resolver: &Inference<'a>, keyword: &str) -> Option<&'a str> {
        text_of(resolver, self.file, self.keyword(keyword)?)
    }
}

/// The string that an expression is, also inside a call such as a translation.
pub fn text_of<'a>(resolver: &Inference<'a>, file: File<'a>, value: &'a Expr) -> Option<&'a str> {
    match Call::of(file, value).map(|call| call.arguments) {
        Some([only]) => resolver.constant_text(file, &only.value),
        _ => resolver.constant_text(file, value),
    }
}

/// The string that an expression evaluates to, through any variables and settings.
pub fn inferred_text<'a>(
    resolver: &Inference<'a>,
    file: File<'a>,
    value: &'a Expr,
) -> Option<&'a str> {
    match resolver.infer(file, value) {
        Type::Literal(class, text) if class.name() == "str" => Some(text),
        _ => None,
    }
}
