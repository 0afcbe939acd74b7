//! The disposable folder on disk. Losing any of it costs time, never correctness.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Marks each part as ours to delete, since `HOVERDOC_CACHE_DIR` may hold other things too.
/// Backup programs know the file and skip such folders.
const TAG_FILE: &str = "CACHEDIR.TAG";
const MAX_REPLACEMENT_TRIES: usize = 8;
const TAG: &[u8] = b"Signature: 8a477f597d28d172789f06886806bc55\n# Made by hoverdoc.\n";
/// The folder in each part where entries are written, before they are moved to their places.
const STAGING: &str = ".unfinished";
/// No write takes so long, so the writer of an older draft was killed.
const ABANDONED_AFTER: Duration = Duration::from_secs(10 * 60);

#[derive(Clone, Debug)]
pub struct Cache {
    root: PathBuf,
}

/// A folder directly under the root.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    pub name: String,
    pub bytes: u64,
}

impl Cache {
    /// The user's cache folder, or `HOVERDOC_CACHE_DIR`. Nothing is created yet.
    pub fn discover() -> Self {
        let chosen = std::env::var_os("HOVERDOC_CACHE_DIR").filter(|path| !path.is_empty());
        let usual = || directories::ProjectDirs::from("", "", "hoverdoc");
        let root = chosen
            .map(PathBuf::from)
            .or_else(|| usual().map(|folders| folders.cache_dir().to_owned()))
            .unwrap_or_else(|| std::env::temp_dir().join("hoverdoc-cache"));
        Self::at(crate::paths::native(root))
    }

    pub fn at(root: PathBuf) -> Self {
        Self { root }
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn read(&self, entry: impl AsRef<Path>) -> Option<Vec<u8>> {
        fs::read(self.root.join(entry)).ok()
    }

    /// Replaces an entry in one step, so that no reader and no kill meets half of it.
    pub fn write(&self, entry: impl AsRef<Path>, bytes: &[u8]) -> io::Result<()> {
        let entry = entry.as_ref();
        let Some(part) = entry.parent().and_then(|folder| folder.iter().next()) else {
            return replace(&self.root.join(entry), bytes, &self.root);
        };
        let part = self.root.join(part);
        let (tag, staging) = (part.join(TAG_FILE), part.join(STAGING));
        let is_ours = is_our_tag(&tag);
        if is_ours && !staging.exists() {
            // The first release kept its drafts beside the entries.
            let is_draft =
                |file: &fs::DirEntry| file.file_name().as_encoded_bytes().starts_with(b".tmp");
            delete_abandoned(files(part).filter(is_draft));
        }
        fs::create_dir_all(&staging)?;
        delete_abandoned(entries(&staging));
        if !is_ours {
            replace(&tag, TAG, &staging)?;
        }
        replace(&self.root.join(entry), bytes, &staging)
    }

    pub fn check_writable(&self) -> io::Result<()> {
        fs::create_dir_all(&self.root)?;
        tempfile::tempfile_in(&self.root)?.write_all(&[0; 4096])
    }

    /// The parts that [`Cache::write`] has made, by name.
    pub fn parts(&self) -> Vec<Part> {
        let mut parts: Vec<_> = entries(&self.root)
            .filter(|folder| is_our_tag(&folder.path().join(TAG_FILE)))
            .map(|folder| Part {
                name: folder.file_name().to_string_lossy().into_owned(),
                bytes: size(folder.path()),
            })
            .collect();
        parts.sort_by(|left, right| left.name.cmp(&right.name));
        parts
    }

    pub fn remove(&self, part: &Part) -> io::Result<()> {
        let folder = self.root.join(&part.name);
        let Err(error) = fs::remove_dir_all(&folder) else {
            return Ok(());
        };
        // Windows keeps the folder that a helper runs in. Emptied, that is as good as gone.
        let removed = if cfg!(windows) { remove_files(&folder) } else { Err(error) };
        // With its tag, the rest can be removed another time.
        removed.inspect_err(|_| drop(fs::write(folder.join(TAG_FILE), TAG)))
    }
}

fn replace(path: &Path, bytes: &[u8], staging: &Path) -> io::Result<()> {
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    let mut file = tempfile::NamedTempFile::new_in(staging)?;
    file.write_all(bytes)?;
    // Windows may refuse to replace a file that is open, but lets it be moved away. Another
    // process may be doing the same, so one try is not enough.
    let old = file.path().with_added_extension("old");
    let mut persisted = file.persist(path);
    let retries = if cfg!(windows) { MAX_REPLACEMENT_TRIES } else { 0 };
    for _ in 0..retries {
        let Err(refusal) = persisted else { break };
        let is_moved = path.is_file() && fs::rename(path, &old).is_ok();
        persisted = refusal.file.persist(path);
        if is_moved && (path.exists() || fs::rename(&old, path).is_err()) {
            let _ = fs::remove_file(&old);
        }
    }
    persisted?;
    Ok(())
}

/// Removes every file under a folder, and the folders that can be removed.
fn remove_files(folder: &Path) -> io::Result<()> {
    let removals = entries(folder).map(|entry| match entry.file_type()?.is_dir() {
        true => remove_files(&entry.path()),
        false => fs::remove_file(entry.path()),
    });
    let removed = removals.fold(Ok(()), Result::and);
    let _ = fs::remove_dir(folder);
    removed
}

fn is_our_tag(path: &Path) -> bool {
    fs::read(path).is_ok_and(|content| content == TAG)
}

fn delete_abandoned(drafts: impl Iterator<Item = fs::DirEntry>) {
    let age = |draft: &fs::DirEntry| draft.metadata().ok()?.modified().ok()?.elapsed().ok();
    for draft in drafts.filter(|draft| age(draft) > Some(ABANDONED_AFTER)) {
        // Another process may have been quicker.
        let _ = fs::remove_file(draft.path());
    }
}

fn size(folder: PathBuf) -> u64 {
    files(folder).filter_map(|file| Some(file.metadata().ok()?.len())).sum()
}

/// All that is under a folder and is no folder. Links are not followed.
fn files(folder: PathBuf) -> impl Iterator<Item = fs::DirEntry> {
    let mut pending: Vec<_> = entries(&folder).collect();
    std::iter::from_fn(move || {
        loop {
            let entry = pending.pop()?;
            match entry.file_type() {
                Ok(kind) if kind.is_dir() => pending.extend(entries(&entry.path())),
                _ => return Some(entry),
            }
        }
    })
}

fn entries(folder: &Path) -> impl Iterator<Item = fs::DirEntry> {
    fs::read_dir(folder).into_iter().flatten().flatten()
}
