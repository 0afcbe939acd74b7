//! Decides whether an environment may be run, and what the helper may then import.

use std::path::{Path, PathBuf};

use super::Environment;
use super::discovery::{Choice, Chooser};
use super::files::{real_path, without_repeats};
use super::git::Repository;

const OLDEST_RUNNABLE: (u8, u8) = (3, 8);

/// How to start an environment's interpreter apart from the user's own code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Launch {
    pub program: PathBuf,
    pub prefix: PathBuf,
    /// The folders of installed packages.
    pub sites: Vec<PathBuf>,
    /// Nothing under these is imported, unless it is in a library's folder.
    pub own_folders: Vec<PathBuf>,
}

impl Environment {
    /// How to run the interpreter, or why it must not be run. The first call may read git's index.
    pub fn launch(&self) -> Result<&Launch, &str> {
        let launch = self.launch.get_or_init(|| self.plan_launch());
        launch.as_ref().map_err(String::as_str)
    }

    fn plan_launch(&self) -> Result<Launch, String> {
        let choice = self.setup.choice.as_ref().ok_or("no Python was found")?;
        let interpreter = &choice.interpreter;
        if let Some((major, minor)) = interpreter.version.filter(|it| *it < OLDEST_RUNNABLE) {
            return Err(format!("Python {major}.{minor} is older than 3.8"));
        }
        let sites = self.libraries.sites.iter();
        let sites: Vec<_> = sites.map(|site| site.folder.clone()).collect();
        // The base interpreter, unlike a virtual environment's own, reads no file of the project.
        let base = interpreter.base.as_ref().map(|base| &base.executable);
        let program = if choice.chooser == Chooser::Setting {
            interpreter.executable.as_ref().or(base)
        } else {
            check_provenance(choice, &sites, &self.setup.untrusted).map_err(|reason| {
                format!("{reason}, so it is only read; name it in pythonPath to let it run")
            })?;
            base
        };
        let own_folders = (self.setup.untrusted.iter().chain(&self.late_roots))
            .chain(self.editable_modules.iter().map(|(_, stem)| stem));
        Ok(Launch {
            program: (program.cloned()).ok_or("the environment's interpreter is missing")?,
            prefix: interpreter.prefix.clone(),
            sites,
            own_folders: own_folders.cloned().collect(),
        })
    }
}

/// Fails with the reason if the environment may have come with the workspace.
fn check_provenance(
    choice: &Choice,
    sites: &[PathBuf],
    untrusted: &[PathBuf],
) -> Result<(), String> {
    let interpreter = &choice.interpreter;
    match &choice.chooser {
        Chooser::ProjectFile(file) => {
            return Err(format!("the environment is named by {}", file.display()));
        }
        Chooser::WorkspaceSettings => {
            return Err("the environment is named by the workspace's settings".to_owned());
        }
        Chooser::Folder(folder) if is_planted(&interpreter.prefix, folder) => {
            return Err("the environment is another user's, in a folder open to all".to_owned());
        }
        _ => {}
    }
    let untrusted = with_real_paths(untrusted.iter().cloned());
    let is_inside = |path: &Path| untrusted.iter().any(|folder| path.starts_with(folder));
    if let Some(base) = &interpreter.base
        && (is_inside(&base.executable) || is_inside(&real_path(&base.standard_library)))
    {
        return Err("the environment's base interpreter is inside the workspace".to_owned());
    }
    if sites.iter().any(|site| untrusted.contains(&real_path(site))) {
        return Err("the environment's packages are the workspace itself".to_owned());
    }

    let parts = (sites.iter().chain(&interpreter.executable).cloned())
        .chain([interpreter.prefix.join("pyvenv.cfg")]);
    for part in with_real_paths(parts) {
        let is_relevant = |repository: &Repository| {
            let holds = |folder: &PathBuf| folder.starts_with(&repository.root);
            is_inside(&repository.root) || untrusted.iter().any(holds)
        };
        let Some(repository) = Repository::around(&part).filter(is_relevant) else {
            continue;
        };
        match repository.tracks(&part) {
            Ok(false) => {}
            Ok(true) => return Err("the environment is tracked by the workspace's git".to_owned()),
            Err(error) => {
                return Err(format!(
                    "the environment may be tracked by git, whose index cannot be read ({error})"
                ));
            }
        }
    }
    Ok(())
}

fn with_real_paths(paths: impl Iterator<Item = PathBuf>) -> Vec<PathBuf> {
    without_repeats(paths.flat_map(|path| [real_path(&path), path]))
}

/// Whether someone else put the environment where anyone can, as with `/tmp/.venv`.
#[cfg(unix)]
fn is_planted(prefix: &Path, folder: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;

    const STICKY_AND_OPEN: u32 = 0o1002;
    // SAFETY: `geteuid` takes nothing and cannot fail.
    let user = unsafe { libc::geteuid() };
    (folder.metadata()).is_ok_and(|folder| folder.mode() & STICKY_AND_OPEN == STICKY_AND_OPEN)
        && (prefix.symlink_metadata()).is_ok_and(|prefix| prefix.uid() != user && prefix.uid() != 0)
}

#[cfg(not(unix))]
fn is_planted(_: &Path, _: &Path) -> bool {
    false
}
