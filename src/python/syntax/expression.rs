//! Expressions, in the few shapes that the resolver tells apart. Names are spans of the text.

use std::sync::OnceLock;

use super::Span;
use super::tokens::{Token, extent};

/// A part of a statement, parsed when it is first needed: see [`super::Tree::expression`].
#[derive(Debug)]
pub struct Part {
    pub span: Span,
    pub(super) parsed: OnceLock<Box<Expr>>,
}

#[derive(Debug, PartialEq)]
pub struct Expr {
    pub span: Span,
    pub node: Node,
}

#[derive(Debug, PartialEq)]
pub enum Node {
    Name,
    Literal(Literal),
    Attribute {
        value: Box<Expr>,
        name: Span,
    },
    Call {
        callee: Box<Expr>,
        arguments: Vec<Argument>,
    },
    Subscript {
        value: Box<Expr>,
        index: Box<Expr>,
    },
    Slice(Vec<Expr>),
    /// A dictionary's items are tuples of key and value, or starred.
    Display {
        kind: Display,
        items: Vec<Expr>,
    },
    /// Its targets are found among the statement's binders.
    Comprehension {
        kind: Display,
        item: Box<Expr>,
        conditions: Vec<Expr>,
    },
    Lambda(Box<Expr>),
    /// `method` is the special method's name without underscores, such as `add`.
    Binary {
        left: Box<Expr>,
        method: &'static str,
        right: Box<Expr>,
    },
    Unary {
        method: &'static str,
        operand: Box<Expr>,
    },
    Not(Box<Expr>),
    Boolean {
        is_and: bool,
        values: Vec<Expr>,
    },
    /// The first comparison of a chain.
    Compare {
        left: Box<Expr>,
        comparison: Comparison,
        right: Box<Expr>,
    },
    Conditional {
        test: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    Named {
        target: Box<Expr>,
        value: Box<Expr>,
    },
    Await(Box<Expr>),
    Yield(Option<Box<Expr>>),
    YieldFrom(Box<Expr>),
    Starred(Box<Expr>),
    Invalid,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Literal {
    None,
    Ellipsis,
    Bool,
    Int,
    Float,
    Complex,
    Str,
    Bytes,
    Formatted,
    Template,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Display {
    Tuple,
    List,
    Set,
    Dict,
    Generator,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Is,
    IsNot,
    Membership,
    /// The special method's name without underscores, such as `eq`.
    Rich(&'static str),
}

/// `*values` and `**options` have no name and a starred value.
#[derive(Debug, PartialEq)]
pub struct Argument {
    pub name: Option<Span>,
    pub value: Expr,
}

impl Part {
    pub(super) fn of(tokens: &[Token<'_>]) -> Option<Self> {
        Some(Self { span: extent(tokens)?, parsed: OnceLock::new() })
    }
}

impl Expr {
    pub fn children(&self) -> Vec<&Expr> {
        match &self.node {
            Node::Name | Node::Literal(_) | Node::Invalid | Node::Yield(None) => Vec::new(),
            Node::Attribute { value: only, .. }
            | Node::Lambda(only)
            | Node::Unary { operand: only, .. }
            | Node::Not(only)
            | Node::Await(only)
            | Node::Yield(Some(only))
            | Node::YieldFrom(only)
            | Node::Starred(only) => vec![only],
            Node::Subscript { value: left, index: right }
            | Node::Binary { left, right, .. }
            | Node::Compare { left, right, .. }
            | Node::Named { target: left, value: right } => vec![left, right],
            Node::Call { callee, arguments } => {
                let values = arguments.iter().map(|argument| &argument.value);
                std::iter::once(&**callee).chain(values).collect()
            }
            Node::Slice(items)
            | Node::Display { items, .. }
            | Node::Boolean { values: items, .. } => items.iter().collect(),
            Node::Comprehension { item, conditions, .. } => {
                std::iter::once(&**item).chain(conditions).collect()
            }
            Node::Conditional { test, then, otherwise } => vec![then, test, otherwise],
        }
    }

    /// What a call calls, or else the expression itself, as in a decorator.
    pub fn callee(&self) -> &Expr {
        match &self.node {
            Node::Call { callee, .. } => callee,
            _ => self,
        }
    }

    /// A tuple's items, or else the expression alone.
    pub fn as_items(&self) -> &[Expr] {
        match &self.node {
            Node::Display { kind: Display::Tuple, items } => items,
            _ => std::slice::from_ref(self),
        }
    }
}
