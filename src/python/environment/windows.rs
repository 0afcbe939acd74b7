//! The Pythons of Windows, whose installers leave them off `PATH` or put a launcher there.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use super::files::{name_of, names_in, read_small};
use super::host::{Host, Platform};
use super::interpreter::{Interpreter, Version, parse_version};
use crate::paths::native;

const STORE_PYTHON: &str = "PythonSoftwareFoundation.Python.";
const STORE_MANAGER: &str = "PythonSoftwareFoundation.PythonManager_";

/// What the registry lists.
#[derive(Clone, Debug, Default)]
pub struct Registry {
    /// Each installer's entries (PEP 514): the company, and the interpreter.
    pub interpreters: Vec<(String, PathBuf)>,
    /// The folders of the Pythons from the Microsoft Store.
    pub store_packages: Vec<PathBuf>,
}

/// A Python from the Microsoft Store. Its files may be read, but it starts only through an alias.
pub struct StorePython {
    pub folder: PathBuf,
    pub alias: PathBuf,
    /// Where its pip installs.
    pub user_base: PathBuf,
}

/// What the `py` launcher would start, and how that was found: the version that is `wanted`, or
/// the user's default, or the newest.
pub fn launched(wanted: Option<&str>, host: &Host) -> Option<(Interpreter, &'static str)> {
    if host.platform != Platform::Windows {
        return None;
    }
    let registry = (host.registry)();
    let managed = host.data_folder().join("Python");
    let managed = (names_in(&managed).into_iter())
        .filter(|name| name.starts_with("pythoncore-"))
        .map(|name| (true, managed.join(name).join("python.exe"), "the Python install manager"));
    let registered = (registry.interpreters.into_iter())
        .map(|(company, path)| (company == "PythonCore", path, "the registry"));
    let from_store = (registry.store_packages.iter())
        .filter_map(|folder| Some((true, StorePython::in_folder(folder, host)?.alias)))
        .map(|(is_official, alias)| (is_official, alias, "the Microsoft Store"));

    let default = default_tag(host).and_then(|tag| parse_version(&tag));
    let wanted = wanted.and_then(parse_version);
    let installed = managed.chain(registered).chain(from_store);
    let usable = installed.filter_map(|(is_official, path, source)| {
        let interpreter = Interpreter::at(&path, host).filter(|it| it.base.is_some())?;
        let version = interpreter.version.filter(|own| wanted.is_none_or(|it| it == *own))?;
        let rank = (Some(version) == default, version >= (3, 0), is_official, version);
        Some((Reverse(rank), (interpreter, source)))
    });
    usable.min_by_key(|(rank, _)| *rank).map(|(_, found)| found)
}

/// The version that the user told the install manager or the older launcher to start.
fn default_tag(host: &Host) -> Option<String> {
    let variable = |name| host.text(name).map(str::to_owned);
    let in_manager_config = || {
        let config = read_small(&host.config_folder().join("Python/pymanager.json"))?;
        let config: serde_json::Value = serde_json::from_str(&config).ok()?;
        config.get("default_tag")?.as_str().map(str::to_owned)
    };
    let in_launcher_config = || {
        let config = read_small(&host.data_folder().join("py.ini"))?;
        let mut pairs = config.lines().filter_map(|line| line.split_once('='));
        pairs.find(|(key, _)| key.trim() == "python").map(|(_, tag)| tag.to_owned())
    };
    (variable("PYTHON_MANAGER_DEFAULT").or_else(in_manager_config))
        .or_else(|| variable("PY_PYTHON").or_else(in_launcher_config))
}

/// The interpreter that a program only starts: `py.exe`, or a `python.exe` of the install manager.
pub fn behind_launcher(program: &Path, host: &Host) -> Option<PathBuf> {
    if host.platform != Platform::Windows {
        return None;
    }
    if let Some(target) = read_small(&program.with_added_extension("__target__")) {
        return Some(target.trim().into());
    }
    let aliases = aliases_folder(host);
    let is_managers = || {
        let name = name_of(program);
        program.parent() == Some(&aliases)
            && matches!(name, "python.exe" | "python3.exe")
            && names_in(&aliases).iter().any(|name| name.starts_with(STORE_MANAGER))
    };
    let is_launcher = name_of(program).eq_ignore_ascii_case("py.exe") || is_managers();
    is_launcher.then(|| launched(None, host)?.0.executable)?
}

impl StorePython {
    /// The one that a program is, or is an alias of. With none installed, the alias `python.exe`
    /// only opens the Store.
    pub fn of(program: &Path, expected: Option<Version>, host: &Host) -> Option<Self> {
        let folder = program.parent().filter(|_| host.platform == Platform::Windows)?;
        let version = match name_of(folder).strip_prefix(STORE_PYTHON) {
            Some(rest) => parse_version(rest),
            None if folder == aliases_folder(host) => parse_version(name_of(program)).or(expected),
            None => return None,
        };
        let version_of = |folder: &PathBuf| parse_version(name_of(folder));
        let packages = (host.registry)().store_packages.into_iter();
        let packages = packages.filter(|it| version.is_none() || version_of(it) == version);
        Self::in_folder(&packages.filter(|it| it.is_dir()).max_by_key(version_of)?, host)
    }

    /// A package's folder is `NAME_VERSION_ARCHITECTURE__PUBLISHER`, and its family `NAME_PUBLISHER`.
    fn in_folder(folder: &Path, host: &Host) -> Option<Self> {
        let mut parts = name_of(folder).split('_');
        let family = format!("{}_{}", parts.next()?, parts.next_back()?);
        let data = host.data_folder().join("Packages").join(&family);
        Some(Self {
            folder: folder.to_owned(),
            alias: aliases_folder(host).join(family).join("python.exe"),
            user_base: native(data.join("LocalCache/local-packages")),
        })
    }
}

fn aliases_folder(host: &Host) -> PathBuf {
    native(host.data_folder().join("Microsoft/WindowsApps"))
}

impl Registry {
    #[cfg(not(windows))]
    pub fn read() -> Self {
        Self::default()
    }

    #[cfg(windows)]
    pub fn read() -> Self {
        use windows_registry::{CURRENT_USER, Key, LOCAL_MACHINE};

        const PACKAGES: &str = r"Software\Classes\Local Settings\Software\Microsoft\Windows\CurrentVersion\AppModel\Repository\Packages";
        let names = |key: &Key| key.keys().into_iter().flatten().collect::<Vec<String>>();
        let text = |key: &Key, name| key.get_string(name).ok().filter(|text| !text.is_empty());

        let mut registry = Self::default();
        let roots = [
            CURRENT_USER.open(r"Software\Python"),
            LOCAL_MACHINE.open(r"Software\Python"),
            LOCAL_MACHINE.open(r"Software\WOW6432Node\Python"),
        ];
        for root in roots.iter().flatten() {
            for company in names(root) {
                for tag in root.open(&company).iter().flat_map(names) {
                    let key = root.open(format!(r"{company}\{tag}\InstallPath"));
                    let path = key.ok().and_then(|key| {
                        let usual = || Some(Path::new(&text(&key, "")?).join("python.exe"));
                        text(&key, "ExecutablePath").map(PathBuf::from).or_else(usual)
                    });
                    registry.interpreters.extend(path.map(|path| (company.clone(), path)));
                }
            }
        }
        if let Ok(packages) = CURRENT_USER.open(PACKAGES) {
            let pythons = names(&packages).into_iter().filter(|it| it.starts_with(STORE_PYTHON));
            let folders =
                pythons.filter_map(|name| text(&packages.open(name).ok()?, "PackageRootFolder"));
            registry.store_packages.extend(folders.map(PathBuf::from));
        }
        registry
    }
}
