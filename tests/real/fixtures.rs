//! Where the set-up scripts put things.

use std::env;
use std::path::PathBuf;
use std::process::Command;

/// A file or folder that `tests/setup/all` installed.
pub fn installed(name: &str) -> PathBuf {
    let usual = || env::home_dir().map(|home| home.join(".cache/hoverdoc-fixtures"));
    let root = env::var_os("HOVERDOC_FIXTURES")
        .map(PathBuf::from)
        .or_else(usual);
    let path = root.expect("a home folder").join(name);
    assert!(
        path.exists(),
        "{} is missing: run tests/setup/all",
        path.display()
    );
    path
}

/// The interpreter of a version such as `3.8`, from pyenv or `PATH`.
pub fn python(version: &str) -> PathBuf {
    let output = Command::new(format!("python{version}"))
        .env("PYENV_VERSION", version)
        .args(["-c", "import sys; print(sys.executable)"])
        .output();
    let found = output.ok().filter(|output| output.status.success());
    let found =
        found.unwrap_or_else(|| panic!("Python {version} is needed, from pyenv or on PATH"));
    PathBuf::from(String::from_utf8_lossy(&found.stdout).trim())
}
