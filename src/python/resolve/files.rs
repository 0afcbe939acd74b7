//! The files and modules that one request reads.

use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Memo, Resolver, Site, World};
use crate::python::environment::{ModuleFiles, Origin, Stub};
use crate::python::reading::Seen;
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
        *self.document.get_or_init(|| {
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
            let file = self.keep_file(
                self.world.sources.document(document),
                self.keep_module(module),
                path,
                is_stub,
            );
            self.files.borrow_mut().extend(path.map(|path| (path.as_os_str(), file)));
            file
        })
    }

    pub fn parse(&self, file: File<'a>, span: Span) -> &'a Expr {
        let parse = || &*self.arena.expressions.alloc(file.tree.parse(span));
        self.parsed.borrow_mut().entry((file, span)).or_insert_with(parse)
    }

    /// The module of an absolute name as a library sees it: a user's `types.py` hides nothing.
    pub fn module(&self, name: &str) -> Option<Module<'a>> {
        let in_libraries = || self.world.environment.find_library_module(name);
        self.remembered(&self.library_modules, name, in_libraries)
            .or_else(|| self.users_module(name))
    }

    /// The module of an absolute name as the user's own code sees it.
    pub(super) fn users_module(&self, name: &str) -> Option<Module<'a>> {
        self.remembered(&self.users_modules, name, || {
            let World { environment, reading, .. } = self.world;
            environment.own_roots().for_each(|root| reading.watch_folder(root));
            environment.find_module(name, self.import_root())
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
            0 if is_users => self.users_module(parts),
            0 => self.module(parts),
            dots => self.package_above(file, dots).and_then(|package| {
                let mut parts = parts.split('.').filter(|part| !part.is_empty());
                parts.try_fold(package, |package, part| self.submodule(package, part))
            }),
        };
        if found.is_none() && is_users {
            self.evidence.borrow_mut().is_provisional = true;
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
            self.world.reading.watch_folder(folder);
            self.world.environment.find_in_folder(folder, part, name.trim_start_matches('.'))
        });
        found.map(|module| self.keep_module(module))
    }

    /// The file that gives a module's types: its stub, or else its source.
    pub fn interface(&self, module: Module<'a>) -> Option<File<'a>> {
        match &module.0.stub {
            Some(Stub::File(path)) => Some(self.load(module, path, true)),
            Some(Stub::Bundled(text)) => Some(self.built_in_file(module, text)),
            None => self.source(module),
        }
    }

    pub fn source(&self, module: Module<'a>) -> Option<File<'a>> {
        Some(self.load(module, module.0.source.as_deref()?, false))
    }

    pub(super) fn built_in_file(&self, module: Module<'a>, text: &'static str) -> File<'a> {
        let load = || self.keep_file(self.world.sources.built_in(text), module, None, true);
        *self.built_in_files.borrow_mut().entry(text.as_ptr() as usize).or_insert_with(load)
    }

    /// A stub for what a module builds at run time.
    pub(super) fn made_up_file(&self, module: Module<'a>, text: String) -> File<'a> {
        self.keep_file(Arc::new(Tree::new(text)), module, None, true)
    }

    pub fn keep_module(&self, module: Arc<ModuleFiles>) -> Module<'a> {
        if module.origin == Origin::Workspace {
            let beside = module.source.as_deref().and_then(Path::parent);
            let folders = module.folders.iter().map(PathBuf::as_path).chain(beside);
            folders.for_each(|folder| self.world.reading.watch_folder(folder));
        }
        ByAddress(self.arena.modules.alloc(module))
    }

    fn remembered(
        &self,
        known: &Memo<&'a str, Option<Module<'a>>>,
        name: &str,
        find: impl FnOnce() -> Option<Arc<ModuleFiles>>,
    ) -> Option<Module<'a>> {
        if let Some(module) = known.borrow().get(name) {
            return *module;
        }
        if self.has_given_up() {
            return None;
        }
        let module = find().map(|module| self.keep_module(module));
        known.borrow_mut().insert(self.keep_text(name), module);
        module
    }

    fn load(&self, module: Module<'a>, path: &'a Path, is_stub: bool) -> File<'a> {
        // The document is not the file on disk, nor in a notebook the buffer of that path.
        if self.world.host.is_some() || self.world.request.document.path.as_deref() == Some(path) {
            self.document();
        }
        if let Some(hosted) = self.hosted_file(path) {
            return hosted;
        }
        *self.files.borrow_mut().entry(path.as_os_str()).or_insert_with(|| {
            let World { sources, request, reading, .. } = self.world;
            let mut evidence = self.evidence.borrow_mut();
            let read = sources.file(path, &*request.open_files, reading);
            evidence.is_cut_short |= read.is_none();
            let is_library = module.origin != Origin::Workspace;
            evidence.files.extend(read.as_ref().map(|(it, _)| Seen::new(path, *it, is_library)));
            let tree = read.map_or_else(|| sources.built_in(""), |(_, tree)| tree);
            self.keep_file(tree, module, Some(path), is_stub)
        })
    }

    pub(super) fn keep_file(
        &self,
        tree: Arc<Tree>,
        module: Module<'a>,
        path: Option<&'a Path>,
        is_stub: bool,
    ) -> File<'a> {
        ByAddress(self.keep(FileData { tree: self.arena.trees.alloc(tree), module, path, is_stub }))
    }

    /// The folder that running the document would put first on the search path.
    fn import_root(&self) -> Option<&'a Path> {
        *self.import_root.get_or_init(|| {
            let document = self.document();
            let path = document.path.filter(|_| document.module.origin == Origin::Workspace)?;
            let folders = path.ancestors().skip(1);
            folders
                .inspect(|folder| self.world.reading.watch_folder(folder))
                .find(|folder| !folder.join("__init__.py").is_file())
        })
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
        found.map(|module| self.keep_module(module))
    }
}

pub(super) fn unsaved_module() -> ModuleFiles {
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
