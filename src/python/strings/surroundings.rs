//! Follows a string outward through the expression that it is in, to what is done with it.

use super::languages::MAX_LENGTH;
use super::literal::{HOLE, Literal};
use crate::python::infer::{File, Inference, Site, last_name};
use crate::python::syntax::{self, Cursor, Display, Expr, Node, Part, StatementKind};

/// Functions and methods whose result reads as their string does.
const TRANSPARENT_FUNCTIONS: [&str; 9] = [
    "_",
    "gettext",
    "gettext_lazy",
    "ngettext",
    "ngettext_lazy",
    "pgettext",
    "pgettext_lazy",
    "lazy_gettext",
    "dedent",
];
const TRANSPARENT_METHODS: [&str; 4] = ["strip", "lstrip", "rstrip", "encode"];

/// An expression, with all that lie around it in its statement.
#[derive(Clone)]
pub struct Surroundings<'a> {
    pub site: Site<'a>,
    /// Outermost first, and never empty. The last has the string as its value, or holds it.
    pub path: Vec<&'a Expr>,
    root: Root,
    pub nesting: Nesting<'a>,
}

/// How the string lies in the containers that have been passed on the way out.
#[derive(Clone, Copy, Default)]
pub struct Nesting<'a> {
    /// Whether it is in a list, tuple or set.
    pub is_item: bool,
    /// The innermost dictionary that it is a value of, and its key there.
    pub entry: Option<(&'a Expr, &'a str)>,
}

/// What the outermost expression is to its statement.
#[derive(Clone, Copy)]
enum Root {
    Value,
    /// The default of the parameter with this index.
    Default(usize),
    /// The code in a field of the f-string that starts at this offset.
    Field(usize),
    Other,
}

pub enum Role<'a> {
    /// The left operand of `%`.
    Percent,
    /// The receiver of `format` or `format_map`.
    Braces,
    /// The argument with this index, keywords counted.
    Argument(&'a Expr, usize),
    /// A key that is looked up in this expression.
    Index(&'a Expr),
    /// A key of the dictionary that the path now ends in.
    Key,
    /// The value of the statement.
    Value,
    /// The default of a parameter.
    Default,
}

impl<'a> Surroundings<'a> {
    /// The surroundings of the string or the name at the cursor. A name stands for its attribute.
    pub fn at(resolver: &Inference<'a>, file: File<'a>, cursor: &Cursor<'a>) -> Option<Self> {
        let (site, offset) = (file.site(cursor.statement), cursor.offset());
        let code = cursor.tokens.first()?.span.to(cursor.tokens.last()?.span);
        let holds = |part: &&Part| part.span.contains(offset);
        let mut defaults = site.parameters().iter().map(|own| own.default.as_ref());
        let (root, outermost) = if code.start() > site.statement().span.start() {
            let tokens = file.0.tree.tokens(site.statement().span);
            let string = tokens.iter().find(|token| token.span.contains(offset))?;
            (Root::Field(string.span.start()), resolver.parse(file, code))
        } else if let Some(value) = site.parts().values().into_iter().find(holds) {
            (Root::Value, file.expression(value))
        } else if let Some(index) = defaults.position(|own| own.is_some_and(|own| holds(&own))) {
            (Root::Default(index), file.expression(site.parameters()[index].default.as_ref()?))
        } else {
            (Root::Other, resolver.parse(file, other_code(site, cursor)?))
        };
        let path_from = |outermost: &'a Expr| {
            let inward = |outer: &&'a Expr| {
                outer.children().into_iter().find(|inner| inner.span.contains(offset))
            };
            let path: Vec<_> = std::iter::successors(Some(outermost), inward).collect();
            let last = &path.last()?.node;
            matches!(last, Node::Name | Node::Attribute { .. } | Node::Literal(_)).then_some(path)
        };
        // Broken code has no tree, and a comprehension's lacks what it loops over.
        let in_call =
            || Some((Root::Other, path_from(resolver.parse(file, cursor.call(false)?.whole))?));
        let (root, path) = path_from(outermost).map(|path| (root, path)).or_else(in_call)?;
        Some(Self { site, path, root, nesting: Nesting::default() })
    }

    pub fn innermost(&self) -> &'a Expr {
        self.path[self.path.len() - 1]
    }

    pub fn is_statements_value(&self) -> bool {
        matches!(self.root, Root::Value)
    }

    /// The parameter whose default the outermost expression is.
    pub fn defaulted(&self) -> Option<usize> {
        if let Root::Default(index) = self.root { Some(index) } else { None }
    }

    /// Goes outward to the next thing that is done with the string, and joins to `literal` what is
    /// added on the way. After `%` and `format`, the path ends in their result.
    pub fn next_role(
        &mut self,
        resolver: &Inference<'a>,
        literal: &mut Literal,
    ) -> Option<Role<'a>> {
        let file = self.site.file;
        loop {
            let [.., outer, inner] = self.path[..] else {
                match self.root {
                    Root::Value => return Some(Role::Value),
                    Root::Default(_) => return Some(Role::Default),
                    Root::Field(string) => self.leave_field(resolver, string, literal)?,
                    Root::Other => return None,
                }
                continue;
            };
            self.path.pop();
            let is_inner = |other: &Expr| std::ptr::eq(other, inner);
            let is_bare = !self.nesting.is_item && self.nesting.entry.is_none();
            match &outer.node {
                Node::Binary { method: "add", .. } if is_bare => {
                    let mut sum = Literal::default();
                    push_terms(file, outer, inner, &mut sum);
                    *literal = sum.with_inner(inner.span.start(), literal);
                    (!MAX_LENGTH.is_exceeded_by(literal.value.len())).then_some(())?;
                }
                Node::Binary { method: "mod", left, .. } if is_bare && is_inner(left) => {
                    return Some(Role::Percent);
                }
                Node::Binary { method: "add", .. } | Node::Boolean { .. } | Node::Starred(_) => {}
                Node::Conditional { test, .. } if !is_inner(test) => {}
                Node::Attribute { name, .. } if is_bare => {
                    let is_callee = |call: &&Expr| matches!(&call.node, Node::Call { callee, .. } if std::ptr::eq(&**callee, outer));
                    self.path.iter().nth_back(1).copied().filter(is_callee)?;
                    self.path.pop();
                    match file.slice(*name) {
                        "format" | "format_map" => return Some(Role::Braces),
                        method => TRANSPARENT_METHODS.contains(&method).then_some(())?,
                    }
                }
                Node::Call { callee, arguments } => {
                    let index = arguments.iter().position(|own| is_inner(&own.value))?;
                    if !TRANSPARENT_FUNCTIONS.contains(&last_name(file, callee)) {
                        return Some(Role::Argument(outer, index));
                    }
                }
                Node::Subscript { value, index } if is_bare && is_inner(index) => {
                    return Some(Role::Index(value));
                }
                Node::Subscript { value, index } if is_inner(value) && !self.nesting.is_item => {
                    let (_, key) = self.nesting.entry.take()?;
                    let asked = file.slice(index.span).trim_matches(['"', '\'']);
                    (!is_string(index) || asked == key).then_some(())?;
                }
                Node::Compare { left, comparison: syntax::Comparison::Membership, right }
                    if is_bare && is_inner(left) =>
                {
                    return Some(Role::Index(right));
                }
                Node::Display { items, .. } if self.is_in_dictionary() => {
                    self.path.pop();
                    if is_inner(items.first()?) {
                        return is_bare.then_some(Role::Key);
                    }
                    let key = file.slice(items[0].span).trim_matches(['"', '\'']);
                    self.nesting.entry.get_or_insert((self.path[self.path.len() - 1], key));
                }
                Node::Display { kind: Display::List | Display::Tuple | Display::Set, .. } => {
                    self.nesting.is_item = true;
                }
                _ => return None,
            }
        }
    }

    /// Whether the path ends in a pair of key and value.
    fn is_in_dictionary(&self) -> bool {
        let outer = self.path.iter().nth_back(1).map(|outer| &outer.node);
        matches!(outer, Some(Node::Display { kind: Display::Dict, .. }))
    }

    /// Goes on from the f-string into which the string is put.
    fn leave_field(
        &mut self,
        resolver: &Inference<'a>,
        string: usize,
        literal: &mut Literal,
    ) -> Option<()> {
        let (file, code) = (self.site.file, self.innermost().span);
        let text = file.tree.text();
        (text[..code.start()].ends_with('{') && text[code.end()..].starts_with('}'))
            .then_some(())?;
        *self = Self::at(resolver, file, &file.0.tree.cursor(string)?)?;
        let outer = Literal::of_strings(file.tree, self.innermost().span);
        *literal = outer.with_inner(code.start(), literal);
        Some(())
    }
}

/// The code around a string that is no part of a statement's value: a target, a message or a call.
fn other_code<'a>(site: Site<'a>, cursor: &Cursor<'a>) -> Option<syntax::Span> {
    let call = || Some(cursor.call(false)?.whole);
    match site.parts() {
        syntax::Parts::Assignment { targets, .. } => {
            let mut spans = targets.iter().map(|target| target.span);
            spans.find(|span| span.contains(cursor.offset())).or_else(call)
        }
        syntax::Parts::Augmented(value) => {
            let before =
                cursor.tokens.iter().filter(|token| token.span.end() <= value.span.start());
            let target_end = before.rev().filter(|token| token.depth == 0).nth(1)?;
            Some(site.statement().span.to(target_end.span))
        }
        _ if site.kind() == StatementKind::Assert => {
            let comma = cursor.tokens.iter().find(|token| token.depth == 0 && token.text == ",")?;
            Some(syntax::Span::new(comma.span.end(), site.statement().span.end()))
        }
        _ => call(),
    }
}

/// Appends the terms of a sum. `inner` and all that is not a literal become holes.
fn push_terms(file: File<'_>, sum: &Expr, inner: &Expr, literal: &mut Literal) {
    match &sum.node {
        _ if std::ptr::eq(sum, inner) => literal.push(HOLE, sum.span),
        Node::Binary { left, method: "add", right } => {
            push_terms(file, left, inner, literal);
            push_terms(file, right, inner, literal);
        }
        _ if is_string(sum) => literal.push_strings(file.tree, sum.span),
        _ => literal.push(HOLE, sum.span),
    }
}

pub fn is_string(expression: &Expr) -> bool {
    use syntax::Literal::{Bytes, Formatted, Str};
    matches!(expression.node, Node::Literal(Str | Bytes | Formatted))
}
