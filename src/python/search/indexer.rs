//! Keeps each corpus's database up to date. An update runs on threads of its own, so it goes on
//! when the search that began it is cancelled, as it is by each key that is typed.

use std::fs;
use std::num::NonZeroUsize;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::{Duration, SystemTime};

use parking_lot::{Condvar, Mutex};
use rusqlite::{ErrorCode, Result};
use rustc_hash::{FxHashMap, FxHashSet};

use super::corpus::{About, Corpus, FOLDER, Source, Unit};
use super::store::{self, Store};
use super::words::Stems;
use crate::cache::Cache;
use crate::language::Cancellation;

/// How often a waiting search looks whether it was cancelled.
const POLL: Duration = Duration::from_millis(20);
/// How long an update waits for that of another process.
const PATIENCE: Duration = Duration::from_secs(600);
const MAX_READERS: usize = 4;
/// The scanner needs no more for the deepest input that it accepts.
const STACK_BYTES: usize = 32 << 20;
const DAY: Duration = Duration::from_secs(24 * 60 * 60);
/// A file of the index that has not been used for this long is deleted.
const LIFETIME: Duration = Duration::from_secs(30 * 24 * 60 * 60);

/// How far an update of the index has come.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Indexing {
    /// `done` of `total` packages are in.
    Step {
        done: usize,
        total: usize,
    },
    Finished,
}

pub type Listener = Arc<dyn Fn(Indexing) + Send + Sync>;

pub struct Indexer {
    pub cache: Cache,
    pub listener: Mutex<Option<Listener>>,
    /// The files that are being updated.
    updating: Mutex<FxHashSet<String>>,
    updated: Condvar,
    /// The databases that the cache cannot hold. Each lives as long as a connection to it.
    in_memory: Mutex<FxHashMap<String, Store>>,
}

impl Indexer {
    pub fn new(cache: Cache) -> Self {
        let (listener, updating, updated, in_memory) = Default::default();
        Self { cache, listener, updating, updated, in_memory }
    }

    /// The corpus as it is now, after any update that this takes. None if the search was
    /// cancelled first, or the update failed.
    pub fn open(self: &Arc<Self>, corpus: &Arc<Corpus>, cancelled: &Cancellation) -> Option<Store> {
        let mut has_updated = false;
        loop {
            let mut updating = self.updating.lock();
            while updating.contains(&corpus.file) {
                if cancelled.is_set() {
                    return None;
                }
                self.updated.wait_for(&mut updating, POLL);
            }
            let store =
                Store::open(&self.place(corpus), if has_updated { 50 * POLL } else { POLL });
            match store.and_then(|store| Ok((store.begin_reading()?, store))) {
                // Another process may have made it newer still.
                Ok((Some(own), store)) if own == corpus.fingerprint || has_updated => {
                    note_use(&self.place(corpus));
                    return Some(store);
                }
                Err(error) if is_busy(&error) => {}
                _ if has_updated => return None,
                _ => {}
            }
            let (indexer, own) = (self.clone(), corpus.clone());
            let thread = thread::Builder::new().name("index".to_owned());
            thread.spawn(move || indexer.update_and_tell(&own)).ok()?;
            updating.insert(corpus.file.clone());
            has_updated = true;
        }
    }

    /// Has a damaged database made anew at its next use.
    pub fn discard(&self, corpus: &Corpus) {
        let path = self.path(corpus);
        // Emptying it works on Windows too, where another process may hold it open.
        let _ = fs::remove_file(&path)
            .or_else(|_| fs::File::options().write(true).open(&path)?.set_len(0));
        let _ = fs::remove_file(path.with_extension("sqlite-journal"));
    }

    fn update_and_tell(&self, corpus: &Corpus) {
        // The panic hook has logged it, and the searches that wait must go on.
        let _ = panic::catch_unwind(AssertUnwindSafe(|| self.update_somewhere(corpus)));
        self.tell(Indexing::Finished);
        crate::heap::trim();
        self.updating.lock().remove(&corpus.file);
        self.updated.notify_all();
    }

    /// In the cache; failing that in a new file there; failing that in memory.
    fn update_somewhere(&self, corpus: &Corpus) {
        // This makes the folder, and marks it as a part of the cache.
        let _ = self.cache.write(Path::new(FOLDER).join("README"), b"hoverdoc's search index.\n");
        remove_unused(&self.cache.root().join(FOLDER));
        let Err(error) = self.update(corpus) else { return };
        if !is_busy(&error) {
            tracing::info!("making the search index {} anew: {error}", corpus.file);
            self.discard(corpus);
            let Err(error) = self.update(corpus) else { return };
            tracing::warn!(
                "cannot save the search index as {}: {error}",
                self.path(corpus).display()
            );
        }
        let kept = Store::open(&memory_address(corpus), PATIENCE).and_then(|store| {
            self.in_memory.lock().insert(corpus.file.clone(), store);
            self.update(corpus)
        });
        if let Err(error) = kept {
            tracing::warn!("cannot make the search index: {error}");
        }
    }

    fn update(&self, corpus: &Corpus) -> Result<()> {
        create_private(&self.path(corpus));
        let store = Store::open(&self.place(corpus), PATIENCE)?;
        let held = store.begin_update()?;
        if store.fingerprint()? == Some(corpus.fingerprint) {
            return Ok(());
        }
        let mut units = (corpus.units)();
        let wanted: FxHashSet<_> = units.iter().map(|unit| unit.key.clone()).collect();
        for (id, _) in held.iter().filter(|(_, key)| !wanted.contains(key)) {
            store.remove_unit(*id)?;
        }
        let mut keys: FxHashSet<_> = held.into_iter().map(|(_, key)| key).collect();
        units.retain(|unit| keys.insert(unit.key.clone()));
        self.add(&store, &units)?;
        store.commit(corpus.fingerprint)
    }

    /// Reads the units on several threads, and writes them on this one.
    fn add(&self, store: &Store, units: &[Unit]) -> Result<()> {
        let cores = thread::available_parallelism().map_or(1, NonZeroUsize::get);
        let next = AtomicUsize::new(0);
        // One saved file is indexed too soon for progress to be of use.
        let is_long =
            units.len() > 1 || units.iter().any(|it| it.about.source != Source::Workspace);
        let step = |done| is_long.then(|| self.tell(Indexing::Step { done, total: units.len() }));
        step(0);
        thread::scope(|scope| {
            let (sender, read) = mpsc::sync_channel(1);
            for _ in 0..cores.min(MAX_READERS).min(units.len()) {
                let (sender, next) = (sender.clone(), &next);
                let reader = move || {
                    let mut stems = Stems::default();
                    while let Some(unit) = units.get(next.fetch_add(1, Ordering::Relaxed)) {
                        // One package that cannot be read must not cost the others.
                        let contents =
                            panic::catch_unwind(AssertUnwindSafe(&unit.read)).unwrap_or_default();
                        let words =
                            contents.entries.iter().map(|it| store::words_of(it, &mut stems));
                        let words: Vec<_> = words.collect();
                        if sender.send((unit, contents, words)).is_err() {
                            return;
                        }
                    }
                };
                let thread =
                    thread::Builder::new().name("index".to_owned()).stack_size(STACK_BYTES);
                let started = thread.spawn_scoped(scope, reader);
                started.map_err(|error| rusqlite::Error::ToSqlConversionFailure(error.into()))?;
            }
            drop(sender);
            for (done, (unit, contents, words)) in (1..).zip(read) {
                let about = About { imports: contents.imports, ..unit.about.clone() };
                store.add_unit(&unit.key, &about, &contents.entries, &words)?;
                step(done);
            }
            Ok(())
        })
    }

    fn tell(&self, event: Indexing) {
        let listener = self.listener.lock().clone();
        listener.inspect(|listener| listener(event));
    }

    fn path(&self, corpus: &Corpus) -> PathBuf {
        self.cache.root().join(FOLDER).join(&corpus.file)
    }

    fn place(&self, corpus: &Corpus) -> PathBuf {
        match self.in_memory.lock().contains_key(&corpus.file) {
            true => memory_address(corpus),
            false => self.path(corpus),
        }
    }
}

/// SQLite would let every user read the texts of this one's code. A file that is there stays.
fn create_private(path: &Path) {
    let mut options = fs::File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let _ = options.write(true).create_new(true).open(path);
}

fn memory_address(corpus: &Corpus) -> PathBuf {
    format!("file:/{}?vfs=memdb", corpus.file).into()
}

fn is_busy(error: &rusqlite::Error) -> bool {
    error.sqlite_error_code() == Some(ErrorCode::DatabaseBusy)
}

fn age(path: &Path) -> Option<Duration> {
    path.metadata().ok()?.modified().ok()?.elapsed().ok()
}

/// The time is kept in a file beside the database, since closing any other handle of the database
/// itself would release SQLite's locks on it.
fn note_use(database: &Path) {
    let mark = database.with_extension("used");
    if age(database) > Some(DAY) && age(&mark).is_none_or(|age| age > DAY) {
        let _ = fs::File::create(mark).and_then(|file| file.set_modified(SystemTime::now()));
    }
}

fn remove_unused(folder: &Path) {
    for path in fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()) {
        let is_ours =
            path.extension().is_some_and(|it| it == "sqlite" || it == "gz" || it == "used");
        let is_old = |path: &Path| age(path) > Some(LIFETIME);
        let mark = path.with_extension("used");
        if is_ours && is_old(&path) && (is_old(&mark) || !mark.exists()) {
            let _ = fs::remove_file(path);
        }
    }
}
