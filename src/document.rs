//! One version of a text that the user has open.

use std::path::PathBuf;
use std::sync::Arc;

#[derive(Clone, Debug, Default)]
pub struct Document {
    pub uri: String,
    /// None for an untitled buffer. A notebook cell has its notebook's path.
    pub path: Option<PathBuf>,
    pub language_id: String,
    /// Differs between any two texts that this process has seen, so it can key a cache.
    pub revision: u64,
    /// For a notebook cell, the code cells above it and then its own text.
    pub text: Arc<String>,
}
