//! Finds names in a site's inventory.

use std::sync::Arc;

use super::inventory::{self, Entry};
use super::table::Table;
use crate::card::{Kind, Reference};

/// An inventory whose rows are a name, a role and a location.
pub struct Index(pub Arc<Table>);

/// One documented thing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Listing {
    pub name: String,
    pub role: String,
    /// The page and anchor, relative to the site.
    pub path: String,
}

impl Index {
    /// Leaves out the domains of other languages, and names that would break a row or a terminal.
    pub fn table(entries: Vec<Entry>) -> Table {
        let wanted = |entry: &Entry| {
            let domain = entry.role.split(':').next();
            matches!(domain, Some("py" | "std")) && !entry.name.contains(char::is_control)
        };
        let row = |Entry { name, role, location }| format!("{name}\t{role}\t{location}");
        Table::from_rows(entries.into_iter().filter(wanted).map(row).collect())
    }

    /// The Python symbol of exactly this name. Only a module matches a module.
    pub fn symbol(&self, name: &str, kind: Kind) -> Option<Listing> {
        listings(&self.0.named(name))
            .filter(|listing| listing.name == name && listing.can_be(kind))
            .min_by_key(|listing| listing.kind() != Some(kind))
    }

    /// The Python symbols of a package whose names end in these dotted parts.
    pub fn namesakes(&self, package: &str, ending: &str, kind: Kind) -> Vec<Listing> {
        let ending = format!(".{ending}");
        listings(&self.0.ending_with(&ending))
            .filter(|listing| listing.name.ends_with(&ending) && listing.can_be(kind))
            .filter(|listing| listing.name.split('.').next() == Some(package))
            .collect()
    }

    /// The entry with a role of Sphinx's standard domain, such as `label` or `term`.
    pub fn standard(&self, role: &str, name: &str) -> Option<Listing> {
        let any_case = matches!(role, "label" | "term");
        listings(&self.0.named(name))
            .filter(|listing| listing.role.strip_prefix("std:") == Some(role))
            .filter(|listing| any_case || listing.name == name)
            .min_by_key(|listing| listing.name != name)
    }

    pub fn reference(&self, reference: &Reference) -> Option<Listing> {
        let target = reference.target.as_str();
        let name = target.trim_start_matches(['~', '.']).trim_end_matches("()");
        let name = name.strip_prefix("builtins.").unwrap_or(name);
        let symbol = |kind| self.symbol(name, kind);
        match reference.role.as_str() {
            "ref" | "keyword" => self.standard("label", target),
            "doc" => self.standard("doc", target.trim_start_matches('/')),
            "mod" => symbol(Kind::Module),
            "class" | "exc" | "type" => symbol(Kind::Class),
            "func" | "meth" | "deco" => symbol(Kind::Function),
            "attr" | "data" | "const" => symbol(Kind::Attribute),
            "obj" | "any" => symbol(Kind::Class).or_else(|| symbol(Kind::Module)),
            role => self.standard(role, target),
        }
    }

    /// Every Python symbol.
    pub fn symbols(&self) -> Vec<Listing> {
        listings(&self.0.all()).filter(|listing| listing.kind().is_some()).collect()
    }
}

impl Listing {
    /// None for what is no Python symbol.
    pub fn kind(&self) -> Option<Kind> {
        Some(match self.role.strip_prefix("py:")? {
            "parameter" | "typeparameter" => return None,
            "module" => Kind::Module,
            "class" | "exception" | "pydantic_model" => Kind::Class,
            "function" | "decorator" => Kind::Function,
            "method" | "classmethod" | "staticmethod" => Kind::Method,
            "property" => Kind::Property,
            "attribute" => Kind::Attribute,
            _ => Kind::Variable,
        })
    }

    /// Authors choose roles freely (`range` is a class and `partial` a function), so all but
    /// modules are alike.
    fn can_be(&self, kind: Kind) -> bool {
        self.kind().is_some_and(|own| (own == Kind::Module) == (kind == Kind::Module))
    }
}

fn listings(rows: &str) -> impl Iterator<Item = Listing> {
    rows.lines().filter_map(|row| {
        let (name, rest) = row.split_once('\t')?;
        let (role, location) = rest.split_once('\t')?;
        let path = inventory::expand(location, name);
        Some(Listing { name: name.to_owned(), role: role.to_owned(), path })
    })
}
