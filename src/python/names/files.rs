//! The files and modules that one request reads.

use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Purpose, Resolver, Site, Table, World};
use crate::python::environment::{ModuleFiles, Origin, Stub};
use crate::python::syntax::{Expr, Part, Span, StatementId, Tree};

pub type Module<'a> = ByAddress<'a, ModuleFiles>;
pub type File<'a> = ByAddress<'a, FileData<'a>>;

#[derive(Clone, Copy)]
pub struct FileData<'a> {
    pub tree: &'a Tree,
    pub module: Module<'a>,
    /// None for built-in text and untitled buffers.
    pub path: Option<&'a Path>,
    pub is_stub: bool,
}

/// A reference that equals only itself.
pub struct ByAddress<'a, T>(pub &'a T);

impl<'a> File<'a> {
    pub fn site(self, id: StatementId) -> Site<'a> {
        Site { file: self, id }
    }

    pub fn slice(self, span: Span) -> &'a str {
        self.0.tree.slice(span)
    }

    pub fn expression(self, part: &'a Part) -> &'a Expr {
        self.0.tree.expression(part)
    }
}

impl<'a> Module<'a> {
    pub fn name(self) -> &'a str {
        &self.0.name
    }

    pub fn top_level_name(self) -> &'a str {
        self.name().split('.').next().unwrap_or_default()
    }
}

impl<'a> Resolver<'a> {
    /// The file that the request is about.
    pub fn document(&self) -> File<'a> {
        *self.shared.document.get_or_init(|| {
            let document = &self.world.request.document;
            let path = document.path.as_deref();
            if let Some(hosted) = self.hosted_file(path.unwrap_or(Path::new(""))) {
                return hosted;
            }
            let module = path.map_or_else(
                || Arc::new(unsaved_module()),
                |path| self.world.environment.module_of(path),
            );
            let is_stub = path
                .is_some_and(|path| path.extension().is_some_and(|extension| extension == "pyi"));
            let file = self.alloc_file(
                self.world.sources.document(document),
                self.alloc_module(module),
                path,
                is_stub,
            );
            self.shared.files.borrow_mut().extend(path.map(|path| (path.as_os_str(), file)));
            file
        })
    }

    pub fn parse(&self, file: File<'a>, span: Span) -> &'a Expr {
        let parse = || &*self.shared.arena.expressions.alloc(file.tree.parse(span));
        self.shared.parsed.borrow_mut().entry((file, span)).or_insert_with(parse)
    }

    /// The module of an absolute name as a library sees it: a user's `types.py` hides nothing.
    pub fn module(&self, name: &str) -> Option<Module<'a>> {
        let in_libraries = || self.world.environment.find_library_module(name);
        self.remembered(&self.shared.library_modules, self.alloc_str(name), in_libraries)
            .or_else(|| self.users_module(name))
    }

    /// The module of an absolute name as the user's own code sees it.
    pub fn users_module(&self, name: &str) -> Option<Module<'a>> {
        // What is shared between requests cannot depend on where the document is.
        let document = (self.storage.purpose == Purpose::Request).then(|| self.document());
        self.users_module_from(document.and_then(|file| self.import_root(file)), name)
    }

    /// The same for a script whose folder comes `first` on the search path.
    pub(super) fn users_module_from(
        &self,
        first: Option<&'a Path>,
        name: &str,
    ) -> Option<Module<'a>> {
        let key = (first.map(Path::as_os_str), self.alloc_str(name));
        self.remembered(&self.storage.users_modules, key, || {
            let World { environment, recorder, .. } = self.world;
            environment.own_roots().for_each(|root| _ = recorder.watch(root));
            let saved = environment.find_module(name, first);
            saved.or_else(|| match name.rsplit_once('.') {
                Some((package, part)) => {
                    let folders = &self.users_module_from(first, package)?.0.folders;
                    folders.iter().find_map(|folder| self.only_in_editor(folder, part, name))
                }
                None => (first.into_iter())
                    .chain(environment.own_roots().map(PathBuf::as_path))
                    .find_map(|root| self.only_in_editor(root, name, name)),
            })
        })
    }

    /// The module that an import in `file` names, leading dots included.
    pub fn imported_module(&self, file: File<'a>, written: &str) -> Option<Module<'a>> {
        let written: String =
            written.split(|letter: char| letter.is_whitespace() || letter == '\\').collect();
        let is_users =
            file.module.origin == Origin::Workspace && (file.path.is_some() || !file.is_stub);
        let parts = written.trim_start_matches('.');
        let found = match written.len() - parts.len() {
            0 if is_users => self.module_seen_from(file, parts),
            0 => self.module(parts),
            dots => self.package_above(file, dots).and_then(|package| {
                let mut parts = parts.split('.').filter(|part| !part.is_empty());
                parts.try_fold(package, |package, part| self.submodule(package, part))
            }),
        };
        if found.is_none() && is_users {
            self.world.recorder.mark_provisional();
        }
        found
    }

    pub fn submodule(&self, package: Module<'a>, part: &str) -> Option<Module<'a>> {
        let name = format!("{}.{part}", package.name);
        if package.origin != Origin::Workspace {
            return self.module(&name);
        }
        let mut folders = package.folders.iter();
        let found = folders.find_map(|folder| {
            self.world.recorder.watch(folder);
            let name = name.trim_start_matches('.');
            let saved = self.world.environment.find_in_folder(folder, part, name);
            saved.or_else(|| self.only_in_editor(folder, part, name))
        });
        found.map(|module| self.alloc_module(module))
    }

    /// The last parts of a package's submodules, or with None every top-level name. Sorted.
    pub fn list_modules(&self, package: Option<Module<'a>>) -> Vec<String> {
        let World { environment, recorder, .. } = self.world;
        match package {
            Some(package) => package.folders.iter().for_each(|folder| _ = recorder.watch(folder)),
            // What is installed is covered by the environment's revision.
            None => environment.own_roots().for_each(|root| _ = recorder.watch(root)),
        }
        environment.list_modules(package.as_deref())
    }

    /// The user's module of an absolute name, with `folder` as the search path.
    pub fn module_in(&self, folder: &Path, name: &str) -> Option<Module<'a>> {
        let mut parts = name.split('.');
        let first = parts.next()?;
        self.world.recorder.watch(folder);
        let top = self.alloc_module(self.world.environment.find_in_folder(folder, first, first)?);
        parts.try_fold(top, |package, part| self.submodule(package, part))
    }

    /// The file that gives a module's types: its stub, or else its source.
    pub fn interface(&self, module: Module<'a>) -> Option<File<'a>> {
        match &module.0.stub {
            Some(Stub::File(path)) => Some(self.load(module, path, true)),
            Some(Stub::Bundled(text)) => Some(self.built_in_file(text, || module)),
            None => self.source(module),
        }
    }

    pub fn source(&self, module: Module<'a>) -> Option<File<'a>> {
        Some(self.load(module, module.0.source.as_deref()?, false))
    }

    pub fn built_in_file(
        &self,
        text: &'static str,
        module: impl FnOnce() -> Module<'a>,
    ) -> File<'a> {
        let load = || self.alloc_file(self.world.sources.built_in(text), module(), None, true);
        *self.shared.built_in_files.borrow_mut().entry(text.as_ptr() as usize).or_insert_with(load)
    }

    /// A stub for what a module builds at run time.
    pub fn made_up_file(&self, module: Module<'a>, text: String) -> File<'a> {
        self.alloc_file(Arc::new(Tree::new(text)), module, None, true)
    }

    pub fn alloc_module(&self, module: Arc<ModuleFiles>) -> Module<'a> {
        if module.origin == Origin::Workspace {
            let beside = module.source.as_deref().and_then(Path::parent);
            let folders = module.folders.iter().map(PathBuf::as_path).chain(beside);
            folders.for_each(|folder| _ = self.world.recorder.watch(folder));
        }
        ByAddress(self.shared.arena.modules.alloc(module))
    }

    /// The module `name`, whose file in `folder` is open in the editor but has never been saved.
    fn only_in_editor(&self, folder: &Path, part: &str, name: &str) -> Option<Arc<ModuleFiles>> {
        let package = folder.join(part);
        let candidates = [package.join("__init__.py"), folder.join(format!("{part}.py"))];
        let is_open = |path: &PathBuf| self.world.recorder.open_files().get(path).is_some();
        let source = candidates.into_iter().find(is_open)?;
        let is_package = source.starts_with(&package);
        Some(Arc::new(ModuleFiles {
            name: name.to_owned(),
            source: Some(source),
            folders: Vec::from_iter(is_package.then_some(package)),
            is_package,
            ..unsaved_module()
        }))
    }

    fn remembered<Key: Eq + Hash>(
        &self,
        known: &Table<Key, Option<Module<'a>>>,
        key: Key,
        find: impl FnOnce() -> Option<Arc<ModuleFiles>>,
    ) -> Option<Module<'a>> {
        if let Some(module) = known.borrow().get(&key) {
            return *module;
        }
        let module = find().map(|module| self.alloc_module(module));
        known.borrow_mut().insert(key, module);
        module
    }

    pub fn load(&self, module: Module<'a>, path: &'a Path, is_stub: bool) -> File<'a> {
        // The document is not the file on disk, nor in a notebook the buffer of that path.
        if self.world.host.is_some() || self.world.request.document.path.as_deref() == Some(path) {
            self.document();
        }
        if let Some(hosted) = self.hosted_file(path) {
            return hosted;
        }
        // Another resolver of this request may have read it, for another recorder.
        self.world.recorder.watch(path);
        *self.shared.files.borrow_mut().entry(path.as_os_str()).or_insert_with(|| {
            let tree = self.world.sources.file(path, self.world.recorder);
            self.alloc_file(tree, module, Some(path), is_stub)
        })
    }

    /// Makes the result depend on a file that this resolver was handed, and did not load.
    pub fn watch(&self, file: File<'a>) {
        if let Some(path) = file.path {
            self.world.recorder.watch(path);
        }
    }

    pub fn alloc_file(
        &self,
        tree: Arc<Tree>,
        module: Module<'a>,
        path: Option<&'a Path>,
        is_stub: bool,
    ) -> File<'a> {
        ByAddress(self.alloc(FileData {
            tree: self.shared.arena.trees.alloc(tree),
            module,
            path,
            is_stub,
        }))
    }

    /// The package that a relative import's dots lead to.
    fn package_above(&self, file: File<'a>, dots: usize) -> Option<Module<'a>> {
        let levels = dots - usize::from(file.module.is_package);
        let name = file.module.name().rsplitn(levels + 1, '.').nth(levels).unwrap_or_default();
        if file.module.origin != Origin::Workspace {
            return self.module(name);
        }
        let found =
            self.world.environment.find_in_folder(file.path?.ancestors().nth(dots)?, "", name);
        found.map(|module| self.alloc_module(module))
    }
}

pub fn unsaved_module() -> ModuleFiles {
    ModuleFiles {
        name: "__main__".to_owned(),
        origin: Origin::Workspace,
        stub: None,
        source: None,
        compiled: false,
        folders: Vec::new(),
        is_package: false,
    }
}

impl<T> Clone for ByAddress<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for ByAddress<'_, T> {}

impl<T> Deref for ByAddress<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0
    }
}

impl<T> PartialEq for ByAddress<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl<T> Eq for ByAddress<'_, T> {}

impl<T> Hash for ByAddress<'_, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}
