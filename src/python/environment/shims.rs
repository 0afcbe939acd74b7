//! Works out what a shim of pyenv, mise or asdf would start, without running it.

use std::path::{Path, PathBuf};

use super::files::{name_of, names_in, read_small};
use super::host::{Host, Platform};

/// A folder's configuration files for mise, best first.
pub const MISE_FILES: [&str; 8] = [
    ".mise.local.toml",
    "mise.local.toml",
    ".mise.toml",
    "mise.toml",
    "mise/config.toml",
    ".mise/config.toml",
    ".config/mise.toml",
    ".config/mise/config.toml",
];

/// A program that installs Pythons side by side, and selects one for each folder.
pub struct VersionManager {
    tool: Tool,
    /// Holds a folder for each installed version.
    versions: PathBuf,
}

#[derive(Clone, Copy, PartialEq)]
enum Tool {
    Pyenv,
    Mise,
    Asdf,
}

impl VersionManager {
    /// The one that a folder on `PATH` holds the shims of.
    pub fn of_shims(folder: &Path, host: &Host) -> Option<Self> {
        let root = folder.parent().filter(|_| name_of(folder) == "shims")?;
        let (tool, versions) = match root.join("versions") {
            versions if versions.is_dir() => (Tool::Pyenv, versions),
            _ if root == mise_root(host) => (Tool::Mise, root.join("installs/python")),
            _ => (Tool::Asdf, root.join("installs/python")),
        };
        versions.is_dir().then_some(Self { tool, versions })
    }

    /// `mise activate` uses no shims. It rewrites `PATH` for the folder that its shell is in, which
    /// need not be the project's.
    pub fn activated(host: &Host) -> Option<Self> {
        host.text("MISE_SHELL")?;
        Some(Self { tool: Tool::Mise, versions: mise_root(host).join("installs/python") })
    }

    /// The folders of the versions selected for `start`, best first, each with the reason.
    pub fn selected(&self, start: Option<&Path>, host: &Host) -> Vec<(PathBuf, String)> {
        let (tool, variable) = match self.tool {
            Tool::Pyenv => ("pyenv", "PYENV_VERSION"),
            Tool::Mise => ("mise", "MISE_PYTHON_VERSION"),
            Tool::Asdf => ("asdf", "ASDF_PYTHON_VERSION"),
        };
        let from_variable = host
            .text(variable)
            .map(|text| (text.split([':', ' ']).map(str::to_owned).collect(), variable.to_owned()));
        let from_files = self.files(start, host).into_iter().filter_map(|file| {
            Some((versions_named_in(&file)?, crate::paths::native(file).display().to_string()))
        });
        // A selection that is not installed, as uv's `.python-version` often is, yields to the next.
        for (names, selector) in from_variable.into_iter().chain(from_files) {
            let reason = format!("{tool}'s version, selected by {selector}");
            let installed = names.iter().filter_map(|name| self.installed_version(name));
            let folders: Vec<_> = installed.map(|folder| (folder, reason.clone())).collect();
            if !folders.is_empty() || names.iter().any(|name| name == "system") {
                return folders;
            }
        }
        Vec::new()
    }

    /// The files that may select a version, best first.
    fn files(&self, start: Option<&Path>, host: &Host) -> Vec<PathBuf> {
        // mise and asdf read `.python-version` only where the user's configuration asks for that.
        let python_version_if = |config: &Path, key: &str, value: &str| {
            let text = read_small(config).unwrap_or_default();
            let asks = |line: &str| line.trim_start().starts_with(key) && line.contains(value);
            text.lines().any(asks).then_some(".python-version")
        };
        let mut names = Vec::new();
        let global = match self.tool {
            Tool::Pyenv => {
                names.push(".python-version");
                self.versions.with_file_name("version")
            }
            Tool::Mise => {
                let usual = host.folder("XDG_CONFIG_HOME", ".config").join("mise");
                let config = host.path("MISE_CONFIG_DIR").unwrap_or(usual).join("config.toml");
                names.extend(MISE_FILES);
                names.push(".tool-versions");
                names.extend(python_version_if(&config, "idiomatic_version_file", "python"));
                config
            }
            Tool::Asdf => {
                let config = host.folder("ASDF_CONFIG_FILE", ".asdfrc");
                names.push(".tool-versions");
                names.extend(python_version_if(&config, "legacy_version_file", "yes"));
                host.home.join(".tool-versions")
            }
        };
        let folders = start.into_iter().flat_map(Path::ancestors);
        let local = folders.flat_map(|folder| names.iter().map(|name| folder.join(name)));
        local.chain([global]).collect()
    }

    /// The version of that name, or the newest that it is the start of.
    fn installed_version(&self, name: &str) -> Option<PathBuf> {
        // The name may come from the workspace, so it must not lead out of the manager's folder.
        let leads_out =
            name.contains("..") || name.contains(['\\', ':']) || name.starts_with(['/', '.']);
        if leads_out || name.is_empty() {
            return None;
        }
        let exact = self.versions.join(name);
        if exact.is_dir() {
            return Some(exact);
        }
        let start = if name == "latest" { String::new() } else { format!("{name}.") };
        let numbered = names_in(&self.versions).into_iter().filter_map(|version| {
            let parts = version.strip_prefix(&start)?.split('.');
            let numbers: Option<Vec<u32>> = parts.map(|part| part.parse().ok()).collect();
            Some((numbers?, version))
        });
        numbered.max().map(|(_, version)| self.versions.join(version))
    }
}

fn mise_root(host: &Host) -> PathBuf {
    host.path("MISE_DATA_DIR").unwrap_or_else(|| {
        let usual = match host.platform {
            Platform::Windows => host.data_folder(),
            _ => host.home.join(".local/share"),
        };
        host.path("XDG_DATA_HOME").unwrap_or(usual).join("mise")
    })
}

fn versions_named_in(file: &Path) -> Option<Vec<String>> {
    let text = read_small(file)?;
    let lines = text.lines().map(|line| line.split('#').next().unwrap_or(line).split_whitespace());
    Some(match name_of(file) {
        ".tool-versions" => {
            let mut tools = lines.filter_map(|mut words| Some((words.next()?, words)));
            tools.find(|(tool, _)| *tool == "python")?.1.map(str::to_owned).collect()
        }
        // `python = "3.12"`, `python = { version = "3.12" }`, or a list of either.
        name if name.ends_with(".toml") => {
            let config = text.parse::<toml::Table>().ok()?;
            let python = config.get("tools")?.get("python")?;
            let items = python.as_array().map_or(std::slice::from_ref(python), Vec::as_slice);
            let versions = items.iter().filter_map(|it| it.get("version").unwrap_or(it).as_str());
            versions.flat_map(str::split_whitespace).map(str::to_owned).collect()
        }
        _ => lines.filter_map(|mut words| words.next()).map(str::to_owned).collect(),
    })
}
