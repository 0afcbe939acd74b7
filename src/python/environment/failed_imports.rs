//! Remembers which names the user's folders lack, so that importing a library costs no probing.

use std::ffi::OsString;
use std::path::Path;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::files::Stamp;

/// About one hover: its dozens of lookups share one look at each folder.
const TRUSTED_FOR: Duration = Duration::from_millis(1);
const MAX_FOLDERS: usize = 256;
const MAX_NAMES: usize = 1024;

#[derive(Default)]
pub struct FailedImports(Mutex<State>);

#[derive(Default)]
struct State {
    request: u64,
    folders: FxHashMap<OsString, Folder>,
}

struct Folder {
    stamp: Stamp,
    checked_at: Instant,
    checked_in_request: u64,
    lacks: FxHashSet<String>,
}

impl FailedImports {
    /// Makes the next question about each folder look at the disk.
    pub fn start_request(&self) {
        self.0.lock().request += 1;
    }

    /// Whether the folder has an entry that could be the module `name`.
    pub fn may_hold(&self, path: &Path, name: &str) -> bool {
        let (request, is_lacking) = {
            let state = self.0.lock();
            let folder = state.folders.get(path.as_os_str());
            let folder = folder.filter(|folder| folder.lacks.contains(name));
            if folder.is_some_and(|folder| {
                folder.checked_in_request == state.request
                    && folder.checked_at.elapsed() < TRUSTED_FOR
            }) {
                return false;
            }
            (state.request, folder.map(|folder| folder.stamp))
        };
        let stamp = Stamp::on_disk(path);
        let exists = |suffix: &&str| path.join(format!("{name}{suffix}")).exists();
        if is_lacking != Some(stamp) && ["", ".py", ".pyi", "-stubs"].iter().any(exists) {
            return true;
        }
        if stamp.is_settled() {
            self.note_lacking(path, name, stamp, request);
        }
        false
    }

    fn note_lacking(&self, path: &Path, name: &str, stamp: Stamp, request: u64) {
        let folders = &mut self.0.lock().folders;
        if folders.len() > MAX_FOLDERS {
            folders.clear();
        }
        let known = folders.remove(path.as_os_str());
        let known = known.filter(|folder| folder.stamp == stamp && folder.lacks.len() < MAX_NAMES);
        let mut lacks = known.map(|folder| folder.lacks).unwrap_or_default();
        lacks.insert(name.to_owned());
        let folder =
            Folder { stamp, checked_at: Instant::now(), checked_in_request: request, lacks };
        folders.insert(path.into(), folder);
    }
}
