//! Scanned files, kept between hovers for as long as they are unchanged.

use std::ffi::OsString;
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use lru::LruCache;
use parking_lot::Mutex;
use rustc_hash::FxBuildHasher;

use super::reading::{Reading, Stamp};
use super::syntax::{Shared, Tree};
use crate::document::Document;
use crate::language::OpenFiles;

/// The least recently used files are dropped when their texts add up to more.
const MAX_BYTES: usize = 24 << 20;

#[derive(Default)]
pub struct Sources {
    kept: Mutex<Kept>,
}

struct Kept {
    trees: LruCache<Key, Entry, FxBuildHasher>,
    bytes: usize,
}

#[derive(Clone)]
struct Entry {
    stamp: Stamp,
    checked: Instant,
    tree: Arc<Tree>,
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Document(String),
    File(OsString),
    BuiltIn(usize),
}

impl Sources {
    pub fn document(&self, document: &Document) -> Arc<Tree> {
        let (key, stamp) =
            (Key::Document(document.uri.clone()), Stamp::Open { revision: document.revision });
        self.current(&key, stamp)
            .unwrap_or_else(|| self.scan(key, stamp, Shared::Counted(document.text.clone())))
    }

    pub fn built_in(&self, text: &'static str) -> Arc<Tree> {
        let key = Key::BuiltIn(text.as_ptr() as usize);
        self.current(&key, Stamp::BuiltIn)
            .unwrap_or_else(|| self.scan(key, Stamp::BuiltIn, Shared::BuiltIn(text)))
    }

    /// The editor's buffer if there is one, or else the file. An unreadable file is empty.
    /// None if it is beyond the reading's allowance.
    pub fn file(
        &self,
        path: &Path,
        open_files: &dyn OpenFiles,
        reading: &Reading,
    ) -> Option<(Stamp, Arc<Tree>)> {
        if let Some(document) = open_files.get(path) {
            return Some((Stamp::Open { revision: document.revision }, self.document(&document)));
        }
        let key = Key::File(path.into());
        let seen =
            self.kept.lock().trees.get(&key).filter(|it| it.checked > reading.began).cloned();
        let stamp = seen.as_ref().map_or_else(|| Stamp::on_disk(path), |entry| entry.stamp);
        reading.pay_for(path, stamp)?;
        if let Some(tree) = seen.map(|entry| entry.tree).or_else(|| self.current(&key, stamp)) {
            return Some((stamp, tree));
        }
        let text = crate::text::read(path)
            .inspect_err(|error| tracing::warn!("cannot read {}: {error}", path.display()));
        Some((stamp, self.scan(key, stamp, text.unwrap_or_default().into())))
    }

    fn current(&self, key: &Key, stamp: Stamp) -> Option<Arc<Tree>> {
        let mut kept = self.kept.lock();
        let entry = kept.trees.get_mut(key).filter(|entry| entry.stamp == stamp)?;
        entry.checked = Instant::now();
        Some(entry.tree.clone())
    }

    fn scan(&self, key: Key, stamp: Stamp, text: Shared) -> Arc<Tree> {
        let (checked, tree) = (Instant::now(), Arc::new(Tree::new(text)));
        self.kept.lock().insert(key, Entry { stamp, checked, tree: tree.clone() });
        tree
    }
}

impl Kept {
    fn insert(&mut self, key: Key, entry: Entry) {
        // An empty file takes room too.
        let weight = |entry: &Entry| entry.tree.text().len() + 512;
        self.bytes += weight(&entry);
        self.bytes -= self.trees.put(key, entry).map_or(0, |old| weight(&old));
        while self.bytes > MAX_BYTES && self.trees.len() > 1 {
            self.bytes -= self.trees.pop_lru().map_or(0, |(_, old)| weight(&old));
        }
    }
}

impl Default for Kept {
    fn default() -> Self {
        Self { trees: LruCache::unbounded_with_hasher(FxBuildHasher), bytes: 0 }
    }
}
