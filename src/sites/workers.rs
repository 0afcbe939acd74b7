//! Runs downloads on a few threads, which exist only while there is work.

use std::collections::VecDeque;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

const MAX_THREADS: usize = 3;
/// How often a wait looks up, to see whether it is over or still wanted.
const GLANCE: Duration = Duration::from_millis(50);

#[derive(Clone, Default)]
pub struct Workers(Arc<Mutex<Queue>>);

#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Inventory,
    Page,
}

#[derive(Default)]
struct Queue {
    /// The last that was asked for is last.
    waiting: VecDeque<(PathBuf, Box<dyn FnOnce() + Send>)>,
    /// The cache entries whose jobs wait or run.
    busy: FxHashMap<PathBuf, Content>,
    inventories_done: usize,
    threads: usize,
    is_closed: bool,
}

impl Workers {
    /// Drops the job if there already is one for this cache entry.
    pub fn start(&self, entry: PathBuf, content: Content, job: impl FnOnce() + Send + 'static) {
        let mut queue = self.0.lock();
        if queue.is_closed {
            return;
        }
        if queue.busy.insert(entry.clone(), content).is_some() {
            let place = queue.waiting.iter().position(|(own, _)| *own == entry);
            let asked_again = place.and_then(|place| queue.waiting.remove(place));
            return queue.waiting.extend(asked_again);
        }
        queue.waiting.push_back((entry, Box::new(job)));
        if queue.threads < MAX_THREADS {
            let workers = self.clone();
            let thread = std::thread::Builder::new().name("download".to_owned());
            queue.threads += usize::from(thread.spawn(move || workers.work()).is_ok());
        }
    }

    /// Drops all later jobs.
    pub fn close(&self) {
        self.0.lock().is_closed = true;
    }

    pub fn inventories_done(&self) -> usize {
        self.0.lock().inventories_done
    }

    pub fn wait_for_inventories(&self, is_wanted: &dyn Fn() -> bool) {
        while self.0.lock().busy.values().any(|it| *it == Content::Inventory) && is_wanted() {
            std::thread::sleep(GLANCE);
        }
    }

    fn work(&self) {
        let mut queue = self.0.lock();
        while let Some((entry, job)) = queue.take_next() {
            drop(queue);
            // The panic hook has logged it; other downloads go on.
            let _ = panic::catch_unwind(AssertUnwindSafe(job));
            crate::heap::trim();
            queue = self.0.lock();
            let content = queue.busy.remove(&entry);
            queue.inventories_done += usize::from(content == Some(Content::Inventory));
        }
        queue.threads -= 1;
    }
}

impl Queue {
    /// Inventories come first, and then the page that was last asked for. So a hover's page
    /// overtakes those that were queued when its file was opened.
    fn take_next(&mut self) -> Option<(PathBuf, Box<dyn FnOnce() + Send>)> {
        let is_inventory = |entry| self.busy.get(entry) == Some(&Content::Inventory);
        match self.waiting.iter().position(|(entry, _)| is_inventory(entry)) {
            Some(place) => self.waiting.remove(place),
            None => self.waiting.pop_back(),
        }
    }
}
