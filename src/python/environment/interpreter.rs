//! Reads an interpreter's version and folders from its layout on disk.

use std::path::{Path, PathBuf};

use super::files::{name_of, names_in, normalize, read_small, real_path, without_repeats};
use super::host::{Host, Platform};
use super::windows::{self, StorePython};
use crate::paths::native;

pub type Version = (u8, u8);

/// Where an environment's folder keeps its interpreter.
const EXECUTABLES: [&str; 4] = ["bin/python3", "bin/python", "Scripts/python.exe", "python.exe"];
/// Apple's `/usr/bin/python3` only starts one of these.
const APPLE_PYTHONS: [&str; 2] = [
    "/Applications/Xcode.app/Contents/Developer/usr/bin/python3",
    "/Library/Developer/CommandLineTools/usr/bin/python3",
];

/// An installation of Python, or a virtual environment on top of one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Interpreter {
    /// As it was found, with no link followed.
    pub executable: Option<PathBuf>,
    pub prefix: PathBuf,
    pub version: Option<Version>,
    /// None for a virtual environment whose Python is gone.
    pub base: Option<Installation>,
    /// The folders of installed packages, in Python's order.
    pub sites: Vec<PathBuf>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Installation {
    /// With all links followed.
    pub executable: PathBuf,
    pub standard_library: PathBuf,
    prefix: PathBuf,
    version: Option<Version>,
    /// Where `pip install --user` installs, if not in the usual place.
    user_base: Option<PathBuf>,
}

impl Interpreter {
    /// From an executable or an environment's folder.
    pub fn at(path: &Path, host: &Host) -> Option<Self> {
        let path = &native(windows::behind_launcher(path, host).as_deref().unwrap_or(path));
        if path.metadata().ok()?.is_dir() {
            let mut executables = EXECUTABLES.iter().map(|name| native(path.join(name)));
            return Self::read(path, executables.find(|file| file.is_file()), host);
        }
        if host.platform == Platform::MacOs && path == Path::new("/usr/bin/python3") {
            let mut pythons = APPLE_PYTHONS.iter();
            return pythons.find_map(|python| Self::at(Path::new(python), host));
        }
        let folder = path.parent()?;
        let prefix = match name_of(folder) {
            "bin" | "Scripts" | "scripts" => folder.parent()?,
            _ => folder,
        };
        Self::read(prefix, Some(path.to_owned()), host)
    }

    /// For a wrapper script, the layout of the last Python that it names by its full path.
    pub fn behind_script(script: &Path, host: &Host) -> Option<Self> {
        let text = read_small(script).filter(|text| text.starts_with("#!"))?;
        let words = text.split(|c: char| c.is_whitespace() || c == '"' || c == '\'');
        let wrapped = (words.rev().map(Path::new))
            .filter(|path| path.is_absolute() && name_of(path).starts_with("py") && path.is_file())
            .find_map(|path| Self::at(path, host))?;
        Some(Self { executable: Some(script.to_owned()), ..wrapped })
    }

    pub fn is_python_2(&self) -> bool {
        self.version.is_some_and(|(major, _)| major < 3)
    }

    /// The folder of the standard library's source, then those of its extension modules.
    pub fn standard_folders(&self) -> Vec<PathBuf> {
        let Some(base) = self.base.as_ref().filter(|_| !self.is_python_2()) else {
            return Vec::new();
        };
        let extensions = match name_of(&base.standard_library) {
            "Lib" => base.prefix.join("DLLs"),
            _ => base.standard_library.join("lib-dynload"),
        };
        vec![base.standard_library.clone(), extensions]
    }

    fn read(prefix: &Path, executable: Option<PathBuf>, host: &Host) -> Option<Self> {
        if let Some(config) = read_small(&prefix.join("pyvenv.cfg")) {
            return Some(Self::virtual_environment(prefix, executable, &config, host));
        }
        let base = executable.as_deref();
        let Some(base) = base.and_then(|file| Installation::of(file, None, host)) else {
            // Packages with no working interpreter can still be read.
            let bare = Self::virtual_environment(prefix, executable, "", host);
            return (!bare.sites.is_empty()).then_some(bare);
        };
        Some(Self {
            executable,
            prefix: base.prefix.clone(),
            version: base.version,
            sites: base.sites(host),
            base: Some(base),
        })
    }

    fn virtual_environment(
        prefix: &Path,
        executable: Option<PathBuf>,
        config: &str,
        host: &Host,
    ) -> Self {
        let value = |wanted: &str| {
            let mut pairs = config.lines().filter_map(|line| line.split_once('='));
            let (_, value) = pairs.find(|(key, _)| key.trim().eq_ignore_ascii_case(wanted))?;
            Some(value.trim())
        };
        let stated = value("version").or_else(|| value("version_info"));
        let stated = stated.and_then(parse_version);
        let library = library_folder(prefix, stated, "site-packages")
            .or_else(|| library_folder(prefix, None, "site-packages"));
        let named = library.as_deref().map(name_of).and_then(parse_version);
        let version = named.or(stated);

        let home = value("home").map(|home| normalize(&prefix.join(home)));
        let candidates = executable.iter().cloned();
        let base = candidates
            .chain(home.iter().flat_map(|home| executables_in(home, version)))
            .filter_map(|candidate| Installation::of(&candidate, version, host))
            .find(|base| version.is_none() || base.version.is_none() || base.version == version);

        let mut sites = library.map_or_else(Vec::new, |library| sites_beside(prefix, &library));
        let inherits = value("include-system-site-packages");
        if inherits.is_some_and(|value| value.eq_ignore_ascii_case("true")) {
            sites.extend(base.iter().flat_map(|base| base.sites(host)));
        }
        Self {
            executable,
            prefix: prefix.to_owned(),
            version: version.or_else(|| base.as_ref()?.version),
            base,
            sites,
        }
    }
}

impl Installation {
    /// Looks for `os.py` from the executable upwards, as Python does.
    fn of(executable: &Path, expected: Option<Version>, host: &Host) -> Option<Self> {
        if let Some(store) = StorePython::of(executable, expected, host) {
            return Some(Self {
                executable: store.alias,
                standard_library: store.folder.join("Lib"),
                version: parse_version(name_of(&store.folder)),
                prefix: store.folder,
                user_base: Some(store.user_base),
            });
        }
        let executable = real_path(executable);
        let name = name_of(&executable).to_ascii_lowercase();
        if !(name.starts_with("python") || name.starts_with("pypy")) || !executable.is_file() {
            return None;
        }
        let version = parse_version(&name).or(expected);
        let (prefix, standard_library) = (executable.ancestors().skip(1).take(2))
            .find_map(|prefix| Some((prefix, library_folder(prefix, version, "os.py")?)))?;
        let version = parse_version(name_of(&standard_library))
            .or_else(|| names_in(prefix).iter().find_map(|name| dll_version(name)));
        let prefix = prefix.to_owned();
        Some(Self { prefix, executable, standard_library, version, user_base: None })
    }

    fn sites(&self, host: &Host) -> Vec<PathBuf> {
        let library = name_of(&self.standard_library);
        let local = self.prefix.join("local");
        // Debian and Fedora keep what pip installs under /usr/local.
        let distributors = [
            local.join("lib").join(library).join("dist-packages"),
            local.join("lib64").join(library).join("site-packages"),
            local.join("lib").join(library).join("site-packages"),
            self.prefix.join("lib/python3/dist-packages"),
        ];
        let is_ours = |site: &PathBuf| {
            let is_shared = site.ends_with("python3/dist-packages");
            !is_shared || library.starts_with("python3")
        };
        let sites = self.user_site(host).into_iter().chain(distributors);
        let mut sites: Vec<_> =
            sites.filter(|site| is_ours(site) && site.is_dir()).map(native).collect();
        sites.extend(sites_beside(&self.prefix, &self.standard_library));
        sites
    }

    fn user_site(&self, host: &Host) -> Option<PathBuf> {
        let (major, minor) = self.version?;
        if host.text("PYTHONNOUSERSITE").is_some() {
            return None;
        }
        let is_framework = self.prefix.to_string_lossy().contains(".framework");
        let (usual, library) = match host.platform {
            Platform::Windows => {
                (host.config_folder().join("Python"), format!("Python{major}{minor}"))
            }
            Platform::MacOs if is_framework => {
                (host.home.join(format!("Library/Python/{major}.{minor}")), "lib/python".to_owned())
            }
            _ => (host.home.join(".local"), format!("lib/{}", name_of(&self.standard_library))),
        };
        let base = host.path("PYTHONUSERBASE").or(self.user_base.clone()).unwrap_or(usual);
        Some(base.join(library).join("site-packages"))
    }
}

/// The first `X.Y` of `3.12.0rc2`, `python3.13t` and the like.
pub fn parse_version(text: &str) -> Option<Version> {
    let text = text.trim_start_matches(|c: char| !c.is_ascii_digit());
    let (major, rest) = text.split_once('.')?;
    let minor = rest.split(|c: char| !c.is_ascii_digit()).next()?;
    Some((major.parse().ok()?, minor.parse().ok()?))
}

/// The version in `python312.dll`.
fn dll_version(name: &str) -> Option<Version> {
    let digits = name.strip_prefix("python")?.strip_suffix(".dll")?;
    let (major, minor) = digits.split_at_checked(1)?;
    Some((major.parse().ok()?, minor.parse().ok()?))
}

fn executables_in(home: &Path, version: Option<Version>) -> impl Iterator<Item = PathBuf> {
    let exact = version.map(|(major, minor)| format!("python{major}.{minor}"));
    let usual = ["python3", "python", "python.exe"].map(String::from);
    exact.into_iter().chain(usual).map(|name| home.join(name))
}

/// The prefix's `lib/pythonX.Y` or `Lib` that holds `landmark`; with no version, the newest.
fn library_folder(prefix: &Path, version: Option<Version>, landmark: &str) -> Option<PathBuf> {
    let holds_landmark = |folder: &PathBuf| folder.join(landmark).exists();
    let parents = [prefix.join("lib"), prefix.join("lib64")];
    let exact = version.iter().flat_map(|(major, minor)| {
        let name = format!("python{major}.{minor}");
        parents.iter().map(move |parent| parent.join(&name))
    });
    let usual = exact.chain([prefix.join("Lib")]).find(holds_landmark);
    usual.or_else(|| {
        let folders = parents.iter().flat_map(|parent| {
            let names = names_in(parent).into_iter();
            names
                .filter(|name| name.starts_with("python") || name.starts_with("pypy"))
                .filter(|name| version.is_none() || parse_version(name) == version)
                .map(move |name| parent.join(name))
        });
        let folders = folders.filter(holds_landmark);
        folders.min_by_key(|folder| std::cmp::Reverse(parse_version(name_of(folder))))
    })
}

/// A library folder's `site-packages`, and its twin where `lib` and `lib64` differ.
fn sites_beside(prefix: &Path, library: &Path) -> Vec<PathBuf> {
    let twins = ["lib", "lib64"].map(|parent| prefix.join(parent));
    let twins = twins.into_iter().filter(|parent| !parent.is_symlink());
    let libraries = twins.map(|parent| parent.join(name_of(library)));
    let sites = std::iter::once(library.to_owned())
        .chain(libraries)
        .map(|library| library.join("site-packages"));
    without_repeats(sites.filter(|site| site.is_dir()))
}
