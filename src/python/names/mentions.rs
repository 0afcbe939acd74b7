//! The user's files that mention a name.

use std::path::Path;

use super::{File, Resolver, World};
use crate::limits::Limit;
use crate::python::workspace::View;

const MAX_FILES: Limit = Limit::new(48, "files that mention one name");

impl<'a> Resolver<'a> {
    /// The workspace's files in whose code `name` is a whole word, those closest to `near` first.
    /// Each is read only when the iterator comes to it.
    pub fn files_mentioning(
        &self,
        name: &str,
        near: File<'a>,
    ) -> impl Iterator<Item = File<'a>> + use<'a> {
        let (resolver, name) = (*self, self.alloc_str(name));
        let candidates = match self.world.host {
            Some(_) => Vec::new(),
            None => self.workspace_view().candidates(name, near.path),
        };
        // A notebook or an untitled buffer is in no index.
        let document = self.document();
        let is_listed = candidates.iter().any(|path| Some(&**path) == document.path);
        let unlisted = Some(document).filter(|file| !is_listed && file.tree.has_word(name));
        let listed = candidates
            .into_iter()
            .filter_map(move |path| resolver.file_if_it_mentions(&path, name));
        MAX_FILES.take(unlisted.into_iter().chain(listed))
    }

    /// The user's source file at a path. It is empty if there is none.
    pub fn users_file(&self, path: &Path) -> Option<File<'a>> {
        let known = self.shared.files.borrow().get(path.as_os_str()).copied();
        known.or_else(|| self.source(self.alloc_module(self.world.environment.module_of(path))))
    }

    fn file_if_it_mentions(&self, path: &Path, name: &str) -> Option<File<'a>> {
        let file = self.users_file(path)?;
        file.tree.has_word(name).then_some(file)
    }

    fn workspace_view(&self) -> &View {
        self.storage.workspace.get_or_init(|| {
            let World { request, recorder, workspace, deadline, .. } = self.world;
            let began = *deadline - request.patience;
            let view = workspace.view(&request.workspace, recorder.open_files(), began);
            let revision = view.revision();
            recorder.require(move || revision.is_current());
            view
        })
    }
}
