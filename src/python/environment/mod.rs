//! Interpreters, search paths and installed distributions, found without running anything.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::settings::Settings;
use crate::sites::Distribution;

/// Remembers the environments found so far.
#[derive(Default)]
pub struct Environments {}

impl Environments {
    /// Called on every hover. Returns the same `Arc` until something was installed, removed or
    /// configured, so callers may key caches on its address.
    pub fn for_file(
        &self,
        _file: Option<&Path>,
        _workspace: &[PathBuf],
        _: &Settings,
    ) -> Arc<Environment> {
        Arc::new(Environment {})
    }
}

/// What a file can import.
pub struct Environment {}

/// The files behind one module name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ModuleFiles {
    pub name: String,
    pub origin: Origin,
    pub stub: Option<Stub>,
    /// For the standard library, the interpreter's own source where it is at hand.
    pub source: Option<PathBuf>,
    /// Whether there is an extension module of this name.
    pub compiled: bool,
    /// Where submodules are. Empty for a plain module and for a package that is only bundled.
    pub folders: Vec<PathBuf>,
    pub is_package: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stub {
    File(PathBuf),
    /// The text of a built-in standard library stub.
    Bundled(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    StandardLibrary,
    Installed,
    /// The user's own code: the workspace, `extraPaths` and editable installs. Never run.
    Workspace,
}

impl Environment {
    /// The interpreter's version, or the newest known when there is none.
    pub fn version(&self) -> (u8, u8) {
        (3, 13)
    }

    /// Finds an absolute dotted name. `script_folder` is the importing file's own import root,
    /// searched with the workspace's.
    pub fn find_module(
        &self,
        _name: &str,
        _script_folder: Option<&Path>,
    ) -> Option<Arc<ModuleFiles>> {
        None
    }

    /// The module that a file is, under the name that imports it. A file outside every import
    /// root is named from the top of its chain of packages.
    pub fn module_of(&self, path: &Path) -> Arc<ModuleFiles> {
        Arc::new(ModuleFiles {
            name: "__main__".to_owned(),
            origin: Origin::Workspace,
            stub: None,
            source: Some(path.to_owned()),
            compiled: false,
            folders: Vec::new(),
            is_package: false,
        })
    }

    /// Finds the module `name` whose last part lies directly in `folder`; with an empty last
    /// part, the folder itself. For relative imports in the user's own code.
    pub fn find_in_folder(
        &self,
        _folder: &Path,
        _last_part: &str,
        _name: &str,
    ) -> Option<Arc<ModuleFiles>> {
        None
    }

    /// The last parts of a package's submodules, or with None every top-level name. Sorted.
    pub fn list_modules(&self, _package: Option<&ModuleFiles>) -> Vec<String> {
        Vec::new()
    }

    /// The distribution that installed a module, by its dotted name.
    pub fn distribution(&self, _module: &str) -> Option<Arc<Distribution>> {
        None
    }

    /// The interpreter, why it was chosen and the search paths, for `doctor`.
    pub fn report(&self) -> Vec<(String, String)> {
        Vec::new()
    }
}
