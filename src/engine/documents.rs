//! The editor's open buffers, and the notebooks that some of them form.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;
use url::Url;

use super::buffer::{Buffer, Edit, Encoding, Position};
use super::cells;
use super::uri::{self, Key};
use crate::document::Document;
use crate::files::{OpenFiles, next_revision, text};

#[derive(Default)]
pub struct Documents {
    buffers: FxHashMap<Key, Arc<Buffer>>,
    notebooks: FxHashMap<Key, Notebook>,
    /// The notebook of each cell.
    notebook_keys: FxHashMap<Key, Key>,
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
        self.notebook_keys.insert(cell.key.clone(), notebook.clone());
        let cells = &mut self.notebook(notebook, uri).cells;
        // From the end, since cells mostly come in order.
        let later = cell.key.cell_number().map_or(0, |number| {
            cells.iter().rev().take_while(|other| other.key.cell_number() > Some(number)).count()
        });
        cells.insert(cells.len() - later, cell);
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
            if let Some(index) = notebook.cells.iter().position(|cell| cell.key == key) {
                notebook.cells.remove(index);
                self.notebook_keys.remove(&key);
            }
            if notebook.cells.is_empty() {
                self.notebooks.remove(&around);
            }
        }
    }

    /// Puts `new` in the place of some of a notebook's cells.
    pub fn splice_cells(&mut self, notebook: &Url, old: Range<usize>, new: Vec<Cell>) {
        let key = Key::of(notebook);
        let added: Vec<_> = new.iter().map(|cell| (cell.key.clone(), key.clone())).collect();
        let cells = &mut self.notebook(key, notebook).cells;
        let end = old.end.min(cells.len());
        for removed in cells.splice(old.start.min(end)..end, new).collect::<Vec<_>>() {
            self.notebook_keys.remove(&removed.key);
        }
        self.notebook_keys.extend(added);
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
            self.notebook_keys.remove(&cell.key);
        }
    }

    /// A buffer by itself, without any cells above it.
    pub(super) fn buffer(&self, uri: &Url) -> Option<Arc<Document>> {
        Some(self.buffers.get(&Key::of(uri))?.document.clone())
    }

    pub(super) fn place(&mut self, uri: &Url, at: Position, encoding: Encoding) -> Option<Place> {
        let key = Key::of(uri);
        let buffer = self.buffers.get(&key)?.clone();
        let document = self.document(&key)?;
        let above = document.text.len() - buffer.document.text.len();
        Some(Place { offset: above + buffer.offset(at, encoding)?, document, buffer, encoding })
    }

    /// Of a notebook's cells only the last is announced, since its document holds all the others.
    pub(super) fn is_announced(&self, uri: &Url) -> bool {
        let key = Key::of(uri);
        self.notebook_of(&key).is_none_or(|notebook| {
            let last = notebook.cells.iter().rfind(|cell| self.code_of(cell).is_some());
            last.is_some_and(|last| last.key == key)
        })
    }

    pub(super) fn announcement(&mut self, uri: &Url) -> Option<Arc<Document>> {
        self.is_announced(uri).then(|| self.document(&Key::of(uri)))?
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
        let mut joined = Document {
            path: notebook.path.clone(),
            revision: next_revision(),
            text: Arc::default(),
            ..own.clone()
        };
        for cell in above.filter_map(|cell| self.code_of(cell)) {
            if cell.language_id == own.language_id {
                joined.push_cell(&cell.text);
            }
        }
        Arc::make_mut(&mut joined.text).push_str(&own.text);
        Some(joined)
    }

    fn code_of(&self, cell: &Cell) -> Option<&Document> {
        let document = self.buffers.get(&cell.key)?.document.as_ref();
        let is_code = cell.is_code && document.language_id != "markdown";
        (is_code && !cells::is_foreign(&document.text)).then_some(document)
    }

    fn notebook_of(&self, cell: &Key) -> Option<&Notebook> {
        self.notebooks.get(self.notebook_keys.get(cell)?)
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
