//! Runs downloads on a few threads, which exist only while there is work.

use std::collections::{HashSet, VecDeque};
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::Arc;

use parking_lot::Mutex;

const MAX_THREADS: usize = 3;

#[derive(Clone, Default)]
pub struct Workers(Arc<Mutex<Queue>>);

#[derive(Default)]
struct Queue {
    waiting: VecDeque<(PathBuf, Box<dyn FnOnce() + Send>)>,
    /// The cache entries whose jobs wait or run.
    busy: HashSet<PathBuf>,
    threads: usize,
    is_closed: bool,
}

impl Workers {
    /// Drops the job if there already is one for this cache entry.
    pub fn start(&self, entry: PathBuf, job: impl FnOnce() + Send + 'static) {
        let mut queue = self.0.lock();
        if queue.is_closed || !queue.busy.insert(entry.clone()) {
            return;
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

    fn work(&self) {
        let mut queue = self.0.lock();
        while let Some((entry, job)) = queue.waiting.pop_front() {
            drop(queue);
            // The panic hook has logged it; other downloads go on.
            let _ = panic::catch_unwind(AssertUnwindSafe(job));
            release_memory();
            queue = self.0.lock();
            queue.busy.remove(&entry);
        }
        queue.threads -= 1;
    }
}

/// Parsing a large page takes many small allocations, which glibc would keep for ever.
pub fn release_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: `malloc_trim` has no preconditions and may be called from any thread.
    unsafe {
        libc::malloc_trim(0);
    }
}
