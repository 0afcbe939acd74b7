//! What the search index takes from inventories. Nothing here starts a download.

use std::sync::Arc;

use super::download_queue::Item;
use super::{Library, Sites, standard};
use crate::settings::Settings;

impl Sites {
    /// Changes with the rows of a library's inventory. None where there is no copy of it.
    pub fn inventory_checksum(&self, library: &Library, settings: &Arc<Settings>) -> Option<u32> {
        let item = Item::inventory(&self.site(library, settings))?;
        Some(self.downloads.peek(&item, settings).held.as_ref()?.table.checksum())
    }
}

/// The symbols that the built-in copy of Python's inventory lists.
pub fn standard_names() -> impl Iterator<Item = String> {
    standard::bundled_index().symbols().into_iter().map(|listing| listing.name)
}
