//! `hoverdoc fetch`: downloads documentation ahead, for use offline.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use indicatif::{ProgressBar, ProgressStyle};

use super::{Context, Outcome, context, output};
use crate::language::Request;
use crate::sites::{self, Fetched, Library};

const MAX_PROJECT_ENTRIES: usize = 100_000;
const BAR: &str = "{prefix} [{bar:30}] {pos}/{len} pages, {eta} left";

#[derive(clap::Args)]
pub struct Arguments {
    /// Import or distribution names; `python` is the standard library [default: it, and all that
    /// the project in this folder imports]
    #[arg(value_name = "NAME")]
    names: Vec<String>,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<Outcome> {
    let request = context.request();
    let mut libraries: Vec<_> =
        arguments.names.iter().map(|name| named(name, context, &request)).collect();
    if libraries.is_empty() {
        libraries = imported(Path::new("."), context);
        libraries.push(named("python", context, &request));
    }
    let mut seen = HashSet::new();
    libraries.retain(|library| seen.insert(library.clone()));

    let (mut failed, mut outcome) = (Vec::new(), Outcome::Found);
    for library in &libraries {
        let fetched = with_progress(library, context, &request)?;
        report(library.name(), &fetched)?;
        if !fetched.failures.is_empty() {
            failed.push(library.name());
        } else if fetched.site.is_none() && !arguments.names.is_empty() {
            outcome = Outcome::NothingFound;
        }
    }
    if !failed.is_empty() {
        bail!("not everything could be fetched for {}", failed.join(", "));
    }
    Ok(outcome)
}

/// The library with this import name, or else the one from a distribution of this name.
fn named(name: &str, context: &Context, request: &Request) -> Library {
    let python = &context.engine.python;
    let library = |import_name: &str| python.library(request, import_name);
    if name.eq_ignore_ascii_case("python") {
        return library("builtins");
    }
    let modules = python.modules(request);
    if modules.iter().any(|module| module == name) {
        return library(name);
    }
    let installed = modules.iter().map(|module| library(module)).find(|own| own.is_from(name));
    installed.unwrap_or_else(|| library(sites::known_import_name(name).unwrap_or(name)))
}

/// The packages that the Python files under a folder import, by name.
fn imported(root: &Path, context: &Context) -> Vec<Library> {
    let mut libraries = HashSet::new();
    for file in python_files(root) {
        match context::open(&file) {
            Ok(buffer) => {
                let request = context.request_in(buffer.document);
                libraries.extend(context.engine.python.imported_libraries(&request));
            }
            Err(error) => output::note(&format!("{error:#}")),
        }
    }
    let mut libraries = Vec::from_iter(libraries);
    libraries.sort_by_key(|library| {
        (matches!(library, Library::Python { .. }), library.name().to_owned())
    });
    libraries
}

fn python_files(root: &Path) -> Vec<PathBuf> {
    let (mut files, mut folders) = (Vec::new(), vec![root.to_owned()]);
    let mut entries_left = MAX_PROJECT_ENTRIES;
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten().take(entries_left) {
            entries_left -= 1;
            let path = entry.path();
            let is_python = path.extension().is_some_and(|end| end == "py" || end == "pyi")
                || super::notebook::is_notebook(&path);
            match entry.file_type() {
                Ok(kind) if kind.is_dir() && is_own_code(&path) => folders.push(path),
                Ok(kind) if kind.is_file() && is_python => files.push(path),
                _ => {}
            }
        }
    }
    if entries_left == 0 {
        output::note(&format!("only the first {MAX_PROJECT_ENTRIES} files were looked at"));
    }
    files
}

fn is_own_code(folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    let is_environment = ["pyvenv.cfg", "conda-meta"].iter().any(|sign| folder.join(sign).exists());
    let is_installed = matches!(&*name, "node_modules" | "site-packages" | "__pypackages__");
    !(name.starts_with('.') || is_environment || is_installed)
}

fn with_progress(library: &Library, context: &Context, request: &Request) -> Result<Fetched> {
    let bar = ProgressBar::no_length()
        .with_prefix(library.name().to_owned())
        .with_style(ProgressStyle::with_template("{prefix} inventory…")?);
    bar.tick();
    let pages_style = ProgressStyle::with_template(BAR)?.progress_chars("=> ");
    let fetched = context.engine.sites.fetch(library, &request.settings, &|done, pages| {
        if done == 0 {
            bar.set_length(pages as u64);
            bar.set_style(pages_style.clone());
        }
        bar.set_position(done as u64);
    });
    bar.finish_and_clear();
    Ok(fetched)
}

fn report(name: &str, fetched: &Fetched) -> Result<()> {
    for problem in fetched.failures.iter().chain(&fetched.absent) {
        output::note(&format!("{name}: {problem}"));
    }
    let Some(site) = &fetched.site else {
        return Ok(());
    };
    let pages = match fetched.pages {
        0 => String::new(),
        1 => " and 1 page".to_owned(),
        pages => format!(" and {pages} pages"),
    };
    output::print(&format!("{name}: {} symbols{pages} from {site}", fetched.symbols))
}
