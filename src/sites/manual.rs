//! A library's documentation as far as it is known right now: from names to addresses.

use std::sync::Arc;

use url::Url;

use super::catalog::{self, Known};
use super::index::{Index, Listing};
use super::site::Site;
use super::store::State;
use super::{Library, OfficialLink, standard};
use crate::card::{Kind, Reference};
use crate::settings::Settings;

/// Each costs the caller a name resolution.
const MAX_NAMESAKES: usize = 8;

pub struct Manual {
    site: Arc<Site>,
    index: Option<Index>,
    /// What the index's paths are relative to. Without an index, the front page.
    base: Option<String>,
    /// Whether the index is the bundled one, and the site has moved the builtins since.
    moves_builtins: bool,
}

impl Manual {
    pub fn new(site: Arc<Site>, state: &State, settings: &Settings) -> Self {
        if let Some(held) = &state.held {
            let (index, base) = (Index(held.table.clone()), held.origin.base.clone());
            return Self { site, index: Some(index), base: Some(base), moves_builtins: false };
        }
        let base = site.home.clone().or(state.status.home.clone());
        let Library::Python { version } = site.library else {
            return Self { site, index: None, base, moves_builtins: false };
        };
        let version = standard::docs_version(version, settings);
        Self {
            index: (!version.starts_with('2')).then(standard::bundled_index),
            moves_builtins: site.custom().is_none() && standard::has_builtins_folder(&version),
            site,
            base,
        }
    }

    pub fn symbol(
        &self,
        names: &[String],
        kind: Kind,
        is_same: &dyn Fn(&str) -> bool,
    ) -> Option<OfficialLink> {
        let index = self.index.as_ref()?;
        let listed = |name: &String| {
            let alias = || standard::aliased(index, name, kind).filter(|_| self.is_python());
            index.symbol(name, kind).or_else(alias)
        };
        let elsewhere = |name: &String| {
            let mut namesakes = index.namesakes(name.split('.').next()?, ending(name), kind);
            namesakes.sort_by_key(|namesake| namesake.name.len());
            namesakes.into_iter().take(MAX_NAMESAKES).find(|namesake| is_same(&namesake.name))
        };
        // All that names one class comes before what names its base.
        let mut classes = names.chunk_by(|left, right| ending(left) == ending(right));
        let listing = classes.find_map(|names| {
            names.iter().find_map(listed).or_else(|| elsewhere(names.first()?))
        })?;
        self.link(listing)
    }

    /// The best page for a symbol that the inventory lacks.
    pub fn fallback(&self, name: &str, kind: Kind, settings: &Settings) -> Option<String> {
        let library = &self.site.library;
        let search = match library {
            Library::Python { version } => {
                let section = self.index.as_ref().and_then(|index| standard::section(index, name));
                match section {
                    Some(section) => self.address(&section.path),
                    None => {
                        catalog::python_devdocs(&standard::docs_version(*version, settings), name)
                    }
                }
            }
            // The package itself is what the front page is about.
            Library::Package { .. } if kind == Kind::Module && !name.contains('.') => None,
            Library::Package { import_name, distribution } => {
                Known::find(import_name, distribution.as_deref())
                    .and_then(|known| known.devdocs(library.installed_version(), name))
            }
        };
        search.or_else(|| self.base.clone())
    }

    /// The attribute that one of these full names is, best first. A method is none.
    pub fn attribute(&self, names: &[String]) -> Option<OfficialLink> {
        let index = self.index.as_ref()?;
        let mut listed = names.iter().filter_map(|name| index.symbol(name, Kind::Attribute));
        self.link(listed.find(|it| matches!(it.kind(), Some(Kind::Attribute | Kind::Property)))?)
    }

    /// The entry with a role that the project made up, such as Django's `setting`.
    pub fn entry(&self, role: &str, name: &str) -> Option<OfficialLink> {
        self.link(self.index.as_ref()?.standard(role, name)?)
    }

    fn link(&self, listing: Listing) -> Option<OfficialLink> {
        Some(OfficialLink { url: self.address(&listing.path)?, name: Some(listing.name) })
    }

    pub fn reference(&self, reference: &Reference) -> Option<String> {
        self.address(&self.index.as_ref()?.reference(reference)?.path)
    }

    pub fn python_page(&self, path: &str) -> Option<String> {
        let is_listed = |moved: &String| {
            let page = moved.split(".html").next().unwrap_or_default();
            self.index.as_ref().is_some_and(|index| index.standard("doc", page).is_some())
        };
        self.address(
            standard::in_builtins_folder(path).filter(is_listed).as_deref().unwrap_or(path),
        )
    }

    pub fn symbols(&self) -> Vec<Listing> {
        self.index.as_ref().map(Index::symbols).unwrap_or_default()
    }

    /// The path is appended, not resolved, so that no inventory can name another host or scheme.
    pub fn address(&self, path: &str) -> Option<String> {
        let moved = standard::in_builtins_folder(path).filter(|_| self.moves_builtins);
        let url = format!("{}{}", self.base.as_ref()?, moved.as_deref().unwrap_or(path));
        Url::parse(&url).ok().map(String::from)
    }

    fn is_python(&self) -> bool {
        matches!(self.site.library, Library::Python { .. })
    }
}

/// What a symbol is called under any path: `Class.member`, or else its last name.
fn ending(name: &str) -> &str {
    let mut parts = name.rsplit('.');
    let last = parts.next().unwrap_or(name);
    let class =
        parts.next().filter(|owner| owner.trim_start_matches('_').starts_with(char::is_uppercase));
    let length = last.len() + class.map_or(0, |class| class.len() + 1);
    name.get(name.len() - length..).unwrap_or(name)
}
