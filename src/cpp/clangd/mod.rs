//! A clangd of our own, asked only which symbol is meant. It starts at the first need.

mod process;
mod symbols;

use std::env;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

pub use symbols::{Session, Verdict};

use super::docset::expand_home;
use super::project::standard_outside_projects;
use super::standard::{Dialect, Standard};
use crate::language::Request;
use process::Process;

/// A clangd that has ended is not started more often than this.
const RESTART_PAUSE: Duration = Duration::from_secs(30);
const FIRST_PARSE: Duration = Duration::from_secs(20);
const MAX_TIMEOUT: Duration = Duration::from_secs(10 * 60);

#[derive(Default)]
pub struct Clangd {
    /// One for each language, since the flags for files outside a project are set at the start.
    running: Mutex<FxHashMap<Dialect, Running>>,
    is_patient: AtomicBool,
}

struct Running {
    recipe: (PathBuf, Standard),
    since: Instant,
    process: Arc<Process>,
}

impl Clangd {
    /// For a command that has only one question: gives clangd the time to parse the file.
    pub fn wait_for_parsing(&self) {
        self.is_patient.store(true, Ordering::Relaxed);
    }

    /// Fails with the reason why clangd is not asked about the request's document.
    pub fn session<'a>(&self, request: &'a Request, dialect: Dialect) -> Result<Session<'a>> {
        let is_file = request.document.uri.starts_with("file:");
        ensure!(is_file, "not asked, as the document is no file");
        ensure!(request.may_wait, "not asked, as the answer cannot wait");
        let program = program(request).inspect_err(|_| self.running.lock().clear())?;
        let recipe = (program, standard_outside_projects(&request.settings, dialect));

        let mut running = self.running.lock();
        let usable = running.get(&dialect).filter(|own| {
            let is_due = own.process.has_ended() && own.since.elapsed() > RESTART_PAUSE;
            own.recipe == recipe && !is_due
        });
        let process = match usable {
            Some(own) => own.process.clone(),
            None => {
                let process = Process::start(&recipe.0, &fallback_flags(recipe.1))
                    .map(Arc::new)
                    .with_context(|| format!("cannot start {}", recipe.0.display()))?;
                let started = Running { recipe, since: Instant::now(), process: process.clone() };
                running.insert(dialect, started);
                process
            }
        };
        let mut timeout = Duration::from_millis(request.settings.cpp.timeout_ms).min(MAX_TIMEOUT);
        if self.is_patient.load(Ordering::Relaxed) {
            timeout += FIRST_PARSE;
        }
        Ok(Session { process, request, dialect, timeout })
    }
}

/// The program that the user's settings name, or the one on `PATH` outside the workspace.
pub fn program(request: &Request) -> Result<PathBuf> {
    let settings = &request.settings.cpp;
    ensure!(settings.prefer_language_server, "off (cpp.preferLanguageServer is false)");
    let named = expand_home(settings.clangd_path.as_deref().unwrap_or(Path::new("clangd")));
    if named.is_absolute() {
        return Ok(named);
    }
    ensure!(
        named.components().count() == 1,
        "cpp.clangdPath must be an absolute path or a command's name"
    );
    // A home folder or a root that serves as the workspace holds the user's own tools.
    let home = env::home_dir().unwrap_or_default();
    let projects = request.workspace.iter().filter(|it| !home.starts_with(it));
    let is_outside = |folder: &PathBuf| !projects.clone().any(|it| folder.starts_with(it));
    let name = format!("{}{}", named.display(), env::consts::EXE_SUFFIX);
    env::split_paths(&env::var_os("PATH").unwrap_or_default())
        .filter(|folder| folder.is_absolute() && is_outside(folder))
        .map(|folder| folder.join(&name))
        .find(|path| path.is_file())
        .with_context(|| format!("{name} is not on PATH"))
}

fn fallback_flags(standard: Standard) -> Vec<String> {
    let flag = match (standard.dialect, standard.year) {
        (Dialect::C, _) => return Vec::new(),
        // The name that clangd has known the longest.
        (Dialect::Cpp, 2023..) => "-std=gnu++2b".to_owned(),
        (Dialect::Cpp, year) => format!("-std=gnu++{:02}", year % 100),
    };
    vec![flag]
}
