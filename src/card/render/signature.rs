//! Writes signatures: on one line, a parameter a line, or packed when there are dozens.

use std::ops::Range;

use super::shorten;
use crate::card::{Card, Parameter, ParameterKind, Signature};

const WIDTH: usize = 80;
/// Up to this many parameters get a line each. More would push the summary out of sight.
const MAX_SEPARATE: usize = 10;
const MAX_PACKED_LINES: usize = 5;
/// How many hand-written forms, such as those of `range`, are shown together.
const MAX_FORMS: usize = 6;

#[derive(Clone, Copy, PartialEq)]
enum Detail {
    Exact,
    Short,
    /// Names and defaults only.
    Untyped,
}

/// The code that heads a card.
pub struct Heading {
    pub text: String,
    /// How many of the last parameters there was no room for.
    pub unnamed: usize,
    /// How many overloads are only counted.
    pub overloads: usize,
}

pub fn heading(card: &Card, is_full: bool) -> Heading {
    let all = card.signatures.as_slice();
    let is_brief = |own: &Signature| {
        own.parameters.iter().all(|own| own.annotation.is_none()) && exact(own).len() <= WIDTH
    };
    let shows_all = is_full || (2..=MAX_FORMS).contains(&all.len()) && all.iter().all(is_brief);
    let (shown, counted) = all.split_at(if shows_all { all.len() } else { all.len().min(1) });
    let (mut lines, unnamed): (Vec<_>, Vec<_>) =
        shown.iter().map(|own| wrapped(own, is_full)).unzip();
    let comment = if matches!(card.language, "c" | "cpp") { "//" } else { "#" };
    match counted.len() {
        0 => {}
        1 => lines.push(format!("{comment} 1 more overload")),
        count => lines.push(format!("{comment} {count} more overloads")),
    }
    Heading { text: lines.join("\n"), unnamed: unnamed.into_iter().sum(), overloads: counted.len() }
}

/// The whole signature on one line, with nothing shortened.
pub fn exact(signature: &Signature) -> String {
    let (open, close) = ends(signature, Detail::Exact);
    format!("{open}{}{close}", items(signature, Detail::Exact).join(", "))
}

/// The signature on one line, and the bytes of each parameter in it.
pub fn label(signature: &Signature) -> (String, Vec<Range<usize>>) {
    let (open, close) = ends(signature, Detail::Short);
    let label = format!("{open}{}{close}", items(signature, Detail::Short).join(", "));
    let mut from = open.len();
    let locate = |parameter: &Parameter| {
        let text = match signature.verbatim {
            Some(_) => parameter.name.clone(),
            None => item(parameter, Detail::Short),
        };
        let offset = label.get(from..).and_then(|rest| rest.find(&text));
        let start = from + offset.unwrap_or(0);
        from = start + offset.map_or(0, |_| text.len());
        start..from
    };
    let ranges = signature.parameters.iter().map(locate).collect();
    (label, ranges)
}

/// The index of the parameter that `focus` names, or of the `**kwargs` that it passes through.
pub fn slot(signature: &Signature, focus: &str) -> Option<usize> {
    let name = focus.trim_start_matches('*');
    let find = |wanted: &dyn Fn(&Parameter) -> bool| signature.parameters.iter().position(wanted);
    find(&|own| own.name == name).or_else(|| find(&|own| own.kind == ParameterKind::Keywords))
}

fn wrapped(signature: &Signature, is_full: bool) -> (String, usize) {
    let detail = if is_full { Detail::Exact } else { Detail::Short };
    let (open, close) = ends(signature, detail);
    let is_many = !is_full && signature.parameters.len() > MAX_SEPARATE;
    let written = signature
        .parameters
        .iter()
        .map(|own| own.name.len() + own.annotation.as_ref().map_or(0, String::len));
    let is_crowded = is_many && written.sum::<usize>() > MAX_PACKED_LINES * WIDTH * 2 / 3;
    let is_cryptic = !is_full && has_private_types(signature) && exact(signature).len() > WIDTH;
    let all = items(signature, if is_crowded || is_cryptic { Detail::Untyped } else { detail });
    let line = format!("{open}{}{close}", all.join(", "));
    if line.chars().count() <= WIDTH || all.is_empty() {
        return (line, 0);
    }
    if signature.verbatim.is_some() {
        let lines = packed(&all);
        let lines: Vec<_> = lines.iter().map(|line| line.join(", ")).collect();
        return (format!("{open}\n    {}\n{close}", lines.join(",\n    ")), 0);
    }
    if !is_many && !is_cryptic {
        return (format!("{open}\n    {},\n{close}", all.join(",\n    ")), 0);
    }

    let lines = packed(&all);
    let count = if lines.len() > MAX_PACKED_LINES + 1 { MAX_PACKED_LINES } else { lines.len() };
    let left_out = lines.iter().skip(count).copied().flatten();
    let unnamed = left_out.filter(|item| !matches!(item.as_str(), "*" | "/")).count();
    let mut text = open;
    for line in lines.iter().take(count) {
        text.extend(["\n    ", &line.join(", "), ","]);
    }
    if unnamed > 0 {
        text.push_str(&format!("\n    ...  # {unnamed} more"));
    }
    (format!("{text}\n{close}"), unnamed)
}

/// Whether several annotations name what only a stub's authors know, such as `_ArrayLikeInt_co`.
fn has_private_types(signature: &Signature) -> bool {
    let is_private = |word: &str| {
        word.strip_prefix('_').is_some_and(|rest| rest.starts_with(char::is_uppercase))
            && word != "_NoValueType"
    };
    let annotations = signature.parameters.iter().filter_map(|own| own.annotation.as_deref());
    let mut private = annotations.filter(|text| {
        text.split(|letter: char| !letter.is_alphanumeric() && letter != '_').any(is_private)
    });
    private.nth(1).is_some()
}

/// Fills indented lines with as many items as fit.
fn packed(mut items: &[String]) -> Vec<&[String]> {
    let mut lines = Vec::new();
    while !items.is_empty() {
        let mut width = 3;
        let fits = |item: &&String| {
            width += item.chars().count() + 2;
            width <= WIDTH
        };
        let (line, rest) = items.split_at(items.iter().take_while(fits).count().max(1));
        lines.push(line);
        items = rest;
    }
    lines
}

/// What stands before the parameters, and what after them.
fn ends(signature: &Signature, detail: Detail) -> (String, String) {
    let space = if signature.prefix.is_empty() { "" } else { " " };
    let close = match &signature.returns {
        Some(returns) => format!(") -> {}", annotation(returns, detail)),
        None => ")".to_owned(),
    };
    (format!("{}{space}{}(", signature.prefix, signature.name), close)
}

/// What stands between the commas, `/` and `*` included.
fn items(signature: &Signature, detail: Detail) -> Vec<String> {
    use ParameterKind::{KeywordOnly, PositionalOnly, Variadic};
    if let Some(verbatim) = &signature.verbatim {
        return verbatim.split(", ").map(str::to_owned).collect();
    }
    let mut items = Vec::new();
    let mut previous = None;
    for parameter in &signature.parameters {
        if previous == Some(PositionalOnly) && parameter.kind != PositionalOnly {
            items.push("/".to_owned());
        }
        if parameter.kind == KeywordOnly && !matches!(previous, Some(KeywordOnly | Variadic)) {
            items.push("*".to_owned());
        }
        items.push(item(parameter, detail));
        previous = Some(parameter.kind);
    }
    items.extend((previous == Some(PositionalOnly)).then(|| "/".to_owned()));
    items
}

fn item(parameter: &Parameter, detail: Detail) -> String {
    let mut text = parameter.starred_name();
    let written = parameter.annotation.as_ref().filter(|_| detail != Detail::Untyped);
    if let Some(written) = written {
        text.extend([": ", &annotation(written, detail)]);
    }
    if let Some(default) = &parameter.default {
        text.push_str(if written.is_some() { " = " } else { "=" });
        text.push_str(&match detail {
            Detail::Exact => shorten::one_line(default),
            _ => shorten::default(default),
        });
    }
    text
}

fn annotation(text: &str, detail: Detail) -> String {
    match detail {
        Detail::Exact => shorten::one_line(text),
        _ => shorten::annotation(text),
    }
}
