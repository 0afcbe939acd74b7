//! A place in a file, as the command line names it.

use std::ffi::{OsStr, OsString};
use std::fmt;
use std::io::{self, Read};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Context as _, Result, ensure};
use clap::builder::{OsStringValueParser, TypedValueParser};

use super::notebook::{self, Notebook};
use super::{Context, context};
use crate::engine::{Encoding, Position};
use crate::files::text;
use crate::language::Request;

#[derive(Clone)]
pub struct Location {
    file: PathBuf,
    /// The notebook's cell in which the line is counted. Otherwise it is a line of the file.
    cell: Option<NonZeroUsize>,
    line: NonZeroUsize,
    column: NonZeroUsize,
}

impl Location {
    pub fn parser() -> impl TypedValueParser<Value = Self> {
        OsStringValueParser::new().try_map(|argument: OsString| {
            Self::parse(&argument).ok_or("expected a place such as app.py:12:5, counted from 1")
        })
    }

    /// A request about the file, and the offset in it.
    pub fn open(&self, context: &Context, from_stdin: bool) -> Result<(Request, usize)> {
        let name = self.file.display();
        let text = if from_stdin { read_stdin() } else { text::read(&self.file) };
        let text = text.with_context(|| format!("cannot read {name}"))?;
        let (code, offset) = match (notebook::is_notebook(&self.file), self.cell) {
            (true, Some(cell)) => {
                let notebook = Notebook::parse(&self.file, &text)?;
                let offset = self.offset_in(notebook.code_of(cell.get() - 1)?)?;
                notebook.code_up_to(cell.get() - 1, offset)?
            }
            (true, None) => {
                let notebook = Notebook::parse(&self.file, &text)?;
                let (cell, offset) = notebook::cell_at(&text, self.offset_in(&text)?)
                    .with_context(|| {
                        format!(
                            "{self} is in no cell's code. Name a line of the notebook's file, \
                             or one of a cell: {name}:cell_1:{}:{}",
                            self.line, self.column
                        )
                    })?;
                notebook.code_up_to(cell, offset)?
            }
            (false, cell) => {
                ensure!(cell.is_none(), "{name} is no notebook, so it has no cells");
                let offset = self.offset_in(&text)?;
                (text.into(), offset)
            }
        };
        Ok((context.request_in(context::buffer(&self.file, code)?.document), offset))
    }

    fn offset_in(&self, text: &str) -> Result<usize> {
        let position = Position { line: self.line.get() - 1, column: self.column.get() - 1 };
        let offset =
            context::buffer(&self.file, text.to_owned().into())?.offset(position, Encoding::Utf32);
        let cell = self.cell.map(|cell| format!("cell {cell} of ")).unwrap_or_default();
        offset.with_context(|| format!("{cell}{} has no line {}", self.file.display(), self.line))
    }

    /// From the right, since a path may hold colons.
    fn parse(argument: &OsStr) -> Option<Self> {
        let text = argument.to_string_lossy();
        let (rest, column) = text.rsplit_once(':')?;
        let (rest, line) = rest.rsplit_once(':')?;
        let in_cell = rest.rsplit_once(":cell").and_then(|(file, number)| {
            Some((file, Some(number.strip_prefix(['_', ' '])?.parse().ok()?)))
        });
        let (file, cell) = in_cell.unwrap_or((rest, None));
        Some(Self {
            file: without_end(argument, text.len() - file.len()).filter(|_| !file.is_empty())?,
            cell,
            line: line.parse().ok()?,
            column: column.parse().ok()?,
        })
    }
}

impl fmt::Display for Location {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let cell = self.cell.map(|cell| format!(":cell_{cell}")).unwrap_or_default();
        write!(out, "{}{cell}:{}:{}", self.file.display(), self.line, self.column)
    }
}

fn read_stdin() -> io::Result<String> {
    let mut bytes = Vec::new();
    io::stdin().take(text::MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    text::check_size(bytes.len())?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// Takes so many ASCII characters off a name, which need not be Unicode.
#[cfg(unix)]
fn without_end(name: &OsStr, count: usize) -> Option<PathBuf> {
    use std::os::unix::ffi::OsStrExt;
    Some(OsStr::from_bytes(name.as_bytes().get(..name.len().checked_sub(count)?)?).into())
}

#[cfg(windows)]
fn without_end(name: &OsStr, count: usize) -> Option<PathBuf> {
    use std::os::windows::ffi::{OsStrExt, OsStringExt};
    let units: Vec<_> = name.encode_wide().collect();
    Some(OsString::from_wide(units.get(..units.len().checked_sub(count)?)?).into())
}
