//! Downloaded inventories and pages, and how the last attempt at each went.
//!
//! An entry is two files, each replaced in one step: the table, and its status. A failure writes
//! only the status, so no good copy is lost.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant, SystemTime};

use lru::LruCache;
use parking_lot::Mutex;
use serde::{Deserialize, Serialize};

use super::net::{Cause, Failure};
use super::table::Table;
use crate::cache::Cache;

/// Each holds a file open.
const OPEN_ENTRIES: NonZeroUsize = NonZeroUsize::new(64).unwrap();
/// How soon another process's download is noticed.
const REREAD_AFTER: Duration = Duration::from_secs(2);

pub struct Store {
    pub cache: Cache,
    open: Mutex<LruCache<PathBuf, (Instant, Arc<State>)>>,
    generation: AtomicU64,
}

#[derive(Clone, Default)]
pub struct State {
    pub held: Option<Held>,
    pub status: Status,
    /// When this process last tried to get it.
    pub tried: Option<Instant>,
}

/// A good copy.
#[derive(Clone)]
pub struct Held {
    pub origin: Origin,
    pub table: Arc<Table>,
}

/// Addresses here are without credentials.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Origin {
    /// What was asked for.
    pub url: String,
    /// What the table's paths are relative to.
    pub base: String,
    pub etag: Option<String>,
    /// For a page, the [`READER`](super::page::READER) that made the table.
    #[serde(default)]
    pub reader: u32,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Status {
    pub checked: Option<SystemTime>,
    pub failure: Option<Failure>,
    /// The documentation page that a package index named.
    pub home: Option<String>,
}

impl Store {
    pub fn new(cache: Cache) -> Self {
        Self { cache, open: Mutex::new(LruCache::new(OPEN_ENTRIES)), generation: AtomicU64::new(0) }
    }

    pub fn generation(&self) -> u64 {
        self.generation.load(Ordering::Acquire)
    }

    pub fn get(&self, entry: &Path) -> Arc<State> {
        let mut open = self.open.lock();
        let Some((read, known)) = open.get_mut(entry) else {
            let state = Arc::new(self.read(entry));
            open.put(entry.to_owned(), (Instant::now(), state.clone()));
            return state;
        };
        if known.held.as_ref().is_some_and(|held| held.table.is_damaged()) {
            *known = Arc::default();
        }
        if read.elapsed() >= REREAD_AFTER {
            *read = Instant::now();
            if self.read_status(entry).checked > known.status.checked {
                let newer = self.read(entry);
                let held = newer.held.or(known.held.clone());
                *known = Arc::new(State { held, status: newer.status, tried: known.tried });
                self.generation.fetch_add(1, Ordering::Release);
            }
        }
        known.clone()
    }

    /// Records an attempt. What cannot be saved is kept in memory.
    pub fn put(&self, entry: &Path, mut held: Option<Held>, mut status: Status) -> Arc<State> {
        if let Some(held) = held.as_mut().filter(|held| matches!(*held.table, Table::Text(_))) {
            status.failure = self.save(entry, held).err().or(status.failure);
        }
        status.checked = Some(SystemTime::now());
        if let Ok(json) = serde_json::to_vec(&status) {
            // Without its status, an entry is only checked again sooner.
            let _ = self.cache.write(entry.with_extension("status"), &json);
        }
        let state = Arc::new(State { held, status, tried: Some(Instant::now()) });
        self.open.lock().put(entry.to_owned(), (Instant::now(), state.clone()));
        self.generation.fetch_add(1, Ordering::Release);
        state
    }

    /// Notes that a local file is as it was, which is not worth a write.
    pub fn confirm(&self, entry: &Path, state: &State) -> Arc<State> {
        let state = Arc::new(State { tried: Some(Instant::now()), ..state.clone() });
        self.open.lock().put(entry.to_owned(), (Instant::now(), state.clone()));
        state
    }

    /// What went wrong at the last attempt at each entry of a folder.
    pub fn failures(&self, folder: &Path) -> Vec<Failure> {
        let files =
            std::fs::read_dir(self.cache.root().join(folder)).into_iter().flatten().flatten();
        let entries = files.map(|file| folder.join(file.file_name()));
        let statuses = entries.filter(|entry| entry.extension().is_some_and(|end| end == "status"));
        statuses.filter_map(|entry| self.read_status(&entry).failure).collect()
    }

    fn save(&self, entry: &Path, held: &mut Held) -> Result<(), Failure> {
        let text = held.table.encode(&held.origin).map_err(Into::into);
        text.and_then(|text| self.cache.write(entry, text.as_bytes())).map_err(|error| {
            Failure {
                url: held.origin.url.clone(),
                reason: format!(
                    "it could not be saved in {}: {error}",
                    self.cache.root().display()
                ),
                cause: Cause::Unsaved,
            }
        })?;
        if let Some(saved) = self.read_held(entry) {
            *held = saved;
        }
        Ok(())
    }

    fn read(&self, entry: &Path) -> State {
        // The status first: it is written last, so it is never newer than the table read.
        State { status: self.read_status(entry), held: self.read_held(entry), tried: None }
    }

    fn read_held(&self, entry: &Path) -> Option<Held> {
        let (origin, table) = Table::open(&self.cache.root().join(entry))?;
        Some(Held { origin, table: Arc::new(table) })
    }

    fn read_status(&self, entry: &Path) -> Status {
        let json = self.cache.read(entry.with_extension("status"));
        json.and_then(|json| serde_json::from_slice(&json).ok()).unwrap_or_default()
    }
}

impl State {
    /// The copy, if every block of it is as it was written. Reads all of it.
    pub fn sound_copy(&self) -> Option<&Held> {
        self.held.as_ref().filter(|held| {
            held.table.all();
            !held.table.is_damaged()
        })
    }

    /// How long until the next attempt, if that is not due.
    pub fn time_left(&self, lifetime: Duration) -> Option<Duration> {
        let lifetime = match (&self.status.failure, &self.held) {
            (Some(failure), _) => failure.cause.remembered_for(),
            (None, Some(_)) => lifetime,
            (None, None) => return None,
        };
        lifetime.checked_sub(self.status.checked?.elapsed().ok()?)
    }

    pub fn was_tried_within(&self, span: Duration) -> bool {
        self.tried.is_some_and(|tried| tried.elapsed() < span)
    }
}
