//! A project's options for pytest, from whichever file it keeps them in.

use std::path::{Path, PathBuf};

use super::files::read_small;

/// The files in the order in which pytest tries them, each with the sections that may be its own.
const PLACES: [(&str, &[&str]); 7] = [
    ("pytest.toml", &["pytest"]),
    (".pytest.toml", &["pytest"]),
    ("pytest.ini", &["pytest"]),
    (".pytest.ini", &["pytest"]),
    ("pyproject.toml", &["tool.pytest.ini_options", "tool.pytest"]),
    ("tox.ini", &["pytest"]),
    ("setup.cfg", &["tool:pytest"]),
];

pub struct PytestConfig {
    pub path: PathBuf,
    options: toml::Table,
}

impl PytestConfig {
    /// The files that may hold a folder's options.
    pub fn files_in(folder: &Path) -> impl Iterator<Item = PathBuf> {
        PLACES.iter().map(|(name, _)| folder.join(name))
    }

    pub fn in_folder(folder: &Path) -> Option<Self> {
        PLACES.iter().find_map(|(name, sections)| {
            let path = folder.join(name);
            let text = read_small(&path).filter(|text| text.contains("pytest"))?;
            let options = sections.iter().find_map(|section| match name.ends_with(".toml") {
                true => toml_section(&text, section),
                false => ini_section(&text, section),
            })?;
            Some(Self { path, options })
        })
    }

    /// An option that holds one value a line, such as `markers`.
    pub fn lines(&self, key: &str) -> Vec<&str> {
        let lines = match self.options.get(key) {
            Some(toml::Value::Array(items)) => items.iter().filter_map(|it| it.as_str()).collect(),
            Some(toml::Value::String(text)) => text.lines().collect(),
            _ => Vec::new(),
        };
        lines.into_iter().map(str::trim).filter(|line| !line.is_empty()).collect()
    }

    /// An option that is a list, or else words with spaces between them, such as `pythonpath`.
    pub fn list(&self, key: &str) -> Vec<&str> {
        match self.options.get(key) {
            Some(toml::Value::String(text)) => text.split_whitespace().collect(),
            _ => self.lines(key),
        }
    }
}

fn toml_section(text: &str, section: &str) -> Option<toml::Table> {
    let whole: toml::Table = text.parse().ok()?;
    section.split('.').try_fold(&whole, |table, key| table.get(key)?.as_table()).cloned()
}

/// An indented line goes on with the value above it.
fn ini_section(text: &str, section: &str) -> Option<toml::Table> {
    let header = format!("[{section}]");
    let mut lines = text.lines().filter(|line| !line.trim_start().starts_with(['#', ';']));
    lines.find(|line| line.trim_end() == header)?;
    let mut options: Vec<(&str, String)> = Vec::new();
    for line in lines.take_while(|line| !line.starts_with('[')) {
        match (options.last_mut(), line.split_once(['=', ':'])) {
            (Some((_, value)), _) if line.starts_with([' ', '\t']) => value.extend(["\n", line]),
            (_, Some((key, value))) => options.push((key.trim(), value.to_owned())),
            _ => {}
        }
    }
    Some(options.into_iter().map(|(key, value)| (key.to_owned(), value.into())).collect())
}
