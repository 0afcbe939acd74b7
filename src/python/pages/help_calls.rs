//! Finds `help(x)`, and IPython's `?x`, `x?`, `??x` and `x??`.

use crate::language::HelpCall;
use crate::python::syntax::{Token, TokenKind, Tree};

pub fn help_calls(tree: &Tree) -> Vec<HelpCall> {
    let spans = tree.descendants(None).map(|id| tree.statement(id).span);
    let mut calls = Vec::new();
    for span in spans {
        let code = tree.slice(span);
        // Marks in front are no part of the statement.
        let before = tree.text().get(..span.start()).unwrap_or_default();
        let before = before.trim_end_matches(' ');
        if before.ends_with('?') || code.ends_with('?') {
            let mut tokens = tree.tokens(span);
            while tokens.pop_if(|last| last.text == "?").is_some() {}
            let source = before.ends_with("??") || code.ends_with("??");
            calls.extend(asking_about(&tokens, source));
        } else if code.contains("help") {
            calls.extend(calls_of_help(&tree.tokens(span)));
        }
    }
    calls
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
    (is_chain && !is_magic && last.kind == TokenKind::Name)
        .then(|| HelpCall { range: first.span.start()..last.span.end(), source })
}
