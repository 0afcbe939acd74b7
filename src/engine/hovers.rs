//! Rendered hovers: those remembered, and those being worked on.

use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::Arc;

use futures_util::future::{BoxFuture, FutureExt, WeakShared};
use lru::LruCache;
use parking_lot::Mutex;

use super::workers::Panicked;
use crate::card::render::{self, Format};
use crate::language::{Answer, Language, Request};

const CAPACITY: NonZeroUsize = NonZeroUsize::new(256).expect("not zero");

pub struct Hover {
    pub text: String,
    pub range: Range<usize>,
    is_current: Arc<dyn Fn() -> bool + Send + Sync>,
}

pub struct Hovers(Mutex<LruCache<Key, State>>);

/// The revisions of the document and of the settings, the offset and the format.
type Key = (u64, u64, usize, Format);

type Outcome = Result<Option<Arc<Hover>>, Panicked>;

#[derive(Clone)]
enum State {
    /// Weak, so that the work is cancelled when the last request that waits for it is.
    Running(WeakShared<BoxFuture<'static, Outcome>>),
    Done(Arc<Hover>),
}

impl Hover {
    /// None where there is nothing to show, or the settings leave nothing. Blocks.
    pub(super) fn at(
        language: &dyn Language,
        request: &Request,
        offset: usize,
        format: Format,
    ) -> Option<Arc<Self>> {
        let Answer { range, card, linker, is_current } = language.hover(request, offset)?;
        let display = super::display(&request.settings);
        let text = render::render(&card, format, &display, linker.as_ref());
        (!text.trim().is_empty()).then(|| Arc::new(Self { text, range, is_current }))
    }

    pub(super) fn is_current(&self) -> bool {
        (self.is_current)()
    }
}

impl Default for Hovers {
    fn default() -> Self {
        Self(Mutex::new(LruCache::new(CAPACITY)))
    }
}

impl Hovers {
    pub fn clear(&self) {
        self.0.lock().clear();
    }

    /// Reuses a current result, joins equal work in flight, or else calls `start`.
    pub async fn get_or_start<Work: Future<Output = Outcome> + Send + 'static>(
        &self,
        key: Key,
        start: impl FnOnce() -> Work,
    ) -> Outcome {
        let known = self.0.lock().get(&key).cloned();
        let running = match known {
            Some(State::Done(hover)) if hover.is_current() => return Ok(Some(hover)),
            Some(State::Running(work)) => work.upgrade(),
            _ => None,
        };
        let work = running.unwrap_or_else(|| {
            let work = start().boxed().shared();
            if let Some(state) = work.downgrade().map(State::Running) {
                self.0.lock().put(key, state);
            }
            work
        });
        let outcome = work.clone().await;

        let mut entries = self.0.lock();
        // A change since the start has removed or replaced the entry.
        let own = entries.peek_mut(&key).filter(|state| match state {
            State::Running(other) => other.upgrade().is_some_and(|other| other.ptr_eq(&work)),
            State::Done(_) => false,
        });
        match (own, &outcome) {
            (Some(state), Ok(Some(hover))) => *state = State::Done(hover.clone()),
            // Nothing tells when an empty answer stops being right.
            (Some(_), _) => drop(entries.pop(&key)),
            (None, _) => {}
        }
        outcome
    }
}
