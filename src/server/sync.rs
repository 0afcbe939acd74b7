//! Keeps the engine's documents and notebooks in step with the client's.

use std::sync::Arc;
use std::time::Duration;

use serde::Deserialize;
use tower_lsp::lsp_types::{
    Position, Range, TextDocumentContentChangeEvent, TextDocumentIdentifier, TextDocumentItem, Url,
};

use super::backend::Backend;
use crate::engine::{self, Cell, Documents, Edit, Engine};

/// Long enough for a hover that follows the opening to have the machine to itself.
const ANNOUNCEMENT_DELAY: Duration = Duration::from_millis(500);

const CODE_CELL: u8 = 2;

/// Tells languages of opened documents, in the background and one at a time.
pub struct Announcer {
    engine: Arc<Engine>,
    turn: Arc<tokio::sync::Mutex<()>>,
}

// tower-lsp is older than the notebook messages.

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct NotebookOpened {
    notebook_document: Notebook,
    cell_text_documents: Vec<TextDocumentItem>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct NotebookChanged {
    notebook_document: TextDocumentIdentifier,
    change: NotebookChange,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct NotebookClosed {
    notebook_document: TextDocumentIdentifier,
}

#[derive(Deserialize)]
struct Notebook {
    uri: Url,
    cells: Vec<NotebookCell>,
}

#[derive(Deserialize)]
struct NotebookCell {
    kind: u8,
    document: Url,
}

#[derive(Deserialize)]
struct NotebookChange {
    cells: Option<CellChanges>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct CellChanges {
    structure: Option<StructureChange>,
    data: Option<Vec<NotebookCell>>,
    text_content: Option<Vec<CellTextChange>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct StructureChange {
    array: ArrayChange,
    did_open: Option<Vec<TextDocumentItem>>,
    did_close: Option<Vec<TextDocumentIdentifier>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct ArrayChange {
    start: usize,
    delete_count: usize,
    cells: Option<Vec<NotebookCell>>,
}

#[derive(Deserialize)]
struct CellTextChange {
    document: TextDocumentIdentifier,
    changes: Vec<TextDocumentContentChangeEvent>,
}

impl Backend {
    pub fn open(&self, documents: &mut Documents, item: TextDocumentItem) {
        documents.open(&item.uri, item.language_id, item.text);
        self.announcer.announce(item.uri, self.configuration.settled());
    }

    pub fn edit(
        &self,
        documents: &mut Documents,
        uri: &Url,
        changes: Vec<TextDocumentContentChangeEvent>,
    ) {
        let edits = changes.into_iter().map(|change| Edit {
            range: change.range.map(|it| from_lsp(it.start)..from_lsp(it.end)),
            text: change.text,
        });
        self.engine.note_typing();
        documents.edit(uri, edits, self.abilities().encoding);
    }

    pub async fn did_open_notebook(&self, params: NotebookOpened) {
        let Notebook { uri, cells } = params.notebook_document;
        self.engine.change_documents(|documents| {
            documents.splice_cells(&uri, 0..usize::MAX, cells.iter().map(cell).collect());
            for item in params.cell_text_documents {
                self.open(documents, item);
            }
        });
    }

    pub async fn did_change_notebook(&self, params: NotebookChanged) {
        let notebook = params.notebook_document.uri;
        let Some(changes) = params.change.cells else {
            return;
        };
        self.engine.change_documents(|documents| {
            if let Some(structure) = changes.structure {
                self.restructure(documents, &notebook, structure);
            }
            for changed in changes.data.iter().flatten() {
                documents.update_cell(&notebook, cell(changed));
            }
            for text in changes.text_content.into_iter().flatten() {
                self.edit(documents, &text.document.uri, text.changes);
            }
        });
    }

    pub async fn did_close_notebook(&self, params: NotebookClosed) {
        let notebook = params.notebook_document.uri;
        (self.engine).change_documents(|documents| documents.close_notebook(&notebook));
    }

    fn restructure(&self, documents: &mut Documents, notebook: &Url, change: StructureChange) {
        let array = change.array;
        let old = array.start..array.start.saturating_add(array.delete_count);
        let new = array.cells.iter().flatten().map(cell).collect();
        documents.splice_cells(notebook, old, new);
        for closed in change.did_close.iter().flatten() {
            documents.close(&closed.uri);
        }
        for item in change.did_open.into_iter().flatten() {
            self.open(documents, item);
        }
    }
}

impl Announcer {
    pub fn new(engine: Arc<Engine>) -> Self {
        Self { engine, turn: Arc::default() }
    }

    /// Waits for `settings`, since they may forbid the downloads and imports that this starts.
    fn announce(&self, uri: Url, settings: impl Future<Output = ()> + Send + 'static) {
        let (engine, turn) = (self.engine.clone(), self.turn.clone());
        tokio::spawn(async move {
            settings.await;
            engine.prefetch(&uri);
            tokio::time::sleep(ANNOUNCEMENT_DELAY).await;
            let _turn = turn.lock().await;
            engine.announce(&uri).await;
        });
    }
}

pub fn from_lsp(position: Position) -> engine::Position {
    engine::Position { line: position.line as usize, column: position.character as usize }
}

pub fn to_lsp(range: std::ops::Range<engine::Position>) -> Range {
    let position = |it: engine::Position| Position::new(it.line as u32, it.column as u32);
    Range::new(position(range.start), position(range.end))
}

fn cell(cell: &NotebookCell) -> Cell {
    Cell::new(&cell.document, cell.kind == CODE_CELL)
}
