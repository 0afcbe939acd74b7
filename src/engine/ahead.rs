//! Hovers that are made before they are asked for, on the names that follow the last one.
//!
//! One worker makes them, so that another core stays free. No request ever waits for it.

use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use lru::LruCache;
use parking_lot::Mutex;

use super::hovers::Hover;
use crate::card::render::Format;
use crate::language::{Cancellation, Language, Request};
use crate::settings::Settings;

const CAPACITY: NonZeroUsize = NonZeroUsize::new(128).expect("not zero");

/// After this long no more of a job's names are begun.
const BUDGET: Duration = Duration::from_millis(100);

pub struct Ahead(Mutex<State>);

struct State {
    prepared: LruCache<Key, Prepared>,
    next: Option<Job>,
    has_worker: bool,
    /// Set, and replaced, when all that was prepared is forgotten.
    outdated: Cancellation,
}

/// The document's revision, the start of the name and the format.
type Key = (u64, usize, Format);

#[derive(Clone)]
struct Prepared {
    end: usize,
    settings: Arc<Settings>,
    /// None where the name has no hover of its own.
    hover: Option<Arc<Hover>>,
}

/// A hover whose following names are wanted.
pub struct Job {
    language: Arc<dyn Language>,
    request: Request,
    offset: usize,
    format: Format,
}

impl Default for Ahead {
    fn default() -> Self {
        Self(Mutex::new(State {
            prepared: LruCache::new(CAPACITY),
            next: None,
            has_worker: false,
            outdated: Cancellation::default(),
        }))
    }
}

impl Ahead {
    /// Forgets all that was prepared, and stops the work.
    pub fn clear(&self) {
        let mut state = self.0.lock();
        std::mem::take(&mut state.outdated).cancel();
        state.next = None;
        state.prepared.clear();
    }

    /// The prepared hover of the name at an offset, if it is still right.
    pub fn get(&self, request: &Request, offset: usize, format: Format) -> Option<Arc<Hover>> {
        let key = (request.document.revision, word_at(request, offset)?.start, format);
        let prepared = self.0.lock().prepared.get(&key).cloned();
        let prepared = prepared.filter(|it| offset < it.end && it.is_for(request))?;
        let hover = prepared.hover.filter(|hover| hover.is_current());
        if hover.is_none() {
            self.0.lock().prepared.pop(&key);
        }
        hover
    }

    /// Call this before the request is worked on, so that a change meanwhile outdates the job.
    pub fn job(
        &self,
        language: Arc<dyn Language>,
        request: &Request,
        offset: usize,
        format: Format,
    ) -> Job {
        let cancelled = self.0.lock().outdated.clone();
        let request = Request { is_ahead: true, cancelled, ..request.clone() };
        Job { language, request, offset, format }
    }

    /// Takes the place of any earlier job. `own` is the hover at the job's offset.
    pub fn start(self: &Arc<Self>, job: Job, own: Option<Arc<Hover>>) {
        if let Some(word) = word_at(&job.request, job.offset).filter(|it| it.contains(&job.offset))
        {
            self.keep(&job, word, own);
        }
        let mut state = self.0.lock();
        if job.request.cancelled.is_set() {
            return;
        }
        state.next = Some(job);
        if !state.has_worker {
            let ahead = self.clone();
            state.has_worker = true;
            // A thread of its own would have to start and end between two hovers.
            tokio::task::spawn_blocking(move || ahead.work());
        }
    }

    #[cfg(test)]
    pub fn is_idle(&self) -> bool {
        !self.0.lock().has_worker
    }

    fn work(&self) {
        while let Some(job) = self.next_job() {
            // The panic hook has logged it, and nobody waits for an answer.
            let _ = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| self.run(&job)));
        }
    }

    fn next_job(&self) -> Option<Job> {
        let mut state = self.0.lock();
        state.has_worker = state.next.is_some();
        state.next.take()
    }

    /// Goes from the bottom up. A reader goes down, so the two seldom work on the same name.
    fn run(&self, job: &Job) {
        let began = Instant::now();
        job.request.give_way();
        for name in job.language.names_after(&job.request, job.offset).into_iter().rev() {
            self.prepare(job, name);
            job.request.give_way();
            let is_replaced = self.0.lock().next.is_some();
            if is_replaced || job.request.cancelled.is_set() || began.elapsed() > BUDGET {
                break;
            }
        }
        tracing::debug!("looked ahead for {:.1?}", began.elapsed());
    }

    fn prepare(&self, job: &Job, name: Range<usize>) {
        let Job { language, request, format, .. } = job;
        let key = (request.document.revision, name.start, *format);
        if self.0.lock().prepared.get(&key).is_some_and(|known| known.is_for(request)) {
            return;
        }
        let hover = Hover::at(language.as_ref(), request, name.start, *format);
        self.keep(job, name, hover);
    }

    fn keep(&self, job: &Job, name: Range<usize>, hover: Option<Arc<Hover>>) {
        let Job { request, format, .. } = job;
        let key = (request.document.revision, name.start, *format);
        let hover = hover.filter(|hover| hover.range == name);
        let prepared = Prepared { end: name.end, settings: request.settings.clone(), hover };
        let mut state = self.0.lock();
        if !request.cancelled.is_set() {
            state.prepared.put(key, prepared);
        }
    }
}

impl Prepared {
    fn is_for(&self, request: &Request) -> bool {
        Arc::ptr_eq(&self.settings, &request.settings)
    }
}

fn word_at(request: &Request, offset: usize) -> Option<Range<usize>> {
    let is_letter = |it: char| it == '_' || it.is_alphanumeric();
    let text = &request.document.text;
    let (before, after) = text.split_at_checked(offset)?;
    Some(
        before.trim_end_matches(is_letter).len()
            ..text.len() - after.trim_start_matches(is_letter).len(),
    )
}
