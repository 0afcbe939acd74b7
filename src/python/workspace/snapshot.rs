//! The Python files under one folder at one time, each with the names that it mentions.

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};

use ignore::{DirEntry, WalkBuilder};
use rustc_hash::FxBuildHasher;

use super::filter::{NameFilter, NameHash};
use crate::files::{Stamp, text};
use crate::limits::Limit;

/// An editor that is opened on a home folder must not set off a walk through all of it.
const MAX_ENTRIES: Limit = Limit::new(300_000, "files and folders in a workspace folder");
/// A larger file is generated, or is data.
const MAX_FILE_BYTES: Limit = Limit::new(1 << 20, "bytes of a file that is searched for names");
/// What all filters together may take. In a huge workspace each name gets fewer bits.
const FILTER_BITS: usize = 8 * (14 << 20);
/// Walking this many entries and reading this many bytes takes about 30 ms.
const QUICK_ENTRIES: usize = 2_000;
const QUICK_BYTES: u64 = 4 << 20;

const FOREIGN_FOLDERS: [&str; 5] =
    ["site-packages", "dist-packages", "__pypackages__", "__pycache__", "node_modules"];
/// A folder with one of these is a virtual or a conda environment.
const ENVIRONMENT_MARKERS: [&str; 2] = ["pyvenv.cfg", "conda-meta"];

#[derive(Default)]
pub struct Snapshot {
    root: PathBuf,
    /// Sorted by path.
    files: Vec<Entry>,
    /// The folders and `.gitignore` files, which decide what files there are.
    listings: Vec<(Box<Path>, ShortStamp)>,
}

struct Entry {
    /// Relative to the root, as are the listings.
    path: Box<Path>,
    stamp: ShortStamp,
    names: NameFilter,
}

/// The hash of a [`Stamp`], which takes a sixth of the room.
#[derive(Clone, Copy, PartialEq, Eq)]
struct ShortStamp(u64);

impl ShortStamp {
    fn of(path: &Path) -> Self {
        Self(FxBuildHasher.hash_one(Stamp::on_disk(path)))
    }
}

impl Snapshot {
    /// Reads the files that `earlier` does not have as they are now. Calls `will_take_long` as
    /// soon as it is clear that nobody should wait.
    pub fn take(root: &Path, earlier: &Self, will_take_long: impl Fn()) -> Self {
        let mut snapshot = Self { root: root.to_owned(), ..Self::default() };
        let found = snapshot.walk(&will_take_long);
        let unchanged = |path: &Path, stamp: ShortStamp| {
            earlier.entry(path).filter(|entry| entry.stamp == stamp)
        };
        let unread = found.iter().filter(|(path, stamp, _)| unchanged(path, *stamp).is_none());
        if unread.map(|(.., length)| length).sum::<u64>() > QUICK_BYTES {
            will_take_long();
        }

        let (count, mut files_read, mut names_read) = (found.len(), 0, 0);
        snapshot.files.reserve_exact(count);
        for (path, stamp, _) in found {
            let names = unchanged(&path, stamp).map(|entry| entry.names.clone());
            let names = names.unwrap_or_else(|| {
                let text = text::read(&root.join(&path)).unwrap_or_default();
                let names = NameHash::all_in(text.as_bytes());
                (files_read, names_read) = (files_read + 1, names_read + names.len());
                let expected_names = count * (names_read / files_read + 1);
                NameFilter::new(&names, (FILTER_BITS / expected_names).clamp(4, 16))
            });
            snapshot.files.push(Entry { path, stamp, names });
        }
        snapshot
    }

    /// How many stamps [`Self::is_current`] takes.
    pub fn size(&self) -> usize {
        self.files.len() + self.listings.len()
    }

    pub fn is_quick_to_check(&self) -> bool {
        self.size() <= QUICK_ENTRIES
    }

    pub fn is_current(&self) -> bool {
        let files = self.files.iter().map(|entry| (&entry.path, entry.stamp));
        let listings = self.listings.iter().map(|(path, stamp)| (path, *stamp));
        listings.chain(files).all(|(path, stamp)| ShortStamp::of(&self.root.join(path)) == stamp)
    }

    pub fn has(&self, path: &Path) -> bool {
        path.strip_prefix(&self.root).is_ok_and(|path| self.entry(path).is_some())
    }

    /// The files that may mention a name.
    pub fn candidates(&self, name: NameHash) -> impl Iterator<Item = PathBuf> {
        let found = self.files.iter().filter(move |entry| entry.names.may_hold(name));
        found.map(|entry| self.root.join(&entry.path))
    }

    fn entry(&self, path: &Path) -> Option<&Entry> {
        self.files.get(self.files.binary_search_by(|entry| (*entry.path).cmp(path)).ok()?)
    }

    /// Notes the listings, and returns each Python file with its stamp and length.
    fn walk(&mut self, will_take_long: &impl Fn()) -> Vec<(Box<Path>, ShortStamp, u64)> {
        // What lies above the workspace has no say: a home folder's `.gitignore` is often `*`.
        let entries = WalkBuilder::new(&self.root)
            .parents(false)
            .git_global(false)
            .ignore(false)
            .require_git(false)
            .filter_entry(|entry| !is_foreign(entry))
            .build();
        let mut found = Vec::new();
        for (count, entry) in MAX_ENTRIES.take(entries.flatten()).enumerate() {
            if count == QUICK_ENTRIES {
                will_take_long();
            }
            let (path, Ok(relative)) = (entry.path(), entry.path().strip_prefix(&self.root)) else {
                continue;
            };
            if entry.depth() == 0 || is_folder(&entry) {
                self.listings.push((relative.into(), ShortStamp::of(path)));
                if let Some(rules) = Some(path.join(".gitignore")).filter(|rules| rules.exists()) {
                    let stamp = ShortStamp::of(&rules);
                    self.listings.push((relative.join(".gitignore").into(), stamp));
                }
            } else if path.extension().is_some_and(|extension| extension == "py")
                && let Ok(file) = path.metadata()
                && !MAX_FILE_BYTES.is_exceeded_by(file.len() as usize)
            {
                found.push((Box::<Path>::from(relative), ShortStamp::of(path), file.len()));
            }
        }
        found.sort_unstable_by(|(left, ..), (right, ..)| left.cmp(right));
        found
    }
}

fn is_folder(entry: &DirEntry) -> bool {
    entry.file_type().is_some_and(|kind| kind.is_dir())
}

fn is_foreign(entry: &DirEntry) -> bool {
    entry.depth() > 0
        && is_folder(entry)
        && (FOREIGN_FOLDERS.iter().any(|name| entry.file_name() == *name)
            || ENVIRONMENT_MARKERS.iter().any(|marker| entry.path().join(marker).exists()))
}
