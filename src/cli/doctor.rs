//! `hoverdoc doctor`: the set-up, and what each layer answers at a place.

use std::time::{Duration, Instant};

use anyhow::Result;
use clap::ValueHint;

use super::location::Location;
use super::{Context, Outcome, output};
use crate::engine::Engine;
use crate::files::text;
use crate::language::{Answer, Language, Request, Trace};

/// A title, and text of one or more lines.
type Row = (String, String);

#[derive(clap::Args)]
pub struct Arguments {
    /// A place whose hover to explain
    #[arg(value_name = "FILE:LINE:COLUMN", value_hint = ValueHint::FilePath)]
    #[arg(value_parser = Location::parser())]
    location: Option<Location>,
    /// Read the file's text from standard input, as an editor has it
    #[arg(long, requires = "location")]
    stdin: bool,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<Outcome> {
    let engine = &context.engine;
    let Some(location) = &arguments.location else {
        let request = context.request();
        let mut rows = set_up(engine, &request);
        for language in engine.languages_for(&request, None) {
            let own: Vec<_> =
                language.report(&request).into_iter().filter(|row| !rows.contains(row)).collect();
            rows.extend(own);
        }
        output::print(&table(&rows))?;
        return Ok(Outcome::Found);
    };
    let (request, offset) = location.open(context, arguments.stdin)?;
    // First, so that its times are those of a first hover.
    let (steps, outcome) = match engine.language(&request.document) {
        Some(language) => trace(language.as_ref(), request.clone(), offset),
        None => {
            let reason = row("Answer", "none: no language reads this kind of file");
            (vec![reason], Outcome::NothingFound)
        }
    };
    let (set_up, steps) = (table(&set_up(engine, &request)), table(&steps));
    output::print(&format!("{set_up}\nHover at {location}\n{steps}"))?;
    Ok(outcome)
}

fn set_up(engine: &Engine, request: &Request) -> Vec<Row> {
    let settings = &request.settings;
    let mut rows = vec![row("Version", env!("CARGO_PKG_VERSION"))];
    let folders = request.workspace.iter();
    rows.extend(folders.map(|folder| row("Workspace", folder.display())));
    if let Some(language) = engine.language(&request.document) {
        rows.extend(language.report(request));
    }
    rows.extend(engine.settings_report(request));
    if !settings.enable {
        rows.push(row("Hovers", "off in editors (enable is false)"));
    }
    let downloads = match (settings.is_online(), settings.online_discovery) {
        (true, _) => "on",
        (false, true) => "off (HOVERDOC_OFFLINE is set)",
        (false, false) => "off (onlineDiscovery is false)",
    };
    let size_limit = format!("a file over {} MiB is not read", text::MAX_BYTES >> 20);
    rows.extend([
        row("Downloads", downloads),
        row("Cache", engine.cache.root().display()),
        row("Size limit", size_limit),
    ]);
    rows
}

fn trace(language: &dyn Language, mut request: Request, offset: usize) -> (Vec<Row>, Outcome) {
    request.trace = Trace::recording();
    let start = Instant::now();
    let answer = language.hover(&request, offset);
    let took = start.elapsed();

    let steps = request.trace.steps().into_iter();
    let mut rows: Vec<Row> =
        steps.map(|step| timed(step.layer, step.took, &step.outcome)).collect();
    let met = crate::limits::met().into_iter();
    rows.extend(met.map(|limit| row("Limit met", format!("the limit of {limit}"))));
    let summary = answer.as_ref().map_or_else(|| "none".to_owned(), summary);
    rows.push(timed("Answer", took, &summary));
    let outcome = answer.map_or(Outcome::NothingFound, |_| Outcome::Found);
    (rows, outcome)
}

fn summary(answer: &Answer) -> String {
    let card = &answer.card;
    let kind = format!("{:?}", card.kind).to_lowercase();
    let url = card.url.as_deref().unwrap_or("no link");
    format!("{kind} {}, {url}", card.name)
}

fn timed(title: &str, took: Duration, text: &str) -> Row {
    let milliseconds = took.as_secs_f64() * 1000.0;
    row(title, format!("{milliseconds:8.2} ms  {text}"))
}

fn row(title: &str, text: impl ToString) -> Row {
    (title.to_owned(), text.to_string())
}

fn table(rows: &[Row]) -> String {
    let widths = rows.iter().map(|(title, _)| title.chars().count());
    let width = widths.max().unwrap_or_default();
    let next_line = format!("\n{:width$}  ", "");
    let lines = rows.iter().map(|(title, text)| {
        // Paths and package metadata are not to steer the terminal.
        let text = text.replace(|c: char| c.is_control() && c != '\n', " ");
        format!("{title:width$}  {}\n", text.replace('\n', &next_line))
    });
    lines.collect()
}
