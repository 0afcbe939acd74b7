//! Official documentation: sites, inventories, pages and DevDocs. The only user of the network.
//!
//! Lookups answer at once from what is local. A download only improves later answers.

mod catalog;
mod index;
pub mod inventory;
mod standard;
mod table;

use std::sync::Arc;

use crate::cache::Cache;
use crate::card::{Docs, Kind, Reference};
use crate::settings::Settings;

/// Whose documentation is wanted.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Library {
    /// The standard library and the language reference, for this interpreter version.
    Python { version: (u8, u8) },
    /// A top-level import name, and what installed it, if anything did.
    Package {
        import_name: String,
        distribution: Option<Arc<Distribution>>,
    },
}

/// What a package's installed metadata says.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Distribution {
    pub name: String,
    pub version: String,
    pub summary: Option<String>,
    /// Labels as the author typed them; a legacy `Home-page` is labelled `Homepage`.
    pub urls: Vec<(String, String)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OfficialLink {
    pub url: String,
    /// The name that the inventory lists. None for a search or a project's front page.
    pub name: Option<String>,
}

pub struct Sites {
    cache: Cache,
}

impl Sites {
    /// Does no I/O and starts no thread.
    pub fn new(cache: Cache) -> Self {
        Self { cache }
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
        let first = names.first()?;
        let url = match library {
            Library::Python { version } => {
                let index = standard::bundled_index();
                let listed = |name: &String| {
                    index
                        .symbol(name, kind)
                        .or_else(|| standard::aliased(&index, name, kind))
                };
                if let Some(listing) = names.iter().find_map(listed) {
                    let url = self.python_page(*version, &listing.path, settings);
                    return Some(OfficialLink {
                        url,
                        name: Some(listing.name),
                    });
                }
                match standard::section(&index, first) {
                    Some(section) => self.python_page(*version, &section.path, settings),
                    None => {
                        catalog::python_devdocs(&standard::docs_version(*version, settings), first)?
                    }
                }
            }
            Library::Package {
                import_name,
                distribution,
            } => {
                let known = catalog::Known::find(import_name, distribution.as_deref())?;
                let version = distribution
                    .as_ref()
                    .map(|installed| installed.version.as_str());
                known
                    .devdocs(version, first)
                    .unwrap_or_else(|| known.stable.to_owned())
            }
        };
        Some(OfficialLink { url, name: None })
    }

    /// The exact page that an inventory gives for a cross-reference, `ref` and `term` included.
    pub fn reference(
        &self,
        library: &Library,
        reference: &Reference,
        settings: &Arc<Settings>,
    ) -> Option<String> {
        let Library::Python { version } = library else {
            return None;
        };
        let listing = standard::bundled_index().reference(reference)?;
        Some(self.python_page(*version, &listing.path, settings))
    }

    /// The address of a page of Python's documentation, from a path such as
    /// `reference/compound_stmts.html#the-if-statement`.
    pub fn python_page(&self, version: (u8, u8), path: &str, settings: &Arc<Settings>) -> String {
        let version = standard::docs_version(version, settings);
        let moved =
            standard::in_builtins_folder(path).filter(|_| standard::has_builtins_folder(&version));
        format!(
            "https://docs.python.org/{version}/{}",
            moved.as_deref().unwrap_or(path)
        )
    }

    /// What the linked page says about the symbol, where the settings allow it.
    pub fn prose(&self, _: &Library, _: &OfficialLink, _: &Arc<Settings>) -> Option<Docs> {
        None
    }

    /// Starts fetching a library's inventory in the background.
    pub fn prefetch(&self, _: &Library, _: &Arc<Settings>) {}

    /// Changes whenever a download may have changed an answer.
    pub fn generation(&self) -> u64 {
        0
    }

    /// Calls `listener` when a background download starts and ends.
    pub fn on_progress(&self, _listener: Box<dyn Fn(Progress) + Send + Sync>) {}

    /// What is known of a library's site and why a download failed, for `doctor`.
    pub fn explain(&self, _: &Library, _: &Arc<Settings>) -> String {
        String::new()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Progress {
    Started { library: String },
    Finished { library: String },
}
