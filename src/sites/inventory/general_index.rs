//! Reads Sphinx's `genindex.html`, for a manual that a package ships without its `objects.inv`.

use super::Entry;

pub const GENERAL_INDEX: &str = "genindex.html";

/// The Python names that the index links to: each has its dotted name as its anchor.
pub fn read_general_index(html: &str) -> Vec<Entry> {
    let addresses = html.split("<a href=\"").skip(1).filter_map(|link| link.split('"').next());
    let entries = addresses.filter_map(|location| {
        let (page, anchor) = location.split_once('#')?;
        let (name, role) = match anchor.strip_prefix("module-") {
            Some(module) => (module, "py:module"),
            None => (anchor, "py:data"),
        };
        let is_name = name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '.'));
        (is_name && page.ends_with(".html") && !page.contains(char::is_whitespace)).then(|| Entry {
            name: name.to_owned(),
            role: role.to_owned(),
            location: location.to_owned(),
        })
    });
    entries.collect()
}
