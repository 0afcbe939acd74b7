//! Tells a comment that describes a variable from a pragma, a banner and commented-out code.

use super::{Span, StatementId, TokenKind, Tree};

/// How comments begin that speak to a tool, or of the file and not of a variable. In lower case.
#[rustfmt::skip]
const DIRECTIVES: [&str; 29] = [
    "noqa", "type:", "pragma", "pylint:", "pyright:", "mypy:", "pyre-", "pyrefly:", "ty:", "ruff:",
    "flake8", "fmt:", "isort:", "yapf:", "nosec", "nosonar", "noinspection", "codespell", "cspell",
    "coding:", "coding=", "vim:", "endregion", "todo", "fixme", "xxx", "copyright", "spdx-", "in[",
];

#[derive(PartialEq, Eq)]
enum Comment<'a> {
    Prose(&'a str),
    Directive,
    Banner,
    Code,
}

impl Tree {
    /// The prose of the comment beside an assignment, or else of those directly above it.
    pub fn describing_comment(&self, id: StatementId) -> Option<String> {
        let beside = self.comment_in_first_line(id).or_else(|| self.trailing_comment(id));
        match beside.map(classify) {
            Some(Comment::Prose(text)) if !text.is_empty() => Some(text.trim().to_owned()),
            _ => self.prose_above(id),
        }
    }

    fn prose_above(&self, id: StatementId) -> Option<String> {
        let column = self.column(self.statement(id).span.start());
        let offset = |line: &str| line.as_ptr() as usize - self.text().as_ptr() as usize;
        let mut lines = Vec::new();
        // One that is further indented goes on from the comment beside the statement before.
        for line in self.comments_above(id).take_while(|line| self.column(offset(line)) == column) {
            match classify(line) {
                Comment::Prose(text) => lines.push(text),
                Comment::Directive if lines.is_empty() => {}
                // These lines are the rest of the directive, or the banner's title.
                Comment::Directive if !line.starts_with("#!") && !line.contains("coding") => {
                    return None;
                }
                Comment::Banner if lines.len() == 1 => return None,
                _ => break,
            }
        }
        lines.reverse();
        let text = lines.join("\n");
        let words = text.split_whitespace().count();
        (words > 2 || words > 0 && !self.heads_a_group(id)).then_some(text)
    }

    /// Whether an assignment with no comment of its own follows in the next line.
    fn heads_a_group(&self, id: StatementId) -> bool {
        self.next_sibling(id).is_some_and(|next| {
            let gap = Span::new(self.statement(id).span.end(), self.statement(next).span.start());
            !self.targets_text(next).is_empty() && self.slice(gap).matches('\n').count() == 1
        })
    }

    /// The comment in `NAMES = [  # text`.
    fn comment_in_first_line(&self, id: StatementId) -> Option<&str> {
        let (first, _) = self.slice(self.statement(id).span).split_once('\n')?;
        let (code, _) = first.split_once('#')?;
        let is_opening = code.trim_end().ends_with(['[', '(', '{']) && !code.contains(['"', '\'']);
        is_opening.then(|| first[code.len()..].trim_end())
    }

    fn column(&self, offset: usize) -> usize {
        let before = self.text().get(..offset).unwrap_or_default();
        before.bytes().rev().take_while(|byte| !b"\r\n".contains(byte)).count()
    }
}

fn classify(comment: &str) -> Comment<'_> {
    let whole = comment.strip_prefix('#').unwrap_or(comment);
    // A directive may follow the prose.
    let parts = whole.match_indices('#').find(|(at, _)| is_directive(&whole[at + 1..]));
    let text = parts.map_or(whole, |(at, _)| &whole[..at]).trim_end();
    let text = text.strip_prefix(' ').unwrap_or(text);
    let is_rule = |end: &mut dyn Iterator<Item = char>| {
        end.take(3).filter(|c| "-=#*~_+/─━═".contains(*c)).count() == 3
    };
    match text {
        _ if is_directive(whole) => Comment::Directive,
        // An empty line parts paragraphs, and an indented one is an example.
        _ if text.is_empty() || text.starts_with("  ") && !is_code(text.trim()) => {
            Comment::Prose(text)
        }
        _ if is_rule(&mut text.chars()) || is_rule(&mut text.chars().rev()) => Comment::Banner,
        _ if is_code(text.trim()) => Comment::Code,
        _ if text.len() > 5 && text.chars().all(|c| c.is_uppercase() || " &#".contains(c)) => {
            Comment::Banner
        }
        _ => Comment::Prose(text),
    }
}

fn is_directive(text: &str) -> bool {
    let text = text.trim_start();
    let lower = text.to_lowercase();
    let is_region =
        text.strip_prefix("region ").is_some_and(|name| name.starts_with(char::is_uppercase));
    is_region
        || ["!", "%%", "=>", "->", "-*-"]
            .iter()
            .chain(&DIRECTIVES)
            .any(|start| lower.starts_with(start))
}

/// Prose has words side by side, which code has only around a keyword.
fn is_code(text: &str) -> bool {
    if text.contains('`') || text.ends_with('.') && !text.ends_with("...") {
        return false;
    }
    let line = Tree::new(text.to_owned());
    let tokens = line.tokens(Span::new(0, text.len()));
    let is_word = |kind| matches!(kind, TokenKind::Name | TokenKind::Number);
    if tokens.windows(2).any(|pair| is_word(pair[0].kind) && is_word(pair[1].kind)) {
        return false;
    }
    let has = |wanted: &str| tokens.iter().any(|token| token.text == wanted);
    let is_applied = tokens
        .windows(2)
        .any(|pair| pair[1].kind == TokenKind::Open && pair[0].span.end() == pair[1].span.start());
    match tokens.first().map(|first| (first.kind, first.text)) {
        Some((TokenKind::Name, _)) => {
            is_applied && text.ends_with([')', ']', '(', ',']) || has("=") || has("+=")
        }
        Some((_, "import" | "@")) => true,
        Some((_, "from")) => has("import"),
        Some((TokenKind::Keyword, _)) => text.ends_with(':') || is_applied,
        // A former value, or an item of a list.
        Some((TokenKind::String | TokenKind::Number, _)) => {
            tokens.len() == 1 && !text.ends_with(char::is_alphabetic)
                || text.ends_with(',')
                || is_applied && text.ends_with(')')
        }
        Some((TokenKind::Close, _)) => true,
        _ => false,
    }
}
