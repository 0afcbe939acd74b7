//! The habits of text without markup: indented code, aligned columns, `name -- meaning`.

use super::blocks::{code, interrupts, list_item};
use super::inline::balanced;
use super::lines::{self, Line, Lines, is_word, peek, split_run, take_while};
use crate::card::{Block, Inline};

/// How many lines are looked at to judge a block.
const SAMPLE: usize = 40;

/// Reads a docstring whose module says that it has no markup.
pub fn unmarked(mut lines: Lines) -> Vec<Block> {
    let margin = lines::margin(lines).unwrap_or(0);
    let mut blocks = Vec::new();
    while peek(&mut lines).is_some() {
        let own = take_while(&mut lines, |line| !line.is_blank());
        let is_laid_out = |line: &Line| {
            line.indent > margin || list_item(line.text).is_some() || line.text.starts_with(">>>")
        };
        blocks.push(match own.iter().any(is_laid_out) || is_aligned(own) {
            true => code(Some("text"), own),
            false => Block::Paragraph(vec![Inline::Text(lines::joined(own))]),
        });
    }
    blocks
}

/// Whether lines that nothing marks as code are code all the same.
pub fn is_code(mut lines: Lines) -> bool {
    let Some(first) = peek(&mut lines) else {
        return false;
    };
    if interrupts(lines) && !is_statement(first.text) || list_item(first.text).is_some() {
        return false;
    }
    let (mut statements, mut sentences) = (0, 0);
    for line in lines.iter().filter(|line| !line.is_blank()).take(SAMPLE) {
        if line.text.starts_with(">>>") || line.text.starts_with("```") {
            return false;
        } else if is_statement(line.text) {
            statements += 1;
        } else if !line.text.starts_with('#') && has_words_in_a_row(line.text) {
            sentences += 1;
        }
    }
    let opens_as_code = is_statement(first.text) || !has_words_in_a_row(first.text);
    statements > sentences && (opens_as_code || first.text.starts_with('#'))
}

/// Whether an example is a command line or data, with no sentence and no markup in it.
pub fn is_transcript(mut lines: Lines) -> bool {
    let is_plain = |line: &Line| {
        !has_words_in_a_row(line.text)
            && !line.text.contains('`')
            && !line.text.starts_with(">>>")
            && !line.text.ends_with(['.', ':'])
            && list_item(line.text).is_none()
    };
    peek(&mut lines).is_some() && !interrupts(lines) && lines.iter().all(is_plain)
}

/// Takes statements that stand among the prose with not even indentation to mark them.
pub fn take_statements(lines: &mut Lines) -> Option<Block> {
    let first = *lines.first().filter(|line| is_bare_statement(line.text))?;
    let is_inside = |line: &Line| {
        !line.is_blank() && (line.indent > first.indent || is_bare_statement(line.text))
    };
    let mut rest = *lines;
    let count = lines.iter().take(SAMPLE).take_while(|line| is_inside(line)).count();
    let own = lines::take(&mut rest, count);
    let goes_on = rest.first().is_some_and(|line| line.text.starts_with(char::is_lowercase));
    let is_described = own.iter().any(|line| has_words_in_a_row(line.text));
    (!goes_on && !is_described).then_some(())?;
    *lines = rest;
    Some(code(None, own))
}

pub fn is_bare_statement(text: &str) -> bool {
    is_statement(text) && !text.ends_with('.') && !text.contains('`') && !has_words_in_a_row(text)
}

/// Takes lines whose columns line up, which only a fixed-width font keeps readable.
pub fn take_aligned(lines: &mut Lines) -> Option<Block> {
    is_aligned(lines).then(|| code(Some("text"), take_while(lines, |line| !line.is_blank())))
}

pub fn is_aligned(lines: Lines) -> bool {
    let own = || lines.iter().take(SAMPLE).take_while(|line| !line.is_blank());
    let has_columns = |line: &Line| has_gap(line.text) || line.text.contains(" --> ");
    if !own().take(2).any(has_columns) || lines.first().is_some_and(|l| l.text.ends_with(':')) {
        return false;
    }
    let with_columns = own().filter(|line| has_columns(line)).count();
    let margin = lines.first().map_or(0, |line| line.indent);
    let rows = own().filter(|line| line.indent <= margin).count();
    with_columns >= 2 && with_columns * 2 > rows && !own().any(|line| line.text.contains('`'))
}

/// The term that the first line defines, and the start of its definition on that line.
/// Once a glossary has begun, less evidence is needed.
pub fn term<'a>(lines: Lines<'a>, has_begun: bool) -> Option<(&'a str, &'a str)> {
    let (line, rest) = lines.split_first()?;
    if interrupts(lines) || list_item(line.text).is_some() {
        return None;
    }
    if let Some((term, separator, text)) = dashed(line.text) {
        let mut near = rest.iter().filter(|next| !next.is_blank()).take(8);
        let sibling = near.find(|next| next.indent <= line.indent);
        let has_sibling = sibling.is_some_and(|next| dashed(next.text).is_some());
        let is_name = separator == "--"
            || separator == "-" && is_name_or_call(term) && has_words_in_a_row(text);
        let stands_alone =
            is_name && rest.first().is_none_or(|next| next.is_blank() || next.indent > line.indent);
        if has_begun || has_sibling || stands_alone {
            return Some((term, text));
        }
    }
    if let Some((term, text)) = line.text.split_once("  ").filter(|(term, _)| is_name_or_call(term))
    {
        let text = text.trim_start();
        let column = line.indent + line.text.len() - text.len();
        let hangs = rest.first().is_some_and(|next| !next.is_blank() && next.indent == column);
        if (has_begun || hangs)
            && text.starts_with(char::is_uppercase)
            && text.contains(' ')
            && (!has_gap(text) || has_begun && hangs)
        {
            return Some((term, text));
        }
    }
    let below = rest.first().filter(|next| !next.is_blank())?;
    let may_be_term =
        below.indent > line.indent && !line.text.ends_with([':', '.', ',', '(', '[', '{']);
    may_be_term.then_some(())?;
    // Anything else is a sentence whose second line hangs.
    let is_marked = |mark| line.text.starts_with([mark, ':']) && line.text.ends_with(mark);
    let is_title = line.text.split(' ').count() <= 4
        && (has_begun || !below.text.starts_with(char::is_lowercase) || !line.text.contains(' '));
    let is_term = is_title
        || line.text.contains(" : ")
        || ['`', '*', '\'', '"'].into_iter().any(is_marked)
        || is_name_or_call(line.text)
        || line.text.ends_with(')')
            && line.text.split_once(" (default").is_some_and(|(name, _)| is_name_or_call(name));
    is_term.then_some((line.text, ""))
}

/// `width`, `os.sep`, `*args` or `resize(width)`.
pub fn is_name_or_call(text: &str) -> bool {
    let (name, rest) = split_run(text.trim_start_matches('*'), |c| is_word(c) || c == '.');
    let is_call = || balanced(rest, b'(', b')').is_some_and(|(_, after)| after.is_empty());
    let is_ordinary_word = name.starts_with(char::is_uppercase)
        && name.chars().skip(1).all(char::is_lowercase)
        && rest.is_empty();
    !name.is_empty() && !is_ordinary_word && (rest.is_empty() || is_call())
}

/// Splits `name -- meaning`, `name - meaning` and `name: meaning`.
pub fn dashed(text: &str) -> Option<(&str, &str, &str)> {
    let head = split_run(text, |c| c != ' ' && c != '(').0;
    let after = text.get(head.len()..)?;
    let after = balanced(after, b'(', b')').map_or(after, |(_, after)| after);
    let after = after_choices(head, after).unwrap_or(after);
    let term = text.get(..text.len() - after.len())?;
    let (term, separator, rest) = match term.strip_suffix(':') {
        Some(term) => (term, ":", after),
        None => {
            let (separator, rest) = split_run(after.trim_start(), |c| c == '-' || c == ':');
            (term, separator, rest)
        }
    };
    let is_split = matches!(separator, "-" | "--" | ":") && rest.starts_with(' ');
    (is_split && !term.is_empty() && !term.starts_with([':', '@'])).then_some((
        term,
        separator,
        rest.trim_start(),
    ))
}

/// What follows the values in `side=TOP or LEFT - meaning` and `anchor=NSEW (or subset) - meaning`.
fn after_choices<'a>(head: &str, after: &'a str) -> Option<&'a str> {
    let (choices, rest) = after.split_at(after.find(" - ").filter(|_| head.contains('='))?);
    choices.trim_start_matches([' ', '(']).starts_with("or ").then_some(rest)
}

/// Whether spaces set two columns apart. Two after a sentence do not.
fn has_gap(text: &str) -> bool {
    text.contains("  ")
        && text.as_bytes().windows(4).any(|window| match window {
            [_, b' ', b' ', b' '] => true,
            [before, b' ', b' ', _] => !b".?!:;,)\"' ".contains(before),
            _ => false,
        })
}

fn is_statement(text: &str) -> bool {
    let (name, rest) = split_run(text, |c| is_word(c) || c == '.');
    let ends_as_code = || {
        let code = text.split(" #").next().unwrap_or(text).trim_end();
        code.ends_with([')', '(', ',', ':', ']', '[', '{', '}', ';'])
    };
    match name {
        "" if text.starts_with('@') => !text.contains(": ") && !has_words_in_a_row(text),
        "" => text.starts_with("$ ") || text.len() <= 2 && text.starts_with(['{', '}', ')', ']']),
        "def" | "class" | "async" => text.contains('(') || text.ends_with(':'),
        "for" | "while" | "if" | "elif" | "else" | "with" | "try" | "except" | "finally" => {
            text.ends_with(':') && !has_words_in_a_row(rest)
        }
        "import" | "return" | "yield" | "raise" | "await" | "assert" | "pass" | "del" => {
            !has_words_in_a_row(text) && !text.ends_with('.')
        }
        "from" => rest.contains(" import "),
        _ if rest.starts_with(['(', '[']) && ends_as_code() => dashed(text).is_none(),
        _ if !text.contains('=') => false,
        _ => {
            let sides = text.split_once(" = ").or_else(|| text.split_once(" += "));
            sides.is_some_and(|(left, right)| {
                let value = right.split(['#', '"', '\'']).next().unwrap_or(right);
                left.split(", ").all(|name| !name.contains([' ', '`']))
                    && !has_words_in_a_row(value)
            })
        }
    }
}

/// Whether four bare words follow one another, as they do in a sentence and hardly in code.
pub fn has_words_in_a_row(text: &str) -> bool {
    let mut run = 0;
    text.split(' ').any(|word| {
        let word = word.trim_end_matches(['.', ':']);
        let is_keyword = matches!(word, "in" | "is" | "not" | "as" | "if" | "else" | "for");
        if word.is_empty() || !word.chars().all(char::is_alphabetic) {
            run = 0;
        } else if !is_keyword {
            run += 1;
        }
        run >= 4
    })
}
