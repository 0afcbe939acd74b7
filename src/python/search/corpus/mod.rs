//! What is indexed: the installed code, the user's own, and the inventories at hand. Each is a
//! corpus with a database of its own, and is made of units that are replaced whole.

pub mod installed;
pub mod inventories;
mod shards;
pub mod workspace;

use std::hash::{BuildHasher, Hash};
use std::path::PathBuf;

use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};

use super::entry::Entry;
use super::extract::{Imports, Package};
use crate::python::syntax::Tree;
use crate::sites::Distribution;

/// The part of the cache that holds the index.
pub const FOLDER: &str = "search";

/// Raise this when entries, or the tables that hold them, come out differently.
const FORMAT: (&str, u32) = (env!("CARGO_PKG_VERSION"), 4);

pub struct Corpus {
    /// The database's file name.
    pub file: String,
    /// Changes whenever the units may have, and is cheap to work out.
    pub fingerprint: i64,
    /// Called only when the database has another fingerprint.
    pub units: Box<dyn Fn() -> Vec<Unit> + Send + Sync>,
}

/// A distribution, an inventory, or a top-level package of the user's.
pub struct Unit {
    /// The same key means the same entries.
    pub key: String,
    pub about: About,
    pub read: Box<dyn Fn() -> Contents + Send + Sync>,
}

#[derive(Default)]
pub struct Contents {
    pub entries: Vec<Entry>,
    /// Only of the user's own code.
    pub imports: Imports,
}

/// What a search needs to know of a unit.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct About {
    pub source: Source,
    /// The distribution's name, or else the package's.
    pub name: String,
    pub version: Option<String>,
    /// Whether the user installed it by name.
    pub is_requested: bool,
    /// The addresses in its metadata, which lead to its inventory.
    pub urls: Vec<(String, String)>,
    /// The top-level modules.
    pub import_names: Vec<String>,
    pub imports: Imports,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Source {
    StandardLibrary,
    #[default]
    Installed,
    Workspace,
    Inventory,
}

impl About {
    pub fn distribution(&self) -> Option<Distribution> {
        let (name, version) = (self.name.clone(), self.version.clone()?);
        Some(Distribution { name, version, urls: self.urls.clone(), ..Distribution::default() })
    }

    /// `pandas 3.1.2`
    pub fn title(&self) -> String {
        match &self.version {
            Some(version) => format!("{} {version}", self.name),
            None => self.name.clone(),
        }
    }
}

/// A hash that is the same in every run, and that another release of hoverdoc does not share.
fn digest(value: impl Hash) -> i64 {
    FxBuildHasher.hash_one((FORMAT, value)).cast_signed()
}

/// One file of a module.
#[derive(Clone, Hash)]
struct ModuleFile {
    module: String,
    path: PathBuf,
}

impl ModuleFile {
    /// `relative` is the file's path under an import root, with `/` between its parts.
    fn new(relative: &str, path: PathBuf) -> Self {
        let stem = relative.split('.').next().unwrap_or(relative);
        let module = stem.strip_suffix("/__init__").unwrap_or(stem);
        Self { module: module.replace("-stubs", "").replace('/', "."), path }
    }

    fn has_suffix(&self, suffix: &str) -> bool {
        self.path.extension().is_some_and(|own| own == suffix)
    }

    /// Tests and scripts offer nothing. `django.test` is no test, so only `tests` counts.
    fn is_interface(&self) -> bool {
        let is_test = |part: &str| part == "tests" || part.starts_with("test_");
        !self.module.split('.').any(|part| is_test(part) || part == "__main__")
    }
}

/// Reads the sources before the stubs. `visit` sees each file too.
fn read_package(files: &[ModuleFile], version: (u8, u8), mut visit: impl FnMut(&Tree)) -> Package {
    let mut package = Package::new(version);
    let (stubs, sources): (Vec<_>, Vec<_>) = files.iter().partition(|file| file.has_suffix("pyi"));
    for file in sources.into_iter().chain(stubs) {
        let is_stub = file.has_suffix("pyi");
        let text =
            (is_stub || file.has_suffix("py")).then(|| crate::files::text::read(&file.path).ok());
        let tree = Tree::new(text.flatten().unwrap_or_default());
        visit(&tree);
        let is_package = file.path.file_stem().is_some_and(|stem| stem == "__init__");
        package.add(&file.module, &tree, is_package, is_stub);
    }
    package
}
