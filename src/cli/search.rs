//! `hoverdoc search`: symbols by rough names.

use anyhow::Result;

use super::{Context, Outcome, output};
use crate::search::{Index, Symbol};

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
    let index = Index::build(&engine.python, &engine.sites, &request);
    let found = index.find(&text, arguments.limit.get());
    let Some(width) = found.iter().map(|symbol| symbol.name.chars().count()).max() else {
        output::note(&format!("nothing matches `{text}`"));
        return Ok(Outcome::NothingFound);
    };
    let page = |symbol: &Symbol| {
        let names = std::slice::from_ref(&symbol.name);
        let link = engine.sites.link(
            index.library(symbol)?,
            names,
            symbol.kind,
            &request.settings,
        )?;
        link.name.map(|_| link.url)
    };
    let line = |symbol: &&Symbol| {
        let kind = format!("{:?}", symbol.kind).to_lowercase();
        let line = format!(
            "{:width$}  {kind:9}  {}",
            symbol.name,
            page(symbol).unwrap_or_default()
        );
        line.trim_end().to_owned()
    };
    output::print(&found.iter().map(line).collect::<Vec<_>>().join("\n"))?;
    Ok(Outcome::Found)
}
