//! What programs use most. An environment's own files cannot tell, so it is listed in `data/`.

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::python::search::entry::split_name;

const USUAL_STANDARD_FAME: u8 = 2;

static MODULES: LazyLock<FxHashMap<&str, u8>> = LazyLock::new(|| {
    let rows = rows(crate::embedded!("python/search/everyday_modules.txt"));
    rows.filter_map(|(fame, module)| Some((module, fame.parse().ok()?))).collect()
});

/// Each with its holder, which is empty for a builtin.
static NAMES: LazyLock<FxHashSet<(&str, &str)>> = LazyLock::new(|| {
    let rows = rows(crate::embedded!("python/search/everyday_names.txt"));
    rows.map(|(holder, name)| (if holder == "builtins" { "" } else { holder }, name)).collect()
});

pub fn fame_of_standard_module(module: &str) -> u8 {
    MODULES.get(module).copied().unwrap_or(USUAL_STANDARD_FAME)
}

pub fn is_everyday_name(name: &str) -> bool {
    NAMES.contains(&split_name(name))
}

/// The first word of each line, paired with each of its other words.
fn rows(table: &str) -> impl Iterator<Item = (&str, &str)> {
    let lines = table.lines().filter(|line| !line.starts_with('#'));
    let lines = lines.filter_map(|line| line.split_once(' '));
    lines.flat_map(|(first, others)| others.split(' ').map(move |other| (first, other)))
}
