//! `hoverdoc search`: symbols by rough names or plain words.

use anyhow::Result;
use clap::ValueEnum;
use serde_json::{Value, json};

use super::{Context, Outcome, output, progress};
use crate::card::render::Format;
use crate::card::{Kind, Listing};
use crate::language::{Language, Request};

#[derive(clap::Args)]
pub struct Arguments {
    /// Parts of a name, such as `json dumps` or `ThrPoolExec`, or words, such as `copy a file`
    #[arg(required = true)]
    text: Vec<String>,
    /// How many symbols to print at most
    #[arg(long, value_name = "COUNT", default_value = "20")]
    limit: std::num::NonZeroUsize,
    /// Search this language alone [default: Python, and those of the current folder]
    #[arg(long, value_parser = ["python", "cpp", "renpy"])]
    language: Option<String>,
    /// The form of the output
    #[arg(long, value_enum, default_value_t = Form::Text)]
    format: Form,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Form {
    Text,
    Json,
}

struct Row {
    language: &'static str,
    listing: Listing,
    page: Option<String>,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<Outcome> {
    let (engine, request) = (&context.engine, context.request());
    progress::show_indexing(&engine.python);
    let (text, language) = (arguments.text.join(" "), arguments.language.as_deref());
    let found = engine.search(&request, language, text.trim(), arguments.limit.get());
    let rows = with_pages(context, &request, found);
    match arguments.format {
        Form::Json => {
            output::print(&format!("{:#}", rows.iter().map(Row::json).collect::<Value>()))?
        }
        Form::Text if !rows.is_empty() => output::print(&table(&rows))?,
        Form::Text => {}
    }
    if rows.is_empty() {
        output::note(&format!("nothing matches `{text}`"));
        return Ok(Outcome::NothingFound);
    }
    Ok(Outcome::Found)
}

fn with_pages(
    context: &Context,
    request: &Request,
    found: Vec<(&'static str, Listing)>,
) -> Vec<Row> {
    let (engine, python) = (&context.engine, &context.engine.python);
    let own = found.iter().filter(|(language, _)| *language == python.id());
    let own: Vec<_> = own.map(|(_, listing)| listing).collect();
    let mut pages = python.searcher(request).official_pages(&own).into_iter();
    let row = |(language, listing): (&'static str, Listing)| {
        let looked_up = || {
            let own = *engine.languages_for(request, Some(language)).first()?;
            own.lookup(request, listing.mention.name.as_ref()?)?.card.url.clone()
        };
        let page = if language == python.id() { pages.next().flatten() } else { looked_up() };
        Row { language, listing, page }
    };
    found.into_iter().map(row).collect()
}

/// In a pipe, a line for each symbol. A terminal has no room for that beside the address, so there
/// the summary gets a line of its own.
fn table(rows: &[Row]) -> String {
    let widest = |text: fn(&Row) -> &str| rows.iter().map(|row| text(row).chars().count()).max();
    let name_width = widest(|row| &row.listing.mention.label).unwrap_or_default();
    let page_width = widest(|row| row.page.as_deref().unwrap_or("-")).unwrap_or_default();
    let format = output::text_format();
    let line = |Row { listing, page, .. }: &Row| {
        let (label, kind) = (&listing.mention.label, listing.kind.map_or("", Kind::name));
        let (start, page) = (format!("{label:name_width$}  {kind:9}"), page.as_deref());
        let first = format!("{start}  {}", page.unwrap_or_default());
        match (&listing.summary, format) {
            (None, _) => first.trim_end().to_owned(),
            (Some(summary), Format::Terminal { width, colour }) => {
                let (faint, normal) = if colour { ("\x1b[2m", "\x1b[0m") } else { ("", "") };
                let room = width.saturating_sub(5);
                let end = if summary.chars().count() > room { "…" } else { "" };
                format!("{}\n    {faint}{summary:.room$}{end}{normal}", first.trim_end())
            }
            (Some(summary), _) => {
                format!("{start}  {:page_width$}  {summary}", page.unwrap_or("-"))
            }
        }
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

impl Row {
    /// Scripts rely on it: keys may be added, but none may change or go.
    fn json(&self) -> Value {
        let listing = &self.listing;
        json!({
            "name": listing.mention.name,
            "label": listing.mention.label,
            "kind": listing.kind.map(Kind::name),
            "summary": listing.summary,
            "detail": listing.detail,
            "language": self.language,
            "url": self.page,
        })
    }
}
