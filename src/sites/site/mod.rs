//! Where a library's documentation may be, worked out without any I/O.

mod custom;
pub mod metadata;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use sha2::{Digest, Sha256};
use url::Url;

use super::catalog::{self, Known};
use super::net::{self, Trust};
use super::{Library, PACKAGES_FOLDER, PYTHON_FOLDER, standard};
use crate::settings::Settings;

pub const INVENTORY: &str = "objects.inv";

#[derive(Debug)]
pub struct Site {
    pub library: Library,
    /// Where the site's address comes from, or why there is none.
    pub basis: &'static str,
    pub plan: Plan,
    /// The project's own documentation page, fit to be shown.
    pub home: Option<String>,
    /// In the cache. None where there is nothing to download.
    pub folder: Option<PathBuf>,
    /// The manual that is installed with the package, unless the user named a site.
    pub shipped: Option<Arc<Site>>,
}

#[derive(Debug)]
pub enum Plan {
    /// Places to try, best first.
    Probes(Vec<Probe>),
    /// The package's record in the user's index, which names the places.
    AskIndex(Url),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Probe {
    /// Ends in a slash.
    pub base: Url,
    pub inventory: Url,
    pub trust: Trust,
}

impl Site {
    pub fn locate(library: &Library, settings: &Settings) -> Self {
        let site = Self::published(library, settings);
        let shipped = Self::shipped(library).filter(|_| site.custom().is_none());
        Self { shipped: shipped.map(Arc::new), ..site }
    }

    fn shipped(library: &Library) -> Option<Self> {
        let Library::Package { distribution, .. } = library else { return None };
        let inventory = Url::from_file_path(distribution.as_ref()?.manual.as_ref()?).ok()?;
        let probe = Probe { base: inventory.join(".").ok()?, inventory, trust: Trust::User };
        Some(Self::new(library, "installed with the package", Plan::Probes(vec![probe]), None))
    }

    fn published(library: &Library, settings: &Settings) -> Self {
        let site = |basis, probes, home| Self::new(library, basis, Plan::Probes(probes), home);
        if let Some(custom) = custom::find(library, settings) {
            let Some(probe) = custom::probe(custom) else {
                let basis = "its entry in customLibraries is neither an HTTP address nor a path";
                return site(basis, Vec::new(), None);
            };
            let home = net::without_secrets(&probe.base).into();
            return site("from customLibraries", vec![probe], Some(home));
        }
        let (import_name, distribution) = match library {
            Library::Python { version } => {
                let version = standard::docs_version(*version, settings);
                let home = format!("https://docs.python.org/{version}/");
                let probe = Probe::under(&home, INVENTORY, Trust::Bundled);
                return site("built in", Vec::from_iter(probe), Some(home));
            }
            Library::Package { import_name, distribution } => {
                (import_name, distribution.as_deref())
            }
        };
        if let Some(known) = Known::find(import_name, distribution) {
            let bases = known.sites(library.installed_version());
            let probe = |base: &String| Probe::under(base, known.inventory()?, Trust::Bundled);
            let probes = bases.iter().filter_map(probe).collect();
            return site("built in", probes, Some(known.stable.to_owned()));
        }
        if let Some(distribution) = distribution {
            let home = metadata::home(distribution);
            let basis = match home {
                Some(_) => "from its installed metadata",
                None => "its installed metadata names no public HTTPS site",
            };
            return site(basis, metadata::probes(distribution), home);
        }
        match settings.package_index.as_deref().map(|index| record_url(index, import_name)) {
            Some(Some(record)) => {
                Self::new(library, "from packageIndex", Plan::AskIndex(record), None)
            }
            Some(None) => site("packageIndex is no HTTP address", Vec::new(), None),
            None => site("it is not installed, and packageIndex is not set", Vec::new(), None),
        }
    }

    /// The user's own entry for this site.
    pub fn custom(&self) -> Option<&Probe> {
        match &self.plan {
            Plan::Probes(probes) => probes.first().filter(|probe| probe.trust == Trust::User),
            Plan::AskIndex(_) => None,
        }
    }

    pub fn has_local_inventory(&self) -> bool {
        self.custom().is_some_and(|probe| probe.inventory.scheme() == "file")
    }

    pub fn trust(&self) -> Trust {
        match &self.plan {
            Plan::Probes(probes) => probes.first().map_or(Trust::Metadata, |probe| probe.trust),
            Plan::AskIndex(_) => Trust::Metadata,
        }
    }

    fn new(library: &Library, basis: &'static str, plan: Plan, home: Option<String>) -> Self {
        let folder = plan.folder(library);
        Self { folder, library: library.clone(), basis, plan, home, shipped: None }
    }
}

impl Plan {
    /// The site's folder in the cache. Libraries that share a site share the folder, and it is the
    /// same on every machine.
    fn folder(&self, library: &Library) -> Option<PathBuf> {
        let (first, identity) = match self {
            Self::AskIndex(record) => (record, digest(&[record])),
            Self::Probes(probes) => {
                let urls = probes.iter().flat_map(|probe| [&probe.base, &probe.inventory]);
                (&probes.first()?.base, digest(&urls.collect::<Vec<_>>()))
            }
        };
        let part = match library {
            Library::Python { .. } => PYTHON_FOLDER,
            Library::Package { .. } => PACKAGES_FOLDER,
        };
        let host = first.domain().unwrap_or("local").chars();
        let host: String =
            host.filter(|c| c.is_ascii_alphanumeric() || *c == '.').take(60).collect();
        Some(Path::new(part).join(format!("{host}-{identity}")))
    }
}

impl Probe {
    pub fn under(base: &str, inventory: &str, trust: Trust) -> Option<Self> {
        let base = Url::parse(base).ok()?;
        Some(Self { inventory: base.join(inventory).ok()?, base, trust })
    }

    /// As in Sphinx, a site has moved along with an inventory that sat directly under it.
    pub fn base_after_redirects(&self, end: &Url) -> Url {
        let is_direct =
            self.base.join(INVENTORY).is_ok_and(|url| url.path() == self.inventory.path())
                && self.base.origin() == self.inventory.origin();
        let moved = end.join(".").ok().filter(|_| is_direct && end.path().ends_with(INVENTORY));
        net::without_secrets(moved.as_ref().unwrap_or(&self.base))
    }
}

/// A file name for these addresses, which their credentials do not change.
pub fn digest(urls: &[&Url]) -> String {
    let mut hash = Sha256::new();
    for url in urls {
        hash.update(net::without_secrets(url).as_str());
    }
    hash.finalize().iter().take(8).map(|byte| format!("{byte:02x}")).collect()
}

fn record_url(index: &str, name: &str) -> Option<Url> {
    let index = index.trim().trim_end_matches('/');
    let root = index.strip_suffix("/simple").unwrap_or(index);
    let root = root.strip_suffix("/pypi").unwrap_or(root);
    let mut url = Url::parse(root).ok().filter(|url| Trust::User.allows(url))?;
    let name = catalog::normalize(name);
    url.path_segments_mut().ok()?.pop_if_empty().extend(["pypi", &name, "json"]);
    Some(url)
}

/// The folder that an address names or, if it names a page or an inventory, lies in.
fn folder_of(mut url: Url) -> Url {
    let names_file = [".html", ".htm", ".inv"].iter().any(|ending| url.path().ends_with(ending));
    if let Ok(mut segments) = url.path_segments_mut() {
        if names_file {
            segments.pop();
        }
        segments.pop_if_empty().push("");
    }
    url.set_query(None);
    url.set_fragment(None);
    url
}

#[cfg(test)]
pub mod tests;
