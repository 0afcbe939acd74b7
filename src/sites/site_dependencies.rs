//! The inventories and pages that one answer was drawn from.

use std::time::SystemTime;

use parking_lot::Mutex;

use super::download_queue::{DownloadQueue, Item};
use super::store::State;
use crate::settings::Settings;

/// Each item with the time of the last attempt to get it.
#[derive(Default)]
pub struct SiteDependencies(Mutex<Vec<(Item, Option<SystemTime>)>>);

impl SiteDependencies {
    pub fn note(&self, item: &Item, state: &State) {
        let mut items = self.0.lock();
        if !items.iter().any(|(known, _)| known.is(item)) {
            items.push((item.clone(), state.status.checked));
        }
    }

    pub fn is_unchanged(&self, downloads: &DownloadQueue, settings: &Settings) -> bool {
        self.0.lock().iter().all(|(item, checked)| {
            downloads.settled(item, settings).is_some_and(|state| state.status.checked == *checked)
        })
    }
}
