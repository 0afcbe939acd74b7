//! Results that all requests share, each until something that it read changes.

use std::hash::Hash;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

use super::{Dependencies, Recorder, Revisions};

/// Requests seldom run at once, and every shard takes memory.
const SHARDS: usize = 4;

pub struct Memo<Key, Value> {
    entries: DashMap<(Revisions, Key), Arc<Entry<Value>>, FxBuildHasher>,
    capacity: usize,
    clock: AtomicU64,
}

struct Entry<Value> {
    value: Value,
    dependencies: Dependencies,
    last_used: AtomicU64,
}

impl<Key: Eq + Hash, Value: Clone> Memo<Key, Value> {
    /// Beyond `capacity` entries, the half that was used longest ago is dropped.
    pub fn new(capacity: usize) -> Self {
        let entries = DashMap::with_hasher_and_shard_amount(FxBuildHasher, SHARDS);
        Self { entries, capacity, clock: AtomicU64::new(0) }
    }

    /// The value from before if it is still right, or else a new one. `compute` must depend on
    /// nothing but the key and what it tells its own recorder, and `recorder` is told the same.
    pub fn get_or_compute(
        &self,
        key: Key,
        recorder: &Recorder,
        compute: impl FnOnce(Arc<Recorder>) -> Value,
    ) -> Value {
        let key = (recorder.revisions(), key);
        // No shard stays locked during the check or the work, which may use this memo again.
        let known = self.entries.get(&key).map(|entry| entry.clone());
        if let Some(entry) = known.filter(|entry| recorder.reuse(&entry.dependencies)) {
            entry.last_used.store(self.clock.fetch_add(1, Relaxed), Relaxed);
            return entry.value.clone();
        }
        let own = Arc::new(recorder.for_part());
        let value = compute(own.clone());
        let dependencies = own.dependencies();
        recorder.include(&dependencies);
        if !dependencies.is_provisional() {
            let last_used = self.clock.fetch_add(1, Relaxed).into();
            let entry = Entry { value: value.clone(), dependencies, last_used };
            self.entries.insert(key, Arc::new(entry));
            self.shrink_if_full();
        }
        value
    }

    fn shrink_if_full(&self) {
        if self.entries.len() <= self.capacity {
            return;
        }
        let mut uses: Vec<_> = self.entries.iter().map(|it| it.last_used.load(Relaxed)).collect();
        uses.sort_unstable();
        let oldest_kept = uses.get(uses.len() / 2).copied().unwrap_or_default();
        self.entries.retain(|_, entry| entry.last_used.load(Relaxed) >= oldest_kept);
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;
    use std::sync::atomic::AtomicBool;

    use super::*;
    use crate::document::Document;
    use crate::files::OpenFiles;

    struct NothingOpen;

    impl OpenFiles for NothingOpen {
        fn get(&self, _: &Path) -> Option<Arc<Document>> {
            None
        }
    }

    fn request(settings: u64) -> Recorder {
        Recorder::new(Arc::new(NothingOpen), Revisions { settings, environment: 0 })
    }

    /// Whether the memo had to do the work.
    fn computes(
        memo: &Memo<u32, ()>,
        key: u32,
        asker: &Recorder,
        work: impl Fn(&Recorder),
    ) -> bool {
        let mut was_called = false;
        memo.get_or_compute(key, asker, |own| {
            was_called = true;
            work(&own);
        });
        was_called
    }

    #[test]
    fn a_result_lasts_until_a_file_a_condition_or_the_settings_change() {
        let folder = tempfile::tempdir().unwrap();
        let (path, holds) = (folder.path().join("a"), Arc::new(AtomicBool::new(true)));
        let memo = Memo::new(8);
        let read = |own: &Recorder| {
            own.watch(&path);
            let holds = holds.clone();
            own.require(move || holds.load(Relaxed));
        };
        assert!(computes(&memo, 0, &request(1), read));
        let reuser = request(1);
        assert!(!computes(&memo, 0, &reuser, read));
        assert!(computes(&memo, 0, &request(2), read));

        assert!(reuser.is_current());
        std::fs::write(&path, "new").unwrap();
        assert!(!reuser.is_current());
        assert!(computes(&memo, 0, &request(1), read));
        holds.store(false, Relaxed);
        assert!(computes(&memo, 0, &request(1), read));
    }

    #[test]
    fn a_provisional_result_is_not_kept_and_makes_its_asker_provisional() {
        let (memo, asker) = (Memo::new(8), request(1));
        assert!(computes(&memo, 0, &asker, Recorder::mark_provisional));
        assert!(asker.dependencies().is_provisional());
        assert!(computes(&memo, 0, &asker, |_| {}));
        assert!(!computes(&memo, 0, &asker, |_| {}));
    }

    #[test]
    fn a_full_memo_keeps_what_is_in_use() {
        let (memo, asker) = (Memo::new(8), request(1));
        for key in 0..100 {
            computes(&memo, key, &asker, |_| {});
            assert!(!computes(&memo, 0, &asker, |_| {}));
            assert!(memo.entries.len() <= 8);
        }
    }
}
