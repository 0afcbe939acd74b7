//! The rules of `docs/architecture.md` that the compiler does not keep.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use regex_lite::Regex;

/// Each may use those before it.
const PYTHON_LAYERS: [&str; 15] = [
    "syntax",
    "environment",
    "runtime",
    "library",
    "workspace",
    "reference",
    "search",
    "names",
    "infer",
    "semantics",
    "describe",
    "docs",
    "frameworks",
    "strings",
    "pages",
];

/// The path and text of each Rust file under a folder of the project, tests aside.
fn sources(folder: &str) -> Vec<(PathBuf, String)> {
    let entries = ignore::WalkBuilder::new(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder))
        .standard_filters(false)
        .filter_entry(|entry| entry.path().file_stem().is_none_or(|stem| stem != "tests"))
        .build();
    let paths = entries.map(|entry| entry.unwrap().into_path());
    let paths = paths.filter(|path| path.extension().is_some_and(|extension| extension == "rs"));
    let found: Vec<_> =
        paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect();
    assert!(!found.is_empty(), "{folder} has no sources");
    found
}

#[test]
fn a_layer_of_python_uses_only_those_below_it() {
    for (index, layer) in PYTHON_LAYERS.iter().enumerate() {
        for (path, text) in sources(&format!("src/python/{layer}")) {
            let is_root = path.ends_with(format!("{layer}/mod.rs"));
            let parent = if is_root { "super" } else { "super::super" };
            for above in &PYTHON_LAYERS[index + 1..] {
                for spelling in [format!("python::{above}"), format!("{parent}::{above}")] {
                    assert!(!text.contains(&spelling), "{} uses {above}", path.display());
                }
            }
        }
    }
}

#[test]
fn cards_are_made_through_the_facade() {
    let insides = Regex::new(r"::(infer|names)::|\binference\(").unwrap();
    for (path, text) in [sources("src/python/describe"), sources("src/python/docs")].concat() {
        assert!(!insides.is_match(&text), "{} goes past Semantics", path.display());
    }
}

#[test]
fn a_type_has_its_methods_in_the_folder_that_defines_it() {
    let definition = Regex::new(r"(?m)^(?:pub\S* )?(?:struct|enum|type) (\w+)").unwrap();
    let methods = Regex::new(r"(?m)^impl(?:<[^>]*>)? (\w+)(?:<[^>]*>)? \{").unwrap();
    let sources = sources("src");
    let mut defined: BTreeMap<&Path, BTreeSet<String>> = BTreeMap::new();
    for (path, text) in &sources {
        let names = definition.captures_iter(text).map(|found| found[1].to_owned());
        defined.entry(path.parent().unwrap()).or_default().extend(names);
    }
    for (path, text) in &sources {
        for found in methods.captures_iter(text) {
            let is_at_home = defined[path.parent().unwrap()].contains(&found[1]);
            assert!(is_at_home, "{} has methods of {}", path.display(), &found[1]);
        }
    }
}
