//! Open documents, and the way from a position to a rendered card.

mod ahead;
mod buffer;
mod cells;
mod documents;
mod hovers;
mod pages;
pub mod tasks;
#[cfg(test)]
mod tests;
pub mod uri;
pub mod workers;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use futures_util::FutureExt;
use parking_lot::Mutex;

pub use buffer::{Buffer, Edit, Encoding, Position};
pub use documents::{Cell, Documents, Place};
pub use hovers::Hover;
pub use pages::RenderedPage;

use crate::cache::Cache;
use crate::card::render::{Display, Format};
use crate::cpp::Cpp;
use crate::document::Document;
use crate::language::{Answer, Cancellation, Language, Request, Trace};
use crate::python::Python;
use crate::renpy::Renpy;
use crate::settings::{Mode, Settings, Sources, Style};
use crate::sites::Sites;
use crate::text;
use ahead::Ahead;
use hovers::Hovers;
use pages::Pages;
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
    ahead: Arc<Ahead>,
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
            ahead: Arc::default(),
            pages: Pages::default(),
        }
    }

    pub fn change_workspace(&self, change: impl FnOnce(&mut Vec<PathBuf>)) {
        self.forget_hovers();
        self.pages.clear();
        let mut workspace = self.workspace.lock();
        let mut folders = workspace.to_vec();
        change(&mut folders);
        *workspace = folders.into();
    }

    pub fn change_documents(&self, change: impl FnOnce(&mut Documents)) {
        // Any buffer may be imported by any other, and an answer keeps its text alive.
        self.forget_hovers();
        change(&mut self.documents.lock());
    }

    /// Tells the languages that a file's buffer, or the file itself, is no longer what it was.
    pub fn file_changed(&self, uri: &url::Url) {
        let Some(path) = uri::to_path(uri) else {
            return;
        };
        self.forget_hovers();
        (self.languages.iter()).for_each(|language| language.file_changed(&path));
    }

    fn forget_hovers(&self) {
        self.hovers.clear();
        self.ahead.clear();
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
            Arc::make_mut(&mut settings).mode = Mode::Full;
        }
        Request {
            settings,
            document,
            workspace,
            open_files: self.documents.clone(),
            may_wait: true,
            is_ahead: false,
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

    /// The card for a full name, from the document's own language or else from any other. Blocks.
    pub fn lookup(&self, request: &Request, name: &str) -> Option<Answer> {
        let (own, others): (Vec<_>, Vec<_>) =
            (self.languages.iter()).partition(|it| it.claims(&request.document));
        let mut languages = own.into_iter().chain(others);
        languages.find_map(|language| language.lookup(request, name))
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
        workers::run(cancelled, move || work(language?.as_ref(), &request))
    }

    /// The rendered hover at an offset. One that is remembered or prepared is ready at the first poll.
    pub async fn hover(
        &self,
        request: Request,
        offset: usize,
        format: Format,
    ) -> Result<Option<Arc<Hover>>, Panicked> {
        if let Some(hover) = self.ahead.get(&request, offset, format) {
            return Ok(Some(hover));
        }
        let key = (request.document.revision, offset, format);
        let settings = request.settings.clone();
        let start = || {
            let (ahead, language) = (self.ahead.clone(), self.language(&request.document).cloned());
            let job = language.map(|language| ahead.job(language, &request, offset, format));
            let hover =
                self.ask(request, move |it, request| Hover::at(it, request, offset, format));
            hover.inspect(move |outcome| {
                if let (Some(job), Ok(hover)) = (job, outcome) {
                    ahead.start(job, hover.clone());
                }
            })
        };
        self.hovers.get_or_start(key, settings, start).await
    }

    /// Tells a document's language that it was opened.
    pub async fn announce(&self, uri: &url::Url) {
        let Some(document) = self.documents.lock().announcement(uri) else {
            return;
        };
        let request = self.request(document);
        if request.settings.enable {
            let work = |language: &dyn Language, request: &Request| {
                language.opened(request);
                Some(())
            };
            // A panic has been logged, and nobody waits for an answer.
            let _ = self.ask(request, work).await;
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
