//! What is known of Python's own documentation without a download.

use std::sync::Arc;

use super::catalog::release;
use super::index::{Index, Listing};
use super::table::Table;
use crate::card::Kind;
use crate::settings::Settings;

const LINKS: &str = crate::embedded!("sites/python-links.tsv");
const ALIASES: &str = crate::embedded!("sites/python-aliases.tsv");
const BUILTIN_PAGES: [&str; 4] = ["constants", "exceptions", "functions", "stdtypes"];

/// The inventory of Python 3.13.0.
pub fn bundled_index() -> Index {
    let rows = LINKS.split_once('\n').map_or("", |(_title, rows)| rows);
    Index(Arc::new(Table::Text(rows.into())))
}

/// The folder of docs.python.org to use: `3.12`, `3` or `dev`.
pub fn docs_version((major, minor): (u8, u8), settings: &Settings) -> String {
    let chosen = settings.docs_version.trim();
    match (chosen, release(chosen)) {
        ("3" | "dev", _) => chosen.to_owned(),
        ("latest" | "stable", _) => "3".to_owned(),
        (_, Some([2, ..])) => "2.7".to_owned(),
        (_, Some([3, minor, _])) => format!("3.{minor}"),
        _ => format!("{major}.{minor}"),
    }
}

/// Whether this version's site has the pages of the builtins under `builtins/`.
pub fn has_builtins_folder(docs_version: &str) -> bool {
    !docs_version.contains('.') || release(docs_version) >= Some([3, 13, 0])
}

/// A path of Python 3.13.0's layout, on a site that has the `builtins/` folder.
pub fn in_builtins_folder(path: &str) -> Option<String> {
    let file = path.strip_prefix("library/")?;
    let (page, _) = file.split_once(".html")?;
    BUILTIN_PAGES.contains(&page).then(|| format!("builtins/{file}"))
}

/// The entry of a member that is listed under another class: `set.add` as `frozenset.add`.
pub fn aliased(index: &Index, name: &str, kind: Kind) -> Option<Listing> {
    let (alias, member) = alias(name)?;
    index.symbol(&format!("{alias}.{member}"), kind)
}

/// The section that describes a member with no entry of its own, such as `list.append`.
pub fn section(index: &Index, name: &str) -> Option<Listing> {
    index.standard("label", alias(name)?.0.strip_prefix('#')?)
}

fn alias(name: &str) -> Option<(&'static str, &str)> {
    let (class, member) = name.rsplit_once('.')?;
    let alias = ALIASES.lines().find_map(|row| row.strip_prefix(class)?.strip_prefix('\t'))?;
    Some((alias, member))
}
