//! Official documentation: sites, inventories, pages and DevDocs. The only user of the network.
//!
//! Lookups answer at once from what is local. A download only improves later answers.

mod catalog;
mod consulted;
mod download;
mod fetch;
pub mod html;
mod index;
pub mod inventory;
mod library;
mod manual;
pub mod net;
mod page;
mod site;
mod standard;
mod store;
mod supply;
mod table;
mod workers;

use std::num::NonZeroUsize;
use std::sync::Arc;

use lru::LruCache;
use parking_lot::Mutex;
use url::Url;

pub use fetch::{Fetched, known_import_name, known_import_names};
pub use library::{Distribution, Library};

use crate::cache::Cache;
use crate::card::{Docs, Kind, Reference};
use crate::settings::Settings;
use consulted::Consulted;
use manual::Manual;
use site::Site;
use store::State;
use supply::{Item, Supply};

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

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Progress {
    Started { library: String },
    Finished { library: String },
}

pub struct Sites {
    supply: Arc<Supply>,
    located: Arc<Mutex<LruCache<Library, Located>>>,
    /// Only in a view for one answer.
    consulted: Option<Consulted>,
    starts_downloads: bool,
}

/// A site, and the settings that it was worked out from.
type Located = (Arc<Site>, Arc<Settings>);

impl Sites {
    /// Does no I/O and starts no thread.
    pub fn new(cache: Cache) -> Self {
        Self {
            supply: Arc::new(Supply::new(cache)),
            located: Arc::new(Mutex::new(LruCache::new(LOCATED_SITES))),
            consulted: None,
            starts_downloads: true,
        }
    }

    /// A view of the same sites that notes what is read through it.
    pub fn for_one_answer(&self, starts_downloads: bool) -> Self {
        Self {
            supply: self.supply.clone(),
            located: self.located.clone(),
            consulted: Some(Consulted::default()),
            starts_downloads,
        }
    }

    /// Whether all that was read through this view is as it was, with no download due.
    pub fn is_unchanged(&self, settings: &Settings) -> bool {
        (self.consulted.as_ref()).is_some_and(|it| it.is_unchanged(&self.supply, settings))
    }

    /// For a command that ends at once: only [`Sites::fetch`] downloads.
    pub fn forgo_background_downloads(&self) {
        self.supply.workers.close();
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
        manual.symbol(names, kind, is_same).or_else(|| {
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

    /// What the linked page says about the symbol, where the settings allow it.
    pub fn prose(
        &self,
        library: &Library,
        link: &OfficialLink,
        settings: &Arc<Settings>,
    ) -> Option<Docs> {
        if link.name.is_none() || !library.shows_prose(settings) {
            return None;
        }
        let url = Url::parse(&link.url).ok()?;
        let item = Item::page(&self.site(library, settings), url.clone())?;
        let state = self.state(&item, settings);
        page::docs_at(&state.held.as_ref()?.table, url.fragment()?)
    }

    /// Starts fetching a library's inventory in the background.
    pub fn prefetch(&self, library: &Library, settings: &Arc<Settings>) {
        self.manual(library, settings);
    }

    /// Changes whenever a download may have changed an answer.
    pub fn generation(&self) -> u64 {
        self.supply.store.generation()
    }

    /// Calls `listener` when the background download of an inventory starts and ends.
    pub fn on_progress(&self, listener: Box<dyn Fn(Progress) + Send + Sync>) {
        *self.supply.listener.lock() = Some(Arc::new(listener));
    }

    fn manual(&self, library: &Library, settings: &Arc<Settings>) -> Manual {
        let site = self.site(library, settings);
        let state = Item::inventory(&site).map(|item| self.state(&item, settings));
        Manual::new(site, &state.unwrap_or_default(), settings)
    }

    fn state(&self, item: &Item, settings: &Arc<Settings>) -> Arc<State> {
        let state = match self.starts_downloads {
            true => self.supply.get(item, settings),
            false => self.supply.peek(item, settings),
        };
        self.consulted.iter().for_each(|consulted| consulted.note(item, &state));
        state
    }

    fn site(&self, library: &Library, settings: &Arc<Settings>) -> Arc<Site> {
        let mut located = self.located.lock();
        if let Some((site, _)) = located.get(library).filter(|(_, own)| Arc::ptr_eq(own, settings))
        {
            return site.clone();
        }
        let site = Arc::new(Site::locate(library, settings));
        located.put(library.clone(), (site.clone(), settings.clone()));
        site
    }
}

#[cfg(test)]
mod tests;
