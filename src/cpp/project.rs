//! Which standard a file is written in: from the settings, or from `compile_commands.json`.

use std::fs::File;
use std::io::BufReader;
use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

use parking_lot::Mutex;
use serde::Deserialize;

use super::standard::{Dialect, Standard};
use crate::language::Request;
use crate::settings::Settings;

const USUAL_C: u16 = 2017;
const USUAL_CPP: u16 = 2020;

/// Remembers the last compilation database.
#[derive(Default)]
pub struct Projects(Mutex<Option<Database>>);

struct Database {
    stamp: (PathBuf, Option<SystemTime>, u64),
    files: Vec<(PathBuf, Standard)>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct CompileCommand {
    directory: PathBuf,
    file: PathBuf,
    command: String,
    arguments: Vec<String>,
}

impl Projects {
    /// The standard for a request's pages of one language, and what chose it.
    pub fn standard(&self, request: &Request, dialect: Dialect) -> (Standard, &'static str) {
        let compiled = || Some((self.compiled(request, dialect)?, "compile_commands.json"));
        chosen(&request.settings, dialect)
            .or_else(compiled)
            .unwrap_or_else(|| fallback(&request.settings, dialect))
    }

    /// A file with no command of its own, such as a header, goes by the first in its language.
    fn compiled(&self, request: &Request, dialect: Dialect) -> Option<Standard> {
        let file = request.document.path.as_ref();
        let folders = file.or(request.workspace.first())?.ancestors();
        let stamp = folders.flat_map(|folder| [folder.to_owned(), folder.join("build")]).find_map(
            |folder| {
                let path = folder.join("compile_commands.json");
                let facts = path.metadata().ok().filter(|facts| facts.is_file())?;
                Some((path, facts.modified().ok(), facts.len()))
            },
        )?;
        let mut known = self.0.lock();
        known.take_if(|known| known.stamp != stamp);
        let database = known
            .get_or_insert_with(|| Database { files: read(&stamp.0).unwrap_or_default(), stamp });
        let files = || (database.files.iter()).filter(|(_, own)| own.dialect == dialect);
        let own = files().find(|(path, _)| Some(path) == file);
        own.or(files().next()).map(|(_, standard)| *standard)
    }
}

/// The standard of files that no compilation database knows.
pub fn standard_outside_projects(settings: &Settings, dialect: Dialect) -> Standard {
    (chosen(settings, dialect).unwrap_or_else(|| fallback(settings, dialect))).0
}

fn chosen(settings: &Settings, dialect: Dialect) -> Option<(Standard, &'static str)> {
    let own = settings.cpp.standard.year().map(|year| Standard { dialect: Dialect::Cpp, year });
    let editors = settings.cpp.editor_standard.as_deref();
    let editors = editors.and_then(Standard::parse);
    [(own, "cpp.standard"), (editors, "cpp.editorStandard")]
        .into_iter()
        .find_map(|(standard, origin)| Some((standard.filter(|it| it.dialect == dialect)?, origin)))
}

fn fallback(settings: &Settings, dialect: Dialect) -> (Standard, &'static str) {
    let (year, origin) = match (dialect, settings.cpp.fallback_standard.year()) {
        (Dialect::C, _) => (USUAL_C, "the default"),
        (Dialect::Cpp, None) => (USUAL_CPP, "the default"),
        (Dialect::Cpp, Some(year)) => (year, "cpp.fallbackStandard"),
    };
    (Standard { dialect, year }, origin)
}

fn read(path: &Path) -> Option<Vec<(PathBuf, Standard)>> {
    let commands: Vec<CompileCommand> =
        serde_json::from_reader(BufReader::new(File::open(path).ok()?))
            .inspect_err(|error| tracing::warn!("{} is ignored: {error}", path.display()))
            .ok()?;
    let folder = path.parent()?;
    let files = commands.iter().filter_map(|entry| {
        let listed = entry.arguments.iter().map(String::as_str);
        let mut words = entry.command.split_whitespace().chain(listed).rev();
        let standard = words.find_map(|word| {
            let flag = word.trim_matches('"').trim_start_matches(['-', '/']);
            Standard::parse(flag.strip_prefix("std=").or(flag.strip_prefix("std:"))?)
        })?;
        let file = folder.join(&entry.directory).join(&entry.file);
        Some((without_parent_steps(&file), standard))
    });
    Some(files.collect())
}

fn without_parent_steps(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::ParentDir => drop(plain.pop()),
            other => plain.push(other),
        }
    }
    plain
}
