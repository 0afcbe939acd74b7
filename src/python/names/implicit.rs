//! Global names that a file never imports: from `%run`, `__builtins__.pyi`, and IPython itself.

use std::path::Path;
use std::sync::Arc;

use super::{Definition, File, Resolver, unsaved_module};
use crate::python::environment::{ModuleFiles, Origin};
use crate::python::syntax::StatementKind;

impl<'a> Resolver<'a> {
    /// Asked only about a name that the file does not bind and that is no builtin.
    pub(super) fn implicit_global(&self, file: File<'a>, name: &'a str) -> Vec<Definition<'a>> {
        if file.is_stub || file.module.origin != Origin::Workspace {
            return Vec::new();
        }
        let tree = file.0.tree;
        let magics = tree.descendants(None).filter(|id| tree.kind(*id) == StatementKind::Magic);
        let magics: Vec<_> = magics.map(|id| file.site(id).code()).collect();
        let is_notebook = !magics.is_empty()
            || file.path.and_then(Path::extension).is_some_and(|suffix| suffix == "ipynb")
            || ["# %%", "# In["].iter().any(|marker| tree.text().contains(marker));

        let run = magics.iter().rev().filter_map(|magic| self.file_run_by(file, magic));
        let declared = self.folders_above(file).filter_map(|folder| self.builtins_stub(folder));
        let ipython = is_notebook.then(|| {
            let module = ModuleFiles { name: "IPython".to_owned(), ..unsaved_module() };
            let text = crate::embedded!("python/ipython.pyi");
            self.built_in_file(text, || self.alloc_module(Arc::new(module)))
        });
        let mut found = run.chain(declared).chain(ipython).map(|own| self.top_level(own, name));
        found.find(|found| !found.is_empty()).unwrap_or_default().to_vec()
    }

    /// The file of `%run script.py` or `%run -m module`.
    fn file_run_by(&self, notebook: File<'a>, magic: &str) -> Option<File<'a>> {
        let arguments = magic.strip_prefix("%run ")?;
        let mut words = arguments.split_whitespace();
        if words.clone().next() == Some("-m") {
            return self.source(self.imported_module(notebook, words.nth(1)?)?);
        }
        let quoted = arguments.split(['"', '\'']).nth(1).filter(|name| name.ends_with(".py"));
        let script = Path::new(quoted.or_else(|| words.find(|word| !word.starts_with('-')))?);
        let script = match script.extension() {
            Some(suffix) => (suffix == "py").then(|| script.to_owned())?,
            None => script.with_extension("py"),
        };
        self.users_file(&self.in_working_folder(notebook, &script)?)
    }

    fn builtins_stub(&self, folder: &Path) -> Option<File<'a>> {
        self.world.recorder.watch(folder);
        let stub = Some(folder.join("__builtins__.pyi")).filter(|stub| stub.is_file())?;
        self.interface(self.alloc_module(self.world.environment.module_of(&stub)))
    }
}
