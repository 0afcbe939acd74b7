//! Reading files, and knowing when a result that was drawn from them is stale.

mod dependencies;
mod memo;
mod revision;
mod stamp;
pub mod text;

use std::path::Path;
use std::sync::Arc;

pub use dependencies::{Dependencies, Recorder, Revisions};
pub use memo::Memo;
pub use revision::{Revision, next_revision};
pub use stamp::Stamp;

use crate::document::Document;

/// The editor's buffers, which are newer than the disk.
pub trait OpenFiles: Send + Sync {
    fn get(&self, path: &Path) -> Option<Arc<Document>>;
}
