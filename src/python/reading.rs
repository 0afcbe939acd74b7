//! What is read for one answer, its links included: how much, and whether it has changed since.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use parking_lot::Mutex;

use crate::language::OpenFiles;

/// Nobody is working on a library's file that has been unchanged for so long.
const TIME_TO_REST: Duration = Duration::from_secs(60);

pub struct Reading {
    /// A file that was seen to be unchanged after this is not looked at again.
    pub began: Instant,
    allowance: Mutex<Option<Allowance>>,
    /// The files behind the answer, and the user's folders in which a module was looked for.
    watched: Mutex<Vec<Seen>>,
}

/// A file or a folder as it was.
#[derive(Clone, Debug)]
pub struct Seen {
    pub path: PathBuf,
    stamp: Stamp,
    is_at_rest: bool,
}

/// Which version of a file was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stamp {
    Open { revision: u64 },
    Saved { modified: Option<SystemTime>, length: u64 },
    BuiltIn,
    Missing,
}

/// A file counts even if it is scanned already, so that the look-ahead does not change an answer.
struct Allowance {
    bytes_left: u64,
    paid_for: Vec<PathBuf>,
}

impl Reading {
    pub fn begin() -> Self {
        Self { began: Instant::now(), allowance: Mutex::default(), watched: Mutex::default() }
    }

    /// Call this before the folder is searched.
    pub fn watch_folder(&self, folder: &Path) {
        let mut watched = self.watched.lock();
        if !watched.iter().any(|known| known.is(folder)) {
            watched.push(Seen::new(folder, Stamp::on_disk(folder), false));
        }
    }

    pub fn watch_files(&self, files: &[Seen]) {
        add_new(&mut self.watched.lock(), files);
    }

    pub fn finds_no_change(&self, open_files: &dyn OpenFiles) -> bool {
        self.watched.lock().iter().all(|seen| seen.is_unchanged(open_files))
    }

    /// Passes over the libraries' files that were at rest, which are most of the cost.
    pub fn finds_no_likely_change(&self, open_files: &dyn OpenFiles) -> bool {
        self.watched.lock().iter().all(|seen| seen.is_at_rest || seen.is_unchanged(open_files))
    }

    /// From now on, at most `bytes` are read besides the files that were `read` so far.
    pub fn limit(&self, bytes: u64, read: Vec<PathBuf>) {
        *self.allowance.lock() = Some(Allowance { bytes_left: bytes, paid_for: read });
    }

    /// None if the file is beyond the allowance.
    pub fn pay_for(&self, path: &Path, stamp: Stamp) -> Option<()> {
        if let (Some(allowance), Stamp::Saved { length, .. }) = (&mut *self.allowance.lock(), stamp)
            && !allowance.paid_for.iter().any(|paid| paid.as_os_str() == path.as_os_str())
        {
            allowance.bytes_left = allowance.bytes_left.checked_sub(length)?;
            allowance.paid_for.push(path.to_owned());
        }
        Some(())
    }
}

impl Seen {
    pub fn new(path: &Path, stamp: Stamp, is_library: bool) -> Self {
        let is_old = |modified: SystemTime| modified.elapsed().is_ok_and(|age| age > TIME_TO_REST);
        let is_at_rest = is_library
            && matches!(stamp, Stamp::Saved { modified: Some(time), .. } if is_old(time));
        Self { path: path.to_owned(), stamp, is_at_rest }
    }

    pub fn is_unchanged(&self, open_files: &dyn OpenFiles) -> bool {
        Stamp::of(&self.path, open_files) == self.stamp
    }

    fn is(&self, path: &Path) -> bool {
        self.path.as_os_str() == path.as_os_str()
    }
}

/// Another version of a known file is new too, so that the change is noticed.
pub fn add_new(known: &mut Vec<Seen>, files: &[Seen]) {
    for file in files {
        if !known.iter().any(|seen| seen.stamp == file.stamp && seen.is(&file.path)) {
            known.push(file.clone());
        }
    }
}

impl Stamp {
    pub fn of(path: &Path, open_files: &dyn OpenFiles) -> Self {
        match open_files.get(path) {
            Some(document) => Self::Open { revision: document.revision },
            None => Self::on_disk(path),
        }
    }

    pub(super) fn on_disk(path: &Path) -> Self {
        path.metadata().map_or(Self::Missing, |file| Self::Saved {
            modified: file.modified().ok(),
            length: file.len(),
        })
    }
}
