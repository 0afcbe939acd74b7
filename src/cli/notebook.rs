//! Reads the cells of an `.ipynb` file. In an editor, the client sends them instead.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context as _, Result, ensure};
use serde::Deserialize;
use serde_json::Value;

use crate::document::Document;
use crate::engine::cells;

/// Not a character of any text, so it can mark a place.
const MARK: char = '\u{10ffff}';
/// The length of `\ud83d\ude00`.
const LONGEST_ESCAPE: usize = 12;

#[derive(Deserialize)]
pub struct Notebook {
    cells: Vec<Cell>,
    #[serde(default)]
    metadata: Value,
}

#[derive(Deserialize)]
struct Cell {
    cell_type: String,
    #[serde(default, deserialize_with = "joined_lines")]
    source: String,
}

pub fn is_notebook(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("ipynb"))
}

/// The cell that holds an offset of the JSON text, and the offset in that cell's source.
pub fn cell_at(json: &str, offset: usize) -> Option<(usize, usize)> {
    let marked = |at: usize| {
        let (before, after) = json.split_at_checked(at)?;
        serde_json::from_str::<Notebook>(&format!("{before}{MARK}{after}")).ok()
    };
    // A mark inside an escape breaks it, so the escape's start is looked for.
    let is_near_escape = |at: &usize| *at == offset || json.as_bytes().get(*at) == Some(&b'\\');
    let mut places = (offset.saturating_sub(LONGEST_ESCAPE)..=offset).rev().filter(is_near_escape);
    let mut cells = places.find_map(marked)?.cells.into_iter().enumerate();
    cells.find_map(|(index, cell)| Some((index, cell.source.find(MARK)?)))
}

impl Notebook {
    pub fn parse(file: &Path, json: &str) -> Result<Self> {
        let name = file.display();
        let notebook: Self = serde_json::from_str(json)
            .with_context(|| format!("{name} is not a notebook of format 4"))?;
        let metadata = &notebook.metadata;
        let language = metadata["language_info"]["name"].as_str();
        let language = language.or(metadata["kernelspec"]["language"].as_str()).unwrap_or("python");
        let is_python = language.to_lowercase().contains("python");
        ensure!(is_python, "{name} is a notebook in {}, not in Python", language.escape_debug());
        Ok(notebook)
    }

    pub fn code_of(&self, index: usize) -> Result<&str> {
        let number = index + 1;
        let cell = self.cells.get(index);
        let cell = cell.with_context(|| format!("the notebook has no cell {number}"))?;
        ensure!(cell.is_python(), "cell {number} of the notebook is not Python");
        Ok(&cell.source)
    }

    /// A cell after the code above it, as one text, and where an offset in the cell is in that.
    pub fn code_up_to(&self, index: usize, offset: usize) -> Result<(Document, usize)> {
        let own = self.code_of(index)?;
        let mut code = self.code_before(index);
        let above = code.text.len();
        Arc::make_mut(&mut code.text).push_str(own);
        Ok((code, above + offset))
    }

    pub fn code(&self) -> Document {
        self.code_before(self.cells.len())
    }

    fn code_before(&self, index: usize) -> Document {
        let mut code = Document::default();
        for cell in self.cells.iter().take(index).filter(|cell| cell.is_python()) {
            code.push_cell(&cell.source);
        }
        code
    }
}

impl Cell {
    fn is_python(&self) -> bool {
        self.cell_type == "code" && !cells::is_foreign(&self.source)
    }
}

/// A source is one string, or a list of lines that have their ends.
fn joined_lines<'de, D: serde::Deserializer<'de>>(json: D) -> Result<String, D::Error> {
    Ok(match Value::deserialize(json)? {
        Value::Array(lines) => lines.iter().filter_map(Value::as_str).collect(),
        other => other.as_str().unwrap_or_default().to_owned(),
    })
}
