//! The disposable folder on disk. Losing any of it costs time, never correctness.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Marks each part as ours to delete, since `HOVERDOC_CACHE_DIR` may hold other things too.
/// Backup programs know the file and skip such folders.
const TAG_FILE: &str = "CACHEDIR.TAG";
const TAG: &[u8] = b"Signature: 8a477f597d28d172789f06886806bc55\n# Made by hoverdoc.\n";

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
        Self::at(root)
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
        if let Some(part) = entry.parent().and_then(|folder| folder.iter().next()) {
            let tag = self.root.join(part).join(TAG_FILE);
            if !is_our_tag(&tag) {
                replace(&tag, TAG)?;
            }
        }
        replace(&self.root.join(entry), bytes)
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
        fs::remove_dir_all(self.root.join(&part.name))
    }
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(bytes)?;
    file.persist(path)?;
    Ok(())
}

fn is_our_tag(path: &Path) -> bool {
    fs::read(path).is_ok_and(|content| content == TAG)
}

fn size(folder: PathBuf) -> u64 {
    let mut bytes = 0;
    let mut folders = vec![folder];
    while let Some(folder) = folders.pop() {
        for entry in entries(&folder) {
            match entry.metadata() {
                Ok(facts) if facts.is_dir() => folders.push(entry.path()),
                Ok(facts) => bytes += facts.len(),
                Err(_) => {}
            }
        }
    }
    bytes
}

fn entries(folder: &Path) -> impl Iterator<Item = fs::DirEntry> {
    fs::read_dir(folder).into_iter().flatten().flatten()
}
