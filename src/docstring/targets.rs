//! Link targets and substitutions, which a docstring may define after it has used them.

use rustc_hash::FxHashMap;

use super::lines::Line;

#[derive(Default)]
pub struct Targets<'a> {
    urls: FxHashMap<String, &'a str>,
    substitutions: FxHashMap<&'a str, &'a str>,
}

impl<'a> Targets<'a> {
    pub fn collect(lines: &[Line<'a>]) -> Self {
        let mut targets = Self::default();
        for (index, line) in lines.iter().enumerate() {
            let below = lines.get(index + 1).filter(|next| next.indent > line.indent);
            let or_below = |text: &'a str| match below {
                Some(next) if text.is_empty() => next.text,
                _ => text,
            };
            if let Some((name, url)) = link_definition(line.text) {
                targets.urls.insert(name.to_lowercase(), or_below(url));
            } else if let Some((name, text)) = substitution_definition(line.text) {
                targets.substitutions.insert(name, or_below(text));
            }
        }
        targets
    }

    pub fn url(&self, name: &str) -> Option<&'a str> {
        if self.urls.is_empty() {
            return None;
        }
        self.urls.get(&name.to_lowercase()).copied()
    }

    pub fn substitution(&self, name: &str) -> Option<&'a str> {
        self.substitutions.get(name).copied()
    }
}

/// `.. _name: url`, or Markdown's `[name]: url`.
pub fn link_definition(text: &str) -> Option<(&str, &str)> {
    if let Some(rest) = text.strip_prefix(".. _") {
        let (name, url) = rest.split_once(':')?;
        return Some((name.trim_matches('`'), url.trim()));
    }
    let (name, url) = text.strip_prefix('[')?.split_once("]: ")?;
    let url = url.trim();
    (url.starts_with("http") && !url.contains(' ')).then_some((name, url))
}

/// `.. |name| replace:: text`. A picture stands for its name.
pub fn substitution_definition(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = text.strip_prefix(".. |")?.split_once('|')?;
    let (directive, text) = rest.split_once("::")?;
    let is_text = directive.trim() == "replace";
    Some((name, if is_text { text.trim() } else { name }))
}
