//! Finds `help(x)`, and IPython's `?x`, `x?`, `??x` and `x??`.

use crate::language::HelpCall;
use crate::python::syntax::{Token, TokenKind, Tree};

pub fn help_calls(tree: &Tree) -> Vec<HelpCall> {
    let spans = tree.descendants(None).map(|id| tree.statement(id).span);
    let mut calls = Vec::new();
    for span in spans {
        let code = tree.slice(span);
        if code.starts_with('?') || code.ends_with('?') {
            calls.extend(question(&tree.tokens(span)));
        } else if code.contains("help") {
            calls.extend(calls_of_help(&tree.tokens(span)));
        }
    }
    calls
}

fn question(tokens: &[Token<'_>]) -> Option<HelpCall> {
    let is_mark = |token: &&Token<'_>| token.text == "?";
    let before = tokens.iter().take_while(is_mark).count();
    let after = tokens.iter().rev().take_while(is_mark).count();
    let asked = tokens.get(before..tokens.len() - after)?;
    asking_about(asked, before.max(after) > 1)
}

fn calls_of_help(tokens: &[Token<'_>]) -> Vec<HelpCall> {
    let (mut calls, mut rest, mut previous) = (Vec::new(), tokens, "");
    while let [word, following @ ..] = rest {
        rest = following;
        let is_builtin = word.text == "help" && !matches!(previous, "." | "def" | "class");
        previous = word.text;
        if let [open, inside @ ..] = following
            && is_builtin
            && open.text == "("
        {
            let length = inside.iter().take_while(|it| it.depth > open.depth).count();
            let (argument, behind) = inside.split_at(length);
            calls.extend(asking_about(argument, false));
            rest = behind;
        }
    }
    calls
}

/// The tokens have to be a name, or an attribute of something.
fn asking_about(tokens: &[Token<'_>], source: bool) -> Option<HelpCall> {
    let (first, last) = (tokens.first()?, tokens.last()?);
    let is_chain = matches!(tokens, [_] | [.., Token { text: ".", .. }, _]);
    let is_magic = matches!(first.text, "!" | "%");
    (is_chain && !is_magic && last.kind == TokenKind::Name).then(|| HelpCall {
        range: first.span.start()..last.span.end(),
        source,
    })
}
