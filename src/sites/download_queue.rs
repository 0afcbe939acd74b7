//! Decides when an inventory or a page is downloaded, and who waits for it.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;
use url::Url;

use super::net::{self, Cause, Client, Failure};
use super::site::{self, Site};
use super::store::{Held, State, Store};
use super::workers::{Content, Workers};
use super::{Progress, download};
use crate::cache::Cache;
use crate::settings::Settings;

/// Holds whatever the settings say, so that no hover after hover makes a request.
const MIN_REQUEST_INTERVAL: Duration = Duration::from_secs(60);
const LOCAL_CHECK_INTERVAL: Duration = Duration::from_secs(2);
const PAGES: &str = "pages";

pub type Listener = Box<dyn Fn(Progress) + Send + Sync>;

pub struct DownloadQueue {
    pub store: Store,
    pub listener: Mutex<Option<Arc<Listener>>>,
    pub workers: Workers,
}

/// A site's inventory, or one of its pages.
#[derive(Clone)]
pub struct Item {
    site: Arc<Site>,
    page: Option<Url>,
    entry: PathBuf,
}

impl Item {
    pub fn inventory(site: &Arc<Site>) -> Option<Self> {
        let entry = site.folder.as_ref()?.join("inventory");
        Some(Self { site: site.clone(), page: None, entry })
    }

    pub fn page(site: &Arc<Site>, mut url: Url) -> Option<Self> {
        url.set_fragment(None);
        let entry = site.folder.as_ref()?.join(PAGES).join(site::digest(&[&url]));
        if let Some(custom) = site.custom() {
            url = net::with_credentials_of(&custom.base, url);
        }
        Some(Self { site: site.clone(), page: Some(url), entry })
    }

    pub fn is(&self, other: &Self) -> bool {
        self.entry.as_os_str() == other.entry.as_os_str()
    }

    pub fn is_local(&self) -> bool {
        match &self.page {
            Some(url) => url.scheme() == "file",
            None => self.site.has_local_inventory(),
        }
    }
}

impl DownloadQueue {
    pub fn new(cache: Cache) -> Self {
        Self { store: Store::new(cache), listener: Mutex::default(), workers: Workers::default() }
    }

    /// What is at hand. A local file is read now; a download that is due starts in the background.
    pub fn get(self: &Arc<Self>, item: &Item, settings: &Arc<Settings>) -> Arc<State> {
        let state = self.peek(item, settings);
        if !item.is_local() && is_due(&state, settings) {
            let (downloads, own, settings) = (self.clone(), item.clone(), settings.clone());
            let content = if item.page.is_some() { Content::Page } else { Content::Inventory };
            self.workers.start(item.entry.clone(), content, move || {
                downloads.download_in_background(&own, &settings)
            });
        }
        state
    }

    /// What is at hand, with no request made.
    pub fn peek(&self, item: &Item, settings: &Settings) -> Arc<State> {
        let state = self.store.get(&item.entry);
        if !item.is_local() || state.was_tried_within(LOCAL_CHECK_INTERVAL) {
            return state;
        }
        let old = if state.tried.is_some() { state.held.as_ref() } else { state.sound_copy() };
        let (held, status) = attempt(&mut client(settings), item, old);
        let address = |held: Option<&_>| held.map(|held: &Held| Arc::as_ptr(&held.table));
        if address(held.as_ref()) == address(old) && status.failure == state.status.failure {
            return self.store.confirm(&item.entry, &state);
        }
        let state = self.store.put(&item.entry, held, status);
        crate::heap::trim();
        state
    }

    /// What is at hand, unless [`DownloadQueue::get`] would start a download or read a local file.
    pub fn settled(&self, item: &Item, settings: &Settings) -> Option<Arc<State>> {
        Some(self.store.get(&item.entry)).filter(|state| match item.is_local() {
            true => state.was_tried_within(LOCAL_CHECK_INTERVAL),
            false => !is_due(state, settings),
        })
    }

    /// Downloads now, unless the settings or the host forbid it.
    pub fn download(&self, client: &mut Client, item: &Item, settings: &Settings) -> Arc<State> {
        let state = self.store.get(&item.entry);
        let cause = state.status.failure.as_ref().map(|failure| failure.cause);
        let is_throttled =
            matches!(cause, Some(Cause::Throttled(_))) && state.time_left(Duration::ZERO).is_some();
        if !item.is_local() && (is_throttled || !settings.is_online()) {
            return state;
        }
        let (held, mut status) = attempt(client, item, state.sound_copy());
        if let Some(failure) = &status.failure {
            tracing::info!("documentation of {}: {failure}", item.site.library.name());
            status.home = status.home.or(state.status.home.clone());
        }
        self.store.put(&item.entry, held, status)
    }

    pub fn page_failures(&self, site: &Site) -> Vec<Failure> {
        site.folder
            .as_ref()
            .map(|folder| self.store.failures(&folder.join(PAGES)))
            .unwrap_or_default()
    }

    fn download_in_background(&self, item: &Item, settings: &Settings) {
        // Another server may have got it while this job waited.
        if !is_due(&self.store.get(&item.entry), settings) {
            return;
        }
        let listener = self.listener.lock().clone().filter(|_| item.page.is_none());
        let tell = |progress| listener.as_ref().map(|listener| listener(progress));
        let library = item.site.library.name().to_owned();
        tell(Progress::Started { library: library.clone() });
        self.download(&mut client(settings), item, settings);
        tell(Progress::Finished { library });
    }
}

pub fn client(settings: &Settings) -> Client {
    Client::new(Duration::from_millis(settings.request_timeout), settings.contact.as_deref())
}

pub fn lifetime(settings: &Settings) -> Duration {
    Duration::from_secs(settings.cache_ttl.inventory_days.saturating_mul(24 * 60 * 60))
}

fn is_due(state: &State, settings: &Settings) -> bool {
    let cause = state.status.failure.as_ref().map(|failure| failure.cause);
    let pause = match cause {
        Some(Cause::Throttled(_)) => Duration::from_secs(1),
        _ => MIN_REQUEST_INTERVAL,
    };
    state.time_left(lifetime(settings)).is_none()
        && !state.was_tried_within(pause)
        && settings.is_online()
}

fn attempt(client: &mut Client, item: &Item, old: Option<&Held>) -> download::Outcome {
    match &item.page {
        Some(url) => download::page(client, url, item.site.trust(), old),
        None => download::inventory(client, &item.site, old),
    }
}
