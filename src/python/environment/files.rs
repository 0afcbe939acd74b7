//! Small file system questions, where any failure means "not there".

use std::fs;
use std::path::{Component, Path, PathBuf};
use std::time::{Duration, SystemTime};

/// Above any real configuration or `.pth` file.
const MAX_SMALL_FILE: u64 = 4 << 20;
/// File times are as coarse as this, and an installer may still be at work.
const SETTLING_TIME: Duration = Duration::from_secs(2);

/// Changes when a file is written, or when a folder gains or loses an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Stamp {
    modified: SystemTime,
    length: u64,
}

impl Stamp {
    pub fn of(path: &Path) -> Option<Self> {
        let metadata = fs::metadata(path).ok()?;
        Some(Self { modified: metadata.modified().ok()?, length: metadata.len() })
    }

    /// Whether the last change is so long ago that the next one is sure to give another stamp.
    pub fn is_settled(&self) -> bool {
        let age = self.modified.elapsed();
        age.unwrap_or_else(|future| future.duration()) > SETTLING_TIME
    }
}

/// Reads a regular file of modest size, so never a pipe or a device.
pub fn read_small(path: &Path) -> Option<String> {
    fs::metadata(path)
        .ok()
        .filter(|metadata| metadata.is_file() && metadata.len() <= MAX_SMALL_FILE)?;
    crate::text::read(path).ok()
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

/// The path with its links followed, spelled as other programs spell it.
pub fn real_path(path: &Path) -> PathBuf {
    let Ok(real) = fs::canonicalize(path) else {
        return path.to_owned();
    };
    match real.to_str().and_then(|text| text.strip_prefix(r"\\?\")) {
        Some(plain) if !plain.starts_with("UNC") => plain.into(),
        _ => real,
    }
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
