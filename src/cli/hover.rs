//! `hoverdoc hover`: the card for a place in a file.

use std::fmt;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::str::FromStr;

use anyhow::{Context as _, Result};
use clap::ValueHint;

use super::output::{self, Presentation};
use super::{Context, Outcome, context};
use crate::engine::{Encoding, Position};
use crate::language::{Request, Subject};

#[derive(clap::Args)]
pub struct Arguments {
    /// Lines and characters are counted from 1
    #[arg(value_name = "FILE:LINE:COLUMN", value_hint = ValueHint::FilePath)]
    location: Location,
    #[command(flatten)]
    presentation: Presentation,
}

#[derive(Clone)]
pub struct Location {
    file: PathBuf,
    line: NonZeroUsize,
    column: NonZeroUsize,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<Outcome> {
    let location = &arguments.location;
    let (request, offset) = location.open(context)?;
    if (arguments.presentation).print_page(&context.engine, &request, Subject::At(offset))? {
        return Ok(Outcome::Found);
    }
    let language = context.engine.language(&request.document);
    let Some(answer) = language.and_then(|it| it.hover(&request, offset)) else {
        output::note(&format!("nothing to show here. `hoverdoc doctor {location}` says why."));
        return Ok(Outcome::NothingFound);
    };
    arguments.presentation.print(&answer, &request.settings)?;
    Ok(Outcome::Found)
}

impl Location {
    /// A request about the file, and the offset in it.
    pub fn open(&self, context: &Context) -> Result<(Request, usize)> {
        let buffer = context::open(&self.file)?;
        let position = Position { line: self.line.get() - 1, column: self.column.get() - 1 };
        let offset = (buffer.offset(position, Encoding::Utf32))
            .with_context(|| format!("{} has no line {}", self.file.display(), self.line))?;
        Ok((context.request_in(buffer.document), offset))
    }
}

impl FromStr for Location {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        // From the right, since a path may hold colons.
        let mut parts = text.rsplitn(3, ':');
        let mut read = || {
            Some(Self {
                column: parts.next()?.parse().ok()?,
                line: parts.next()?.parse().ok()?,
                file: parts.next().filter(|file| !file.is_empty())?.into(),
            })
        };
        read().ok_or("expected a place such as app.py:12:5, counted from 1")
    }
}

impl fmt::Display for Location {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}:{}:{}", self.file.display(), self.line, self.column)
    }
}
