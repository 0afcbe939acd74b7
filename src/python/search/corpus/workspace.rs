//! The user's own modules, as they are saved.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use ignore::{DirEntry, WalkBuilder};

use super::{About, Contents, Corpus, ModuleFile, Source, Unit, digest, read_package};
use crate::files::Stamp;
use crate::limits::Limit;
use crate::python::environment::Environment;
use crate::python::search::entry::first_part;
use crate::python::search::extract::{Audience, Imports};

const MAX_VISITED: Limit =
    Limit::new(50_000, "files and folders of a workspace that a search looks at");
/// How many folders without `__init__.py` a module may lie under. It keeps a search from a home
/// folder out of all the projects there.
const MAX_NAMESPACE_DEPTH: usize = 2;

/// The corpus, unless there are no modules, and how many files and folders were looked at.
pub fn corpus(environment: &Environment) -> (Option<Corpus>, usize) {
    let roots: Vec<_> = environment.own_roots().cloned().collect();
    let mut walk = Walk { roots: &roots, visited: 0, packages: BTreeMap::new() };
    for root in &roots {
        walk.add(root, "");
    }
    for (name, stem) in environment.editable_modules() {
        if !roots.iter().any(|root| stem.parent() == Some(root)) {
            let (path, file) = (name.replace('.', "/"), stem.with_added_extension("py"));
            match file.is_file() {
                true => walk.add_file(&path, file),
                false => walk.add(stem, &format!("{path}/")),
            }
        }
    }
    let version = environment.version();
    let keyed = walk.packages.into_iter().map(|(name, files)| {
        let stamps: Vec<_> = files.iter().map(|file| (file, Stamp::on_disk(&file.path))).collect();
        (digest((stamps, version)), name, files)
    });
    let packages: Vec<_> = keyed.collect();
    let corpus = (!packages.is_empty()).then(|| Corpus {
        file: format!("workspace-{:016x}.sqlite", digest(&roots)),
        fingerprint: digest(packages.iter().map(|(key, ..)| key).collect::<Vec<_>>()),
        units: Box::new(move || {
            let unit =
                |(key, name, files): &(_, String, Vec<_>)| unit(*key, name, files.clone(), version);
            packages.iter().map(unit).collect()
        }),
    });
    (corpus, walk.visited)
}

fn unit(key: i64, name: &str, files: Vec<ModuleFile>, version: (u8, u8)) -> Unit {
    let about = About {
        source: Source::Workspace,
        name: "This project".to_owned(),
        import_names: vec![name.to_owned()],
        ..About::default()
    };
    let read = move || {
        let mut imports = Imports::default();
        let package = read_package(&files, version, |tree| imports.add(tree));
        Contents { entries: package.into_entries(&Audience::Workspace), imports }
    };
    Unit { key: format!("{key:016x}"), about, read: Box::new(read) }
}

struct Walk<'a> {
    roots: &'a [PathBuf],
    visited: usize,
    /// By top-level name.
    packages: BTreeMap<String, Vec<ModuleFile>>,
}

impl Walk<'_> {
    /// `prefix` is the path of the package that the folder is, if it is no import root.
    fn add(&mut self, folder: &Path, prefix: &str) {
        let roots = self.roots.to_vec();
        let walk = WalkBuilder::new(folder)
            .require_git(false)
            .parents(false)
            .git_global(false)
            .sort_by_file_name(Ord::cmp)
            .filter_entry(move |entry| !is_folder(entry) || may_hold_modules(entry, &roots))
            .build();
        for entry in walk.flatten() {
            self.visited += 1;
            if MAX_VISITED.is_exceeded_by(self.visited) {
                return;
            }
            let relative = entry.path().strip_prefix(folder).ok().and_then(Path::to_str);
            let relative = relative.unwrap_or_default().replace('\\', "/");
            let stem = relative.strip_suffix(".py").or(relative.strip_suffix(".pyi"));
            if stem.is_some_and(|stem| stem.split('/').all(is_name)) && !is_folder(&entry) {
                self.add_file(&format!("{prefix}{relative}"), entry.into_path());
            }
        }
    }

    fn add_file(&mut self, relative: &str, path: PathBuf) {
        let file = ModuleFile::new(relative, path);
        if file.is_interface() && file.module != "__init__" {
            self.packages.entry(first_part(&file.module).to_owned()).or_default().push(file);
        }
    }
}

/// Another import root, such as `src`, gets a walk of its own.
fn may_hold_modules(folder: &DirEntry, roots: &[PathBuf]) -> bool {
    let (name, path) = (folder.file_name().to_str().unwrap_or_default(), folder.path());
    let is_package = |folder: &&Path| folder.join("__init__.py").is_file();
    let is_environment = || path.join("pyvenv.cfg").exists() || path.join("conda-meta").exists();
    let is_near_package = || {
        folder.depth() <= MAX_NAMESPACE_DEPTH
            && !matches!(name, "build" | "node_modules" | "target")
            || path.ancestors().skip(1).take(MAX_NAMESPACE_DEPTH).any(|it| is_package(&it))
    };
    is_name(name)
        && name != "__pycache__"
        && !roots.iter().any(|root| root == path)
        && (is_package(&path) || is_near_package() && !is_environment())
}

fn is_folder(entry: &DirEntry) -> bool {
    entry.file_type().is_some_and(|kind| kind.is_dir())
}

fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_numeric())
        && text.chars().all(|c| c.is_alphanumeric() || c == '_')
}
