//! Chooses a folder's interpreter and its own import roots.

use std::path::{Path, PathBuf};

use super::files::{name_of, normalize, without_repeats};
use super::host::Host;
use super::interpreter::Interpreter;
use super::shims::VersionManager;
use super::{layout, managers, uv, windows};

const PROGRAMS: [&str; 3] = ["python3", "python", "python.exe"];
const PROJECT_MARKERS: [&str; 4] = ["pyproject.toml", "setup.py", "setup.cfg", "manage.py"];

/// All that a choice depends on, the disk and the host aside.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Question {
    pub file: Option<PathBuf>,
    pub workspace: Vec<PathBuf>,
    pub python_path: Option<PathBuf>,
    pub editor_python_path: Option<PathBuf>,
    pub workspace_python_path: Option<PathBuf>,
    pub extra_paths: Vec<PathBuf>,
    pub hints_path: Option<PathBuf>,
}

impl Question {
    fn folder(&self) -> Option<&Path> {
        self.file.as_deref()?.parent()
    }
}

/// Equal set-ups share one `Environment`.
#[derive(Debug, PartialEq, Eq)]
pub struct Setup {
    pub choice: Option<Choice>,
    /// What was set but could not be used.
    pub problems: Vec<String>,
    /// The user's import roots that come before the libraries.
    pub roots: Vec<PathBuf>,
    /// Those of the other workspace folders, which shadow no library.
    pub distant_roots: Vec<PathBuf>,
    /// The folders whose content may have come from anyone.
    pub untrusted: Vec<PathBuf>,
    /// The folder of the user's hint files.
    pub hints: Option<PathBuf>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Choice {
    pub interpreter: Interpreter,
    pub reason: String,
    pub chooser: Chooser,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Chooser {
    /// The user's `pythonPath`.
    Setting,
    /// A variable, `PATH`, the registry or the editor.
    Host,
    /// The environment belongs to this folder.
    Folder(PathBuf),
    /// This file of the project gave the path.
    ProjectFile(PathBuf),
    /// The workspace's settings for the editor gave a path outside it.
    WorkspaceSettings,
}

pub fn discover(question: &Question, host: &Host) -> Setup {
    let folder = question.folder();
    let enclosing = (question.workspace.iter())
        .filter(|root| folder.is_some_and(|folder| folder.starts_with(root)))
        .max_by_key(|root| root.as_os_str().len());
    let mut search = Search {
        question,
        host,
        main_folder: enclosing.or(question.workspace.first()).map(|root| &**root),
        problems: Vec::new(),
    };
    let project = folder.and_then(|folder| project_of(folder, enclosing));
    let choice = search.choose();

    let own_folders = project.into_iter().chain(search.main_folder);
    let configured = (question.extra_paths.iter().cloned())
        .chain(host.paths("PYTHONPATH"))
        .map(|path| search.absolute(&path));
    let local = project.zip(choice.as_ref()).and_then(local_packages);
    let own_folders = without_repeats(own_folders.map(Path::to_owned));
    let stubs = own_folders.iter().filter_map(|own| layout::stub_folder(own));
    let declared = own_folders.iter().flat_map(|own| layout::declared_roots(own, folder));
    let own = own_folders.iter().flat_map(|own| with_src(own));
    let roots = without_repeats(stubs.chain(own).chain(configured).chain(declared).chain(local));
    let distant = question.workspace.iter().flat_map(|root| with_src(root));
    let distant_roots = without_repeats(distant.filter(|root| !roots.contains(root)));

    let owner = choice.as_ref().and_then(|choice| match &choice.chooser {
        Chooser::Folder(owner) => Some(owner.as_path()),
        _ => None,
    });
    // An editor opened on the home folder does not make the user's own Pythons foreign.
    let untrusted = (question.workspace.iter().map(PathBuf::as_path))
        .chain(project)
        .chain(owner)
        .filter(|folder| !host.home.starts_with(folder));
    let hints = question.hints_path.as_ref().map(|path| search.absolute(path));
    if let Some(path) = hints.as_ref().filter(|path| !path.is_dir()) {
        search.problems.push(format!("hintsPath is ignored: {} is no folder", path.display()));
    }
    Setup {
        hints,
        untrusted: without_repeats(untrusted.map(Path::to_owned)),
        choice,
        problems: search.problems,
        roots,
        distant_roots,
    }
}

struct Search<'a> {
    question: &'a Question,
    host: &'a Host,
    /// The workspace folder that holds the file, or else the first.
    main_folder: Option<&'a Path>,
    problems: Vec<String>,
}

impl Search<'_> {
    fn choose(&mut self) -> Option<Choice> {
        // Most conda users have `base` active all the time, so it says nothing about a project.
        let is_in_conda_base = is_in_conda_base(self.host);
        let conda = |search: &mut Self, is_due: bool| {
            is_due.then(|| search.by_variable("CONDA_PREFIX")).flatten()
        };
        let (own_folders, shared_folders) = self.folders();
        (self.by_setting("pythonPath", self.question.python_path.as_deref()))
            .or_else(|| self.by_script())
            .or_else(|| self.by_editor())
            .or_else(|| self.by_variable("VIRTUAL_ENV"))
            .or_else(|| conda(self, !is_in_conda_base))
            .or_else(|| self.by_folder(&own_folders))
            .or_else(|| conda(self, is_in_conda_base))
            .or_else(|| self.by_folder(&shared_folders))
            .or_else(|| self.by_manager(&VersionManager::activated(self.host)?, &PROGRAMS))
            .or_else(|| self.on_path(&PROGRAMS))
            .or_else(|| self.by_launcher(None))
    }

    fn by_setting(&mut self, key: &str, setting: Option<&Path>) -> Option<Choice> {
        let setting = setting.filter(|setting| !setting.as_os_str().is_empty())?;
        let text = setting.to_str().unwrap_or_default();
        // A bare `python3` is a command, and names nothing in the workspace.
        let is_command = text.starts_with("py") && !text.contains(['/', '\\']);
        let command = || {
            let on_path = self.on_path(&[text, &format!("{text}.exe")]);
            // `py -3.12`, or a `python3.12` that Windows has under no such name.
            let rest = text.trim_start_matches("python").trim_start_matches("py");
            let is_launcher = !rest.starts_with(char::is_alphabetic);
            on_path.or_else(|| is_launcher.then(|| self.by_launcher(Some(text)))?)
        };
        let path = self.absolute(setting);
        let by_path = || {
            let manager = path.parent().and_then(|it| VersionManager::of_shims(it, self.host));
            if let Some(manager) = manager {
                return self.by_manager(&manager, &[name_of(&path)]);
            }
            let interpreter = Interpreter::at(&path, self.host);
            Some(Choice {
                interpreter: interpreter
                    .or_else(|| Interpreter::behind_script(&path, self.host))?,
                reason: format!("the setting {key}"),
                chooser: Chooser::Setting,
            })
        };
        let choice = is_command.then(command).flatten().or_else(by_path);
        if choice.is_none() {
            self.note_unusable(key, &path);
        }
        choice
    }

    /// An editor may select what it finds in a workspace, so its choice is not the user's word.
    fn by_editor(&mut self) -> Option<Choice> {
        let Question { workspace, workspace_python_path, editor_python_path, .. } = self.question;
        let named = self.by_setting("workspacePythonPath", workspace_python_path.as_deref());
        let is_named = named.is_some();
        let mut choice =
            named.or_else(|| self.by_setting("editorPythonPath", editor_python_path.as_deref()))?;
        if choice.chooser == Chooser::Setting {
            let is_inside = workspace.iter().any(|it| choice.interpreter.prefix.starts_with(it));
            choice.chooser =
                if is_named && !is_inside { Chooser::WorkspaceSettings } else { Chooser::Host };
        }
        Some(choice)
    }

    fn by_script(&self) -> Option<Choice> {
        let script = self.question.file.as_deref()?;
        Some(Choice {
            interpreter: Interpreter::at(&uv::script_environment(script, self.host)?, self.host)?,
            reason: format!("uv's environment of the script {}", script.display()),
            chooser: Chooser::Host,
        })
    }

    fn by_launcher(&self, version: Option<&str>) -> Option<Choice> {
        let (interpreter, source) = windows::launched(version, self.host)?;
        let reason = format!("what `py` starts, known from {source}");
        Some(Choice { interpreter, reason, chooser: Chooser::Host })
    }

    fn by_variable(&mut self, variable: &str) -> Option<Choice> {
        let path = self.host.path(variable)?;
        let Some(interpreter) = Interpreter::at(&path, self.host) else {
            self.note_unusable(variable, &path);
            return None;
        };
        Some(Choice {
            interpreter,
            reason: format!("the variable {variable}"),
            chooser: Chooser::Host,
        })
    }

    /// The folders above the file, nearest first, and for a file from elsewhere the workspace's.
    /// The home folder and those above it come apart, as they are no project's own.
    fn folders(&self) -> (Vec<PathBuf>, Vec<PathBuf>) {
        let start = self.question.folder();
        let is_new = |folder: &&Path| !start.is_some_and(|start| start.starts_with(folder));
        let above_workspace = self.main_folder.into_iter().flat_map(Path::ancestors);
        (start.into_iter().flat_map(Path::ancestors))
            .chain(above_workspace.filter(is_new))
            .map(Path::to_owned)
            .partition(|folder| !self.host.home.starts_with(folder))
    }

    fn by_folder(&self, folders: &[PathBuf]) -> Option<Choice> {
        folders.iter().find_map(|folder| {
            managers::candidates(folder, self.host).find_map(|candidate| {
                Some(Choice {
                    interpreter: Interpreter::at(&candidate.path, self.host)?,
                    reason: format!("{} of {}", candidate.kind, folder.display()),
                    chooser: (candidate.named_in)
                        .map_or_else(|| Chooser::Folder(folder.to_owned()), Chooser::ProjectFile),
                })
            })
        })
    }

    /// The first Python 3, or else the first Python 2.
    fn on_path(&self, programs: &[&str]) -> Option<Choice> {
        // A relative entry would name a program in the workspace.
        let folders = self.host.paths("PATH").filter(|path| path.is_absolute());
        let mut python_2 = None;
        for choice in folders.filter_map(|folder| self.in_path_folder(&folder, programs)) {
            if !choice.interpreter.is_python_2() {
                return Some(choice);
            }
            python_2 = python_2.or(Some(choice));
        }
        python_2
    }

    fn in_path_folder(&self, folder: &Path, programs: &[&str]) -> Option<Choice> {
        match VersionManager::of_shims(folder, self.host) {
            Some(manager) => self.by_manager(&manager, programs),
            None => self.in_folder(folder, programs, "the first on PATH"),
        }
    }

    fn by_manager(&self, manager: &VersionManager, programs: &[&str]) -> Option<Choice> {
        let start = self.question.folder().or(self.main_folder);
        manager.selected(start, self.host).iter().find_map(|(version, reason)| {
            let in_folder = |folder: &Path| self.in_folder(folder, programs, reason);
            in_folder(&version.join("bin")).or_else(|| in_folder(version))
        })
    }

    fn in_folder(&self, folder: &Path, programs: &[&str], reason: &str) -> Option<Choice> {
        let interpreter = (programs.iter().map(|program| folder.join(program)))
            .filter(|file| file.is_file())
            .filter_map(|file| Interpreter::at(&file, self.host))
            .find(|interpreter| interpreter.base.is_some())?;
        Some(Choice { interpreter, reason: reason.to_owned(), chooser: Chooser::Host })
    }

    /// A path from the settings, which may be relative to a workspace folder or start with `~`.
    fn absolute(&self, path: &Path) -> PathBuf {
        let path = path.strip_prefix("${workspaceFolder}").unwrap_or(path);
        let path = self.host.expand_home(path);
        let folders = self.question.workspace.iter().map(PathBuf::as_path);
        let mut places = (self.main_folder.into_iter().chain(folders)).map(|root| root.join(&path));
        let first = places.clone().next();
        let place = places.find(|place| place.exists()).or(first);
        let place = place.unwrap_or_else(|| std::path::absolute(&path).unwrap_or(path.clone()));
        crate::paths::as_stored(normalize(&place))
    }

    fn note_unusable(&mut self, source: &str, path: &Path) {
        let fault = match path.exists() {
            true => "is neither a Python interpreter nor an environment",
            false => "does not exist",
        };
        let path = path.display();
        (self.problems).push(format!("{source} is ignored: {path} {fault}"));
    }
}

/// Whether the active conda environment is the one that conda itself is installed in.
fn is_in_conda_base(host: &Host) -> bool {
    host.path("CONDA_PREFIX").is_some_and(|prefix| {
        let is_named_base = matches!(host.text("CONDA_DEFAULT_ENV"), Some("base" | "root"));
        (is_named_base || prefix.join("condabin").is_dir())
            && prefix.parent().is_none_or(|parent| name_of(parent) != "envs")
    })
}

/// The nearest folder that is a Python project, within the workspace folder if there is one.
fn project_of<'a>(folder: &'a Path, workspace_folder: Option<&PathBuf>) -> Option<&'a Path> {
    folder
        .ancestors()
        .take_while(|folder| workspace_folder.is_none_or(|root| folder.starts_with(root)))
        .filter(|folder| !folder.join("__init__.py").exists())
        .find(|folder| (PROJECT_MARKERS.iter()).any(|marker| folder.join(marker).is_file()))
}

fn with_src(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let src = Some(folder.join("src")).filter(|src| src.is_dir());
    std::iter::once(folder.to_owned()).chain(src)
}

/// PDM can install into the project's `__pypackages__`. It belongs to no environment that the
/// user chose, so it counts as the project's own code.
fn local_packages((project, choice): (&Path, &Choice)) -> Option<PathBuf> {
    let (major, minor) = choice.interpreter.version?;
    let lib = project.join(format!("__pypackages__/{major}.{minor}/lib"));
    lib.is_dir().then(|| normalize(&lib))
}
