//! What the commands need of sites: downloading ahead, listing, and explaining.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use url::Url;

use super::catalog::Known;
use super::download_queue::{self, Item};
use super::manual::Manual;
use super::net::{Cause, Failure};
use super::site::{Plan, Site};
use super::store::State;
use super::{Library, Sites, net};
use crate::card::Kind;
use crate::settings::Settings;

/// After so many pages in a row have failed, the site is left in peace.
const MAX_FAILURES_IN_A_ROW: usize = 5;

/// How downloading ahead went for one library.
#[derive(Debug, Default)]
pub struct Fetched {
    /// Where the inventory's links lead, if there is a copy of it.
    pub site: Option<String>,
    pub symbols: usize,
    pub pages: usize,
    /// What is not there to be had.
    pub absent: Vec<String>,
    /// What went wrong, and may go well later.
    pub failures: Vec<String>,
}

impl Sites {
    /// Checks the inventory now and, where their text is shown, gets the pages that are missing or
    /// stale. Tells `progress` how many pages are done, and of how many.
    pub fn fetch(
        &self,
        library: &Library,
        settings: &Arc<Settings>,
        progress: &dyn Fn(usize, usize),
    ) -> Fetched {
        let mut fetched = Fetched::default();
        let site = self.site(library, settings);
        let Some(inventory) = Item::inventory(&site) else {
            fetched.absent.push(no_inventory(&site));
            return fetched;
        };
        if !inventory.is_local() && !settings.is_online() {
            fetched.failures.push(OFFLINE.to_owned());
            return fetched;
        }
        let mut client = download_queue::client(settings);
        let state = self.downloads.download(&mut client, &inventory, settings);
        let is_well = fetched.note(state.status.failure.as_ref());
        let Some(held) = &state.held else {
            return fetched;
        };
        let manual = Manual::new(site.clone(), &state, settings);
        let symbols = manual.symbols();
        fetched.site = Some(held.origin.base.clone());
        fetched.symbols = symbols.len();
        if !is_well || !library.shows_prose(settings) {
            return fetched;
        }

        let paths: BTreeSet<_> =
            symbols.iter().filter_map(|symbol| Some(symbol.path.split_once('#')?.0)).collect();
        let page = |path: &&str| Item::page(&site, Url::parse(&manual.address(path)?).ok()?);
        // A folder is read as fast when a hover needs it.
        let pages: Vec<_> = paths.iter().filter_map(page).filter(|page| !page.is_local()).collect();
        let mut failures_in_a_row = 0;
        for (done, page) in pages.iter().enumerate() {
            progress(done, pages.len());
            let mut state = self.downloads.peek(page, settings);
            let is_fresh = state.status.failure.is_none()
                && state.time_left(download_queue::lifetime(settings)).is_some();
            if !is_fresh || state.sound_copy().is_none() {
                state = self.downloads.download(&mut client, page, settings);
            }
            fetched.pages += usize::from(state.held.is_some());
            failures_in_a_row =
                if fetched.note(state.status.failure.as_ref()) { 0 } else { failures_in_a_row + 1 };
            if failures_in_a_row == MAX_FAILURES_IN_A_ROW {
                break;
            }
        }
        fetched
    }

    /// The symbols in what is at hand of a library's inventory. Starts no download.
    pub fn symbols(&self, library: &Library, settings: &Arc<Settings>) -> Vec<(String, Kind)> {
        let site = self.site(library, settings);
        let state = Item::inventory(&site).map(|item| self.downloads.peek(&item, settings));
        let listings = Manual::new(site, &state.unwrap_or_default(), settings).symbols();
        listings
            .into_iter()
            .filter_map(|listing| listing.kind().map(|kind| (listing.name, kind)))
            .collect()
    }

    /// What is known of a library's site and why a download failed, for `doctor`. One fact a line.
    pub fn explain(&self, library: &Library, settings: &Arc<Settings>) -> String {
        let site = self.site(library, settings);
        let Some(item) = Item::inventory(&site) else {
            return no_inventory(&site);
        };
        let state = self.downloads.peek(&item, settings);
        let mut lines = vec![format!("{} ({})", address(&site, &state), site.basis)];
        let manual = Manual::new(site.clone(), &state, settings);
        lines.push(match (state.sound_copy(), library) {
            (Some(_), _) => {
                format!("an inventory of {} symbols is at hand", manual.symbols().len())
            }
            (None, Library::Python { .. }) => {
                "no inventory yet; links come from the bundled table".to_owned()
            }
            (None, Library::Package { .. }) => "no inventory yet".to_owned(),
        });
        if let Some(failure) = &state.status.failure {
            let wait = state.time_left(Duration::ZERO).filter(|_| !item.is_local());
            let retry =
                wait.map(|wait| format!("; next try in {} min", wait.as_secs().div_ceil(60)));
            lines.push(format!("failed: {failure}{}", retry.unwrap_or_default()));
        }
        let pages = self.downloads.page_failures(&site);
        lines.extend(pages.iter().take(3).map(|failure| format!("a page failed: {failure}")));
        if !item.is_local() && !settings.is_online() {
            lines.push(OFFLINE.to_owned());
        }
        let cache = &self.downloads.store.cache;
        if let Err(error) = cache.check_writable() {
            lines.push(format!("downloads cannot be saved in {}: {error}", cache.root().display()));
        }
        lines.join("\n")
    }
}

/// The import names of all libraries whose sites are known without being installed.
pub fn known_import_names(settings: &Settings) -> Vec<String> {
    let known = Known::all().flat_map(|known| known.import_names()).map(str::to_owned);
    let custom = settings.custom_libraries.iter().map(|custom| custom.name.clone());
    known.chain(custom.filter(|name| name != "python")).collect()
}

/// The import name of a well-known distribution: `sklearn` for `scikit-learn`.
pub fn known_import_name(distribution: &str) -> Option<&'static str> {
    Known::named(distribution)?.import_names().next()
}

const OFFLINE: &str = "downloads are off (onlineDiscovery, or HOVERDOC_OFFLINE)";

impl Fetched {
    /// Tells whether it makes sense to go on.
    fn note(&mut self, failure: Option<&Failure>) -> bool {
        match failure {
            Some(failure) if failure.cause == Cause::Absent => {
                self.absent.push(failure.to_string())
            }
            Some(failure) => {
                self.failures.push(failure.to_string());
                return false;
            }
            None => {}
        }
        true
    }
}

fn address(site: &Site, state: &State) -> String {
    let known = state.held.as_ref().map(|held| &held.origin.base).or(site.home.as_ref());
    match (known.or(state.status.home.as_ref()), &site.plan) {
        (Some(known), _) => known.clone(),
        (None, Plan::AskIndex(record)) => net::without_secrets(record).into(),
        (None, Plan::Probes(_)) => "no site".to_owned(),
    }
}

fn no_inventory(site: &Site) -> String {
    match &site.home {
        Some(home) => format!("{home} ({}) has no inventory", site.basis),
        None => format!("no site is known: {}", site.basis),
    }
}
