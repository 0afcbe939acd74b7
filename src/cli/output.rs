//! Writes cards and messages to a terminal or a pipe.

use std::env;
use std::io::{self, IsTerminal, Write};

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};
use serde_json::{Map, json};

use super::pager;
use crate::card::render::{self, Display, Format};
use crate::card::{Group, one_line, plain_text};
use crate::engine::{self, Engine};
use crate::language::{Answer, PageQuery, Request, Subject};
use crate::settings::Settings;

/// Longer lines are hard to read, however wide the terminal is.
const MAX_WIDTH: usize = 100;
const USUAL_WIDTH: usize = 80;
const RULE_WIDTH: usize = 40;

/// How a card is printed.
#[derive(Args)]
pub struct Presentation {
    /// Print everything, not only what fits a hover; `show` adds the members of a class or module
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
        let text = self.whole_page(engine, request, subject);
        text.map(|text| print(&text)).transpose().map(|printed| printed.is_some())
    }

    pub fn print(&self, answer: &Answer, settings: &Settings) -> Result<()> {
        page(&self.card(answer, &[], settings))
    }

    /// None unless the format is HTML.
    pub fn whole_page(
        &self,
        engine: &Engine,
        request: &Request,
        subject: Subject,
    ) -> Option<String> {
        let query = PageQuery { subject, private: false, source: false };
        let page = matches!(self.format, Form::Html)
            .then(|| engine.page(request, None, &query, Format::Html))??;
        let content = page.content.trim_end_matches('\n');
        Some(match page.attribution.as_ref().filter(|credit| !content.contains(*credit)) {
            Some(credit) => format!("{content}\n{}", render::attribution(credit)),
            None => content.to_owned(),
        })
    }

    pub fn lists_members(&self) -> bool {
        self.full
    }

    pub fn card(&self, answer: &Answer, members: &[Group], settings: &Settings) -> String {
        let display = Display { full: self.full, ..engine::display(settings) };
        let (format, linker) = (self.format(), answer.linker.as_ref());
        let text = render::with_members(&answer.card, members, format, &display, linker);
        match format {
            Format::Json if !members.is_empty() => with_members(&text, members).unwrap_or(text),
            _ => text,
        }
    }

    /// A card that is narrowed to one parameter, with all of that one's text.
    pub fn parameter(&self, answer: &Answer, settings: &Settings) -> String {
        let display = Display { full: true, ..engine::display(settings) };
        render::render(&answer.card, self.format(), &display, answer.linker.as_ref())
    }

    /// The texts of several names as one.
    pub fn join(&self, texts: &[String]) -> String {
        let texts: Vec<_> = texts.iter().map(|text| text.trim_end()).collect();
        match self.format {
            Form::Text => texts.join(&format!("\n\n{}\n\n", "─".repeat(RULE_WIDTH))),
            Form::Markdown => texts.join("\n\n---\n\n"),
            Form::Html => texts.join("\n<hr>\n"),
            Form::Json => format!("[{}]", texts.join(",\n")),
        }
    }

    fn format(&self) -> Format {
        match self.format {
            Form::Text => text_format(),
            Form::Markdown => Format::Markdown,
            Form::Html => Format::Html,
            Form::Json => Format::Json,
        }
    }
}

/// A card's JSON with a key for its members.
fn with_members(card: &str, groups: &[Group]) -> Option<String> {
    let members = groups.iter().flat_map(|group| {
        group.members.iter().map(|member| {
            let summary = one_line(&plain_text(&member.summary));
            json!({ "name": member.mention.label, "group": group.title, "summary": summary })
        })
    });
    let mut card: Map<_, _> = serde_json::from_str(card).ok()?;
    card.insert("members".to_owned(), members.collect());
    serde_json::to_string_pretty(&card).ok()
}

/// Prints text, through a pager if it is longer than the terminal.
pub fn page(text: &str) -> Result<()> {
    if text.is_empty() || pager::show(text) { Ok(()) } else { print(text) }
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

pub fn text_format() -> Format {
    if !io::stdout().is_terminal() {
        return Format::Plain;
    }
    let width = terminal_size::terminal_size().map_or(USUAL_WIDTH, |(width, _)| width.0.into());
    let is_refused = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let is_dumb = env::var_os("TERM").is_some_and(|name| name == "dumb");
    Format::Terminal { width: width.min(MAX_WIDTH), colour: !is_refused && !is_dumb }
}
