//! Writes cards and messages to a terminal or a pipe.

use std::env;
use std::io::{self, IsTerminal, Write};

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};

use crate::card::render::{self, Format};
use crate::engine::{self, Engine};
use crate::language::{Answer, PageQuery, Request, Subject};
use crate::settings::Settings;

/// Longer lines are hard to read, however wide the terminal is.
const MAX_WIDTH: usize = 100;
const USUAL_WIDTH: usize = 80;

/// How a card is printed.
#[derive(Args)]
pub struct Presentation {
    /// Print everything, not only what fits a hover
    #[arg(long)]
    full: bool,
    /// The form of the output
    #[arg(long, value_enum, default_value_t = Form::Text)]
    format: Form,
}

#[derive(Clone, Copy, ValueEnum)]
enum Form {
    Text,
    Markdown,
    Html,
    Json,
}

impl Presentation {
    /// HTML is always the whole page, as an editor's panel gets it. Returns whether it was printed.
    pub fn print_page(&self, engine: &Engine, request: &Request, subject: Subject) -> Result<bool> {
        let query = PageQuery { subject, private: false, source: false };
        let page = matches!(self.format, Form::Html)
            .then(|| engine.page(request, None, &query, Format::Html));
        let Some(page) = page.flatten() else {
            return Ok(false);
        };
        print(&page.content)?;
        let credit = page.attribution.as_ref();
        if let Some(credit) = credit.filter(|credit| !page.content.contains(*credit)) {
            print(&render::attribution(credit))?;
        }
        Ok(true)
    }

    pub fn print(&self, answer: &Answer, settings: &Settings) -> Result<()> {
        let format = match self.format {
            Form::Text => text_format(),
            Form::Markdown => Format::Markdown,
            Form::Html => Format::Html,
            Form::Json => Format::Json,
        };
        let mut display = engine::display(settings);
        display.full = self.full;
        let linker = answer.linker.as_ref();
        print(&render::render(&answer.card, format, &display, linker))
    }
}

/// Prints lines on standard output. A reader that has had enough, such as `head`, is no failure.
pub fn print(text: &str) -> Result<()> {
    match writeln!(io::stdout(), "{}", text.trim_end_matches('\n')) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write the output"),
    }
}

/// Prints a message on standard error.
pub fn note(message: &str) {
    let _ = writeln!(io::stderr(), "hoverdoc: {message}");
}

fn text_format() -> Format {
    if !io::stdout().is_terminal() {
        return Format::Plain;
    }
    let width = terminal_size::terminal_size().map_or(USUAL_WIDTH, |(width, _)| width.0.into());
    let is_refused = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let is_dumb = env::var_os("TERM").is_some_and(|name| name == "dumb");
    Format::Terminal { width: width.min(MAX_WIDTH), colour: !is_refused && !is_dumb }
}
