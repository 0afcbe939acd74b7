//! Where the set-up scripts put things.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::Project;

/// A file or folder that `tests/setup/all` installed.
pub fn installed(name: &str) -> PathBuf {
    let usual = || env::home_dir().map(|home| home.join(".cache/hoverdoc-fixtures"));
    let root = env::var_os("HOVERDOC_FIXTURES").map(PathBuf::from).or_else(usual);
    let path = root.expect("a home folder").join(name);
    assert!(path.exists(), "{} is missing: run tests/setup/all", path.display());
    path
}

/// The interpreter of a version such as `3.8`, from pyenv or `PATH`. The newest are installed.
pub fn python(version: &str) -> PathBuf {
    if matches!(version, "3.14" | "3.15") {
        return installed(&format!("python-{version}/bin/python{version}"));
    }
    let output = Command::new(format!("python{version}"))
        .env("PYENV_VERSION", version)
        .args(["-c", "import sys; print(sys.executable)"])
        .output();
    let found = output.ok().filter(|output| output.status.success());
    let found =
        found.unwrap_or_else(|| panic!("Python {version} is needed, from pyenv or on PATH"));
    PathBuf::from(String::from_utf8_lossy(&found.stdout).trim())
}

/// An editor in a project, with `hoverdoc` on its `PATH`, the real libraries' environment active,
/// and its own files under `home` beside the workspace.
pub fn editor_command(project: &Project, editor: impl AsRef<OsStr>) -> Command {
    let server = project.command();
    let own_folder = Path::new(server.get_program()).parent().unwrap().to_owned();
    let path = env::var_os("PATH").unwrap_or_default();
    let path = [own_folder].into_iter().chain(env::split_paths(&path));
    let mut command = Command::new(editor);
    command.envs((server.get_envs()).filter_map(|(name, value)| Some((name, value?))));
    for folder in ["CONFIG", "CACHE", "DATA", "STATE"] {
        command.env(format!("XDG_{folder}_HOME"), project.outside("home"));
    }
    command
        .current_dir(project.root())
        .env("PATH", env::join_paths(path).unwrap())
        .env("VIRTUAL_ENV", installed("libraries"))
        .env("LANG", "C.UTF-8");
    command
}
