//! Writes the pieces of a signature, and the whole of it on one line.

use std::ops::Range;

use super::shorten;
use crate::card::{Parameter, ParameterKind, Signature};

#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    Exact,
    Short,
    /// Names and defaults only.
    Untyped,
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

/// What stands before the parameters, and what after them.
pub fn ends(signature: &Signature, detail: Detail) -> (String, String) {
    let space = if signature.prefix.is_empty() { "" } else { " " };
    let is_shown = |returns: &&String| detail == Detail::Exact || !names_private_class(returns);
    let close = match signature.returns.as_ref().filter(is_shown) {
        Some(returns) => format!(") -> {}", annotation(returns, detail)),
        None => ")".to_owned(),
    };
    (format!("{}{space}{}(", signature.prefix, signature.name), close)
}

/// What stands between the commas, `/` and `*` included.
pub fn items(signature: &Signature, detail: Detail) -> Vec<String> {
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

pub fn item(parameter: &Parameter, detail: Detail) -> String {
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

/// Whether a type has a class such as `_patch_pass_arg`, whose name tells a reader nothing.
/// One word, as in `_date`, is mostly a public class that was imported under a private name.
fn names_private_class(annotation: &str) -> bool {
    let is_private = |name: &str| {
        let rest = name.strip_prefix('_').filter(|rest| rest.starts_with(char::is_lowercase));
        rest.is_some_and(|rest| rest.contains('_') && !rest.contains('.'))
    };
    annotation.split(['[', ']', ',', '|', ' ']).any(is_private)
}
