//! What a result was drawn from. It is stale as soon as any of that changes.

use std::ffi::OsStr;
use std::path::Path;
use std::sync::Arc;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::{OpenFiles, Stamp};

/// Something that is no file, such as "nothing new was downloaded". True while it holds.
type Condition = Arc<dyn Fn() -> bool + Send + Sync>;

type Stamps = FxHashMap<Arc<OsStr>, Stamp>;

/// The revisions of the settings and of the environment under which a result was made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Revisions {
    pub settings: u64,
    pub environment: u64,
}

#[derive(Clone, Default)]
pub struct Dependencies {
    /// Files and folders, as they were when first looked at.
    stamps: Stamps,
    conditions: Vec<Condition>,
    is_provisional: bool,
}

/// Collects the dependencies of one result while it is worked out.
pub struct Recorder {
    view: Arc<View>,
    recorded: Mutex<Dependencies>,
}

/// The files as one request sees them. Each is looked at once.
struct View {
    open_files: Arc<dyn OpenFiles>,
    revisions: Revisions,
    stamps: Mutex<Stamps>,
}

impl Dependencies {
    pub fn is_provisional(&self) -> bool {
        self.is_provisional
    }

    fn hold(&self, stamp_now: impl Fn(&Path) -> Stamp) -> bool {
        !self.is_provisional
            && self.stamps.iter().all(|(path, stamp)| stamp_now(Path::new(path)) == *stamp)
            && self.conditions.iter().all(|holds| holds())
    }
}

impl View {
    fn stamp(&self, path: &Path) -> (Arc<OsStr>, Stamp) {
        if let Some((path, stamp)) = self.stamps.lock().get_key_value(path.as_os_str()) {
            return (path.clone(), *stamp);
        }
        let (key, stamp) = (Arc::from(path.as_os_str()), Stamp::of(path, &*self.open_files));
        self.stamps.lock().insert(Arc::clone(&key), stamp);
        (key, stamp)
    }
}

impl Recorder {
    pub fn new(open_files: Arc<dyn OpenFiles>, revisions: Revisions) -> Self {
        let view = Arc::new(View { open_files, revisions, stamps: Mutex::default() });
        Self { view, recorded: Mutex::default() }
    }

    /// An empty recorder for a part of the same request, whose result is to be cached by itself.
    pub fn for_part(&self) -> Self {
        Self { view: self.view.clone(), recorded: Mutex::default() }
    }

    pub fn open_files(&self) -> &dyn OpenFiles {
        &*self.view.open_files
    }

    pub fn revisions(&self) -> Revisions {
        self.view.revisions
    }

    /// Makes the result depend on a file, or on a folder's list of entries, and gives its stamp.
    /// Call this before reading it, so that a change in between is noticed.
    pub fn watch(&self, path: &Path) -> Stamp {
        if let Some(known) = self.recorded.lock().stamps.get(path.as_os_str()) {
            return *known;
        }
        let (path, stamp) = self.view.stamp(path);
        self.recorded.lock().stamps.insert(path, stamp);
        stamp
    }

    /// Makes the result depend on something that is no file. `holds` must be quick.
    pub fn require(&self, holds: impl Fn() -> bool + Send + Sync + 'static) {
        self.recorded.lock().conditions.push(Arc::new(holds));
    }

    /// Keeps the result from being reused, because asking again may give a better one.
    pub fn mark_provisional(&self) {
        self.recorded.lock().is_provisional = true;
    }

    /// Whether an earlier result is still right. If it is, its dependencies become this one's too.
    pub fn reuse(&self, earlier: &Dependencies) -> bool {
        let holds = earlier.hold(|path| self.view.stamp(path).1);
        if holds {
            self.include(earlier);
        }
        holds
    }

    /// Makes the result depend on all that a part of it depends on.
    pub fn include(&self, part: &Dependencies) {
        let mut recorded = self.recorded.lock();
        for (path, stamp) in &part.stamps {
            if !recorded.stamps.contains_key(path) {
                recorded.stamps.insert(path.clone(), *stamp);
            }
        }
        for condition in &part.conditions {
            if !recorded.conditions.iter().any(|known| Arc::ptr_eq(known, condition)) {
                recorded.conditions.push(condition.clone());
            }
        }
        recorded.is_provisional |= part.is_provisional;
    }

    pub fn dependencies(&self) -> Dependencies {
        self.recorded.lock().clone()
    }

    /// Whether all that was recorded is unchanged now.
    pub fn is_current(&self) -> bool {
        self.recorded.lock().hold(|path| Stamp::of(path, self.open_files()))
    }
}
