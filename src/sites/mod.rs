//! Official documentation: sites, inventories, pages and DevDocs. The only user of the network.
//!
//! Lookups answer at once from what is local. A download only improves later answers.

mod catalog;
mod download;
mod download_queue;
mod fetch;
pub mod html;
mod index;
pub mod inventory;
mod library;
mod manual;
pub mod net;
mod page;
mod site;
mod site_dependencies;
mod standard;
mod store;
mod symbols;
mod table;
mod workers;

use std::num::NonZeroUsize;
use std::sync::Arc;

use lru::LruCache;
use parking_lot::Mutex;
use url::Url;

pub use fetch::{Fetched, known_import_name, known_import_names};
pub use library::{Distribution, Library};
pub use symbols::standard_names;

use crate::cache::Cache;
use crate::card::{Docs, Kind, Reference};
use crate::settings::{DocScraping, Settings};
use download_queue::{DownloadQueue, Item};
use manual::Manual;
use site::Site;
use site_dependencies::SiteDependencies;
use store::State;

/// The parts of the cache that hold the standard library's sites, and all others.
pub const PYTHON_FOLDER: &str = "python-docs";
pub const PACKAGES_FOLDER: &str = "package-docs";

const LOCATED_SITES: NonZeroUsize = NonZeroUsize::new(128).unwrap();

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OfficialLink {
    pub url: String,
    /// The name that the inventory lists. None for a search or a project's front page.
    pub name: Option<String>,
}

/// Whether a symbol or an option has a text of its own, without the manual's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OwnText {
    Present,
    Missing,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Progress {
    Started { library: String },
    Finished { library: String },
}

pub struct Sites {
    downloads: Arc<DownloadQueue>,
    located: Arc<Mutex<LruCache<Library, Located>>>,
    /// Only in a view for one answer.
    dependencies: Option<SiteDependencies>,
}

/// A site, and the revision of the settings that it was worked out from.
type Located = (Arc<Site>, u64);

impl Sites {
    /// Does no I/O and starts no thread.
    pub fn new(cache: Cache) -> Self {
        Self {
            downloads: Arc::new(DownloadQueue::new(cache)),
            located: Arc::new(Mutex::new(LruCache::new(LOCATED_SITES))),
            dependencies: None,
        }
    }

    /// A view of the same sites that notes what is read through it.
    pub fn for_one_answer(&self) -> Self {
        Self {
            downloads: self.downloads.clone(),
            located: self.located.clone(),
            dependencies: Some(SiteDependencies::default()),
        }
    }

    /// Whether all that was read through this view is as it was, with no download due.
    pub fn is_unchanged(&self, settings: &Settings) -> bool {
        (self.dependencies.as_ref()).is_some_and(|it| it.is_unchanged(&self.downloads, settings))
    }

    /// For a command that ends at once: only [`Sites::fetch`] downloads.
    pub fn forgo_background_downloads(&self) {
        self.downloads.workers.close();
    }

    /// The page of a symbol that goes by these full names, best first; builtins have no prefix.
    /// Falls back to DevDocs, then to the project's own documentation page.
    pub fn link(
        &self,
        library: &Library,
        names: &[String],
        kind: Kind,
        settings: &Arc<Settings>,
    ) -> Option<OfficialLink> {
        self.link_verified(library, names, kind, settings, &|_| false)
    }

    /// As `link`, but a site may also list the symbol under a path that is none of `names`. Of each
    /// namesake in the package, `is_same` is asked whether it is this very symbol.
    pub fn link_verified(
        &self,
        library: &Library,
        names: &[String],
        kind: Kind,
        settings: &Arc<Settings>,
        is_same: &dyn Fn(&str) -> bool,
    ) -> Option<OfficialLink> {
        let manual = self.manual(library, settings);
        let shipped = || self.shipped_manual(library, settings)?.symbol(names, kind, is_same);
        manual.symbol(names, kind, is_same).or_else(shipped).or_else(|| {
            let url = manual.fallback(names.first()?, kind, settings)?;
            Some(OfficialLink { url, name: None })
        })
    }

    /// The exact page that an inventory gives for a cross-reference, `ref` and `term` included.
    pub fn reference(
        &self,
        library: &Library,
        reference: &Reference,
        settings: &Arc<Settings>,
    ) -> Option<String> {
        self.manual(library, settings).reference(reference)
    }

    /// The address of a page of Python's documentation, from a path in the layout of 3.13.0, such
    /// as `reference/compound_stmts.html#the-if-statement`.
    pub fn python_page(&self, version: (u8, u8), path: &str, settings: &Arc<Settings>) -> String {
        let page = self.manual(&Library::Python { version }, settings).python_page(path);
        page.unwrap_or_else(|| format!("https://docs.python.org/3/{path}"))
    }

    /// The address of a path on a library's site.
    pub fn page(&self, library: &Library, path: &str, settings: &Arc<Settings>) -> Option<String> {
        self.manual(library, settings).address(path)
    }

    /// The page of an option that the inventory lists as one of these attributes, best first.
    pub fn attribute(
        &self,
        library: &Library,
        names: &[String],
        settings: &Arc<Settings>,
    ) -> Option<OfficialLink> {
        self.manual(library, settings).attribute(names)
    }

    /// The page of something that is no Python name, by its role: `setting`, `fieldlookup`.
    pub fn entry(
        &self,
        library: &Library,
        role: &str,
        name: &str,
        settings: &Arc<Settings>,
    ) -> Option<OfficialLink> {
        self.manual(library, settings).entry(role, name)
    }

    /// What the manual says about the linked symbol, where the settings allow it.
    pub fn prose(
        &self,
        library: &Library,
        link: &OfficialLink,
        own_text: OwnText,
        settings: &Arc<Settings>,
    ) -> Option<Docs> {
        let name = link.name.as_ref()?;
        let is_auto = settings.doc_scraping == DocScraping::Auto;
        let is_always = library.shows_prose(settings);
        (is_always || is_auto).then_some(())?;
        let site = self.site(library, settings);
        let read = |site: &Arc<Site>, link: &OfficialLink| {
            let url = Url::parse(&link.url).ok()?;
            let state = self.state(&Item::page(site, url.clone())?, settings);
            page::docs_at(&state.held.as_ref()?.table, url.fragment()?)
        };
        // It is of the installed version and costs no request, so it joins every card.
        if let Some(shipped) = &site.shipped {
            let manual = self.manual_of(shipped.clone(), settings);
            let listed = |kind| manual.symbol(std::slice::from_ref(name), kind, &|_| false);
            if let Some(link) = listed(Kind::Function).or_else(|| listed(Kind::Module)) {
                return read(shipped, &link);
            }
        }
        (is_always || own_text == OwnText::Missing).then(|| read(&site, link))?
    }

    /// How many background downloads of an inventory have ended.
    pub fn inventories_downloaded(&self) -> usize {
        self.downloads.workers.inventories_done()
    }

    /// Waits while inventories are downloaded and that `is_wanted`.
    pub fn wait_for_inventories(&self, is_wanted: &dyn Fn() -> bool) {
        self.downloads.workers.wait_for_inventories(is_wanted);
    }

    /// Starts fetching a library's inventory in the background.
    pub fn prefetch(&self, library: &Library, settings: &Arc<Settings>) {
        self.manual(library, settings);
    }

    /// Changes whenever a download may have changed an answer.
    pub fn generation(&self) -> u64 {
        self.downloads.store.generation()
    }

    /// Calls `listener` when the background download of an inventory starts and ends.
    pub fn on_progress(&self, listener: Box<dyn Fn(Progress) + Send + Sync>) {
        *self.downloads.listener.lock() = Some(Arc::new(listener));
    }

    fn manual(&self, library: &Library, settings: &Arc<Settings>) -> Manual {
        self.manual_of(self.site(library, settings), settings)
    }

    fn shipped_manual(&self, library: &Library, settings: &Arc<Settings>) -> Option<Manual> {
        Some(self.manual_of(self.site(library, settings).shipped.clone()?, settings))
    }

    fn manual_of(&self, site: Arc<Site>, settings: &Arc<Settings>) -> Manual {
        let state = Item::inventory(&site).map(|item| self.state(&item, settings));
        Manual::new(site, &state.unwrap_or_default(), settings)
    }

    fn state(&self, item: &Item, settings: &Arc<Settings>) -> Arc<State> {
        let state = self.downloads.get(item, settings);
        self.dependencies.iter().for_each(|dependencies| dependencies.note(item, &state));
        state
    }

    fn site(&self, library: &Library, settings: &Arc<Settings>) -> Arc<Site> {
        let mut located = self.located.lock();
        if let Some((site, _)) = located.get(library).filter(|(_, own)| *own == settings.revision())
        {
            return site.clone();
        }
        let site = Arc::new(Site::locate(library, settings));
        located.put(library.clone(), (site.clone(), settings.revision()));
        site
    }
}

#[cfg(test)]
mod tests;
