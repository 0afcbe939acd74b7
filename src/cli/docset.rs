//! `hoverdoc docset`: installs, lists and removes the offline copy of cppreference.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use clap::{Subcommand, ValueEnum, ValueHint};
use indicatif::{ProgressBar, ProgressStyle};
use parking_lot::Mutex;
use serde_json::{Value, json};

use super::{Context, Outcome, output};
use crate::cache::Cache;
use crate::cpp::docset::install::{self, Order, Progress};
use crate::cpp::docset::store::Store;
use crate::cpp::docset::{Docset, Location, NAME, releases};
use crate::settings::Settings;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(subcommand)]
    action: Action,
    /// The folder of installed docsets [default: the setting docsetsRoot]
    #[arg(long, global = true, value_name = "FOLDER", value_hint = ValueHint::DirPath)]
    root: Option<PathBuf>,
}

#[derive(Subcommand)]
enum Action {
    /// Download, verify and index a docset
    Install {
        name: Name,
        /// The release, such as 20250209 [default: the setting cpp.version, or the newest known]
        #[arg(long, value_name = "DATE")]
        release: Option<String>,
        /// The address of the releases [default: the setting cpp.releasesUrl]
        #[arg(long, value_name = "URL", conflicts_with = "archive")]
        from: Option<String>,
        /// An html-book zip file on this machine, in place of a download
        #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
        archive: Option<PathBuf>,
        /// The archive's checksum, for one that hoverdoc does not know
        #[arg(long, value_name = "HEX")]
        sha256: Option<String>,
    },
    /// Print the docsets on this machine
    List {
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Delete an installed docset
    Remove {
        name: Name,
        /// The release [default: all]
        #[arg(long, value_name = "DATE")]
        release: Option<String>,
    },
}

#[derive(Clone, Copy, ValueEnum)]
enum Name {
    /// The C and C++ reference
    Cppreference,
}

pub fn run(arguments: Arguments, context: &Context) -> Result<Outcome> {
    let cache = &context.engine.cache;
    let mut settings = Arc::unwrap_or_clone(context.request().settings);
    settings.docsets_root = arguments.root.or(settings.docsets_root);
    match arguments.action {
        Action::Install { name: Name::Cppreference, release, from, archive, sha256 } => {
            settings.cpp.version = release.or(settings.cpp.version);
            settings.cpp.releases_url = from.unwrap_or(settings.cpp.releases_url);
            let order = Order { archive: archive.as_deref(), sha256: sha256.as_deref() };
            add(&order, &settings, cache)
        }
        Action::List { json } => list(json, &settings, cache),
        Action::Remove { name: Name::Cppreference, release } => {
            remove(release.as_deref(), &settings)
        }
    }
}

fn add(order: &Order, settings: &Settings, cache: &Cache) -> Result<Outcome> {
    let style = ProgressStyle::with_template("{prefix} [{bar:30}] {percent}%")?;
    let bar = ProgressBar::no_length().with_style(style.progress_chars("=> "));
    let installed = install::install(order, settings, &progress(bar.clone()));
    bar.finish_and_clear();
    let Docset { location, index } = Docset::open(installed?, cache);
    let (pages, folder) = (index.topics.len(), location.folder.display());
    output::print(&format!("Installed {pages} pages of {NAME} in {folder}"))?;
    Ok(Outcome::Found)
}

/// A bar on a terminal, and elsewhere a line for every tenth.
fn progress(bar: ProgressBar) -> Progress {
    let (last, has_bar) = (Mutex::new(None), io::stderr().is_terminal());
    Arc::new(move |stage, done, all| {
        let tenths = (done * 10).checked_div(all).unwrap_or(0);
        if has_bar {
            bar.set_prefix(stage);
            bar.set_length(all);
            bar.set_position(done);
        } else if last.lock().replace((stage, tenths)) != Some((stage, tenths)) {
            output::note(&format!("{stage} {}%", tenths * 10));
        }
    })
}

fn list(as_json: bool, settings: &Settings, cache: &Cache) -> Result<Outcome> {
    let active = Location::active(settings);
    let mut copies = Store::new(settings)?.installed();
    for found in active.iter().cloned().chain(Location::of_system()) {
        if !copies.contains(&found) {
            copies.push(found);
        }
    }
    let is_active = |copy| active.as_ref().is_ok_and(|active| active == copy);
    if as_json {
        let rows = copies.iter().map(|copy| {
            json!({
                "name": NAME,
                "release": copy.release,
                "path": copy.folder.to_string_lossy(),
                "installed": copy.release.is_some(),
                "active": is_active(copy),
            })
        });
        output::print(&rows.collect::<Value>().to_string())?;
    } else {
        for copy in &copies {
            let release = copy.release.as_deref().unwrap_or("(found)");
            let (folder, mark) = (copy.folder.display(), is_active(copy).then_some("  in use"));
            let mark = mark.unwrap_or_default();
            output::print(&format!("{NAME}  {release:8}  {folder}{mark}"))?;
        }
    }
    if let Err(error) = &active {
        output::note(&format!("{error:#}"));
    }
    if let Some(newest) = copies.first().and_then(|copy| copy.release.as_deref()) {
        releases::check_for_update(settings, cache);
        if let Some(notice) = releases::update_notice(newest, settings, cache) {
            output::note(&notice);
        }
    }
    Ok(match copies.is_empty() {
        true => Outcome::NothingFound,
        false => Outcome::Found,
    })
}

fn remove(release: Option<&str>, settings: &Settings) -> Result<Outcome> {
    let store = Store::new(settings)?;
    let removed = store.remove(release)?;
    if removed.is_empty() {
        let folder = store.folder.display();
        output::note(&format!("there is nothing to remove in {folder}"));
        return Ok(Outcome::NothingFound);
    }
    output::print(&format!("Removed {NAME} {}", removed.join(", ")))?;
    Ok(Outcome::Found)
}
