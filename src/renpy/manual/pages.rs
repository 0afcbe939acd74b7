//! The manual's two editions, an SDK's and the site's: addresses in them, and their text.

use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::Arc;

use lru::LruCache;
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::card::{Docs, Reference};
use crate::settings::{CustomLibrary, DocScraping, Settings};
use crate::sites::{Library, OfficialLink, OwnText, Sites};

const OFFICIAL_SITE: &str = "https://www.renpy.org/doc/html/";

pub struct Pages {
    sites: Arc<Sites>,
    online: Edition,
    installed: Option<Edition>,
    /// By the page's address.
    kept: Option<Mutex<LruCache<String, Excerpts>>>,
}

/// The generation of the downloads, and what was taken from one page of them, by anchor.
type Excerpts = (u64, FxHashMap<String, Docs>);

/// A library to `sites`, with settings under which its pages are read.
struct Edition {
    library: Library,
    settings: Arc<Settings>,
}

/// How a place in the manual is found.
pub struct Anchor<'a> {
    pub roles: &'a [&'a str],
    pub name: &'a str,
    /// The page and anchor, for when no inventory lists the name.
    pub location: Option<String>,
}

impl Pages {
    pub fn new(sites: Arc<Sites>, settings: &Settings, installed: Option<&Path>) -> Self {
        let edition = |name: &str, settings: Settings| Edition {
            library: Library::Package { import_name: name.to_owned(), distribution: None },
            settings: Arc::new(Settings { doc_scraping: DocScraping::Always, ..settings }),
        };
        let installed = installed.map(|folder| {
            let site = CustomLibrary {
                name: "renpy-sdk".to_owned(),
                base_url: folder.to_string_lossy().into_owned(),
                inventory_url: None,
            };
            edition("renpy-sdk", Settings { custom_libraries: vec![site], ..settings.clone() })
        });
        let online_discovery = settings.online_discovery && settings.renpy.fetch_online;
        Self {
            sites,
            online: edition("renpy", Settings { online_discovery, ..settings.clone() }),
            installed,
            kept: NonZeroUsize::new(settings.renpy.cache_size)
                .map(|size| Mutex::new(LruCache::sparse(size))),
        }
    }

    /// Reads the SDK's inventory, and starts to download the site's.
    pub fn prepare(&self) {
        for edition in self.installed.iter().chain([&self.online]) {
            self.sites.prefetch(&edition.library, &edition.settings);
        }
    }

    pub fn explain(&self) -> String {
        self.sites.explain(&self.online.library, &self.online.settings)
    }

    /// The address on the site. Pages move between versions, so its own inventory knows best.
    pub fn link(&self, anchor: &Anchor<'_>) -> Option<String> {
        let by_sdk = || {
            let installed = self.installed.as_ref()?;
            let url = self.listed(installed, anchor.roles, anchor.name)?;
            Some(url.strip_prefix(&self.base(installed)?)?.to_owned())
        };
        self.listed(&self.online, anchor.roles, anchor.name).or_else(|| {
            let location = anchor.location.clone().or_else(by_sdk)?;
            Some(format!(
                "{}{location}",
                self.base(&self.online).as_deref().unwrap_or(OFFICIAL_SITE)
            ))
        })
    }

    pub fn installed_text(&self, anchor: &Anchor<'_>) -> Option<Docs> {
        self.text(self.installed.as_ref()?, anchor)
    }

    /// None until the page has been downloaded, which this starts.
    pub fn online_text(&self, anchor: &Anchor<'_>) -> Option<Docs> {
        self.text(&self.online, anchor)
    }

    /// Why there is no text for a place, unless the manual is at hand and simply has none.
    pub fn remedy(&self, anchor: &Anchor<'_>) -> Option<&'static str> {
        let is_installed = |edition| self.listed(edition, anchor.roles, anchor.name).is_some();
        match self.online.settings.is_online() {
            _ if self.installed.as_ref().is_some_and(is_installed) => None,
            true => {
                Some("Ren'Py's manual is not downloaded yet. Hover again, or set `renpy.sdkPath`.")
            }
            false => Some("Ren'Py's manual needs `renpy.sdkPath` or the network."),
        }
    }

    fn text(&self, edition: &Edition, anchor: &Anchor<'_>) -> Option<Docs> {
        let unlisted = || Some(format!("{}{}", self.base(edition)?, anchor.location.as_ref()?));
        let url = self.listed(edition, anchor.roles, anchor.name).or_else(unlisted)?;
        let (page, fragment) = url.split_once('#')?;
        let known = self.kept.as_ref().and_then(|kept| {
            let mut kept = kept.lock();
            let (generation, texts) = kept.get(page)?;
            texts.get(fragment).filter(|_| *generation == self.sites.generation()).cloned()
        });
        if known.is_some() {
            return known;
        }
        let link = OfficialLink { url: url.clone(), name: Some(anchor.name.to_owned()) };
        let docs =
            self.sites.prose(&edition.library, &link, OwnText::Missing, &edition.settings)?;
        if let Some(kept) = &self.kept {
            let (generation, mut kept) = (self.sites.generation(), kept.lock());
            let mut texts =
                kept.pop(page).filter(|(own, _)| *own == generation).unwrap_or_default().1;
            texts.insert(fragment.to_owned(), docs.clone());
            kept.put(page.to_owned(), (generation, texts));
        }
        Some(docs)
    }

    fn listed(&self, edition: &Edition, roles: &[&str], name: &str) -> Option<String> {
        roles.iter().find_map(|role| {
            let reference = Reference {
                role: (*role).to_owned(),
                target: name.to_owned(),
                title: String::new(),
            };
            self.sites.reference(&edition.library, &reference, &edition.settings)
        })
    }

    /// None until the edition's inventory is at hand.
    fn base(&self, edition: &Edition) -> Option<String> {
        let front = self.listed(edition, &["doc"], "index")?;
        Some(front.strip_suffix("index.html")?.to_owned())
    }
}
