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
    /// In a notebook, where each of the cells above ends. No statement runs on past such an end.
    pub cell_ends: Vec<usize>,
}

impl From<String> for Document {
    fn from(text: String) -> Self {
        Self { text: Arc::new(text), ..Self::default() }
    }
}

impl Document {
    /// Adds a notebook cell above whatever is added next.
    pub fn push_cell(&mut self, cell: &str) {
        let text = Arc::make_mut(&mut self.text);
        text.push_str(cell);
        self.cell_ends.push(text.len());
        text.push('\n');
    }
}
