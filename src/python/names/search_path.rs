//! The folders that a file's imports search besides the environment's: the file's own, and those
//! that the code adds to `sys.path`. The edits are read, never run.

use std::path::{Path, PathBuf};

use super::{Definition, File, Module, Resolver, last_name};
use crate::python::environment::{Origin, normalize};
use crate::python::syntax::{Expr, Literal, Node, StatementId};

/// These run before the other files of their folder and those below it.
const RUN_FIRST: [&str; 3] = ["conftest.py", "__init__.py", "manage.py"];

/// A folder that the code adds to `sys.path`.
#[derive(Clone, Copy)]
pub(super) struct AddedFolder<'a> {
    folder: &'a Path,
    /// Whether it goes before the folders that are there already.
    is_first: bool,
}

impl<'a> Resolver<'a> {
    /// The module of an absolute name as one of the user's files sees it.
    pub(super) fn module_seen_from(&self, file: File<'a>, name: &str) -> Option<Module<'a>> {
        let top = name.split('.').next()?;
        let in_folder = |added: &AddedFolder<'a>| {
            self.world.recorder.watch(added.folder);
            self.world.environment.find_in_folder(added.folder, top, top)?;
            self.users_module_from(Some(added.folder), name)
        };
        let own = self.added_folders(file);
        let inherited = || {
            let earlier = self.files_run_before(file).chain([self.document()]);
            earlier.flat_map(|earlier| self.added_folders(earlier)).find_map(in_folder)
        };
        (own.iter().rev().filter(|added| added.is_first).find_map(in_folder))
            .or_else(|| self.users_module_from(self.import_root(file), name))
            .or_else(|| own.iter().find_map(in_folder))
            .or_else(|| self.users_module(name))
            .or_else(inherited)
    }

    /// The folder that running a file would put first on the search path.
    pub(super) fn import_root(&self, file: File<'a>) -> Option<&'a Path> {
        let folder = file.path.filter(|_| file.module.origin == Origin::Workspace)?.parent()?;
        *self.storage.import_roots.borrow_mut().entry(folder.as_os_str()).or_insert_with(|| {
            (folder.ancestors())
                .inspect(|folder| _ = self.world.recorder.watch(folder))
                .find(|folder| !folder.join("__init__.py").is_file())
        })
    }

    /// A file's folder and those above it, as far as the workspace reaches.
    pub fn folders_above(&self, file: File<'a>) -> impl Iterator<Item = &'a Path> + use<'a> {
        let workspace = &self.world.request.workspace;
        let holders =
            workspace.iter().filter(|root| file.path.is_some_and(|it| it.starts_with(root)));
        let top = holders.map(PathBuf::as_path).min().or_else(|| self.import_root(file)?.parent());
        let folders = file.path.into_iter().flat_map(|path| path.ancestors().skip(1));
        folders.take_while(move |folder| top.is_some_and(|top| folder.starts_with(top)))
    }

    /// The user's file at a path, if it is on disk or open in the editor.
    pub fn existing_file(&self, path: &Path) -> Option<File<'a>> {
        let exists = self.world.recorder.watch(path) != crate::files::Stamp::Missing;
        exists.then(|| self.users_file(path))?
    }

    fn files_run_before(&self, file: File<'a>) -> impl Iterator<Item = File<'a>> {
        let paths = self.folders_above(file).flat_map(|folder| RUN_FIRST.map(|it| folder.join(it)));
        paths.filter_map(|path| self.existing_file(&path))
    }

    fn added_folders(&self, file: File<'a>) -> &'a [AddedFolder<'a>] {
        self.memoized(&self.storage.added_folders, file, || {
            let tree = file.0.tree;
            let starts = |opening| memchr::memmem::find_iter(tree.text().as_bytes(), opening);
            let edits = starts("sys.path").chain(starts("site.addsitedir(")).filter_map(|offset| {
                tree.statement_at(offset).filter(|id| tree.statement(*id).span.start() == offset)
            });
            self.alloc_slice(edits.flat_map(|id| self.folders_added_by(file, id)))
        })
    }

    fn folders_added_by(&self, file: File<'a>, id: StatementId) -> Vec<AddedFolder<'a>> {
        let site = file.site(id);
        let Some(value) = site.parts().values().pop().map(|value| file.expression(value)) else {
            return Vec::new();
        };
        let (added, is_first) = match (&value.node, last_name(file, value)) {
            (
                Node::Call { arguments, .. },
                how @ ("insert" | "append" | "extend" | "addsitedir"),
            ) => (arguments.last().map(|own| &own.value), how == "insert"),
            (Node::Binary { left, right, .. }, _) => match file.slice(left.span) {
                "sys.path" => (Some(&**right), false),
                _ => (Some(&**left), true),
            },
            (Node::Display { .. }, _) => (Some(value), !site.code().contains("+=")),
            _ => (None, false),
        };
        let each = added.into_iter().flat_map(|added| match &added.node {
            Node::Display { items, .. } => items,
            _ => std::slice::from_ref(added),
        });
        let folders = each.filter_map(|added| {
            let folder = self.in_working_folder(file, &self.path_value(file, added)?)?;
            Some(AddedFolder { folder: Path::new(self.alloc_str(folder.to_str()?)), is_first })
        });
        folders.collect()
    }

    /// A relative path starts where the program is run: beside the file, or at the project's top.
    pub(super) fn in_working_folder(&self, file: File<'a>, path: &Path) -> Option<PathBuf> {
        let workspace = self.world.request.workspace.iter().map(PathBuf::as_path);
        let starts = file.path.and_then(Path::parent).into_iter().chain(workspace);
        let mut places = starts.map(|start| normalize(&start.join(path)));
        places.find(|place| self.world.recorder.watch(place) != crate::files::Stamp::Missing)
    }

    /// The path that an expression of strings, `__file__`, `os.path` and `pathlib` gives.
    fn path_value(&self, file: File<'a>, value: &'a Expr) -> Option<PathBuf> {
        let of = |inner: &'a Expr| self.path_value(file, inner);
        let above =
            |path: PathBuf, levels: usize| (0..levels).fold(path, |path, _| path.join(".."));
        self.step(|| match (&value.node, last_name(file, value)) {
            (Node::Literal(Literal::Str), _) => Some((*file.tree.string_value(value.span)?).into()),
            (Node::Name, "__file__") => file.path.map(Path::to_owned),
            (Node::Name, _) => match self.lookup(file, value.span).definitions.last()? {
                Definition::Variable(site, _) => self.path_value(site.file, site.assigned_value()?),
                _ => None,
            },
            (Node::Attribute { .. }, "pardir") => Some("..".into()),
            (Node::Attribute { value, .. }, "parent") => Some(above(of(value)?, 1)),
            (Node::Subscript { value, index }, "parents") => {
                let levels: u8 = file.slice(index.span).parse().ok()?;
                Some(above(of(value.children().first()?)?, usize::from(levels) + 1))
            }
            (Node::Binary { left, method: "truediv", right }, _) => {
                Some(of(left)?.join(of(right)?))
            }
            (Node::Binary { left, method: "add", right }, _) => {
                let mut joined = of(left)?.into_os_string();
                joined.push(of(right)?);
                Some(joined.into())
            }
            (Node::Call { callee, arguments }, function) => {
                let receiver = || of(callee.children().first()?);
                let joined =
                    || arguments.iter().map(|own| of(&own.value)).collect::<Option<PathBuf>>();
                match function {
                    "getcwd" | "cwd" => Some(".".into()),
                    "dirname" => Some(above(joined()?, 1)),
                    "resolve" | "absolute" | "as_posix" => receiver(),
                    "joinpath" => Some(receiver()?.join(joined()?)),
                    "with_name" => Some(above(receiver()?, 1).join(joined()?)),
                    "str" | "fspath" | "Path" | "PurePath" | "join" | "abspath" | "realpath"
                    | "normpath" => joined(),
                    _ => None,
                }
            }
            _ => None,
        })?
    }
}
