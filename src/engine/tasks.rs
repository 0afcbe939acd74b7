//! Futures that go on in the worker that they waited for.
//!
//! A tokio task would go on in the runtime's thread, which first has to wake and wait for a core.

use std::cell::RefCell;
use std::sync::Arc;
use std::task::{Context, Wake, Waker};

use futures_util::future::BoxFuture;
use parking_lot::Mutex;
use tokio::runtime::Handle;

thread_local! {
    /// Some while this thread offers to run the tasks that it wakes.
    static WOKEN: RefCell<Option<Vec<Arc<Task>>>> = const { RefCell::new(None) };
}

struct Task {
    /// None once it has ended.
    future: Mutex<Option<BoxFuture<'static, ()>>>,
    runtime: Handle,
}

/// Runs `future` here up to its first wait. It must neither block nor panic. After a wait for
/// anything but a worker, it goes on in the runtime's thread.
pub fn start(runtime: Handle, future: impl Future<Output = ()> + Send + 'static) {
    Arc::new(Task { future: Mutex::new(Some(Box::pin(future))), runtime }).poll();
}

/// Calls `wake`, and then runs here the tasks that it woke, and those that they wake.
pub(super) fn run_woken_by(wake: impl FnOnce()) {
    // Not within the wake itself, whose caller may hold a lock that the task needs.
    WOKEN.set(Some(Vec::new()));
    wake();
    while let Some(task) = WOKEN.with_borrow_mut(|woken| woken.as_mut()?.pop()) {
        task.poll();
    }
    WOKEN.set(None);
}

impl Task {
    fn poll(self: Arc<Self>) {
        let waker = Waker::from(self.clone());
        let mut context = Context::from_waker(&waker);
        self.future.lock().take_if(|future| future.as_mut().poll(&mut context).is_ready());
    }
}

impl Wake for Task {
    fn wake(self: Arc<Self>) {
        WOKEN.with_borrow_mut(|woken| match woken {
            Some(woken) => woken.push(self),
            None => drop(self.runtime.clone().spawn(async move { self.poll() })),
        });
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;
    use std::thread;
    use std::time::Duration;

    use tokio::sync::oneshot;

    use super::*;
    use crate::engine::workers;
    use crate::language::Cancellation;

    #[test]
    fn a_task_goes_on_in_its_worker_while_the_runtime_stands_still() {
        let runtime = workers::runtime().unwrap();
        let _context = runtime.enter();
        let (go, may_go) = mpsc::channel();
        let (report, reported) = mpsc::channel();
        start(runtime.handle().clone(), async move {
            let work = move || may_go.recv().map(|()| thread::current().id()).unwrap();
            let worker = workers::run(Cancellation::default(), work).await;
            report.send((worker, thread::current().id())).unwrap();
        });
        go.send(()).unwrap();
        let (worker, after) = reported.recv_timeout(Duration::from_secs(60)).unwrap();
        assert_eq!(worker, Ok(after));
    }

    #[test]
    fn another_wake_goes_through_the_runtime() {
        let runtime = workers::runtime().unwrap();
        let (go, may_go) = oneshot::channel();
        let (report, mut reported) = oneshot::channel();
        start(runtime.handle().clone(), async move { report.send(may_go.await).unwrap() });
        go.send(7).unwrap();
        assert!(reported.try_recv().is_err());
        assert_eq!(runtime.block_on(reported), Ok(Ok(7)));
    }
}
