//! The threads that languages run on.

use std::io;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use tokio::runtime::{Builder, Runtime};

use crate::language::Cancellation;

/// Room for the deepest input that the languages' limits let through. Unused pages cost nothing.
const STACK_BYTES: usize = 32 << 20;

/// A worker starts only when all others are busy, so that a slow hover holds up no quick one.
const MAX_WORKERS: usize = 64;

const IDLE_WORKER_LIFE: Duration = Duration::from_secs(300);

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("hoverdoc failed on this request; its log has the cause")]
pub struct Panicked;

/// A runtime of one thread, whose blocking pool is the workers.
pub fn runtime() -> io::Result<Runtime> {
    Builder::new_current_thread()
        .enable_time()
        .thread_name("worker")
        .thread_stack_size(STACK_BYTES)
        .max_blocking_threads(MAX_WORKERS)
        .thread_keep_alive(IDLE_WORKER_LIFE)
        .build()
}

/// Starts a thread on which it is safe to call a language, or to drop what one returned.
pub fn spawn<T: Send + 'static>(
    name: &str,
    work: impl FnOnce() -> T + Send + 'static,
) -> io::Result<JoinHandle<T>> {
    let builder = thread::Builder::new().name(name.to_owned());
    builder.stack_size(STACK_BYTES).spawn(work)
}

/// Runs `work` on a worker, and sets `cancelled` if the future is dropped before the end.
pub async fn run<T: Send + 'static>(
    cancelled: Cancellation,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Panicked> {
    let mut guard = CancelOnDrop(Some(cancelled));
    let result = tokio::task::spawn_blocking(work).await;
    guard.0 = None;
    result.map_err(|_| Panicked)
}

struct CancelOnDrop(Option<Cancellation>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        if let Some(cancelled) = &self.0 {
            cancelled.cancel();
        }
    }
}
