//! Hands one expression's tokens to rustpython-parser.
//!
//! The parser sees every string as empty and every number as zero. That spares it their text,
//! and hides what it lacks: nested f-strings and t-strings.

use rustpython_parser::ast::{self, Ranged};
use rustpython_parser::text_size::{TextRange, TextSize};
use rustpython_parser::{Mode, StringKind, Tok};

use super::tokens::tokenize;
use super::{
    Argument, Comparison, Display, Expr, Literal, MAX_EXPRESSION_DEPTH, Node, Quoted, Span, Token,
    TokenKind,
};

pub(super) fn parse(text: &str, span: Span) -> Expr {
    let mut tokens = tokenize(text, span);
    if let Some(simple) = without_parser(text, &tokens) {
        return simple;
    }
    let invalid = Expr { span, node: Node::Invalid };
    if MAX_EXPRESSION_DEPTH.is_exceeded_by(nesting(&tokens)) {
        return invalid;
    }
    let parsed = run_parser(&tokens).or_else(|| {
        mend(&mut tokens);
        run_parser(&tokens)
    });
    parsed.map_or(invalid, |parsed| lower(text, parsed))
}

/// A literal or a dotted name, as most annotations are.
fn without_parser(text: &str, tokens: &[Token<'_>]) -> Option<Expr> {
    let (first, rest) = tokens.split_first().filter(|_| tokens.len() < 32)?;
    let node = match (first.kind, first.text) {
        (TokenKind::Name, _) => Node::Name,
        (TokenKind::String | TokenKind::Number, _) | (_, "None" | "True" | "False" | "...") => {
            Node::Literal(literal(text, first.span))
        }
        _ => return None,
    };
    rest.chunks(2).try_fold(Expr { span: first.span, node }, |value, pair| match pair {
        [dot, name] if dot.text == "." && name.kind == TokenKind::Name => Some(Expr {
            span: first.span.to(name.span),
            node: Node::Attribute { value: Box::new(value), name: name.span },
        }),
        _ => None,
    })
}

/// An upper bound on the depth of the tokens' tree.
pub(super) fn nesting(tokens: &[Token<'_>]) -> usize {
    // For each open bracket: the operators of its current item, and of its deepest item so far.
    let mut levels = vec![(0, 0)];
    let mut lambdas = 0;
    for token in tokens {
        let inner = levels.len() > 1 && token.kind == TokenKind::Close;
        let closed =
            levels.pop_if(|_| inner).map_or(0, |(item, deepest)| usize::max(item, deepest));
        let Some((item, deepest)) = levels.last_mut() else {
            break;
        };
        match token.kind {
            TokenKind::Open => levels.push((1, 0)),
            TokenKind::Close => *item += closed,
            _ if token.text == "," => *deepest = usize::max(*deepest, std::mem::take(item)),
            _ if token.text == "lambda" => lambdas += 1,
            TokenKind::Operator | TokenKind::Keyword => *item += 1,
            _ => {}
        }
    }
    levels.into_iter().map(|(item, deepest)| item.max(deepest)).sum::<usize>() + lambdas
}

/// Drops what is left dangling by typing, and the unpacking that comprehensions allow since 3.15.
fn mend(tokens: &mut Vec<Token<'_>>) {
    let has_for = tokens.iter().any(|token| token.text == "for");
    let is_dropped = |index: usize| {
        let token = tokens[index];
        let ends_item = tokens
            .get(index + 1)
            .is_none_or(|next| next.kind == TokenKind::Close || next.text == ",");
        let opens_item = index > 0 && tokens[index - 1].kind == TokenKind::Open;
        match token.text {
            "," | "..." => false,
            "*" | "**" if has_for && opens_item => true,
            _ => token.kind == TokenKind::Unknown || token.kind == TokenKind::Operator && ends_item,
        }
    };
    *tokens =
        (0..tokens.len()).filter(|&index| !is_dropped(index)).map(|index| tokens[index]).collect();
}

fn run_parser(tokens: &[Token<'_>]) -> Option<ast::Expr> {
    let range = |start: usize, end: usize| {
        TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
    };
    let (start, end) = (tokens.first()?.span.start(), tokens.last()?.span.end());
    // The outer parentheses let `yield` and `:=` stand alone.
    let mut input = Vec::with_capacity(tokens.len() + 2);
    input.push((Tok::Lpar, range(start, start)));
    let mut closers = vec![Tok::Rpar];
    for token in tokens {
        match token.text {
            "(" => closers.push(Tok::Rpar),
            "[" => closers.push(Tok::Rsqb),
            "{" => closers.push(Tok::Rbrace),
            ")" | "]" | "}" => drop(closers.pop()),
            _ => {}
        }
        input.push((parser_token(token)?, range(token.span.start(), token.span.end())));
    }
    input.extend(closers.into_iter().rev().map(|closer| (closer, range(end, end))));
    let parsed = rustpython_parser::parse_tokens(input.into_iter().map(Ok), Mode::Expression, "");
    Some(*parsed.ok()?.expression()?.body)
}

fn parser_token(token: &Token<'_>) -> Option<Tok> {
    Some(match (token.kind, token.text) {
        (TokenKind::Name, name) => Tok::Name { name: name.to_owned() },
        (TokenKind::Number, _) => Tok::Float { value: 0.0 },
        (TokenKind::String, _) => {
            Tok::String { value: String::new(), kind: StringKind::String, triple_quoted: false }
        }
        (_, "(") => Tok::Lpar,
        (_, ")") => Tok::Rpar,
        (_, "[") => Tok::Lsqb,
        (_, "]") => Tok::Rsqb,
        (_, "{") => Tok::Lbrace,
        (_, "}") => Tok::Rbrace,
        (_, ",") => Tok::Comma,
        (_, ".") => Tok::Dot,
        (_, ":") => Tok::Colon,
        (_, "=") => Tok::Equal,
        (_, "|") => Tok::Vbar,
        (_, "+") => Tok::Plus,
        (_, "-") => Tok::Minus,
        (_, "*") => Tok::Star,
        (_, "/") => Tok::Slash,
        (_, "%") => Tok::Percent,
        (_, "&") => Tok::Amper,
        (_, "^") => Tok::CircumFlex,
        (_, "~") => Tok::Tilde,
        (_, "@") => Tok::At,
        (_, "<") => Tok::Less,
        (_, ">") => Tok::Greater,
        (_, "**") => Tok::DoubleStar,
        (_, "//") => Tok::DoubleSlash,
        (_, "<<") => Tok::LeftShift,
        (_, ">>") => Tok::RightShift,
        (_, "==") => Tok::EqEqual,
        (_, "!=") => Tok::NotEqual,
        (_, "<=") => Tok::LessEqual,
        (_, ">=") => Tok::GreaterEqual,
        (_, ":=") => Tok::ColonEqual,
        (_, "...") => Tok::Ellipsis,
        (_, "None") => Tok::None,
        (_, "True") => Tok::True,
        (_, "False") => Tok::False,
        (_, "and") => Tok::And,
        // A `case` pattern is read as an expression, in which `as` binds as loosely as `or`.
        (_, "or" | "as") => Tok::Or,
        (_, "not") => Tok::Not,
        (_, "in") => Tok::In,
        (_, "is") => Tok::Is,
        (_, "if") => Tok::If,
        (_, "else") => Tok::Else,
        (_, "for") => Tok::For,
        (_, "async") => Tok::Async,
        (_, "await") => Tok::Await,
        (_, "lambda") => Tok::Lambda,
        (_, "yield") => Tok::Yield,
        (_, "from") => Tok::From,
        _ => return None,
    })
}

fn literal(text: &str, span: Span) -> Literal {
    let written = span.of(text);
    match written.as_bytes() {
        b"None" => Literal::None,
        b"True" | b"False" => Literal::Bool,
        b"..." => Literal::Ellipsis,
        [b'0', b'x' | b'X', ..] => Literal::Int,
        [b'0'..=b'9' | b'.', .., b'j' | b'J'] => Literal::Complex,
        [b'0'..=b'9' | b'.', ..] if written.contains(['.', 'e', 'E']) => Literal::Float,
        [b'0'..=b'9', ..] => Literal::Int,
        _ => match Quoted::of(text, span) {
            string if string.is_template => Literal::Template,
            string if string.has_fields => Literal::Formatted,
            string if string.is_bytes => Literal::Bytes,
            _ => Literal::Str,
        },
    }
}

fn lower(text: &str, parsed: ast::Expr) -> Expr {
    use ast::Expr as Ast;
    let span = Span::new(parsed.start().into(), parsed.end().into());
    let one = |parsed: ast::Expr| lower(text, parsed);
    let boxed = |parsed: ast::Expr| Box::new(one(parsed));
    let all = |parsed: Vec<ast::Expr>| parsed.into_iter().map(one).collect::<Vec<_>>();
    let starred = |value: Expr| Expr { span: value.span, node: Node::Starred(Box::new(value)) };
    let pair = |key: Expr, value: Expr| Expr {
        span: key.span.to(value.span),
        node: Node::Display { kind: Display::Tuple, items: vec![key, value] },
    };
    let comprehension = |kind, item, clauses: Vec<ast::Comprehension>| Node::Comprehension {
        kind,
        item: Box::new(item),
        conditions: clauses.into_iter().flat_map(|clause| clause.ifs).map(one).collect(),
    };
    let node = match parsed {
        Ast::Name(_) => Node::Name,
        Ast::Constant(_) => Node::Literal(literal(text, span)),
        Ast::Attribute(it) => Node::Attribute {
            name: Span::new(span.end().saturating_sub(it.attr.len()), span.end()),
            value: boxed(*it.value),
        },
        Ast::Call(it) => {
            let positional =
                it.args.into_iter().map(|value| Argument { name: None, value: one(value) });
            let named = it.keywords.into_iter().map(|keyword| {
                let start = usize::from(keyword.start());
                let name = keyword.arg.map(|name| Span::new(start, start + name.len()));
                let value = one(keyword.value);
                Argument { name, value: if name.is_some() { value } else { starred(value) } }
            });
            Node::Call { callee: boxed(*it.func), arguments: positional.chain(named).collect() }
        }
        Ast::Subscript(it) => Node::Subscript { value: boxed(*it.value), index: boxed(*it.slice) },
        Ast::Slice(it) => Node::Slice(
            [it.lower, it.upper, it.step].into_iter().flatten().map(|bound| one(*bound)).collect(),
        ),
        Ast::Tuple(it) => Node::Display { kind: Display::Tuple, items: all(it.elts) },
        Ast::List(it) => Node::Display { kind: Display::List, items: all(it.elts) },
        Ast::Set(it) => Node::Display { kind: Display::Set, items: all(it.elts) },
        Ast::Dict(it) => {
            let items = it.keys.into_iter().zip(it.values).map(|(key, value)| match key {
                Some(key) => pair(one(key), one(value)),
                None => starred(one(value)),
            });
            Node::Display { kind: Display::Dict, items: items.collect() }
        }
        Ast::ListComp(it) => comprehension(Display::List, one(*it.elt), it.generators),
        Ast::SetComp(it) => comprehension(Display::Set, one(*it.elt), it.generators),
        Ast::GeneratorExp(it) => comprehension(Display::Generator, one(*it.elt), it.generators),
        Ast::DictComp(it) => {
            comprehension(Display::Dict, pair(one(*it.key), one(*it.value)), it.generators)
        }
        Ast::Lambda(it) => Node::Lambda(boxed(*it.body)),
        Ast::BinOp(it) => Node::Binary {
            left: boxed(*it.left),
            method: binary_method(it.op),
            right: boxed(*it.right),
        },
        Ast::UnaryOp(it) => match it.op {
            ast::UnaryOp::Not => Node::Not(boxed(*it.operand)),
            ast::UnaryOp::Invert => Node::Unary { method: "invert", operand: boxed(*it.operand) },
            ast::UnaryOp::UAdd => Node::Unary { method: "pos", operand: boxed(*it.operand) },
            ast::UnaryOp::USub => Node::Unary { method: "neg", operand: boxed(*it.operand) },
        },
        Ast::BoolOp(it) => {
            Node::Boolean { is_and: it.op == ast::BoolOp::And, values: all(it.values) }
        }
        Ast::Compare(it) => match it.ops.into_iter().zip(it.comparators).next() {
            Some((operator, right)) => Node::Compare {
                left: boxed(*it.left),
                comparison: comparison(operator),
                right: boxed(right),
            },
            None => Node::Invalid,
        },
        Ast::IfExp(it) => Node::Conditional {
            test: boxed(*it.test),
            then: boxed(*it.body),
            otherwise: boxed(*it.orelse),
        },
        Ast::NamedExpr(it) => Node::Named { target: boxed(*it.target), value: boxed(*it.value) },
        Ast::Await(it) => Node::Await(boxed(*it.value)),
        Ast::Yield(it) => Node::Yield(it.value.map(|value| boxed(*value))),
        Ast::YieldFrom(it) => Node::YieldFrom(boxed(*it.value)),
        Ast::Starred(it) => Node::Starred(boxed(*it.value)),
        Ast::FormattedValue(_) | Ast::JoinedStr(_) => Node::Literal(Literal::Formatted),
    };
    Expr { span, node }
}

fn binary_method(operator: ast::Operator) -> &'static str {
    match operator {
        ast::Operator::Add => "add",
        ast::Operator::Sub => "sub",
        ast::Operator::Mult => "mul",
        ast::Operator::MatMult => "matmul",
        ast::Operator::Div => "truediv",
        ast::Operator::Mod => "mod",
        ast::Operator::Pow => "pow",
        ast::Operator::LShift => "lshift",
        ast::Operator::RShift => "rshift",
        ast::Operator::BitOr => "or",
        ast::Operator::BitXor => "xor",
        ast::Operator::BitAnd => "and",
        ast::Operator::FloorDiv => "floordiv",
    }
}

fn comparison(operator: ast::CmpOp) -> Comparison {
    match operator {
        ast::CmpOp::Is => Comparison::Is,
        ast::CmpOp::IsNot => Comparison::IsNot,
        ast::CmpOp::In | ast::CmpOp::NotIn => Comparison::Membership,
        ast::CmpOp::Eq => Comparison::Rich("eq"),
        ast::CmpOp::NotEq => Comparison::Rich("ne"),
        ast::CmpOp::Lt => Comparison::Rich("lt"),
        ast::CmpOp::LtE => Comparison::Rich("le"),
        ast::CmpOp::Gt => Comparison::Rich("gt"),
        ast::CmpOp::GtE => Comparison::Rich("ge"),
    }
}
