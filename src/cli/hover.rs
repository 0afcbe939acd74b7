//! `hoverdoc hover`: the card for a place in a file.

use anyhow::Result;
use clap::ValueHint;

use super::location::Location;
use super::output::{self, Presentation};
use super::{Context, Outcome};
use crate::language::Subject;

#[derive(clap::Args)]
pub struct Arguments {
    /// Lines and characters are counted from 1. In a notebook also FILE:cell_N:LINE:COLUMN
    #[arg(value_name = "FILE:LINE:COLUMN", value_hint = ValueHint::FilePath)]
    #[arg(value_parser = Location::parser())]
    location: Location,
    /// Read the file's text from standard input, as an editor has it
    #[arg(long)]
    stdin: bool,
    #[command(flatten)]
    presentation: Presentation,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<Outcome> {
    let location = &arguments.location;
    let (request, offset) = location.open(context, arguments.stdin)?;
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
