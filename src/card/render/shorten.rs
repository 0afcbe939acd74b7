//! Takes the noise out of annotations and default values.

use crate::card::{is_sentinel, is_sentinel_type, split_top_level};

const MAX_ANNOTATION: usize = 56;
const MAX_DEFAULT: usize = 32;
const MAX_DEPTH: usize = 4;

/// Names that only the authors of stubs know, and what they mean to a reader.
const STUB_ALIASES: [(&str, &str); 3] =
    [("MaybeNone", "None"), ("Incomplete", "Any"), ("Unused", "object")];

pub fn annotation(text: &str) -> String {
    union(&one_line(text), MAX_ANNOTATION, MAX_DEPTH)
}

/// The value as it is worth reading, or `...` for a sentinel or a long expression.
pub fn default(text: &str) -> String {
    let text = one_line(text);
    let class = text.strip_prefix("<class '").and_then(|rest| rest.strip_suffix("'>"));
    let member = text.strip_prefix('<').and_then(|rest| Some(rest.split_once(": ")?.0));
    let value = class.or(member).unwrap_or(&text);
    let is_noise = is_sentinel(value) || value.starts_with('<') || value.len() > MAX_DEFAULT;
    if is_noise { "..." } else { value }.to_owned()
}

/// An expression that was spread over lines, as it would be written on one.
pub fn one_line(text: &str) -> String {
    if !text.contains('\n') {
        return text.to_owned();
    }
    let mut joined = String::new();
    for line in text.lines().map(str::trim).filter(|line| !line.starts_with('#')) {
        if line.starts_with([']', ')', '}']) {
            joined.truncate(joined.trim_end_matches(',').len());
        } else if !joined.is_empty() && !joined.ends_with(['[', '(', '{']) {
            joined.push(' ');
        }
        joined.push_str(line);
    }
    joined
}

fn union(text: &str, room: usize, depth: usize) -> String {
    let mut members = Vec::new();
    collect_members(text, depth, &mut members);
    if members.len() > 1 {
        // A type variable that was filled in may repeat another member.
        let mut seen = rustc_hash::FxHashSet::default();
        members.retain(|member| seen.insert(*member));
        members.sort_by_key(|member| *member == "None");
        members.retain(|member| !is_sentinel_type(member));
    }
    if members.is_empty() {
        return text.to_owned();
    }
    let is_optional = members.len() > 1 && members.last() == Some(&"None");
    members.truncate(members.len() - usize::from(is_optional));
    let shown = members.into_iter().map(|member| single(member, room, depth));
    fitted(shown, " | ", room) + if is_optional { " | None" } else { "" }
}

/// Flattens `Union`, `Optional` and `Annotated`.
fn collect_members<'a>(text: &'a str, depth: usize, members: &mut Vec<&'a str>) {
    for member in split_top_level(text, '|') {
        let unwrapped = |open, close| member.strip_prefix(open)?.strip_suffix(close);
        let quoted =
            unwrapped("'", "'").or(unwrapped("\"", "\"")).or(unwrapped("ForwardRef(", ")"));
        let grouped = unwrapped("(", ")")
            .filter(|inner| inner.contains('|') && split_top_level(inner, ',').len() == 1);
        let generic = subscripted(member).map(|(name, inner)| (last_part(name), inner));
        match (depth.checked_sub(1), quoted.or(grouped), generic) {
            (Some(depth), Some(inner), _) => collect_members(inner, depth, members),
            (Some(depth), _, Some((name @ ("Union" | "Optional" | "Annotated"), inner))) => {
                let count = if name == "Annotated" { 1 } else { usize::MAX };
                for argument in split_top_level(inner, ',').into_iter().take(count) {
                    collect_members(argument, depth, members);
                }
                members.extend((name == "Optional").then_some("None"));
            }
            _ => members.push(member),
        }
    }
}

fn single(text: &str, room: usize, depth: usize) -> String {
    let Some((name, inner)) = subscripted(text) else {
        let alias = STUB_ALIASES.iter().find(|(alias, _)| *alias == text);
        return alias.map_or(unqualified(text), |(_, meaning)| meaning).to_owned();
    };
    let name = unqualified(name);
    let room = room.saturating_sub(name.len() + 2);
    let Some(depth) = depth.checked_sub(1).filter(|_| room >= 8 || inner.len() <= 8) else {
        return format!("{name}[…]");
    };
    let argument = |text: &str| match name {
        "Literal" => text.to_owned(),
        _ => union(text, room, depth),
    };
    let arguments = split_top_level(inner, ',').into_iter().map(argument);
    format!("{name}[{}]", fitted(arguments, ", ", room))
}

/// Joins the first item and as many more as fit.
fn fitted(items: impl Iterator<Item = String>, separator: &str, room: usize) -> String {
    let mut joined = String::new();
    for item in items {
        let is_first = joined.is_empty();
        joined.push_str(if is_first { "" } else { separator });
        if !is_first && joined.len() + item.len() > room && item.len() > 4
            || joined.len() > room + 8
        {
            return joined + "…";
        }
        joined.push_str(&item);
    }
    joined
}

fn subscripted(text: &str) -> Option<(&str, &str)> {
    let (name, inner) = text.strip_suffix(']')?.split_once('[')?;
    name.chars().all(|c| c.is_alphanumeric() || "._".contains(c)).then_some((name, inner))
}

/// Leaves out a module that tells the reader nothing: `typing`, a private one, a long path.
fn unqualified(name: &str) -> &str {
    let Some((module, _)) = name.rsplit_once('.') else {
        return name;
    };
    let is_name =
        name.chars().all(|c| c.is_alphanumeric() || "._".contains(c)) && !name.contains("..");
    let is_typing = matches!(module, "typing" | "t" | "typing_extensions" | "builtins" | "cabc");
    let is_noise = is_typing
        || module.starts_with('_') && !matches!(last_part(name), "args" | "kwargs")
        || module.contains('.');
    if is_name && is_noise { last_part(name) } else { name }
}

fn last_part(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}
