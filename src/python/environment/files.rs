//! Small file system questions, where any failure means "not there".

use std::fs;
use std::path::{Component, Path, PathBuf};

use crate::limits::Limit;

pub use crate::paths::real_path;

const MAX_SMALL_FILE: Limit =
    Limit::new(4 << 20, "bytes of an environment's configuration or `.pth` file");

/// Reads a regular file of modest size, so never a pipe or a device.
pub fn read_small(path: &Path) -> Option<String> {
    fs::metadata(path).ok().filter(|metadata| {
        metadata.is_file() && !MAX_SMALL_FILE.is_exceeded_by(metadata.len() as usize)
    })?;
    crate::files::text::read(path).ok()
}

pub fn read_toml(path: &Path) -> Option<toml::Table> {
    read_small(path)?.parse().ok()
}

/// The string under a chain of keys.
pub fn toml_string<'a>(table: &'a toml::Table, keys: &[&str]) -> Option<&'a str> {
    let (first, rest) = keys.split_first()?;
    rest.iter().try_fold(table.get(*first)?, |value, key| value.get(key))?.as_str()
}

/// The names in a folder, sorted.
pub fn names_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut names: Vec<_> =
        entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    names.sort_unstable();
    names
}

pub fn name_of(path: &Path) -> &str {
    let name = path.file_name().and_then(|name| name.to_str());
    name.unwrap_or_default()
}

/// An absolute path without its `.` and `..`.
pub fn normalize(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => _ = normal.pop(),
            _ => normal.push(component),
        }
    }
    normal
}

/// Keeps the first of equal paths.
pub fn without_repeats(paths: impl IntoIterator<Item = PathBuf>) -> Vec<PathBuf> {
    let mut seen = rustc_hash::FxHashSet::default();
    let paths = paths.into_iter();
    paths.filter(|path| seen.insert(path.clone())).collect()
}
