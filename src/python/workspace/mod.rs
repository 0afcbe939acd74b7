//! Which of the user's files mention a name: the way to a function's callers and a class's
//! subclasses, without parsing the whole project.

mod filter;
mod index;
mod snapshot;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use rustc_hash::FxHashSet;

use crate::files::OpenFiles;
use crate::language::Request;
use filter::NameHash;
use index::Index;
use snapshot::Snapshot;

/// More than are ever read, since some of them only seem to mention the name.
const MAX_CANDIDATES: usize = 64;

/// How long into a request a large workspace is waited for, in an editor and in a command.
const PATIENCE: Duration = Duration::from_millis(35);
const PATIENCE_OF_A_COMMAND: Duration = Duration::from_secs(10);

/// Shared by all requests.
#[derive(Default)]
pub struct Workspace {
    /// One for each workspace folder.
    indexes: Mutex<Vec<Arc<Index>>>,
    /// The files whose buffers may differ from the disk, and those reported as changed.
    touched: Mutex<FxHashSet<PathBuf>>,
    is_patient: AtomicBool,
}

/// The workspace as one request sees it.
pub struct View {
    folders: Vec<(Arc<Index>, Option<Arc<Snapshot>>)>,
    open: Vec<PathBuf>,
}

/// Tells whether any file may have started or stopped mentioning a name on disk.
#[derive(Clone)]
pub struct Revision(Vec<(Arc<Index>, Weak<Snapshot>)>);

impl Workspace {
    /// Notes that a file was opened, edited, closed, created or deleted.
    pub fn file_changed(&self, path: &Path) {
        if path.extension().is_some_and(|extension| extension == "py") {
            self.touched.lock().insert(path.to_owned());
        }
    }

    /// Makes requests wait for a large workspace, where no later one could use it.
    pub fn be_patient(&self) {
        self.is_patient.store(true, Ordering::Relaxed);
    }

    /// Starts reading the workspace in the background.
    pub fn prepare(&self, request: &Request) {
        self.indexes(&request.workspace).iter().for_each(Index::prepare);
    }

    /// May wait a little, counted from when the request `began`.
    pub fn view(&self, folders: &[PathBuf], open_files: &dyn OpenFiles, began: Instant) -> View {
        let indexes = self.indexes(folders);
        let mut touched = self.touched.lock();
        let count = touched.len();
        touched.retain(|path| open_files.get(path).is_some());
        let open: Vec<_> = touched.iter().cloned().collect();
        drop(touched);
        for index in &indexes {
            if open.len() < count {
                index.suspect_change();
            }
            index.refresh(began);
        }
        let is_patient = self.is_patient.load(Ordering::Relaxed);
        let patience = if is_patient { PATIENCE_OF_A_COMMAND } else { PATIENCE };
        let folders =
            indexes.into_iter().map(|index| (index.clone(), index.snapshot(began, patience)));
        View { folders: folders.collect(), open }
    }

    /// The indexes of these folders. Those of any others are dropped.
    fn indexes(&self, folders: &[PathBuf]) -> Vec<Arc<Index>> {
        let mut indexes = self.indexes.lock();
        let index = |folder: &PathBuf| {
            let known = indexes.iter().find(|index| index.root() == folder).cloned();
            known.unwrap_or_else(|| Arc::new(Index::new(folder)))
        };
        *indexes = folders.iter().map(index).collect();
        indexes.clone()
    }
}

impl View {
    /// The files that may mention `name`, those closest to `near` first.
    pub fn candidates(&self, name: &str, near: Option<&Path>) -> Vec<PathBuf> {
        let hash = NameHash::of(name.as_bytes());
        let mut paths = Vec::new();
        for snapshot in self.folders.iter().filter_map(|(_, snapshot)| snapshot.as_ref()) {
            paths.extend(snapshot.candidates(hash));
            paths.extend(self.open.iter().filter(|path| snapshot.has(path)).cloned());
        }
        let near = near.map_or(&[][..], |near| near.as_os_str().as_encoded_bytes());
        let rank = |path: &PathBuf| {
            let shared = path.as_os_str().as_encoded_bytes().iter().zip(near);
            let shared = shared.take_while(|(own, other)| own == other);
            Reverse(shared.filter(|(byte, _)| std::path::is_separator(char::from(**byte))).count())
        };
        let mut ranked: Vec<_> =
            paths.into_iter().map(|path| (rank(&path), path.into_os_string())).collect();
        ranked.sort_unstable();
        ranked.dedup();
        let limit = MAX_CANDIDATES + self.open.len();
        ranked.into_iter().take(limit).map(|(_, path)| path.into()).collect()
    }

    pub fn revision(&self) -> Revision {
        let seen = |(index, snapshot): &(Arc<Index>, Option<Arc<Snapshot>>)| {
            (index.clone(), snapshot.as_ref().map_or_else(Weak::new, Arc::downgrade))
        };
        Revision(self.folders.iter().map(seen).collect())
    }
}

impl Revision {
    /// False too if a folder had not been read yet.
    pub fn is_current(&self) -> bool {
        let began = Instant::now();
        self.0.iter().all(|(index, seen)| {
            seen.strong_count() > 0
                && index
                    .snapshot(began, PATIENCE)
                    .is_some_and(|now| Arc::as_ptr(&now) == seen.as_ptr())
        })
    }
}
