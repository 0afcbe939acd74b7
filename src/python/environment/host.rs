//! The machine's variables and per-user folders, as a value that tests can make up.

use std::collections::HashMap;
use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::windows::Registry;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Platform {
    Linux,
    MacOs,
    Windows,
}

pub struct Host {
    pub platform: Platform,
    pub home: PathBuf,
    pub variables: HashMap<String, OsString>,
    /// Asked anew each time, since a Python may be installed while the server runs.
    pub registry: Box<dyn Fn() -> Registry + Send + Sync>,
}

impl Host {
    pub fn current() -> Self {
        let platform = match env::consts::OS {
            "windows" => Platform::Windows,
            "macos" => Platform::MacOs,
            _ => Platform::Linux,
        };
        let variables = env::vars_os().filter_map(|(name, value)| {
            let mut name = name.into_string().ok()?;
            if platform == Platform::Windows {
                name.make_ascii_uppercase();
            }
            Some((name, value))
        });
        Self {
            platform,
            home: env::home_dir().unwrap_or_else(|| "/nonexistent".into()),
            variables: variables.collect(),
            registry: Box::new(Registry::read),
        }
    }

    /// A variable's value, unless it is empty.
    pub fn text(&self, variable: &str) -> Option<&str> {
        let value = self.variables.get(variable)?.to_str()?;
        (!value.is_empty()).then_some(value)
    }

    /// A variable that holds an absolute path.
    pub fn path(&self, variable: &str) -> Option<PathBuf> {
        let path = self.expand_home(Path::new(self.variables.get(variable)?));
        path.is_absolute().then_some(path)
    }

    /// The entries of a variable such as `PATH`.
    pub fn paths(&self, variable: &str) -> impl Iterator<Item = PathBuf> {
        let value = self.variables.get(variable);
        value.into_iter().flat_map(env::split_paths)
    }

    pub fn expand_home(&self, path: &Path) -> PathBuf {
        path.strip_prefix("~").map_or_else(|_| path.to_owned(), |rest| self.home.join(rest))
    }

    /// A path that may start with `~`, `$VARIABLE` or `${VARIABLE}`.
    pub fn expand(&self, text: &str) -> PathBuf {
        let (first, rest) = text.split_once(['/', '\\']).unwrap_or((text, ""));
        let name = first.strip_prefix('$').map(|name| name.trim_matches(['{', '}']));
        let start = name.and_then(|name| self.path(name));
        start.map_or_else(|| self.expand_home(Path::new(text)), |start| start.join(rest))
    }

    pub fn cache_folder(&self) -> PathBuf {
        match self.platform {
            Platform::Linux => self.folder("XDG_CACHE_HOME", ".cache"),
            Platform::MacOs => self.home.join("Library/Caches"),
            Platform::Windows => self.data_folder(),
        }
    }

    pub fn data_folder(&self) -> PathBuf {
        match self.platform {
            Platform::Linux => self.folder("XDG_DATA_HOME", ".local/share"),
            Platform::MacOs => self.home.join("Library/Application Support"),
            Platform::Windows => self.folder("LOCALAPPDATA", "AppData/Local"),
        }
    }

    pub fn config_folder(&self) -> PathBuf {
        match self.platform {
            Platform::Linux => self.folder("XDG_CONFIG_HOME", ".config"),
            Platform::MacOs => self.data_folder(),
            Platform::Windows => self.folder("APPDATA", "AppData/Roaming"),
        }
    }

    /// The folder that a variable names, or else the usual one in the home folder.
    pub fn folder(&self, variable: &str, usual: &str) -> PathBuf {
        self.path(variable).unwrap_or_else(|| self.home.join(usual))
    }
}
