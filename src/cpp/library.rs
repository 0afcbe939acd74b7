//! Facts about the standard library that no docset holds.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;

pub static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
    toml::from_str(crate::embedded!("cpp/library.toml")).expect("the bundled table is valid")
});

/// `data/cpp/library.toml` explains each table.
#[derive(Deserialize)]
pub struct Library {
    pub releases: BTreeMap<String, String>,
    pub internals: BTreeMap<String, Vec<String>>,
    pub classes: BTreeMap<String, String>,
    yields: Vec<Yield>,
}

#[derive(Deserialize)]
struct Yield {
    argument: usize,
    classes: Vec<String>,
    members: Vec<String>,
}

impl Library {
    /// Which of a class's template arguments a member or an operation gives.
    pub fn yielded_argument(&self, class: &str, member: &str) -> Option<usize> {
        let class = class.strip_prefix("std::")?;
        let has = |names: &[String], name| names.iter().any(|own| own == name);
        let mut rules = self.yields.iter();
        let rule = rules.find(|rule| has(&rule.classes, class) && has(&rule.members, member))?;
        Some(rule.argument)
    }
}

/// The last part of a qualified name.
pub fn unqualified(name: &str) -> &str {
    name.rsplit("::").next().unwrap_or(name)
}
