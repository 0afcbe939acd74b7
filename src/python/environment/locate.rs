//! Gathers one module's files from a series of folders, by the rules of Python's import system.

use std::path::{Path, PathBuf};

use super::files::name_of;
use super::{ModuleFiles, Origin, Stub};

/// The first module with code wins. Stubs met on the way lend it their types, and bare folders
/// count only if nothing wins, as the portions of a namespace package.
pub struct Gathering {
    module: ModuleFiles,
    portions: Vec<(PathBuf, Origin)>,
}

impl Gathering {
    pub fn new(name: &str) -> Self {
        Self { module: ModuleFiles::empty(name, Origin::Workspace), portions: Vec::new() }
    }

    pub fn has_code(&self) -> bool {
        self.module.has_code()
    }

    /// Looks for a package at `stem`, and for a module there with a suffix added.
    pub fn look_at(&mut self, stem: &Path, origin: Origin) {
        if self.has_code() {
            return;
        }
        let mut found = ModuleFiles::empty("", origin);
        let is_folder = stem.is_dir() && has_exact_case(stem);
        if is_folder {
            found.fill_from(&stem.join("__init__"));
        }
        if found.is_namespace() {
            found.fill_from(stem);
        } else {
            found.is_package = true;
            found.folders.push(stem.to_owned());
        }
        if is_folder && found.is_namespace() {
            found.folders.push(stem.to_owned());
        }
        self.take(found);
    }

    /// Notes an extension module, unless source was found.
    pub fn take_extension(&mut self, origin: Origin) {
        self.take(ModuleFiles { compiled: true, ..ModuleFiles::empty("", origin) });
    }

    pub fn take(&mut self, found: ModuleFiles) {
        if self.has_code() {
            return;
        }
        if found.is_namespace() {
            let portions = found.folders.into_iter();
            (self.portions).extend(portions.map(|folder| (folder, found.origin)));
            return;
        }
        let module = &mut self.module;
        if found.has_code() || module.stub.is_none() {
            module.origin = found.origin;
        }
        module.stub = module.stub.take().or(found.stub);
        module.source = found.source;
        module.compiled = found.compiled;
        module.is_package |= found.is_package;
        module.folders.extend(found.folders);
    }

    pub fn finish(self) -> Option<ModuleFiles> {
        let mut module = self.module;
        if module.is_namespace() {
            // One installed portion makes it a library's, whatever bare folder the user has.
            let mut origins = self.portions.iter().map(|(_, origin)| *origin);
            let library = origins.clone().find(|origin| *origin != Origin::Workspace);
            module.origin = library.or(origins.next())?;
            module.is_package = true;
        }
        if module.is_package && !module.has_code() {
            (module.folders).extend(self.portions.into_iter().map(|(folder, _)| folder));
        }
        Some(module)
    }
}

impl ModuleFiles {
    pub(super) fn empty(name: &str, origin: Origin) -> Self {
        Self {
            name: name.to_owned(),
            origin,
            stub: None,
            source: None,
            compiled: false,
            folders: Vec::new(),
            is_package: false,
        }
    }

    /// Whether there is more to it than stubs and folders.
    pub fn has_code(&self) -> bool {
        self.source.is_some() || self.compiled
    }

    pub(super) fn is_namespace(&self) -> bool {
        !self.has_code() && self.stub.is_none()
    }

    pub(super) fn fill_from(&mut self, stem: &Path) {
        let file = |suffix| {
            let path = stem.with_added_extension(suffix);
            (path.is_file() && has_exact_case(&path)).then_some(path)
        };
        self.source = file("py");
        self.stub = file("pyi").map(Stub::File);
    }
}

/// The module name in `_speedups.cpython-312-x86_64-linux-gnu.so`.
pub fn extension_name(file: &str) -> Option<&str> {
    let is_extension = file.ends_with(".so") || file.ends_with(".pyd");
    file.split('.').next().filter(|_| is_extension)
}

/// Whether the text can be one part of a module's name, and so cannot lead out of a folder.
pub fn is_name_part(part: &str) -> bool {
    !part.is_empty() && (part.chars()).all(|c| c == '_' || !c.is_ascii() || c.is_alphanumeric())
}

/// Python minds case even where the file system does not: `Queue` is not `queue.py`.
fn has_exact_case(path: &Path) -> bool {
    if cfg!(target_os = "linux") {
        return true;
    }
    let asked = name_of(path);
    crate::paths::stored_name(path).is_none_or(|it| it == asked || !it.eq_ignore_ascii_case(asked))
}
