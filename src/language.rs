//! The seam between the engine and a language.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use crate::card::{Card, Linker};
use crate::document::Document;
use crate::settings::Settings;

/// Positions are byte offsets into the request's document. Every method may block.
pub trait Language: Send + Sync {
    fn claims(&self, document: &Document) -> bool;

    fn hover(&self, request: &Request, offset: usize) -> Option<Answer>;

    /// The callable whose arguments are being typed, with the card's focus set.
    fn signature_help(&self, _request: &Request, _offset: usize) -> Option<Answer> {
        None
    }

    /// The card for a full name, such as `json.dumps` or `for`.
    fn lookup(&self, request: &Request, name: &str) -> Option<Answer>;

    /// Names that the user may have meant, when `lookup` finds nothing.
    fn near_misses(&self, _request: &Request, _name: &str) -> Vec<String> {
        Vec::new()
    }

    /// Starts downloads that will improve later answers. Runs off the path of any hover.
    fn opened(&self, _request: &Request) {}

    /// Titled facts about the set-up, for `doctor`.
    fn report(&self, _request: &Request) -> Vec<(String, String)> {
        Vec::new()
    }
}

/// One question's surroundings. Cheap to clone.
#[derive(Clone)]
pub struct Request {
    /// An empty document with no path, when a name is asked for outside any file.
    pub document: Arc<Document>,
    pub settings: Arc<Settings>,
    pub workspace: Arc<[PathBuf]>,
    pub open_files: Arc<dyn OpenFiles>,
    pub cancelled: Cancellation,
    pub trace: Trace,
}

/// The editor's buffers, which are newer than the disk.
pub trait OpenFiles: Send + Sync {
    fn get(&self, path: &Path) -> Option<Arc<Document>>;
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
        steps.lock().push(Step {
            layer,
            outcome,
            took,
        });
        result
    }

    pub fn steps(&self) -> Vec<Step> {
        self.0
            .as_ref()
            .map(|steps| steps.lock().clone())
            .unwrap_or_default()
    }
}
