//! Chooses a folder's interpreter and its own import roots.

use std::path::{Path, PathBuf};

use super::files::{normalize, without_repeats};
use super::host::Host;
use super::interpreter::Interpreter;
use super::{managers, pyenv};

const PROGRAMS: [&str; 3] = ["python3", "python", "python.exe"];
const PROJECT_MARKERS: [&str; 4] = ["pyproject.toml", "setup.py", "setup.cfg", "manage.py"];

/// All that a choice depends on, the disk and the host aside.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Question {
    pub folder: Option<PathBuf>,
    pub workspace: Vec<PathBuf>,
    pub python_path: Option<PathBuf>,
    pub extra_paths: Vec<PathBuf>,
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
    /// A variable, or `PATH`.
    Host,
    /// The environment belongs to this folder.
    Folder(PathBuf),
    /// This file of the project gave the path.
    ProjectFile(PathBuf),
}

pub fn discover(question: &Question, host: &Host) -> Setup {
    let folder = question.folder.as_deref();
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
    let roots = without_repeats(own_folders.flat_map(with_src).chain(configured).chain(local));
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
    Setup {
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
        self.by_setting()
            .or_else(|| self.by_variable("VIRTUAL_ENV"))
            .or_else(|| self.by_variable("CONDA_PREFIX"))
            .or_else(|| self.by_folder())
            .or_else(|| self.on_path(&PROGRAMS))
    }

    fn by_setting(&mut self) -> Option<Choice> {
        let setting = self.question.python_path.as_deref()?;
        let text = setting.to_str().unwrap_or_default();
        if setting.as_os_str().is_empty() {
            return None;
        }
        // A bare `python3` is a command, and names nothing in the workspace.
        let is_command = text.starts_with("py") && !text.contains(['/', '\\']);
        let command = || self.on_path(&[text, &format!("{text}.exe")]);
        let path = self.absolute(setting);
        let by_path = || {
            if let (Some(folder), Some(name)) = (path.parent(), path.file_name())
                && pyenv::root_of_shims(folder).is_some()
            {
                return self.in_path_folder(folder, &[name.to_str()?]);
            }
            let interpreter = Interpreter::at(&path, self.host);
            Some(Choice {
                interpreter: interpreter
                    .or_else(|| Interpreter::behind_script(&path, self.host))?,
                reason: "the setting pythonPath".to_owned(),
                chooser: Chooser::Setting,
            })
        };
        let choice = is_command.then(command).flatten().or_else(by_path);
        if choice.is_none() {
            self.note_unusable("pythonPath", &path);
        }
        choice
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

    /// The nearest folder that has an environment. A file from elsewhere gets the workspace's.
    fn by_folder(&self) -> Option<Choice> {
        let start = self.question.folder.as_deref();
        let is_new = |folder: &&Path| !start.is_some_and(|start| start.starts_with(folder));
        let above_workspace = self.main_folder.into_iter().flat_map(Path::ancestors);
        let (own, shared): (Vec<_>, Vec<_>) = (start.into_iter().flat_map(Path::ancestors))
            .chain(above_workspace.filter(is_new))
            .partition(|folder| !self.host.home.starts_with(folder));
        own.into_iter().chain(shared).find_map(|folder| {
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
        let choose = |folder: &Path, reason: String| {
            let files = programs.iter().map(|program| folder.join(program));
            let interpreter = files
                .filter(|file| file.is_file())
                .filter_map(|file| Interpreter::at(&file, self.host))
                .find(|interpreter| interpreter.base.is_some())?;
            Some(Choice { interpreter, reason, chooser: Chooser::Host })
        };
        let Some(root) = pyenv::root_of_shims(folder) else {
            return choose(folder, "the first on PATH".to_owned());
        };
        let start = self.question.folder.as_deref().or(self.main_folder);
        let mut versions = pyenv::selected(root, start, self.host).into_iter();
        versions.find_map(|(version, selector)| {
            let reason = format!("pyenv's version, selected by {selector}");
            choose(&version.join("bin"), reason.clone()).or_else(|| choose(&version, reason))
        })
    }

    /// A path from the settings, which may be relative to a workspace folder or start with `~`.
    fn absolute(&self, path: &Path) -> PathBuf {
        let path = path.strip_prefix("${workspaceFolder}").unwrap_or(path);
        let path = self.host.expand_home(path);
        let folders = self.question.workspace.iter().map(PathBuf::as_path);
        let mut places = (self.main_folder.into_iter().chain(folders)).map(|root| root.join(&path));
        let first = places.clone().next();
        let place = places.find(|place| place.exists()).or(first);
        normalize(&place.unwrap_or_else(|| std::path::absolute(&path).unwrap_or(path.clone())))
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
    Some(project.join(format!("__pypackages__/{major}.{minor}/lib"))).filter(|lib| lib.is_dir())
}
