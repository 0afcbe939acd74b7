//! The editor's open buffers, and the notebooks that some of them form.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;
use url::Url;

use super::buffer::{Buffer, Edit, Encoding, Position, next_revision};
use super::cells;
use super::uri::{self, Key};
use crate::document::Document;
use crate::language::OpenFiles;
use crate::text;

#[derive(Default)]
pub struct Documents {
    buffers: FxHashMap<Key, Arc<Buffer>>,
    notebooks: FxHashMap<Key, Notebook>,
    /// The cell last asked about, joined to the cells above it. Kept so that its revision holds.
    joined: Option<(Key, Arc<Document>)>,
}

#[derive(Clone)]
pub struct Cell {
    key: Key,
    is_code: bool,
}

/// A position in one version of a document.
pub struct Place {
    pub document: Arc<Document>,
    pub offset: usize,
    /// The end of the document's text: all of it, unless there are cells above.
    buffer: Arc<Buffer>,
    encoding: Encoding,
}

struct Notebook {
    path: Option<PathBuf>,
    cells: Vec<Cell>,
}

impl Cell {
    pub fn new(uri: &Url, is_code: bool) -> Self {
        let key = Key::of(uri);
        Self { key, is_code }
    }
}

impl Place {
    /// Where some of the document's bytes are in the editor's buffer.
    pub fn positions(&self, range: &Range<usize>) -> Range<Position> {
        let above = self.document.text.len() - self.buffer.document.text.len();
        let position = |at: usize| (self.buffer).position(at.saturating_sub(above), self.encoding);
        position(range.start)..position(range.end)
    }
}

impl Documents {
    pub fn open(&mut self, uri: &Url, language_id: String, text: String) {
        let buffer = Buffer::new(Document {
            uri: uri.to_string(),
            path: uri::to_path(uri),
            language_id,
            text: Arc::new(text),
            ..Document::default()
        });
        log_if_too_large(&buffer.document);
        self.buffers.insert(Key::of(uri), Arc::new(buffer));
        self.joined = None;
    }

    /// For a client without notebook sync, a cell's URI is all that tells where it belongs.
    pub fn adopt_if_cell(&mut self, uri: &Url) {
        let Some(notebook) = Key::of_notebook_around(uri) else {
            return;
        };
        let cell = Cell::new(uri, true);
        if self.notebook_of(&cell.key).is_some() {
            return;
        }
        let cells = &mut self.notebook(notebook, uri).cells;
        let later = cell.key.cell_number().and_then(|number| {
            (cells.iter()).position(|other| other.key.cell_number() > Some(number))
        });
        cells.insert(later.unwrap_or(cells.len()), cell);
    }

    pub fn edit(&mut self, uri: &Url, edits: impl Iterator<Item = Edit>, encoding: Encoding) {
        self.joined = None;
        let Some(buffer) = self.buffers.get_mut(&Key::of(uri)) else {
            return tracing::debug!("{uri} was changed but is not open");
        };
        let buffer = Arc::make_mut(buffer);
        let did_fit = fits(&buffer.document);
        edits.for_each(|edit| buffer.apply(edit, encoding));
        if did_fit {
            log_if_too_large(&buffer.document);
        }
    }

    pub fn close(&mut self, uri: &Url) {
        self.joined = None;
        let key = Key::of(uri);
        self.buffers.remove(&key);
        if let Some(around) = Key::of_notebook_around(uri)
            && let Some(notebook) = self.notebooks.get_mut(&around)
        {
            notebook.cells.retain(|cell| cell.key != key);
            if notebook.cells.is_empty() {
                self.notebooks.remove(&around);
            }
        }
    }

    /// Puts `new` in the place of some of a notebook's cells.
    pub fn splice_cells(&mut self, notebook: &Url, old: Range<usize>, new: Vec<Cell>) {
        let cells = &mut self.notebook(Key::of(notebook), notebook).cells;
        let end = old.end.min(cells.len());
        cells.splice(old.start.min(end)..end, new);
    }

    /// Notes that a cell has turned from prose to code, or back.
    pub fn update_cell(&mut self, notebook: &Url, new: Cell) {
        let cells = &mut self.notebook(Key::of(notebook), notebook).cells;
        if let Some(cell) = cells.iter_mut().find(|cell| cell.key == new.key) {
            *cell = new;
        }
    }

    pub fn close_notebook(&mut self, notebook: &Url) {
        self.joined = None;
        let closed = self.notebooks.remove(&Key::of(notebook));
        for cell in closed.into_iter().flat_map(|notebook| notebook.cells) {
            self.buffers.remove(&cell.key);
        }
    }

    pub(super) fn place(&mut self, uri: &Url, at: Position, encoding: Encoding) -> Option<Place> {
        let key = Key::of(uri);
        let buffer = self.buffers.get(&key)?.clone();
        let document = self.document(&key)?;
        let above = document.text.len() - buffer.document.text.len();
        Some(Place { offset: above + buffer.offset(at, encoding)?, document, buffer, encoding })
    }

    /// Of a notebook's cells only the last is announced, since its document holds all the others.
    pub(super) fn announcement(&mut self, uri: &Url) -> Option<Arc<Document>> {
        let key = Key::of(uri);
        if let Some(notebook) = self.notebook_of(&key) {
            let mut cells = notebook.cells.iter();
            if cells.rfind(|cell| self.code_of(cell).is_some())?.key != key {
                return None;
            }
        }
        self.document(&key)
    }

    /// What a language gets to see of a buffer.
    fn document(&mut self, key: &Key) -> Option<Arc<Document>> {
        if let Some((_, joined)) = self.joined.as_ref().filter(|(cell, _)| cell == key) {
            return Some(joined.clone());
        }
        let Some(notebook) = self.notebook_of(key) else {
            return Some(self.buffers.get(key)?.document.clone()).filter(|it| fits(it));
        };
        let joined = Arc::new(self.join(notebook, key)?);
        log_if_too_large(&joined);
        self.joined = fits(&joined).then(|| (key.clone(), joined));
        Some(self.joined.as_ref()?.1.clone())
    }

    fn join(&self, notebook: &Notebook, key: &Key) -> Option<Document> {
        let own = self.code_of(notebook.cells.iter().find(|cell| cell.key == *key)?)?;
        let above = notebook.cells.iter().take_while(|cell| cell.key != *key);
        let mut text = String::new();
        for cell in above.filter_map(|cell| self.code_of(cell)) {
            if cell.language_id == own.language_id {
                cells::append_finished_code(&cell.text, &mut text);
            }
        }
        text.push_str(&own.text);
        Some(Document {
            path: notebook.path.clone(),
            revision: next_revision(),
            text: Arc::new(text),
            ..own.clone()
        })
    }

    fn code_of(&self, cell: &Cell) -> Option<&Document> {
        let document = self.buffers.get(&cell.key)?.document.as_ref();
        let is_code = cell.is_code && document.language_id != "markdown";
        (is_code && !cells::is_foreign(&document.text)).then_some(document)
    }

    fn notebook_of(&self, cell: &Key) -> Option<&Notebook> {
        let mut notebooks = self.notebooks.values();
        notebooks.find(|notebook| notebook.cells.iter().any(|it| it.key == *cell))
    }

    fn notebook(&mut self, key: Key, uri: &Url) -> &mut Notebook {
        self.joined = None;
        self.notebooks
            .entry(key)
            .or_insert_with(|| Notebook { path: uri::to_path(uri), cells: Vec::new() })
    }
}

impl OpenFiles for Mutex<Documents> {
    fn get(&self, path: &Path) -> Option<Arc<Document>> {
        let key = Key::of_path(path);
        Some(self.lock().buffers.get(&key)?.document.clone()).filter(|it| fits(it))
    }
}

/// A buffer that does not fit is still kept in step, since an edit may shrink it.
fn fits(document: &Document) -> bool {
    document.text.len() <= text::MAX_BYTES
}

fn log_if_too_large(document: &Document) {
    if let Err(reason) = text::check_size(document.text.len()) {
        tracing::warn!("{} gets no hovers: {reason}", document.uri);
    }
}
