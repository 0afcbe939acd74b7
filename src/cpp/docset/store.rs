//! The installed releases on disk. They are the user's data: every later version must open them.
//!
//! Layout 1: `ROOT/cppreference/ANY/` holds an unpacked html-book and its `docset.json`. Such a
//! folder appears and disappears by one rename, and is never changed in between.

use std::cmp::Reverse;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use super::{Location, NAME, expand_home};
use crate::settings::Settings;

const LAYOUT: u32 = 1;
const MANIFEST: &str = "docset.json";
/// Starts the name of a folder that is being filled or emptied.
const UNFINISHED: &str = ".unfinished-";

pub struct Store {
    pub folder: PathBuf,
}

#[derive(Serialize, Deserialize)]
struct Manifest {
    layout: u32,
    release: String,
    sha256: String,
    /// Of two copies of one release, the one with the higher number is the later.
    serial: u64,
}

impl Store {
    pub fn new(settings: &Settings) -> Result<Self> {
        let usual = || {
            let folders = directories::ProjectDirs::from("", "", "hoverdoc")?;
            Some(folders.data_local_dir().join("docsets"))
        };
        let chosen = settings.docsets_root.as_deref().map(expand_home);
        let root = (chosen.or_else(usual)).context("there is no home folder: set docsetsRoot")?;
        let folder = root.join(NAME);
        Ok(Self { folder })
    }

    /// The newest release first.
    pub fn installed(&self) -> Vec<Location> {
        let copies = self.manifests().into_iter();
        let copies = copies.filter_map(|(folder, manifest)| {
            Some(Location { release: Some(manifest.release), ..Location::at(&folder)? })
        });
        copies.collect()
    }

    /// Lets `fill` write a new copy, which then takes the place of any other of the same release.
    pub fn add(
        &self,
        release: &str,
        sha256: &str,
        fill: impl FnOnce(&Path) -> Result<()>,
    ) -> Result<Location> {
        let cannot_write = || format!("cannot write in {}", self.folder.display());
        let _lock = self.lock().with_context(cannot_write)?;
        let staging = (tempfile::Builder::new().prefix(UNFINISHED))
            .tempdir_in(&self.folder)
            .with_context(cannot_write)?;
        let staged = staging.path().join(NAME);
        fill(&staged)?;
        Location::at(&staged).filter(|copy| copy.tags.is_some()).context(
            "the archive is no html-book: it lacks the tag file, or the pages under reference/en",
        )?;

        let earlier = self.manifests();
        let last = earlier.iter().map(|(_, manifest)| manifest.serial).max();
        let folder = |serial| self.folder.join(format!("{release}-{serial}"));
        let mut serials = last.unwrap_or(0).saturating_add(1)..u64::MAX;
        let serial = serials.find(|&serial| !folder(serial).exists());
        let manifest = Manifest {
            layout: LAYOUT,
            release: release.to_owned(),
            sha256: sha256.to_owned(),
            serial: serial.with_context(cannot_write)?,
        };
        let folder = folder(manifest.serial);
        fs::write(staged.join(MANIFEST), serde_json::to_vec_pretty(&manifest)?)
            .and_then(|()| fs::rename(&staged, &folder))
            .with_context(cannot_write)?;
        for (old, _) in earlier.iter().filter(|(_, old)| old.release == release) {
            if let Err(error) = self.discard(old) {
                tracing::warn!("cannot delete {}: {error}", old.display());
            }
        }
        Location::at(&folder).with_context(cannot_write)
    }

    /// Deletes one release or all, and gives their names.
    pub fn remove(&self, release: Option<&str>) -> Result<Vec<String>> {
        let mut copies = self.manifests();
        copies.retain(|(_, manifest)| release.is_none_or(|release| release == manifest.release));
        let remove = |(folder, manifest): (PathBuf, Manifest)| {
            (self.lock().and_then(|_lock| self.discard(&folder)))
                .with_context(|| format!("cannot delete {}", folder.display()))?;
            Ok(manifest.release)
        };
        copies.into_iter().map(remove).collect()
    }

    /// Waits for other writers, and then clears away what a killed one left.
    fn lock(&self) -> io::Result<File> {
        fs::create_dir_all(&self.folder)?;
        let lock = File::create(self.folder.join(".lock"))?;
        lock.lock()?;
        for entry in fs::read_dir(&self.folder)?.flatten() {
            if entry.file_name().to_string_lossy().starts_with(UNFINISHED) {
                fs::remove_dir_all(entry.path())?;
            }
        }
        Ok(lock)
    }

    fn discard(&self, folder: &Path) -> io::Result<()> {
        let bin = (tempfile::Builder::new().prefix(UNFINISHED)).tempdir_in(&self.folder)?;
        fs::rename(folder, bin.path().join(NAME))?;
        bin.close()
    }

    /// A layout of a later version is left alone.
    fn manifests(&self) -> Vec<(PathBuf, Manifest)> {
        let entries = fs::read_dir(&self.folder).into_iter().flatten().flatten();
        let read = |folder: PathBuf| {
            let bytes = fs::read(folder.join(MANIFEST)).ok()?;
            let manifest: Manifest = serde_json::from_slice(&bytes).ok()?;
            (manifest.layout == LAYOUT).then_some((folder, manifest))
        };
        let mut found: Vec<_> = entries.filter_map(|entry| read(entry.path())).collect();
        found.sort_by_key(|(_, manifest)| Reverse((manifest.release.clone(), manifest.serial)));
        found
    }
}
