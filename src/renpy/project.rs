//! The index of one game: which file declares which names.
//!
//! It holds names and no places. Those are read from the file when needed, so none is stale.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use lru::LruCache;
use parking_lot::{Condvar, Mutex, RwLock};
use rustc_hash::FxHashSet;

use super::files::{self, Found};
use super::script::{Form, Script};
use crate::document::Document;
use crate::files::{OpenFiles, Stamp};

/// How soon a question sets off another walk, for the editors that report no changes on disk.
pub const WALK_INTERVAL: Duration = Duration::from_secs(2);

/// Up to these sizes a first walk takes less time than anyone notices.
const QUICK_BYTES: u64 = 2 << 20;
const QUICK_ENTRIES: usize = 10_000;
const PATIENCE: Duration = Duration::from_secs(20);
const KEPT_SCRIPTS: NonZeroUsize = NonZeroUsize::new(24).unwrap();

pub struct Project {
    root: PathBuf,
    /// What media files define is listed under the root.
    outlines: RwLock<BTreeMap<Arc<Path>, Outline>>,
    /// Held from reading a file to storing its outline, so that the newer one wins.
    updating: Mutex<()>,
    changed: Mutex<FxHashSet<PathBuf>>,
    walk: Mutex<Walk>,
    walk_moved: Condvar,
    generation: AtomicU64,
    scripts: Mutex<LruCache<PathBuf, (Stamp, Arc<Script>)>>,
}

#[derive(Clone, PartialEq, Eq)]
pub struct Entry {
    pub name: Box<str>,
    pub form: Form,
    pub path: Arc<Path>,
}

struct Outline {
    stamp: Stamp,
    /// Sorted.
    entries: Vec<Entry>,
}

#[derive(Default)]
struct Walk {
    is_running: bool,
    is_long: bool,
    ended: Option<Instant>,
}

impl Project {
    pub fn new(root: PathBuf) -> Self {
        Self {
            root,
            outlines: RwLock::default(),
            updating: Mutex::default(),
            changed: Mutex::default(),
            walk: Mutex::default(),
            walk_moved: Condvar::new(),
            generation: AtomicU64::new(0),
            scripts: Mutex::new(LruCache::new(KEPT_SCRIPTS)),
        }
    }

    /// Differs whenever an answer may.
    pub fn generation(&self) -> u64 {
        self.generation.load(Ordering::Acquire)
    }

    pub fn note_change(&self, path: &Path) {
        if path.starts_with(&self.root) && !self.root.as_os_str().is_empty() {
            self.changed.lock().insert(path.to_owned());
            self.generation.fetch_add(1, Ordering::Release);
        }
    }

    /// Reads the files that are known to have changed, and starts a walk if one is due. The file
    /// `own`, which the caller reads for itself, is left for later.
    pub fn catch_up(self: &Arc<Self>, own: &Path, open_files: &Arc<dyn OpenFiles>) {
        let changed: Vec<_> =
            self.changed.lock().iter().filter(|path| *path != own).cloned().collect();
        for path in changed {
            self.changed.lock().remove(&path);
            self.update(&path, &**open_files);
        }
        let mut walk = self.walk.lock();
        if !walk.is_running && walk.ended.is_none_or(|ended| ended.elapsed() >= WALK_INTERVAL) {
            let (project, open_files) = (self.clone(), open_files.clone());
            let thread = std::thread::Builder::new().name("index".to_owned());
            walk.is_running = thread.spawn(move || project.walk(&*open_files)).is_ok();
        }
        let is_quick_first =
            |walk: &mut Walk| walk.is_running && !walk.is_long && walk.ended.is_none();
        self.walk_moved.wait_while_for(&mut walk, is_quick_first, PATIENCE);
    }

    pub fn await_walk(&self) {
        self.walk_moved.wait_while_for(&mut self.walk.lock(), |walk| walk.is_running, PATIENCE);
    }

    /// Visits the entries whose names begin with `prefix`, for as long as `visit` wants more of
    /// the same file. An exact match comes first.
    pub fn visit(&self, prefix: &str, mut visit: impl FnMut(&Entry) -> bool) {
        for Outline { entries, .. } in self.outlines.read().values() {
            let start = entries.partition_point(|entry| *entry.name < *prefix);
            let _ = (entries.iter().skip(start))
                .all(|entry| entry.name.starts_with(prefix) && visit(entry));
        }
    }

    /// A script as it is now: the editor's buffer, or else the file.
    pub fn script(&self, path: &Path, open_files: &dyn OpenFiles) -> Arc<Script> {
        self.kept(path, Stamp::of(path, open_files), || text_of(path, open_files))
    }

    pub fn document(&self, path: &Path, document: &Document) -> Arc<Script> {
        let revision = document.revision;
        self.kept(path, Stamp::Open { revision }, || document.text.clone())
    }

    pub fn report(&self) -> String {
        let outlines = self.outlines.read();
        let names: usize = outlines.values().map(|outline| outline.entries.len()).sum();
        let scripts = outlines.len().saturating_sub(1);
        format!("{} ({scripts} scripts, {names} names)", self.root.display())
    }

    fn kept(&self, path: &Path, stamp: Stamp, text: impl FnOnce() -> Arc<String>) -> Arc<Script> {
        if let Some((_, script)) = self.scripts.lock().get(path).filter(|(own, _)| *own == stamp) {
            return script.clone();
        }
        let script = Arc::new(Script::read(path, text()));
        self.scripts.lock().put(path.to_owned(), (stamp, script.clone()));
        script
    }

    fn walk(&self, open_files: &dyn OpenFiles) {
        /// Ends the walk even if it panics, so that nobody waits in vain.
        struct Ending<'a>(&'a Project);
        impl Drop for Ending<'_> {
            fn drop(&mut self) {
                self.0.move_walk(|walk| {
                    (walk.is_running, walk.ended) = (false, Some(Instant::now()))
                });
            }
        }
        let _ending = Ending(self);

        let root: Arc<Path> = self.root.as_path().into();
        // Those known already are looked at too, since they may be gone.
        let mut scripts: FxHashSet<_> =
            self.outlines.read().keys().filter(|path| **path != root).cloned().collect();
        let (mut media, mut count, mut bytes) = (Vec::new(), 0, 0);
        files::walk(&root, |found| {
            let was_long = count > QUICK_ENTRIES || bytes > QUICK_BYTES;
            count += 1;
            match found {
                Found::Script(path) if !scripts.contains(path.as_path()) => {
                    bytes += path.metadata().map_or(0, |file| file.len());
                    scripts.insert(path.into());
                }
                Found::Media(path, name, form) => {
                    media.push(Entry { name: name.into(), form, path: path.into() })
                }
                _ => {}
            }
            if !was_long && (count > QUICK_ENTRIES || bytes > QUICK_BYTES) {
                self.move_walk(|walk| walk.is_long = true);
            }
        });
        self.store(root, Stamp::BuiltIn, media);
        scripts.iter().for_each(|path| self.update(path, open_files));
    }

    fn move_walk(&self, change: impl FnOnce(&mut Walk)) {
        change(&mut self.walk.lock());
        self.walk_moved.notify_all();
    }

    fn update(&self, path: &Path, open_files: &dyn OpenFiles) {
        let updating = self.updating.lock();
        let stamp = Stamp::of(path, open_files);
        if stamp == Stamp::Missing {
            let removed = self.outlines.write().remove(path);
            self.generation.fetch_add(removed.is_some().into(), Ordering::Release);
        } else if self.outlines.read().get(path).is_none_or(|old| old.stamp != stamp) {
            let path: Arc<Path> = path.into();
            let declarations = Script::outline(&path, text_of(&path, open_files));
            let entries = declarations.into_iter().map(|declaration| Entry {
                name: declaration.name.into(),
                form: declaration.form,
                path: path.clone(),
            });
            self.store(path.clone(), stamp, entries.collect());
        }
        parking_lot::MutexGuard::unlock_fair(updating);
    }

    fn store(&self, path: Arc<Path>, stamp: Stamp, mut entries: Vec<Entry>) {
        entries
            .sort_unstable_by(|one, other| (&one.name, one.form).cmp(&(&other.name, other.form)));
        entries.dedup();
        entries.shrink_to_fit();
        let mut outlines = self.outlines.write();
        let is_new =
            outlines.get(&path).is_none_or(|old| old.stamp != stamp || old.entries != entries);
        outlines.insert(path, Outline { stamp, entries });
        self.generation.fetch_add(is_new.into(), Ordering::Release);
    }
}

/// An unreadable file is empty.
fn text_of(path: &Path, open_files: &dyn OpenFiles) -> Arc<String> {
    if let Some(document) = open_files.get(path) {
        return document.text.clone();
    }
    let text = crate::files::text::read(path);
    Arc::new(
        text.inspect_err(|error| tracing::warn!("cannot read {}: {error}", path.display()))
            .unwrap_or_default(),
    )
}
