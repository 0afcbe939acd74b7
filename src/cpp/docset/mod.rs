//! The copies of cppreference on this machine, and the one that is in use.

mod index;
pub mod install;
mod names;
pub mod releases;
pub mod store;

use std::env;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use anyhow::{Context, Result, bail};
use parking_lot::Mutex;
use sha2::{Digest, Sha256};

pub use index::{Entry, Index, Sort, Topic};

use crate::cache::Cache;
use crate::settings::Settings;
use store::Store;

pub const NAME: &str = "cppreference";
const TAG_FILE: &str = "cppreference-doxygen-local.tag.xml";

/// Where a copy's files are.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    /// What the user knows it by.
    pub folder: PathBuf,
    /// Known only of a copy that hoverdoc installed.
    pub release: Option<String>,
    /// The folder that holds `c/` and `cpp/`.
    pages: PathBuf,
    tags: Option<PathBuf>,
    changed: Option<SystemTime>,
}

pub struct Docset {
    pub location: Location,
    pub index: Index,
}

/// Keeps the docset in use open.
pub struct Docsets {
    cache: Cache,
    open: Mutex<Option<Arc<Docset>>>,
}

impl Location {
    pub fn has_page(&self, path: &str) -> bool {
        self.pages.join(format!("{path}.html")).is_file()
    }

    /// The copy that the settings choose: the named folder, an installed release or the system's.
    pub fn active(settings: &Settings) -> Result<Self> {
        if let Some(folder) = &settings.cpp.docset {
            let folder = expand_home(folder);
            return Self::at(&folder).with_context(|| {
                format!("cpp.docset: {} holds no cppreference pages", folder.display())
            });
        }
        let installed = Store::new(settings).map(|store| store.installed());
        let mut installed = installed.unwrap_or_default().into_iter();
        let found = match releases::pinned(settings) {
            Some(pinned) => installed.find(|copy| copy.release.as_deref() == Some(pinned)),
            None => installed.next().or_else(Self::of_system),
        };
        let advice = format!("run `hoverdoc docset install {NAME}`");
        match (found, releases::pinned(settings)) {
            (Some(found), _) => Ok(found),
            (None, Some(pinned)) => bail!("cpp.version: {pinned} is not installed: {advice}"),
            (None, None) => bail!("{NAME} is not installed: {advice}"),
        }
    }

    /// The copy that a package manager installed.
    pub fn of_system() -> Option<Self> {
        let shares = env::var_os("XDG_DATA_DIRS").filter(|shares| !shares.is_empty());
        let shares = shares.unwrap_or("/usr/local/share:/usr/share".into());
        let mut shares = env::split_paths(&shares).filter(|share| share.is_absolute());
        shares.find_map(|share| Self::at(&share.join(NAME)))
    }

    /// Accepts an unpacked archive, a share folder, and any folder from there down to the pages.
    pub fn at(folder: &Path) -> Option<Self> {
        let share = "cppreference/doc/html/en";
        let pages = ["reference/en", share, "doc/html/en", "html/en", "en", ""]
            .map(|inner| folder.join(inner))
            .into_iter()
            .find(|pages| pages.join("cpp/container").is_dir())?;
        // The tag file may be outside the folder, which may be a link.
        let pages = pages.exists().then(|| crate::paths::real_path(&pages))?;
        let tags = (pages.ancestors().take(5))
            .flat_map(|above| [above.to_owned(), above.join("devhelp/books")])
            .map(|folder| folder.join(TAG_FILE))
            .find(|tags| tags.is_file());
        Some(Self {
            folder: folder.to_owned(),
            release: None,
            changed: pages.metadata().ok()?.modified().ok(),
            pages,
            tags,
        })
    }
}

impl Docset {
    /// The first time, this reads the head of every page.
    pub fn open(location: Location, cache: &Cache) -> Self {
        let name = sha256(location.pages.as_os_str().as_encoded_bytes());
        let entry = format!("cpp-index/{name}.json");
        let stamp = format!("{} {:?}", index::FORMAT, (&location.tags, location.changed));
        let saved = cache.read(&entry);
        let saved = saved.and_then(|bytes| serde_json::from_slice::<(String, Index)>(&bytes).ok());
        if let Some((_, index)) = saved.filter(|(own, _)| *own == stamp) {
            return Self { location, index };
        }
        let index = names::collect(&location.pages, location.tags.as_deref());
        let bytes = serde_json::to_vec(&(stamp, &index)).unwrap_or_default();
        if let Err(error) = cache.write(&entry, &bytes) {
            tracing::warn!("cannot save the index of {NAME}: {error}");
        }
        Self { location, index }
    }

    pub fn read(&self, topic: &Topic) -> Option<String> {
        let path = self.location.pages.join(format!("{}.html", topic.file));
        crate::files::text::read(&path)
            .inspect_err(|error| tracing::warn!("cannot read {}: {error}", path.display()))
            .ok()
    }
}

impl Docsets {
    pub fn new(cache: Cache) -> Self {
        let open = Mutex::default();
        Self { cache, open }
    }

    /// Looks at the disk each time, so that an installation or a removal is seen at once.
    pub fn active(&self, settings: &Settings) -> Result<Arc<Docset>> {
        let location = Location::active(settings)?;
        let mut open = self.open.lock();
        open.take_if(|open| open.location != location);
        let open = open.get_or_insert_with(|| Arc::new(Docset::open(location, &self.cache)));
        Ok(open.clone())
    }
}

pub fn expand_home(path: &Path) -> PathBuf {
    match (path.strip_prefix("~"), env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => path.to_owned(),
    }
}

fn sha256(bytes: &[u8]) -> String {
    let digest = Sha256::digest(bytes);
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}
