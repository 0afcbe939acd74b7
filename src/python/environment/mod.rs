//! Interpreters, search paths and installed distributions, found without running anything.

mod discovery;
mod distribution;
mod editables;
mod entry_points;
mod failed_imports;
mod files;
mod git;
mod host;
mod installations;
mod interpreter;
mod layout;
mod libraries;
mod locate;
mod managers;
mod modules;
mod pytest_config;
mod shims;
mod site;
pub mod stubs;
#[cfg(test)]
mod tests;
mod trust;
mod uv;
mod windows;

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use rustc_hash::{FxBuildHasher, FxHashMap};

use self::discovery::{Question, Setup};
use self::failed_imports::FailedImports;
pub use self::files::normalize;
use self::host::Host;
pub use self::installations::Installation;
use self::interpreter::{Interpreter, Version};
use self::libraries::Libraries;
pub use self::pytest_config::PytestConfig;
use self::site::SitePaths;
pub use self::trust::Launch;
use crate::files::Stamp;
use crate::settings::Settings;
use crate::sites::Distribution;

/// The version assumed where there is no Python 3.
const DEFAULT_VERSION: Version = (3, 13);
/// How long a choice of interpreter stands before a new `.venv` is looked for.
const CHOICE_LIFETIME: Duration = Duration::from_secs(1);
const MAX_ENVIRONMENTS: usize = 16;

/// Remembers the environments found so far.
#[derive(Default)]
pub struct Environments {
    host: OnceLock<Host>,
    choices: Mutex<FxHashMap<Question, Chosen>>,
    /// The most recently used is last.
    environments: Mutex<Vec<Arc<Environment>>>,
    /// What was set but could not be used, and whether the user was told.
    problems: Mutex<FxHashMap<String, bool>>,
}

/// When a set-up was chosen, and which of its roots had a `src` folder then.
type Chosen = (Instant, Arc<Setup>, Vec<bool>);

/// What a file can import.
pub struct Environment {
    setup: Arc<Setup>,
    libraries: Libraries,
    /// The user's import roots that come after the libraries.
    late_roots: Vec<PathBuf>,
    editable_modules: Vec<(String, PathBuf)>,
    failed_imports: FailedImports,
    /// By installed package, so bounded by what is on disk.
    distributions: Mutex<FxHashMap<String, Option<Arc<Distribution>>>>,
    entry_points: OnceLock<Vec<entry_points::EntryPoint>>,
    launch: OnceLock<Result<Launch, String>>,
    identity: Identity,
    revision: u64,
    /// Whether it was read while an installer may have been at work.
    is_provisional: bool,
}

/// Hashes that tell environments apart, also from one run to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Identity {
    /// Of the interpreter and its folders.
    pub interpreter: u64,
    /// Changes when anything is installed or removed.
    pub packages: u64,
}

/// The files behind one module name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ModuleFiles {
    pub name: String,
    pub origin: Origin,
    pub stub: Option<Stub>,
    /// For the standard library, the interpreter's own source where it is at hand.
    pub source: Option<PathBuf>,
    /// Whether it is an extension module or built into the interpreter, with no source.
    pub compiled: bool,
    /// Where submodules are. Empty for a plain module and for a package that is only bundled.
    pub folders: Vec<PathBuf>,
    pub is_package: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stub {
    File(PathBuf),
    /// The text of a built-in standard library stub.
    Bundled(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    StandardLibrary,
    Installed,
    /// The user's own code: the workspace, `extraPaths` and editable installs. Never run.
    Workspace,
}

impl Environments {
    /// Called on every hover. Returns the same `Arc` until something was installed, removed or
    /// configured, so callers may key caches on its address.
    pub fn for_file(
        &self,
        file: Option<&Path>,
        workspace: &[PathBuf],
        settings: &Settings,
    ) -> Arc<Environment> {
        let setup = self.setup(Question {
            file: file.map(Path::to_owned),
            workspace: workspace.to_vec(),
            python_path: settings.python_path.clone(),
            editor_python_path: settings.editor_python_path.clone(),
            workspace_python_path: settings.workspace_python_path.clone(),
            extra_paths: settings.extra_paths.clone(),
            hints_path: settings.hints_path.clone(),
        });
        let mut environments = self.environments.lock();
        let position = environments.iter().rposition(|known| known.setup == setup);
        let known = position.map(|position| environments.remove(position));
        let environment = known
            .filter(|known| known.is_current())
            .unwrap_or_else(|| Arc::new(Environment::read(setup)));
        if environments.len() == MAX_ENVIRONMENTS {
            environments.remove(0);
        }
        environments.push(environment.clone());
        environment.failed_imports.start_request();
        environment
    }

    /// Each problem is given once.
    pub fn take_problems(&self) -> Vec<String> {
        let mut problems = self.problems.lock();
        let untold = problems.iter_mut().filter_map(|(text, was_told)| {
            (!std::mem::replace(was_told, true)).then(|| text.clone())
        });
        untold.collect()
    }

    fn setup(&self, question: Question) -> Arc<Setup> {
        let is_fresh = |chosen_at: &Instant| chosen_at.elapsed() < CHOICE_LIFETIME;
        // A new `src` folder is a new import root, which counts at once.
        let has_src =
            |setup: &Setup| Vec::from_iter(setup.roots.iter().map(|it| it.join("src").is_dir()));
        if let Some((chosen_at, setup, had_src)) = self.choices.lock().get(&question)
            && is_fresh(chosen_at)
            && has_src(setup) == *had_src
        {
            return setup.clone();
        }
        let host = self.host.get_or_init(Host::current);
        let setup = Arc::new(discovery::discover(&question, host));
        for problem in &setup.problems {
            self.problems.lock().entry(problem.clone()).or_default();
        }
        let mut choices = self.choices.lock();
        choices.retain(|_, (chosen_at, ..)| is_fresh(chosen_at));
        choices.insert(question, (Instant::now(), setup.clone(), has_src(&setup)));
        setup
    }
}

impl Environment {
    /// The interpreter's version, or the newest known when there is no Python 3.
    pub fn version(&self) -> (u8, u8) {
        self.libraries.version
    }

    pub fn hints_folder(&self) -> Option<&Path> {
        self.setup.hints.as_deref()
    }

    /// The chosen interpreter's path, and its version if that is known.
    pub fn interpreter(&self) -> Option<(PathBuf, Option<Version>)> {
        let chosen = &self.setup.choice.as_ref()?.interpreter;
        let path = chosen.executable.as_ref().unwrap_or(&chosen.prefix);
        Some((path.clone(), chosen.version))
    }

    /// Changes whenever the environment is read again, so it can key a cache.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn identity(&self) -> Identity {
        self.identity
    }

    /// The interpreter, why it was chosen and the search paths, for `doctor`.
    pub fn report(&self) -> Vec<(String, String)> {
        let mut report = Vec::new();
        let mut add = |title: &str, fact: String| report.push((title.to_owned(), fact));
        for problem in &self.setup.problems {
            add("Problem", problem.clone());
        }
        match &self.setup.choice {
            Some(choice) => {
                add("Interpreter", describe(&choice.interpreter));
                add("Chosen as", choice.reason.clone());
            }
            None => add("Interpreter", "none was found".to_owned()),
        }
        let (major, minor) = self.version();
        add("Built-in stubs", format!("for Python {major}.{minor}"));

        let own = (self.setup.roots.iter()).map(|root| (root, "your code"));
        let standard = self.libraries.standard_folders.iter();
        let sites = self.libraries.sites.iter();
        let mapped = self.editable_modules.iter().map(|(_, stem)| stem);
        let paths = own
            .chain(standard.map(|folder| (folder, "standard library")))
            .chain(sites.map(|site| (&site.folder, "installed")))
            .chain((self.late_roots.iter().chain(mapped)).map(|root| (root, "your code")));
        for (path, kind) in paths {
            add("Search path", format!("{} ({kind})", path.display()));
        }
        let helper = match self.launch() {
            Ok(launch) => format!("may run {}", launch.program.display()),
            Err(reason) => format!("not available: {reason}"),
        };
        add("Python helper", helper);
        report
    }

    fn read(setup: Arc<Setup>) -> Self {
        for problem in &setup.problems {
            tracing::warn!("{problem}");
        }
        let interpreter = setup.choice.as_ref().map(|choice| &choice.interpreter);
        let python_3 = interpreter.filter(|interpreter| !interpreter.is_python_2());
        let version = python_3.and_then(|interpreter| interpreter.version);
        let standard_folders = interpreter.map_or_else(Vec::new, Interpreter::standard_folders);
        let sites = interpreter.map_or(&[][..], |interpreter| &interpreter.sites);
        let paths = SitePaths::read(sites, &setup.untrusted);

        let stamps: Vec<_> = paths.sites.iter().map(|site| site.stamp).collect();
        let base = interpreter.and_then(|interpreter| interpreter.base.as_ref());
        let build = base.map(|base| (&base.executable, Stamp::on_disk(&base.executable)));
        let identity = Identity {
            interpreter: FxBuildHasher.hash_one((build, sites)),
            packages: FxBuildHasher.hash_one(&stamps),
        };
        let late_roots = (paths.editable_roots.into_iter()).chain(setup.distant_roots.clone());
        let version = version.unwrap_or(DEFAULT_VERSION);
        Self {
            libraries: Libraries::new(version, standard_folders, paths.sites),
            late_roots: files::without_repeats(late_roots),
            editable_modules: paths.editable_modules,
            failed_imports: FailedImports::default(),
            distributions: Mutex::default(),
            entry_points: OnceLock::new(),
            launch: OnceLock::new(),
            identity,
            revision: crate::files::next_revision(),
            is_provisional: !stamps.iter().all(Stamp::is_settled),
            setup,
        }
    }

    /// Every installer adds or renames an entry directly in a folder of packages.
    fn is_current(&self) -> bool {
        let sites = &self.libraries.sites;
        let has_settled = || sites.iter().all(|site| site.stamp.is_settled());
        (sites.iter()).all(|site| Stamp::on_disk(&site.folder) == site.stamp)
            && !(self.is_provisional && has_settled())
    }
}

fn describe(interpreter: &Interpreter) -> String {
    let path = interpreter.executable.as_ref();
    let path = path.unwrap_or(&interpreter.prefix).display();
    match interpreter.version {
        Some((major, minor)) => format!("{path} (Python {major}.{minor})"),
        None => path.to_string(),
    }
}
