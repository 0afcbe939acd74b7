//! Keeps the snapshot of one workspace folder current, in the background.
//!
//! Many editors do not report changes on disk. So the snapshot is compared with the disk when it
//! is used, and an idle server does nothing.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex};

use super::snapshot::Snapshot;

/// The pause between two checks, for each file. It keeps them under a twentieth of one core.
const PAUSE_PER_FILE: Duration = Duration::from_micros(60);
/// A small folder is waited for, so that its answers do not depend on timing, unless the disk hangs.
const PATIENCE_IF_SMALL: Duration = Duration::from_secs(2);

pub struct Index {
    root: PathBuf,
    state: Mutex<State>,
    progress: Condvar,
}

#[derive(Default)]
struct State {
    snapshot: Option<Arc<Snapshot>>,
    /// When the snapshot was last found to be current. None once a change has been reported.
    checked: Option<Instant>,
    work: Option<Work>,
}

/// What the background thread is doing.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Work {
    Quick,
    Long,
}

impl Index {
    pub fn new(root: &Path) -> Self {
        Self { root: root.to_owned(), state: Mutex::default(), progress: Condvar::new() }
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// The next use checks the disk, however recent the last check was.
    pub fn suspect_change(&self) {
        self.state.lock().checked = None;
    }

    /// The newest snapshot, for a request that `began` then. The first snapshot of a large folder
    /// is waited for only until `patience` has passed since then.
    pub fn snapshot(self: &Arc<Self>, began: Instant, patience: Duration) -> Option<Arc<Snapshot>> {
        self.refresh(began);
        let mut state = self.state.lock();
        loop {
            let patience = match state.work {
                Some(Work::Quick) => PATIENCE_IF_SMALL,
                Some(Work::Long) if state.snapshot.is_none() => patience,
                _ => break,
            };
            if self.progress.wait_until(&mut state, began + patience).timed_out() {
                break;
            }
        }
        state.snapshot.clone()
    }

    /// Starts the work that a request would not wait for. A small folder is checked when it is used.
    pub fn prepare(self: &Arc<Self>) {
        let is_small = self.state.lock().snapshot.as_ref().is_some_and(|it| it.is_quick_to_check());
        if !is_small {
            self.refresh(Instant::now());
        }
    }

    /// Starts on a new snapshot if one may be needed, and does not wait for it.
    pub fn refresh(self: &Arc<Self>, began: Instant) {
        let mut state = self.state.lock();
        let earlier = state.snapshot.clone();
        let pause = PAUSE_PER_FILE * earlier.as_ref().map_or(0, |it| it.size() as u32);
        if state.work.is_some() || state.checked.is_some_and(|checked| checked + pause > began) {
            return;
        }
        state.checked = Some(Instant::now());
        let is_large = earlier.as_ref().is_some_and(|it| !it.is_quick_to_check());
        if !is_large && earlier.as_ref().is_some_and(|it| it.is_current()) {
            return;
        }
        let index = self.clone();
        let thread = std::thread::Builder::new().name("workspace".to_owned());
        match thread.spawn(move || index.update(earlier)) {
            Ok(_) => state.work = Some(if is_large { Work::Long } else { Work::Quick }),
            Err(error) => tracing::warn!("cannot search {}: {error}", self.root.display()),
        }
    }

    fn update(&self, earlier: Option<Arc<Snapshot>>) {
        let announce = |change: &dyn Fn(&mut State)| {
            change(&mut self.state.lock());
            self.progress.notify_all();
        };
        let snapshot = earlier.clone().filter(|it| it.is_current()).unwrap_or_else(|| {
            let will_take_long = || announce(&|state| state.work = Some(Work::Long));
            Arc::new(Snapshot::take(&self.root, &earlier.unwrap_or_default(), will_take_long))
        });
        announce(&|state| (state.snapshot, state.work) = (Some(snapshot.clone()), None));
    }
}
