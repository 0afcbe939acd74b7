//! The standard library stubs that `build.rs` packs into the binary.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::interpreter::{Version, parse_version};

static TEXT: &str = include_str!(concat!(env!("OUT_DIR"), "/stubs.txt"));
/// Each file's path and its range in `TEXT`, sorted by path.
static INDEX: &[(&str, usize, usize)] = include!(concat!(env!("OUT_DIR"), "/stubs_index.rs"));

/// Each module's range of versions as `VERSIONS` spells it: `3.7-` or `3.0-3.11`.
static LIFETIMES: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| {
    let lines = file("VERSIONS").unwrap_or_default().lines();
    lines.filter_map(|line| line.split('#').next()?.split_once(':')).collect()
});

pub struct BundledStub {
    pub text: &'static str,
    pub is_package: bool,
}

/// The stub of a module that exists in this version of Python.
pub fn find(module: &str, version: Version) -> Option<BundledStub> {
    let path = module.replace('.', "/");
    let package = file(&format!("{path}/__init__.pyi"));
    let text = package.or_else(|| file(&format!("{path}.pyi")))?;
    exists_in(module, version).then_some(BundledStub { text, is_package: package.is_some() })
}

/// The last parts of a package's submodules, or for an empty name the top-level modules.
pub fn list(package: &str, version: Version) -> impl Iterator<Item = String> {
    INDEX.iter().filter_map(move |(path, ..)| {
        let path = path.strip_suffix(".pyi")?.trim_end_matches("/__init__");
        let module = path.replace('/', ".");
        let (parent, last_part) = module.rsplit_once('.').unwrap_or(("", &module));
        (parent == package && exists_in(&module, version)).then(|| last_part.to_owned())
    })
}

/// Every module of this version of Python, with its stub.
pub fn all(version: Version) -> impl Iterator<Item = (String, BundledStub)> {
    INDEX.iter().filter_map(move |(path, ..)| {
        let module = path.strip_suffix(".pyi")?.trim_end_matches("/__init__").replace('/', ".");
        find(&module, version).map(|stub| (module, stub))
    })
}

fn file(path: &str) -> Option<&'static str> {
    let position = INDEX.binary_search_by_key(&path, |entry| entry.0).ok()?;
    let &(_, start, end) = INDEX.get(position)?;
    TEXT.get(start..end)
}

fn exists_in(module: &str, version: Version) -> bool {
    let mut lineage = std::iter::successors(Some(module), |name| Some(name.rsplit_once('.')?.0));
    let lifetime = lineage.find_map(|name| LIFETIMES.get(name)?.split_once('-'));
    lifetime.is_some_and(|(first, last)| {
        parse_version(first).is_some_and(|first| first <= version)
            && parse_version(last).is_none_or(|last| version <= last)
    })
}
