//! Text in backticks: Sphinx roles, and names that have none.

use super::lines::{is_dotted_name, is_word, split_last_run, split_run};
use crate::card::{Inline, Reference};

/// The role that ends `text`, without its domain, and how many bytes it takes there.
pub fn name_before(text: &str) -> Option<(&str, usize)> {
    let written = split_last_run(text, |c| is_word(c) || ":+-".contains(c)).1;
    let written = written.get(written.find(':')?..)?;
    let name = written.strip_suffix(':')?.rsplit(':').next()?;
    (!name.is_empty()).then_some((name, written.len()))
}

/// Reads a role's content. Roles nested in it take more of `rest`; what is left is returned.
pub fn read<'a>(role: &str, content: &'a str, rest: &'a str) -> (Vec<Inline>, &'a str) {
    nested(role, content, rest).unwrap_or_else(|| (single(role, content.trim()), rest))
}

/// Single backticks hold code, which is worth a link where it can only be a name.
pub fn unmarked(content: &str) -> Inline {
    let (title, target) = title_and_target(content);
    let name = target.trim_start_matches(['~', '.']).trim_end_matches("()");
    let is_class = name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
    let is_qualified = name.len() < target.len() || name.contains('.');
    // `.py` is a file ending, but `.Axes` and `.pyplot.plot` are Sphinx's short forms.
    let is_ending = target.starts_with('.') && name.len() <= 4 && !is_class;
    let is_linkable = match title {
        Some(title) => !title.is_empty() && is_qualified && content.contains(" <"),
        None => (is_class || is_qualified) && !is_ending,
    };
    if is_linkable && is_dotted_name(name) && !matches!(name, "None" | "True" | "False") {
        return symbol("obj", title, target);
    }
    Inline::Code(content.trim().to_owned())
}

/// Splits `title <target>`. With no title, the whole is the target.
pub fn title_and_target(content: &str) -> (Option<&str>, &str) {
    let parts = content.strip_suffix('>').and_then(|text| text.rsplit_once('<'));
    parts.map_or((None, content), |(title, target)| (Some(title.trim()), target))
}

pub fn reference(role: &str, target: &str, title: &str) -> Inline {
    Inline::Reference(Reference {
        role: role.to_owned(),
        target: target.trim_end_matches("()").to_owned(),
        title: title.to_owned(),
    })
}

/// ``:func:`add(event: :class:`Event`) -> str` ``, where the first closing backtick opens a role.
fn nested<'a>(role: &str, content: &'a str, rest: &'a str) -> Option<(Vec<Inline>, &'a str)> {
    let (mut inner, length) = name_before(content)?;
    let mut found = single(role, content.get(..content.len() - length)?);
    let mut rest = rest;
    loop {
        let (name, after) = rest.split_once('`')?;
        let (between, after) = after.split_once('`')?;
        found.extend(single(inner, name));
        rest = after;
        let next = name_before(between);
        let code = between.get(..between.len() - next.map_or(0, |(_, length)| length))?;
        found.extend((!code.is_empty()).then(|| Inline::Code(code.to_owned())));
        match next {
            Some((role, _)) => inner = role,
            None => return Some((found, rest)),
        }
    }
}

fn single(role: &str, content: &str) -> Vec<Inline> {
    let text = || vec![Inline::Text(content.to_owned())];
    let (title, target) = title_and_target(content);
    let title = title.filter(|title| !title.is_empty());
    let inline = match role {
        "math" => Inline::Math(content.to_owned()),
        "sub" | "subscript" => Inline::Math(format!("_{{{content}}}")),
        "sup" | "superscript" => Inline::Math(format!("^{{{content}}}")),
        "emphasis" | "dfn" | "title" => Inline::Emphasis(text()),
        "strong" | "guilabel" | "menuselection" => Inline::Strong(text()),
        "abbr" => return text(),
        "pep" | "PEP" | "rfc" | "RFC" => {
            let number = target.split('#').next().unwrap_or(target);
            let usual = format!("{} {number}", role.to_uppercase());
            reference(&role.to_lowercase(), target, title.unwrap_or(&usual))
        }
        "doi" | "arxiv" => {
            let site = if role == "doi" { "doi.org" } else { "arxiv.org/abs" };
            let title = title.map_or_else(|| format!("{role}:{target}"), str::to_owned);
            Inline::Link {
                text: vec![Inline::Text(title)],
                url: format!("https://{site}/{target}"),
            }
        }
        "ref" | "term" | "doc" | "keyword" | "envvar" | "option" => {
            reference(role, target, title.unwrap_or(target))
        }
        "class" | "func" | "meth" | "attr" | "mod" | "exc" | "data" | "obj" | "const" | "any"
        | "type" | "deco" | "var" | "member" | "function" | "method" => {
            return with_arguments(role, title, target);
        }
        "paramref" => Inline::Code(title.or(target.rsplit('.').next()).unwrap_or(target).into()),
        _ => Inline::Code(title.unwrap_or(content).to_owned()),
    };
    vec![inline]
}

/// In `add(x) -> int` only the name is a reference.
fn with_arguments(role: &str, title: Option<&str>, target: &str) -> Vec<Inline> {
    let (name, call) = split_run(target, |c| c != '(' && c != '[');
    if title.is_some() || name.is_empty() || matches!(call, "" | "()") {
        return vec![symbol(role, title, target)];
    }
    vec![symbol(role, None, name), Inline::Code(call.to_owned())]
}

fn symbol(role: &str, title: Option<&str>, written: &str) -> Inline {
    let target = written.trim_start_matches(['!', '~', '.']);
    let marks = written.get(..written.len() - target.len()).unwrap_or_default();
    let usual = match target.split_once('.') {
        _ if marks.contains('~') => target.rsplit('.').next().unwrap_or(target),

        Some((module, name)) if is_abbreviation(module) => name,
        _ => target,
    };
    let title = title.unwrap_or(usual);
    if marks.contains('!') {
        return Inline::Code(title.to_owned());
    }
    reference(role, target, title)
}

/// A private module at the start of a name is a short form that only the project's build knows.
fn is_abbreviation(module: &str) -> bool {
    module.starts_with('_') && !module.ends_with('_') && !module.contains(char::is_uppercase)
}
