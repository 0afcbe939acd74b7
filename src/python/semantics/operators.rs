//! An operator or a subscript, as the method that a class has documented for it.

use super::Symbol;
use crate::python::infer::{Definition, File, Inference, Site, Type};
use crate::python::syntax::{Comparison, Cursor, Expr, Node, Parts, Span, Token, TokenKind};

const AUGMENTED: [(&str, &str); 13] = [
    ("+=", "add"),
    ("-=", "sub"),
    ("*=", "mul"),
    ("/=", "truediv"),
    ("//=", "floordiv"),
    ("%=", "mod"),
    ("**=", "pow"),
    ("@=", "matmul"),
    ("&=", "and"),
    ("|=", "or"),
    ("^=", "xor"),
    ("<<=", "lshift"),
    (">>=", "rshift"),
];

/// The method that the operator at the cursor calls, if its source has a docstring.
pub fn operator_method<'a>(
    resolver: &Inference<'a>,
    file: File<'a>,
    cursor: &Cursor<'a>,
) -> Option<(Span, Symbol<'a>)> {
    let token = cursor.token().filter(|token| {
        token.kind == TokenKind::Operator || matches!(token.text, "[" | "]" | "in")
    })?;
    let resolver = resolver.without_helper();
    let tried = methods_tried(resolver, file.site(cursor.statement), token)?;
    let mut members = tried.into_iter().flat_map(|(operand, method)| {
        let name = resolver.alloc_str(&format!("__{method}__"));
        let value = resolver.infer(file, operand);
        // `Box[int]` and `Box | None` are types, whatever instances do.
        (!matches!(value, Type::ClassOf(_)))
            .then(|| resolver.members(value, name).into_iter().next())?
    });
    // A builtin gives way to the other operand. Any other class has the last word.
    let is_builtin = |definition: &Definition<'a>| {
        definition.site().is_some_and(|site| site.file.module.name == "builtins")
    };
    let member = members.find(|member| !member.definitions.iter().all(is_builtin))?;
    let symbol =
        Symbol { member: Some(member), ..Symbol::of(resolver, resolver.best(member.definitions)?) };
    let text = resolver.docstring(
        symbol.definition.site().filter(|site| site.function().is_some())?,
        None,
        &|| false,
    )?;
    (text.file.is_some_and(|file| !file.is_stub || file.path.is_some())
        && !text.value.starts_with("Return self"))
    .then_some((token.span, symbol))
}

/// The operands and their methods, without underscores, in the order that Python tries them.
fn methods_tried<'a>(
    resolver: &Inference<'a>,
    site: Site<'a>,
    token: Token<'a>,
) -> Option<Vec<(&'a Expr, String)>> {
    let (file, offset) = (site.file, token.span.start());
    if let Some((_, method)) = AUGMENTED.iter().find(|(own, _)| *own == token.text) {
        let target = resolver.parse(file, Span::new(site.statement().span.start(), offset));
        return Some(vec![(target, format!("i{method}")), (target, (*method).to_owned())]);
    }
    let targets =
        if let Parts::Assignment { targets, .. } = site.parts() { &targets[..] } else { &[] };
    let deleted = site
        .code()
        .starts_with("del ")
        .then(|| Span::new(site.statement().span.start() + 4, site.statement().span.end()));
    let part = targets
        .iter()
        .chain(site.parts().values())
        .map(|part| part.span)
        .find(|span| span.contains(offset));
    let whole = resolver.parse(file, deleted.or(part)?);
    let around = std::iter::successors(Some(whole), |outer| {
        outer.children().into_iter().find(|inner| inner.span.contains(offset))
    });
    let expression = around.last()?;
    let is_outermost = std::ptr::eq(expression, whole);
    let is_bracket = matches!(token.text, "[" | "]");
    Some(match &expression.node {
        Node::Subscript { value, .. } if is_bracket => {
            let method = match is_outermost {
                true if deleted.is_some() => "delitem",
                true if targets.iter().any(|target| target.span.contains(offset)) => "setitem",
                _ => "getitem",
            };
            vec![(value, method.to_owned())]
        }
        Node::Binary { left, method, right } => {
            vec![(left, (*method).to_owned()), (right, format!("r{method}"))]
        }
        Node::Unary { method, operand } => vec![(operand, (*method).to_owned())],
        Node::Compare { left, comparison, right } if offset < right.span.start() => {
            match comparison {
                Comparison::Rich(method) => vec![(left, (*method).to_owned())],
                Comparison::Membership => vec![(right, "contains".to_owned())],
                _ => return None,
            }
        }
        _ => return None,
    })
}
