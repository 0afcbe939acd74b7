//! `hoverdoc search`: symbols by rough names.

use anyhow::Result;

use super::{Context, Outcome, output};
use crate::card::{Kind, Listing};
use crate::language::Language;

#[derive(clap::Args)]
pub struct Arguments {
    /// Parts of a name, such as `json dumps` or `ThrPoolExec`
    #[arg(required = true)]
    text: Vec<String>,
    /// How many symbols to print at most
    #[arg(long, value_name = "COUNT", default_value = "20")]
    limit: std::num::NonZeroUsize,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<Outcome> {
    let (engine, request) = (&context.engine, context.request());
    let text = arguments.text.join(" ");
    let found = engine.search(&request, None, &text, arguments.limit.get());
    let labels = found.iter().map(|(_, listing)| &listing.mention.label);
    let Some(width) = labels.map(|label| label.chars().count()).max() else {
        output::note(&format!("nothing matches `{text}`"));
        return Ok(Outcome::NothingFound);
    };
    let page = |language: &str, name: &str| match language == engine.python.id() {
        true => engine.python.listed_page(&request, name),
        false => engine
            .languages_for(&request, Some(language))
            .first()?
            .lookup(&request, name)?
            .card
            .url
            .clone(),
    };
    let line = |(language, listing): &(&str, Listing)| {
        let (label, kind) = (&listing.mention.label, listing.kind.map_or("", Kind::name));
        let page = (listing.mention.name.as_ref()).and_then(|name| page(language, name));
        let line = format!("{label:width$}  {kind:9}  {}", page.unwrap_or_default());
        line.trim_end().to_owned()
    };
    output::print(&found.iter().map(line).collect::<Vec<_>>().join("\n"))?;
    Ok(Outcome::Found)
}
