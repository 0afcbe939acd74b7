//! Open documents, and the way from a position to a rendered card.

mod buffer;
pub mod cells;
mod documents;
mod hovers;
mod named;
mod pages;
mod prefetch;
mod search;
#[cfg(test)]
mod tests;
pub mod uri;
pub mod workers;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;

pub use buffer::{Buffer, Edit, Encoding, Position};
pub use documents::{Cell, Documents, Place};
pub use hovers::Hover;
pub use named::Named;
pub use pages::RenderedPage;

use crate::cache::Cache;
use crate::card::render::{Display, Format};
use crate::cpp::Cpp;
use crate::document::Document;
use crate::files::text;
use crate::language::{Cancellation, Language, Request, Trace};
use crate::python::Python;
use crate::renpy::Renpy;
use crate::settings::{Mode, Settings, Sources, Style};
use crate::sites::Sites;
use hovers::Hovers;
use pages::Pages;
use prefetch::Prefetcher;
use workers::Panicked;

const HOVER_PATIENCE: Duration = Duration::from_secs(3);

/// All that the server and the command line share.
pub struct Engine {
    pub cache: Cache,
    pub sites: Arc<Sites>,
    pub python: Arc<Python>,
    pub cpp: Arc<Cpp>,
    pub settings: Mutex<Sources>,
    pub pages: Pages,
    /// The first that claims a document gets it.
    languages: Vec<Arc<dyn Language>>,
    documents: Arc<Mutex<Documents>>,
    workspace: Mutex<Arc<[PathBuf]>>,
    hovers: Hovers,
    prefetcher: Arc<Prefetcher>,
}

impl Engine {
    /// Does no I/O and starts no thread.
    pub fn new(cache: Cache, settings: Sources) -> Self {
        let sites = Arc::new(Sites::new(cache.clone()));
        let python = Arc::new(Python::new(cache.clone(), sites.clone()));
        let cpp = Arc::new(Cpp::new(cache.clone()));
        Self {
            // Python stays last: it takes whatever no other language claims.
            languages: vec![
                Arc::new(Renpy::new(python.clone(), sites.clone())),
                cpp.clone(),
                python.clone(),
            ],
            cache,
            sites,
            python,
            cpp,
            settings: Mutex::new(settings),
            documents: Arc::default(),
            workspace: Mutex::default(),
            hovers: Hovers::default(),
            prefetcher: Arc::default(),
            pages: Pages::default(),
        }
    }

    pub fn change_workspace(&self, change: impl FnOnce(&mut Vec<PathBuf>)) {
        self.hovers.clear();
        self.pages.clear();
        let mut workspace = self.workspace.lock();
        let mut folders = workspace.to_vec();
        change(&mut folders);
        *workspace = folders.into();
    }

    pub fn change_documents(&self, change: impl FnOnce(&mut Documents)) {
        // Any buffer may be imported by any other, and an answer keeps its text alive.
        self.hovers.clear();
        self.prefetcher.interrupt();
        change(&mut self.documents.lock());
    }

    /// Tells the languages that a file's buffer, or the file itself, is no longer what it was.
    pub fn file_changed(&self, uri: &url::Url) {
        let Some(path) = uri::to_path(uri) else {
            return;
        };
        self.hovers.clear();
        (self.languages.iter()).for_each(|language| language.file_changed(&path));
    }

    /// Companion mode is for Python, so turning it on takes nothing from the other languages.
    fn is_python(&self, document: &Document) -> bool {
        (self.language(document)).is_some_and(|language| language.id() == self.python.id())
    }

    /// A position in an open document, as the document is now.
    pub fn place(&self, uri: &url::Url, position: Position, encoding: Encoding) -> Option<Place> {
        self.documents.lock().place(uri, position, encoding)
    }

    /// A document as the editor has it, or else as the disk has it. Empty where neither does.
    pub async fn document(&self, uri: &url::Url) -> Result<Arc<Document>, Panicked> {
        if let Some(place) = self.place(uri, Position { line: 0, column: 0 }, Encoding::Utf8) {
            return Ok(place.document);
        }
        let (path, uri) = (uri::to_path(uri), uri.to_string());
        let read = move || {
            let text = path.as_deref().and_then(|path| text::read(path).ok());
            let document = Document {
                uri,
                path,
                text: Arc::new(text.unwrap_or_default()),
                ..Document::default()
            };
            Buffer::new(document).document
        };
        workers::run(Cancellation::default(), read).await
    }

    /// The surroundings of a question about a document, with the settings that apply to it.
    pub fn request(&self, document: Arc<Document>) -> Request {
        let workspace = self.workspace.lock().clone();
        let folder = folder_of(&document, &workspace);
        let mut settings = self.settings.lock().for_folder(folder, &workspace);
        if settings.mode == Mode::Companion && !self.is_python(&document) {
            settings = self.settings.lock().in_full_mode(&settings);
        }
        Request {
            settings,
            document,
            workspace,
            open_files: self.documents.clone(),
            may_wait: true,
            patience: HOVER_PATIENCE,
            cancelled: Cancellation::default(),
            trace: Trace::default(),
        }
    }

    /// The config files behind a request's settings, for `doctor`.
    pub fn settings_report(&self, request: &Request) -> Vec<(String, String)> {
        let folder = folder_of(&request.document, &request.workspace);
        self.settings.lock().report(folder)
    }

    pub fn language(&self, document: &Document) -> Option<&Arc<dyn Language>> {
        self.languages.iter().find(|it| it.claims(document))
    }

    /// The language of an open document.
    pub fn language_at(&self, uri: &url::Url) -> Option<&Arc<dyn Language>> {
        let document = self.documents.lock().buffer(uri)?;
        self.language(&document)
    }

    /// Runs blocking work with the document's language on a worker thread. Dropping the future
    /// cancels the request.
    pub fn ask<T, Work>(
        &self,
        request: Request,
        work: Work,
    ) -> impl Future<Output = Result<Option<T>, Panicked>> + use<T, Work>
    where
        T: Send + 'static,
        Work: FnOnce(&dyn Language, &Request) -> Option<T> + Send + 'static,
    {
        let language = self.language(&request.document).cloned();
        let cancelled = request.cancelled.clone();
        let foreground = self.prefetcher.foreground();
        workers::run(cancelled, move || {
            let _foreground = foreground;
            work(language?.as_ref(), &request)
        })
    }

    /// The rendered hover at an offset. One that is remembered is ready at the first poll.
    pub async fn hover(
        &self,
        request: Request,
        offset: usize,
        format: Format,
    ) -> Result<Option<Arc<Hover>>, Panicked> {
        let key = (request.document.revision, request.settings.revision(), offset, format);
        let start = || self.ask(request, move |it, request| Hover::at(it, request, offset, format));
        self.hovers.get_or_start(key, start).await
    }

    /// Tells a document's language that it was opened.
    pub async fn announce(&self, uri: &url::Url) {
        let Some(document) = self.documents.lock().announcement(uri) else {
            return;
        };
        let request = self.request(document);
        let language = self.language(&request.document).filter(|_| request.settings.enable);
        if let Some(language) = language.cloned() {
            // A panic has been logged, and nobody waits for an answer.
            let _ = workers::run(Cancellation::default(), move || language.opened(&request)).await;
        }
    }
}

/// What the settings want shown of a card.
pub fn display(settings: &Settings) -> Display {
    Display {
        full: false,
        rich: settings.ui.style == Style::Rich,
        signatures: settings.ui.show_signatures && settings.mode == Mode::Full,
        parameters: settings.ui.show_parameters,
        examples: settings.show_practical_examples,
        see_also: settings.ui.show_see_also,
        max_parameters: settings.ui.max_parameters,
        max_content_length: settings.ui.max_content_length,
    }
}

/// An untitled buffer counts as part of the first workspace folder.
fn folder_of<'a>(document: &'a Document, workspace: &'a [PathBuf]) -> Option<&'a Path> {
    let own = document.path.as_deref().and_then(Path::parent);
    own.or(workspace.first().map(PathBuf::as_path))
}
