//! Decides when the names of an opened file are looked up in the background.
//!
//! One worker does it, for the latest file first, and only while no request is being answered.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex};
use rustc_hash::FxHashSet;
use url::Url;

use super::{Engine, display};
use crate::card::render::{self, Display, Format};
use crate::language::{Answer, Background, Cancellation, Request};

/// The time that one opening of a file may take, waits aside. Interruptions do not renew it.
const BUDGET: Duration = Duration::from_millis(300);
/// An editor that restores a session opens many files. Only the last are worked on.
const MAX_WAITING: usize = 8;

/// A hover that comes with the opening has the machine to itself.
const REST_AFTER_OPENING: Duration = Duration::from_millis(15);
/// Requests come in bursts.
const REST_AFTER_REQUEST: Duration = Duration::from_millis(5);
/// Longer than the pause between two keys.
const REST_AFTER_EDIT: Duration = Duration::from_millis(700);

#[derive(Default)]
pub struct Prefetcher {
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    /// The next is last.
    waiting: Vec<Job>,
    has_worker: bool,
    /// Stops the job that is being worked on.
    interruption: Cancellation,
    requests: usize,
    rests_until: Option<Instant>,
}

struct Job {
    uri: Url,
    budget: Duration,
}

/// Holds the background work up for as long as it lives.
pub struct Foreground(Arc<Prefetcher>);

struct Run<'a> {
    prefetcher: &'a Prefetcher,
    interruption: Cancellation,
    budget: Cell<Duration>,
    display: Display,
    rendered: RefCell<FxHashSet<String>>,
}

impl Engine {
    /// Has the language of a file that was just opened look its names up.
    pub fn prefetch(self: &Arc<Self>, uri: &Url) {
        if !self.documents.lock().is_announced(uri) {
            return;
        }
        let mut state = self.prefetcher.state.lock();
        state.waiting.retain(|job| job.uri != *uri);
        state.waiting.push(Job { uri: uri.clone(), budget: BUDGET });
        let excess = state.waiting.len().saturating_sub(MAX_WAITING);
        state.waiting.drain(..excess);
        state.interruption.cancel();
        state.rests_until = Some(Instant::now() + REST_AFTER_OPENING);
        self.prefetcher.changed.notify_all();
        if !std::mem::replace(&mut state.has_worker, true) {
            let engine = self.clone();
            tokio::task::spawn_blocking(move || {
                while let Some((job, interruption)) = engine.prefetcher.next_job() {
                    // The panic hook has logged it, and nobody waits for an answer.
                    let _ = panic::catch_unwind(AssertUnwindSafe(|| engine.run(job, interruption)));
                }
                crate::heap::trim();
            });
        }
    }

    /// Holds the background work up until the typing has paused.
    pub fn note_typing(&self) {
        self.prefetcher.state.lock().rest_for(REST_AFTER_EDIT);
    }

    fn run(&self, job: Job, interruption: Cancellation) {
        let Some(document) = self.documents.lock().announcement(&job.uri) else {
            return;
        };
        let request = Request { cancelled: interruption.clone(), ..self.request(document) };
        let language = self.language(&request.document).filter(|_| request.settings.enable);
        let Some(language) = language else { return };
        let run = Run {
            prefetcher: &self.prefetcher,
            interruption,
            budget: Cell::new(job.budget),
            display: display(&request.settings),
            rendered: RefCell::default(),
        };
        language.prefetch(&request, &run);
        let budget = run.budget.get();
        if run.interruption.is_set() && !budget.is_zero() {
            self.prefetcher.resume_later(Job { budget, ..job });
        } else {
            tracing::debug!("prefetched {} in {:.1?}", job.uri, BUDGET - budget);
        }
    }
}

impl Prefetcher {
    pub fn foreground(self: &Arc<Self>) -> Foreground {
        self.state.lock().requests += 1;
        Foreground(self.clone())
    }

    /// Stops the job at hand. It is taken up again if its document is still open.
    pub fn interrupt(&self) {
        self.state.lock().interruption.cancel();
    }

    /// None when the worker should end.
    fn next_job(&self) -> Option<(Job, Cancellation)> {
        let mut state = self.state.lock();
        while !state.waiting.is_empty() && self.waits(&mut state) {}
        let job = state.waiting.pop();
        state.has_worker = job.is_some();
        state.interruption = Cancellation::default();
        Some((job?, state.interruption.clone()))
    }

    fn resume_later(&self, job: Job) {
        let waiting = &mut self.state.lock().waiting;
        if !waiting.iter().any(|other| other.uri == job.uri) {
            waiting.insert(0, job);
        }
    }

    /// Waits a while if the machine is wanted for something else. False if it is free.
    fn waits(&self, state: &mut parking_lot::MutexGuard<State>) -> bool {
        match state.rests_until.filter(|until| *until > Instant::now()) {
            Some(until) => _ = self.changed.wait_until(state, until),
            None if state.requests > 0 => self.changed.wait(state),
            None => return false,
        }
        true
    }
}

impl State {
    fn rest_for(&mut self, time: Duration) {
        self.rests_until = self.rests_until.max(Some(Instant::now() + time));
    }
}

impl Drop for Foreground {
    fn drop(&mut self) {
        let mut state = self.0.state.lock();
        state.requests -= 1;
        // A worker that is resting wakes by itself, and waking it now would cost the request time.
        let is_resting = state.rests_until.is_some_and(|until| until > Instant::now());
        state.rest_for(REST_AFTER_REQUEST);
        if !is_resting {
            self.0.changed.notify_all();
        }
    }
}

impl Background for Run<'_> {
    fn renew_budget(&self) {
        self.budget.set(BUDGET);
    }

    fn step(&self, work: &mut dyn FnMut() -> Option<Answer>) -> bool {
        let mut state = self.prefetcher.state.lock();
        while !self.interruption.is_set() && self.prefetcher.waits(&mut state) {}
        drop(state);
        if self.interruption.is_set() || self.budget.get().is_zero() {
            return false;
        }
        let began = Instant::now();
        // Rendering resolves the card's cross-references.
        if let Some(Answer { card, linker, .. }) = work()
            && self.rendered.borrow_mut().insert(card.name.clone())
        {
            render::render(&card, Format::Markdown, &self.display, &*linker);
        }
        self.budget.set(self.budget.get().saturating_sub(began.elapsed()));
        true
    }
}
