//! Tells the versions of a file apart without reading it.

use std::fs::Metadata;
use std::path::Path;
use std::time::{Duration, SystemTime};

use super::OpenFiles;

/// File times can be as coarse as this, and an installer may still be at work.
const SETTLING_TIME: Duration = Duration::from_secs(2);

/// Changes when a file is edited, written or replaced, or when a folder gains or loses an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stamp {
    Open {
        revision: u64,
    },
    Saved {
        modified: Option<SystemTime>,
        length: u64,
        /// Reveals a replacement of the same length and time, as `rsync -t` and Nix make them.
        identity: (u64, i64),
    },
    BuiltIn,
    Missing,
}

impl Stamp {
    /// Of the editor's buffer if there is one, or else of the file.
    pub fn of(path: &Path, open_files: &dyn OpenFiles) -> Self {
        match open_files.get(path) {
            Some(document) => Self::Open { revision: document.revision },
            None => Self::on_disk(path),
        }
    }

    pub fn on_disk(path: &Path) -> Self {
        path.metadata().map_or(Self::Missing, |metadata| Self::Saved {
            modified: metadata.modified().ok(),
            length: metadata.len(),
            identity: identity(&metadata),
        })
    }

    /// Whether the last change is so long ago that the next one is sure to give another stamp.
    pub fn is_settled(&self) -> bool {
        let Self::Saved { modified: Some(modified), .. } = self else {
            return true;
        };
        modified.elapsed().unwrap_or_else(|future| future.duration()) > SETTLING_TIME
    }
}

/// The inode and the time of its last change, which no program can set.
#[cfg(unix)]
fn identity(metadata: &Metadata) -> (u64, i64) {
    use std::os::unix::fs::MetadataExt;
    let changed = metadata.ctime().wrapping_mul(1_000_000_000).wrapping_add(metadata.ctime_nsec());
    (metadata.ino(), changed)
}

/// The time at which the file was created.
#[cfg(not(unix))]
fn identity(metadata: &Metadata) -> (u64, i64) {
    let created = metadata.created().ok();
    let age = created.and_then(|time| time.duration_since(SystemTime::UNIX_EPOCH).ok());
    age.map_or((0, 0), |age| (age.as_secs(), age.subsec_nanos().into()))
}
