//! Scanned files, kept between hovers for as long as they are unchanged.

use std::ffi::OsString;
use std::path::Path;
use std::sync::Arc;

use lru::LruCache;
use parking_lot::Mutex;
use rustc_hash::FxBuildHasher;

use super::syntax::{Shared, Tree};
use crate::document::Document;
use crate::files::{Recorder, Stamp, text};

/// The least recently used trees are dropped when they take more memory than this. A huge
/// document must not push the libraries out, so it has a budget of its own.
const DOCUMENT_BYTES: usize = 8 << 20;
const FILE_BYTES: usize = 14 << 20;

pub struct SourceCache {
    documents: Mutex<Trees>,
    files: Mutex<Trees>,
}

struct Trees {
    entries: LruCache<Key, Entry, FxBuildHasher>,
    bytes: usize,
    max_bytes: usize,
}

struct Entry {
    stamp: Stamp,
    tree: Arc<Tree>,
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Document(String),
    File(OsString),
    BuiltIn(usize),
}

impl SourceCache {
    pub fn document(&self, document: &Document) -> Arc<Tree> {
        // The cells of a notebook differ in their fragment, and share one entry.
        let uri = document.uri.split('#').next().unwrap_or_default();
        let key = Key::Document(uri.to_owned());
        self.get_or_scan(key, Stamp::Open { revision: document.revision }, || {
            Tree::of_cells(Shared::Counted(document.text.clone()), &document.cell_ends)
        })
    }

    pub fn built_in(&self, text: &'static str) -> Arc<Tree> {
        let key = Key::BuiltIn(text.as_ptr() as usize);
        self.get_or_scan(key, Stamp::BuiltIn, || Tree::new(Shared::BuiltIn(text)))
    }

    /// The editor's buffer if there is one, or else the file. An unreadable file is empty.
    pub fn file(&self, path: &Path, recorder: &Recorder) -> Arc<Tree> {
        let stamp = recorder.watch(path);
        if let Stamp::Open { .. } = stamp
            && let Some(document) = recorder.open_files().get(path)
        {
            return self.document(&document);
        }
        self.get_or_scan(Key::File(path.into()), stamp, || {
            let text = text::read(path)
                .inspect_err(|error| tracing::warn!("cannot read {}: {error}", path.display()));
            Tree::new(text.unwrap_or_default())
        })
    }

    fn get_or_scan(&self, key: Key, stamp: Stamp, scan: impl FnOnce() -> Tree) -> Arc<Tree> {
        let trees = if let Key::Document(_) = key { &self.documents } else { &self.files };
        if let Some(entry) = trees.lock().entries.get(&key).filter(|entry| entry.stamp == stamp) {
            return entry.tree.clone();
        }
        let tree = Arc::new(scan());
        trees.lock().insert(key, Entry { stamp, tree: tree.clone() });
        tree
    }
}

impl Default for SourceCache {
    fn default() -> Self {
        let trees = |max_bytes| {
            let entries = LruCache::unbounded_with_hasher(FxBuildHasher);
            Mutex::new(Trees { entries, bytes: 0, max_bytes })
        };
        Self { documents: trees(DOCUMENT_BYTES), files: trees(FILE_BYTES) }
    }
}

impl Trees {
    fn insert(&mut self, key: Key, entry: Entry) {
        self.bytes += entry.tree.size();
        self.bytes -= self.entries.put(key, entry).map_or(0, |old| old.tree.size());
        while self.bytes > self.max_bytes && self.entries.len() > 1 {
            self.bytes -= self.entries.pop_lru().map_or(0, |(_, old)| old.tree.size());
        }
    }
}
