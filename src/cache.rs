//! The disposable folder on disk. Losing any of it costs time, never correctness.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

#[derive(Clone, Debug)]
pub struct Cache {
    root: PathBuf,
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
        std::fs::read(self.root.join(entry)).ok()
    }

    /// Replaces an entry in one step, so that no reader and no kill meets half of it.
    pub fn write(&self, entry: impl AsRef<Path>, bytes: &[u8]) -> io::Result<()> {
        let path = self.root.join(entry);
        let folder = path.parent().unwrap_or(&self.root);
        std::fs::create_dir_all(folder)?;
        let mut file = tempfile::NamedTempFile::new_in(folder)?;
        file.write_all(bytes)?;
        file.persist(&path)?;
        Ok(())
    }
}
