//! One environment's helper: a queue of questions, and the threads that put them to Python.
//!
//! One process serves them all. Only while it is stuck in an import does another take over
//! the questions about other packages.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex};

use super::answers::{Answers, Slot};
use super::process::{Process, Recipe};
use super::protocol::{Failure, Query, Reply};
use super::{ObjectPath, Unanswered};

const MAX_PROCESSES: usize = 3;
const MAX_QUEUED: usize = 256;
/// After this many deaths that no import explains, a package is left alone.
const MAX_CRASHES: usize = 3;
/// How long an import that nobody waits for holds up a hover about another package.
const BACKGROUND_STALL: Duration = Duration::from_millis(20);

#[derive(Clone, Copy)]
pub struct Limits {
    /// How long a question holds up those about other packages.
    pub stall: Duration,
    /// How long one import keeps callers waiting, all of them together, unless one has more time.
    pub patience: Duration,
    /// How long a question may take before its process is killed.
    pub hang: Duration,
    /// How long an unused process lives, and how long a Python that did not start is left alone.
    pub idle: Duration,
}

pub struct Helper {
    recipe: Recipe,
    limits: Limits,
    answers: Arc<Answers>,
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    queue: Vec<Arc<Job>>,
    workers: Vec<Worker>,
    workers_started: u64,
    /// Imports that failed, and are not tried again.
    broken_modules: Vec<Failure>,
    /// The package in question, for each death that no import explains.
    crashes: Vec<String>,
    start_failure: Option<(Instant, String)>,
    is_retired: bool,
}

struct Worker {
    id: u64,
    job: Option<Arc<Job>>,
    /// When it took up its last job.
    since: Instant,
    /// How long its process has worked, which is mostly what its imports took.
    worked: Duration,
    /// Those that its process was asked about, and has imported.
    packages: Vec<String>,
    is_starting: bool,
}

struct Job {
    slot: Slot,
    own_folders: Vec<PathBuf>,
    outcome: OnceLock<Result<Reply, Unanswered>>,
    is_awaited: AtomicBool,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            stall: Duration::from_secs(1),
            patience: Duration::from_secs(3),
            hang: Duration::from_secs(60),
            idle: Duration::from_secs(5 * 60),
        }
    }
}

impl Helper {
    pub fn new(recipe: Recipe, limits: Limits, answers: Arc<Answers>) -> Arc<Self> {
        Arc::new(Self { recipe, limits, answers, state: Mutex::default(), changed: Condvar::new() })
    }

    /// The work goes on after the deadline, and its answer is stored. A question whose deadline
    /// has passed already comes after all that are waited for.
    pub fn ask(
        self: &Arc<Self>,
        slot: Slot,
        own_folders: &[PathBuf],
        deadline: Instant,
    ) -> Result<Reply, Unanswered> {
        let mut state = self.state.lock();
        if let Some(outcome) = self.foregone_outcome(&state, &slot.query) {
            return outcome;
        }
        let patience = self.limits.patience.max(deadline.saturating_duration_since(Instant::now()));
        let is_awaited = deadline > Instant::now();
        let job = state.enqueue(slot, own_folders, is_awaited);
        self.changed.notify_all();
        loop {
            if let Some(outcome) = job.outcome.get() {
                return outcome.clone();
            }
            let awaited = state.worker_in_the_way(&job.slot.query);
            let awaited_since = awaited.map(|worker| worker.since);
            if awaited_since.is_none() {
                self.add_worker_if_all_stall(&mut state, is_awaited)?;
            }
            let end = awaited_since.map_or(deadline, |since| deadline.min(since + patience));
            let now = Instant::now();
            if now >= end || state.is_retired {
                return Err(Unanswered::NotYet);
            }
            (self.changed).wait_until(&mut state, end.min(now + BACKGROUND_STALL));
        }
    }

    /// Waits until every question has its answer. False if `is_wanted` says no before that.
    pub fn wait_until_idle(self: &Arc<Self>, is_wanted: &dyn Fn() -> bool) -> bool {
        let mut state = self.state.lock();
        while !state.queue.is_empty() || state.workers.iter().any(|worker| worker.job.is_some()) {
            let can_begin = |job: &Arc<Job>| state.worker_in_the_way(&job.slot.query).is_none();
            let may_need_worker = state.queue.iter().any(can_begin);
            if !is_wanted()
                || state.is_retired
                || may_need_worker && self.add_worker_if_all_stall(&mut state, false).is_err()
            {
                return false;
            }
            self.changed.wait_for(&mut state, BACKGROUND_STALL);
        }
        true
    }

    /// Makes every process end within moments.
    pub fn retire(&self) {
        self.state.lock().is_retired = true;
        self.changed.notify_all();
    }

    /// What is known without asking.
    fn foregone_outcome(&self, state: &State, query: &Query) -> Option<Result<Reply, Unanswered>> {
        if state.is_retired {
            return Some(Err(Unanswered::NotYet));
        }
        if let Some((failed_at, reason)) = &state.start_failure
            && failed_at.elapsed() < self.limits.idle
        {
            return Some(Err(Unanswered::Never(reason.clone())));
        }
        let failure = state.broken_modules.iter().find(|failure| {
            (failure.module.as_ref()).is_some_and(|module| query.passes_through(module))
        })?;
        Some(Ok(Reply::Failed(failure.clone())))
    }

    fn add_worker_if_all_stall(
        self: &Arc<Self>,
        state: &mut State,
        is_awaited: bool,
    ) -> Result<(), Unanswered> {
        let limit = |job: &Job| match is_awaited && !job.is_awaited.load(Ordering::Relaxed) {
            true => BACKGROUND_STALL,
            false => self.limits.stall,
        };
        let stalls = |worker: &Worker| {
            worker.job.as_ref().is_some_and(|job| worker.since.elapsed() >= limit(job))
        };
        if state.workers.len() >= MAX_PROCESSES || !state.workers.iter().all(stalls) {
            return Ok(());
        }
        state.workers_started += 1;
        let (helper, id) = (self.clone(), state.workers_started);
        let thread = std::thread::Builder::new().name("python helper".to_owned());
        (thread.spawn(move || helper.work(id))).map_err(|_| Unanswered::NotYet)?;
        state.workers.push(Worker {
            id,
            job: None,
            since: Instant::now(),
            worked: Duration::ZERO,
            packages: Vec::new(),
            is_starting: false,
        });
        Ok(())
    }

    fn work(&self, id: u64) {
        let mut process = None;
        while let Some(job) = self.next_job(id) {
            let foregone = self.foregone_outcome(&self.state.lock(), &job.slot.query);
            let outcome = foregone.unwrap_or_else(|| self.answer(id, &job, &mut process));
            let _ = job.outcome.set(outcome);
            self.state.lock().update(id, |worker| {
                worker.job = None;
                (worker.worked, worker.packages) = match &process {
                    Some(kept) => {
                        (worker.worked + worker.since.elapsed(), kept.packages().collect())
                    }
                    None => Default::default(),
                };
            });
            self.changed.notify_all();
        }
    }

    /// None when the worker should end, and it is then off the list.
    fn next_job(&self, id: u64) -> Option<Arc<Job>> {
        let mut state = self.state.lock();
        let idle_since = Instant::now();
        while !state.is_retired {
            if let Some(job) = state.take_job(id) {
                // Others may have left a job to this worker while it was free.
                self.changed.notify_all();
                return Some(job);
            }
            if idle_since.elapsed() >= self.limits.idle || state.is_spare(id) {
                break;
            }
            (self.changed).wait_until(&mut state, idle_since + self.limits.idle);
        }
        state.workers.retain(|worker| worker.id != id);
        None
    }

    fn answer(&self, id: u64, job: &Job, kept: &mut Option<Process>) -> Result<Reply, Unanswered> {
        let is_wanted = || !self.state.lock().is_retired;
        let alive = kept.take_if(Process::is_alive);
        let is_reused = alive.is_some();
        let mut process = alive.map_or_else(|| self.start(id, &is_wanted), Ok)?;
        let query = &job.slot.query;
        let is_shared = process.has_served_others_than(query.package());
        let began = Instant::now();
        let mut asked = process.ask(query, &job.own_folders, &is_wanted);
        let ObjectPath { module, attributes } = &query.path;
        tracing::debug!("the helper took {:.1?} for {module} {attributes}", began.elapsed());
        *kept = asked.is_ok().then_some(process);
        // One that ends before any import may have been dying already, through no fault of this job.
        if is_reused && is_wanted() && asked.as_ref().is_err_and(|failure| failure.module.is_none())
        {
            return self.answer(id, job, kept);
        }
        // Another package may have used up the memory, or loaded a library that rules this one out.
        let is_sound = |asked: &Result<Reply, _>| asked.as_ref().is_ok_and(Reply::is_conclusive);
        if is_shared && is_wanted() && !is_sound(&asked) {
            let mut fresh = self.start(id, &is_wanted)?;
            asked = fresh.ask(query, &job.own_folders, &is_wanted);
            // If it did no better, the old one is worth more for what it has imported.
            if is_sound(&asked) {
                *kept = Some(fresh);
            }
        }

        let mut state = self.state.lock();
        let reply = match asked {
            Ok(reply) => reply,
            Err(_) if state.is_retired => return Err(Unanswered::NotYet),
            Err(failure) => Reply::Failed(state.blame(failure, query)),
        };
        if let Reply::Failed(failure) = &reply
            && failure.module.is_some()
        {
            tracing::info!("{failure}");
            state.broken_modules.push(failure.clone());
        }
        drop(state);
        self.answers.store(&job.slot, &reply, kept.as_ref().map_or(&[], Process::loaded));
        Ok(reply)
    }

    fn start(&self, id: u64, is_wanted: &dyn Fn() -> bool) -> Result<Process, Unanswered> {
        (self.state.lock()).update(id, |worker| worker.is_starting = true);
        let started = Process::start(&self.recipe, is_wanted);
        let mut state = self.state.lock();
        state.update(id, |worker| worker.is_starting = false);
        started.map_err(|reason| {
            if state.is_retired {
                return Unanswered::NotYet;
            }
            tracing::warn!("{reason}");
            state.start_failure = Some((Instant::now(), reason.clone()));
            Unanswered::Never(reason)
        })
    }
}

impl Worker {
    fn has_package_of(&self, job: &Job) -> bool {
        self.packages.iter().any(|package| package == job.slot.query.package())
    }
}

impl State {
    /// Equal questions share one job.
    fn enqueue(&mut self, slot: Slot, own_folders: &[PathBuf], is_awaited: bool) -> Arc<Job> {
        let running = self.workers.iter().filter_map(|worker| worker.job.as_ref());
        if let Some(job) = (running.chain(&self.queue)).find(|job| job.slot.query == slot.query) {
            job.is_awaited.fetch_or(is_awaited, Ordering::Relaxed);
            return job.clone();
        }
        if self.queue.len() == MAX_QUEUED {
            let unawaited =
                self.queue.iter().rposition(|it| !it.is_awaited.load(Ordering::Relaxed));
            let _ = self.queue.remove(unawaited.unwrap_or(0)).outcome.set(Err(Unanswered::NotYet));
        }
        let job = Arc::new(Job {
            slot,
            own_folders: own_folders.to_vec(),
            outcome: OnceLock::new(),
            is_awaited: is_awaited.into(),
        });
        self.queue.push(job.clone());
        job
    }

    /// The worker that a second process would gain nothing on: it would do the same slow thing.
    fn worker_in_the_way(&self, query: &Query) -> Option<&Worker> {
        self.workers.iter().find(|worker| {
            let package = worker.job.as_ref().map(|job| job.slot.query.package());
            worker.is_starting || package == Some(query.package())
        })
    }

    /// Whether another worker has the job's package imported, and is free or worth waiting for.
    fn is_for_another(&self, job: &Job, id: u64) -> bool {
        let mut holders = self.workers.iter().filter(|worker| worker.has_package_of(job));
        let is_awaited = job.is_awaited.load(Ordering::Relaxed);
        holders.clone().all(|holder| holder.id != id)
            && holders.any(|holder| holder.job.is_none() || !is_awaited)
    }

    fn take_job(&mut self, id: u64) -> Option<Arc<Job>> {
        let is_free = |job: &Arc<Job>| {
            self.worker_in_the_way(&job.slot.query).is_none() && !self.is_for_another(job, id)
        };
        let free = self.queue.iter().enumerate().filter(|(_, job)| is_free(job));
        // An import takes as long as hundreds of questions about what is imported already.
        let worker = self.workers.iter().find(|worker| worker.id == id)?;
        let (position, _) = free.min_by_key(|(_, job)| {
            (!job.is_awaited.load(Ordering::Relaxed), !worker.has_package_of(job))
        })?;
        let job = self.queue.remove(position);
        self.update(id, |worker| {
            worker.job = Some(job.clone());
            worker.since = Instant::now();
        });
        Some(job)
    }

    /// Of several idle workers, the one stays whose imports would take longest to repeat.
    fn is_spare(&self, id: u64) -> bool {
        let idle = self.workers.iter().filter(|worker| worker.job.is_none());
        (idle.max_by_key(|worker| worker.worked)).is_some_and(|best| best.id != id)
    }

    /// Lays a process's death on the whole package once that has happened too often.
    fn blame(&mut self, mut failure: Failure, query: &Query) -> Failure {
        if failure.module.is_none() {
            let package = query.package();
            self.crashes.push(package.to_owned());
            let count = self.crashes.iter().filter(|name| *name == package).count();
            failure.module = (count >= MAX_CRASHES).then(|| package.to_owned());
        }
        failure
    }

    fn update(&mut self, id: u64, change: impl FnOnce(&mut Worker)) {
        if let Some(worker) = self.workers.iter_mut().find(|worker| worker.id == id) {
            change(worker);
        }
    }
}
