//! The seam between the engine and a language.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use crate::card::{Card, Kind, Linker, Listing, Location, Package, Page};
use crate::document::Document;
use crate::files::OpenFiles;
use crate::settings::Settings;

/// Positions are byte offsets into the request's document. Every method may block.
pub trait Language: Send + Sync {
    /// What requests call this language, such as `python`. Clients store it, so it never changes.
    fn id(&self) -> &'static str;

    fn claims(&self, document: &Document) -> bool;

    fn hover(&self, request: &Request, offset: usize) -> Option<Answer>;

    /// The callable whose arguments are being typed, with the card's focus set.
    fn signature_help(&self, _request: &Request, _offset: usize) -> Option<Answer> {
        None
    }

    /// Notes that a file was opened, edited, closed, created or deleted. Must not block.
    fn file_changed(&self, _path: &Path) {}

    /// The card for a full name, such as `json.dumps` or `for`.
    fn lookup(&self, request: &Request, name: &str) -> Option<Answer>;

    /// The long form: a card, and what a whole page adds to it.
    fn page(&self, request: &Request, query: &PageQuery) -> Option<(Answer, Page)> {
        let answer = match &query.subject {
            Subject::At(offset) => self.hover(request, *offset)?,
            Subject::Named(name) => self.lookup(request, name)?,
        };
        let name = Some(answer.card.name.clone());
        let page = Page {
            name: name.filter(|name| self.lookup(request, name).is_some()),
            ..Page::default()
        };
        Some((answer, page))
    }

    /// Starts downloads that will improve later answers. Runs off the path of any hover.
    fn opened(&self, _request: &Request) {}

    /// Looks up, in small steps, what later hovers in an opened document will need.
    fn prefetch(&self, _request: &Request, _background: &dyn Background) {}

    /// Only for a language that no other server is expected to serve.
    fn navigation(&self) -> Option<&dyn Navigation> {
        None
    }

    fn browsing(&self) -> Option<&dyn Browsing> {
        None
    }

    /// Titled facts about the set-up, for `doctor`.
    fn report(&self, _request: &Request) -> Vec<(String, String)> {
        Vec::new()
    }
}

/// Going to a definition, and completion.
pub trait Navigation {
    /// Patterns for the files in which the client should ask for these.
    fn sole_files(&self) -> &'static [&'static str];

    fn definition(&self, request: &Request, offset: usize) -> Option<Location>;

    fn completions(&self, request: &Request, offset: usize) -> Option<Completions>;
}

/// The ways to a page other than a hover: search, the tree of all documentation, and `help(x)`.
pub trait Browsing {
    /// Names that the user may have meant, when `lookup` finds nothing.
    fn near_misses(&self, _request: &Request, _name: &str) -> Vec<String> {
        Vec::new()
    }

    /// At most `limit` symbols whose names are like `text`, best first.
    fn search(&self, _request: &Request, _text: &str, _limit: usize) -> Vec<Listing> {
        Vec::new()
    }

    /// What is under a listing's `branch`; with none, the language's docsets and packages.
    fn children(&self, _request: &Request, _branch: Option<&str>) -> Vec<Listing> {
        Vec::new()
    }

    /// The manuals that are at hand.
    fn docsets(&self, _request: &Request) -> Vec<Package> {
        Vec::new()
    }

    /// The places where the document's own text asks for a page, such as `help(x)`.
    fn help_calls(&self, _request: &Request) -> Vec<HelpCall> {
        Vec::new()
    }
}

/// Runs work that nobody waits for.
pub trait Background {
    /// Runs `work` once no request is being answered. False if it was not run, because the budget
    /// is spent or the document has changed.
    fn step(&self, work: &mut dyn FnMut() -> Option<Answer>) -> bool;

    /// Grants the whole budget once more.
    fn renew_budget(&self);
}

/// One question's surroundings. Cheap to clone.
#[derive(Clone)]
pub struct Request {
    /// An empty document with no path, when a name is asked for outside any file.
    pub document: Arc<Document>,
    pub settings: Arc<Settings>,
    pub workspace: Arc<[PathBuf]>,
    pub open_files: Arc<dyn OpenFiles>,
    /// Whether the answer may start, or wait for, another process.
    pub may_wait: bool,
    /// How long the request may wait for the Python helper in all.
    pub patience: Duration,
    pub cancelled: Cancellation,
    pub trace: Trace,
}

impl Request {
    /// False for background work, whose answer nobody sees.
    pub fn is_awaited(&self) -> bool {
        !self.patience.is_zero()
    }
}

#[derive(Clone)]
pub struct Answer {
    pub range: Range<usize>,
    pub card: Arc<Card>,
    pub linker: Arc<dyn Linker + Send + Sync>,
    /// Whether the files and downloads behind the answer are unchanged, so that it may be reused
    /// for the same document revision and settings.
    pub is_current: Arc<dyn Fn() -> bool + Send + Sync>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PageQuery {
    pub subject: Subject,
    /// Whether private members are listed.
    pub private: bool,
    /// Whether the text of the definition is wanted.
    pub source: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    At(usize),
    Named(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HelpCall {
    /// The expression that is asked about. Its last character is part of the symbol's name.
    pub range: Range<usize>,
    /// Whether the source is asked for too.
    pub source: bool,
}

pub struct Completions {
    /// What has been typed of the word.
    pub range: Range<usize>,
    /// Best first.
    pub items: Vec<Completion>,
    /// Whether one of few names belongs here, as after `jump`. A space alone brings these up.
    pub is_due: bool,
}

pub struct Completion {
    pub label: String,
    pub kind: Kind,
    /// What sort of thing it is, in a word or two.
    pub detail: &'static str,
    /// What `Language::lookup` finds its card by.
    pub name: String,
}

#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_set(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// What each layer answered, recorded only for `doctor`.
#[derive(Clone, Debug, Default)]
pub struct Trace(Option<Arc<Mutex<Vec<Step>>>>);

#[derive(Clone, Debug)]
pub struct Step {
    pub layer: &'static str,
    pub outcome: String,
    pub took: Duration,
}

impl Trace {
    pub fn recording() -> Self {
        Self(Some(Arc::default()))
    }

    /// Runs one layer, and when recording notes its time and what `outcome` says of its result.
    pub fn step<T>(
        &self,
        layer: &'static str,
        work: impl FnOnce() -> T,
        outcome: impl FnOnce(&T) -> String,
    ) -> T {
        let Some(steps) = &self.0 else { return work() };
        let start = Instant::now();
        let result = work();
        let took = start.elapsed();
        let outcome = outcome(&result);
        steps.lock().push(Step { layer, outcome, took });
        result
    }

    pub fn steps(&self) -> Vec<Step> {
        self.0.as_ref().map(|steps| steps.lock().clone()).unwrap_or_default()
    }
}
