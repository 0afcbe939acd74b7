//! Keeps the helper's answers in memory and on disk.

use std::hash::BuildHasher;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::LazyLock;
use std::time::{Duration, SystemTime};

use lru::LruCache;
use parking_lot::Mutex;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};

use super::process::{KNOWLEDGE, SCRIPT};
use super::protocol::{Query, Reply, Wanted};
use crate::cache::Cache;
use crate::files::Stamp;
use crate::python::environment::{Environment, ModuleFiles};
use crate::settings::Settings;

pub const FOLDER: &str = "runtime";
const MAX_OBJECTS: NonZeroUsize = NonZeroUsize::new(1024).unwrap();
const MAX_MEMBER_LISTS: NonZeroUsize = NonZeroUsize::new(16).unwrap();
/// The machine may have been at fault, so a failure on disk does not stand for ever.
const FAILURE_LIFETIME: Duration = Duration::from_secs(60 * 60);

static SCRIPT_HASH: LazyLock<u64> = LazyLock::new(|| FxBuildHasher.hash_one((SCRIPT, KNOWLEDGE)));

pub struct Answers {
    cache: Cache,
    objects: Memory,
    member_lists: Memory,
}

type Memory = Mutex<LruCache<(Scope, Query), Reply, FxBuildHasher>>;

/// What an answer depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scope {
    /// The interpreter and the variables that it gets.
    pub helper: u64,
    /// All that is installed.
    pub packages: u64,
}

/// A query, and where its answer is kept.
pub struct Slot {
    pub query: Query,
    scope: Scope,
    file: PathBuf,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    reply: Reply,
    packages: u64,
    written: SystemTime,
    loaded: Vec<LoadedFile>,
}

/// The top file of a package that the helper had imported. An upgrade replaces it.
#[derive(Clone, Serialize, Deserialize)]
pub struct LoadedFile {
    path: PathBuf,
    stamp_hash: u64,
}

impl LoadedFile {
    pub fn at(path: PathBuf) -> Self {
        Self { stamp_hash: FxBuildHasher.hash_one(Stamp::on_disk(&path)), path }
    }

    fn is_unchanged(&self) -> bool {
        FxBuildHasher.hash_one(Stamp::on_disk(&self.path)) == self.stamp_hash
    }
}

impl Scope {
    pub fn of(environment: &Environment, settings: &Settings) -> Self {
        let identity = environment.identity();
        Self {
            helper: FxBuildHasher.hash_one((identity.interpreter, &settings.runtime.extra_env)),
            packages: identity.packages,
        }
    }
}

impl Slot {
    /// The file's name changes when the module's distribution does, and not when another does.
    pub fn new(query: Query, scope: Scope, module: &ModuleFiles, env: &Environment) -> Self {
        let distribution = env.distribution(&module.name);
        let release = distribution.as_ref().map(|it| (&it.name, &it.version));
        // A rebuild may keep its version, and a module may have no distribution.
        let stamp = module.source.as_deref().map(Stamp::on_disk);
        let is_unknown = release.is_none() && stamp.is_none();
        let build = (release, stamp, is_unknown.then_some(scope.packages));
        let name = FxBuildHasher.hash_one((*SCRIPT_HASH, scope.helper, build, &query));
        Self {
            file: [FOLDER, "answers", query.package(), &format!("{name:016x}")].iter().collect(),
            query,
            scope,
        }
    }

    /// Tells a damaged entry, or one for another query, from a sound one.
    fn checksum(&self, json: &[u8]) -> String {
        format!("{:016x}\n", FxBuildHasher.hash_one((&self.query, json)))
    }
}

impl Answers {
    pub fn new(cache: Cache) -> Self {
        let memory = |size| Mutex::new(LruCache::with_hasher(size, FxBuildHasher));
        Self { cache, objects: memory(MAX_OBJECTS), member_lists: memory(MAX_MEMBER_LISTS) }
    }

    pub fn recall(&self, scope: Scope, query: &Query) -> Option<Reply> {
        let key = (scope, query.clone());
        self.memory_for(query).lock().get(&key).cloned()
    }

    pub fn load(&self, slot: &Slot) -> Option<Reply> {
        let bytes = self.cache.read(&slot.file)?;
        let (checksum, json) = bytes.split_at_checked(memchr::memchr(b'\n', &bytes)? + 1)?;
        if checksum != slot.checksum(json).as_bytes() {
            return None;
        }
        let entry: Entry = serde_json::from_slice(json).ok()?;
        let is_recent = (entry.written.elapsed()).is_ok_and(|age| age < FAILURE_LIFETIME);
        let has_same_packages = entry.packages == slot.scope.packages;
        let holds = match entry.reply {
            Reply::Failed(_) => is_recent && has_same_packages,
            // A package may build its text from that of one which it imports.
            _ => has_same_packages || entry.loaded.iter().all(LoadedFile::is_unchanged),
        };
        if !holds {
            return None;
        }
        self.remember(slot, &entry.reply);
        Some(entry.reply)
    }

    pub fn store(&self, slot: &Slot, reply: &Reply, loaded: &[LoadedFile]) {
        self.remember(slot, reply);
        let entry = Entry {
            reply: reply.clone(),
            packages: slot.scope.packages,
            written: SystemTime::now(),
            loaded: loaded.to_vec(),
        };
        let json = serde_json::to_vec(&entry).unwrap_or_default();
        let bytes = [slot.checksum(&json).as_bytes(), &json].concat();
        if let Err(error) = self.cache.write(&slot.file, &bytes) {
            tracing::debug!("the helper's answer is not cached: {error}");
        }
    }

    fn remember(&self, slot: &Slot, reply: &Reply) {
        let key = (slot.scope, slot.query.clone());
        self.memory_for(&slot.query).lock().put(key, reply.clone());
    }

    fn memory_for(&self, query: &Query) -> &Memory {
        match query.wanted {
            Wanted::Object => &self.objects,
            Wanted::Members => &self.member_lists,
        }
    }
}
