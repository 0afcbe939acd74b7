//! Scanned files, kept between hovers for as long as they are unchanged.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use lru::LruCache;
use parking_lot::Mutex;

use super::syntax::{Shared, Tree};
use crate::document::Document;
use crate::language::OpenFiles;

/// The least recently used files are dropped when their texts add up to more.
const MAX_BYTES: usize = 24 << 20;

#[derive(Default)]
pub struct Sources {
    kept: Mutex<Kept>,
}

/// Which version of a file was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stamp {
    Open {
        revision: u64,
    },
    Saved {
        modified: Option<SystemTime>,
        length: u64,
    },
    BuiltIn,
    Missing,
}

struct Kept {
    trees: LruCache<Key, (Stamp, Arc<Tree>)>,
    bytes: usize,
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Document(String),
    File(PathBuf),
    BuiltIn(usize),
}

impl Sources {
    pub fn document(&self, document: &Document) -> Arc<Tree> {
        let stamp = Stamp::Open {
            revision: document.revision,
        };
        self.get(Key::Document(document.uri.clone()), stamp, || {
            Shared::Counted(document.text.clone())
        })
    }

    pub fn built_in(&self, text: &'static str) -> Arc<Tree> {
        self.get(Key::BuiltIn(text.as_ptr() as usize), Stamp::BuiltIn, || {
            Shared::BuiltIn(text)
        })
    }

    /// The editor's buffer if there is one, or else the file. An unreadable file is empty.
    pub fn file(&self, path: &Path, open_files: &dyn OpenFiles) -> (Stamp, Arc<Tree>) {
        if let Some(document) = open_files.get(path) {
            return (
                Stamp::Open {
                    revision: document.revision,
                },
                self.document(&document),
            );
        }
        let stamp = Stamp::on_disk(path);
        let read = || {
            let text = crate::text::read(path);
            text.inspect_err(|error| tracing::warn!("cannot read {}: {error}", path.display()))
                .unwrap_or_default()
                .into()
        };
        (stamp, self.get(Key::File(path.to_owned()), stamp, read))
    }

    fn get(&self, key: Key, stamp: Stamp, text: impl FnOnce() -> Shared) -> Arc<Tree> {
        if let Some((_, tree)) = self
            .kept
            .lock()
            .trees
            .get(&key)
            .filter(|(own, _)| *own == stamp)
        {
            return tree.clone();
        }
        let tree = Arc::new(Tree::new(text()));
        self.kept.lock().insert(key, stamp, tree.clone());
        tree
    }
}

impl Stamp {
    pub fn of(path: &Path, open_files: &dyn OpenFiles) -> Self {
        match open_files.get(path) {
            Some(document) => Self::Open {
                revision: document.revision,
            },
            None => Self::on_disk(path),
        }
    }

    fn on_disk(path: &Path) -> Self {
        path.metadata().map_or(Self::Missing, |file| Self::Saved {
            modified: file.modified().ok(),
            length: file.len(),
        })
    }
}

impl Kept {
    fn insert(&mut self, key: Key, stamp: Stamp, tree: Arc<Tree>) {
        // An empty file takes room too.
        let weight = |tree: &Tree| tree.text().len() + 512;
        self.bytes += weight(&tree);
        self.bytes -= self
            .trees
            .put(key, (stamp, tree))
            .map_or(0, |(_, old)| weight(&old));
        while self.bytes > MAX_BYTES && self.trees.len() > 1 {
            self.bytes -= self.trees.pop_lru().map_or(0, |(_, (_, old))| weight(&old));
        }
    }
}

impl Default for Kept {
    fn default() -> Self {
        Self {
            trees: LruCache::unbounded(),
            bytes: 0,
        }
    }
}
