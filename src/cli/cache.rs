//! `hoverdoc cache`: what the cache holds, and emptying it.

use anyhow::{Context as _, Result};
use clap::Subcommand;
use indicatif::DecimalBytes;

use super::{Context, Outcome, output};
use crate::cache::{Cache, Part};
use crate::sites::PYTHON_FOLDER;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(subcommand)]
    action: Action,
}

#[derive(Subcommand)]
enum Action {
    /// Print the cache's folder and the size of each part
    Info,
    /// Delete what the cache holds
    Clear {
        /// Keep the standard library's inventories and pages
        #[arg(long)]
        keep_stdlib: bool,
    },
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<Outcome> {
    let cache = &context.engine.cache;
    let report = match arguments.action {
        Action::Info => info(cache),
        Action::Clear { keep_stdlib } => clear(cache, keep_stdlib)?,
    };
    output::print(&report)?;
    Ok(Outcome::Found)
}

fn info(cache: &Cache) -> String {
    let parts = cache.parts();
    let row = |name: &str, bytes| format!("{:>10}  {name}\n", DecimalBytes(bytes).to_string());
    let rows: String = parts.iter().map(|part| row(&part.name, part.bytes)).collect();
    format!("{}\n{rows}{}", cache.root().display(), row("in all", total(&parts)))
}

fn clear(cache: &Cache, keep_stdlib: bool) -> Result<String> {
    let mut parts = cache.parts();
    parts.retain(|part| !(keep_stdlib && part.name == PYTHON_FOLDER));
    let root = cache.root().display();
    for part in &parts {
        cache.remove(part).with_context(|| format!("cannot delete {} in {root}", part.name))?;
    }
    Ok(format!("Deleted {} from {root}", DecimalBytes(total(&parts))))
}

fn total(parts: &[Part]) -> u64 {
    parts.iter().map(|part| part.bytes).sum()
}
