//! Works out what a pyenv shim would start, without running it.

use std::path::{Path, PathBuf};

use super::files::{name_of, names_in, read_small};
use super::host::Host;

/// The root of the pyenv that a folder on `PATH` holds the shims of.
pub fn root_of_shims(folder: &Path) -> Option<&Path> {
    let root = folder.parent()?;
    (name_of(folder) == "shims" && root.join("versions").is_dir()).then_some(root)
}

/// The folders of the versions selected for `start`, best first, each with what selected it.
pub fn selected(root: &Path, start: Option<&Path>, host: &Host) -> Vec<(PathBuf, String)> {
    let from_variable = host.text("PYENV_VERSION");
    let from_variable = from_variable.map(|text| (text.replace(':', "\n"), "PYENV_VERSION".into()));
    let local_files = start.into_iter().flat_map(Path::ancestors);
    let from_files = local_files
        .map(|folder| folder.join(".python-version"))
        .chain([root.join("version")])
        .filter_map(|file| Some((read_small(&file)?, file.display().to_string())));

    // A selection that is not installed, as uv's `.python-version` often is, yields to the next.
    for (text, selector) in from_variable.into_iter().chain(from_files) {
        let names = text.lines().filter_map(|line| line.split_whitespace().next());
        let installed =
            names.clone().filter_map(|name| installed_version(&root.join("versions"), name));
        let folders: Vec<_> = installed.map(|folder| (folder, selector.clone())).collect();
        if !folders.is_empty() || names.clone().any(|name| name == "system") {
            return folders;
        }
    }
    Vec::new()
}

/// The version of that name, or the newest that it is the start of.
fn installed_version(versions: &Path, name: &str) -> Option<PathBuf> {
    // The name may come from the workspace, so it must not lead out of pyenv's folder.
    if name.contains("..") || name.contains(['\\', ':']) || name.starts_with(['/', '.', '#']) {
        return None;
    }
    let exact = versions.join(name);
    if exact.is_dir() {
        return Some(exact);
    }
    let numbered = names_in(versions).into_iter().filter_map(|version| {
        let rest = version.strip_prefix(name)?.strip_prefix('.')?;
        let numbers: Option<Vec<u32>> = rest.split('.').map(|part| part.parse().ok()).collect();
        Some((numbers?, version))
    });
    numbered.max().map(|(_, version)| versions.join(version))
}
