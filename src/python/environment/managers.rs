//! Where virtual environments and the project managers keep a folder's environment.

use std::path::{Path, PathBuf};

use base64::Engine;
use sha2::{Digest, Sha256};

use super::files::{name_of, names_in, normalize, read_small, read_toml, real_path, toml_string};
use super::host::{Host, Platform};
use super::interpreter::parse_version;

/// An interpreter or environment that may exist.
pub struct Candidate {
    pub path: PathBuf,
    pub kind: &'static str,
    /// The project's file that gave a path outside the places where its tool makes environments.
    pub named_in: Option<PathBuf>,
}

type Finder = fn(&Path, &Host) -> Option<Candidate>;

/// The environments of one folder, best first.
pub fn candidates(folder: &Path, host: &Host) -> impl Iterator<Item = Candidate> {
    const FINDERS: [Finder; 9] = [
        |folder, _| candidate(folder.join(".venv"), "the virtual environment"),
        |folder, _| candidate(folder.join("venv"), "the virtual environment"),
        enclosing,
        poetry,
        pipenv,
        pdm,
        hatch,
        pixi,
        less_usual,
    ];
    FINDERS.iter().filter_map(move |find| find(folder, host))
}

fn candidate(path: PathBuf, kind: &'static str) -> Option<Candidate> {
    path.exists().then_some(Candidate { path, kind, named_in: None })
}

fn enclosing(folder: &Path, _: &Host) -> Option<Candidate> {
    let is_environment = folder.join("pyvenv.cfg").is_file();
    is_environment.then(|| candidate(folder.to_owned(), "the virtual environment"))?
}

fn poetry(folder: &Path, host: &Host) -> Option<Candidate> {
    let project = real_project(folder, "pyproject.toml")?;
    let environments = poetry_environments(host);
    let marker = format!("-{}-py", hash(&project, host.platform == Platform::Windows));
    let mut names = names_in(&environments);
    names.retain(|name| name.contains(&marker));

    let choices = read_toml(&environments.join("envs.toml")).unwrap_or_default();
    let best = names.iter().max_by_key(|name| {
        let (stem, version) = name.rsplit_once("-py").unwrap_or_default();
        let is_chosen = toml_string(&choices, &[stem, "minor"]) == Some(version);
        (is_chosen, parse_version(version))
    })?;
    candidate(environments.join(best), "Poetry's environment")
}

fn poetry_environments(host: &Host) -> PathBuf {
    let config = host.path("POETRY_CONFIG_DIR");
    let config = config.unwrap_or_else(|| host.config_folder().join("pypoetry"));
    let config = read_toml(&config.join("config.toml")).unwrap_or_default();
    let configured = |variable, keys| {
        let path = || Some(host.expand_home(Path::new(toml_string(&config, keys)?)));
        let path = host.path(variable).or_else(path);
        path.filter(|path| path.is_absolute())
    };
    configured("POETRY_VIRTUALENVS_PATH", &["virtualenvs", "path"]).unwrap_or_else(|| {
        let usual = host.cache_folder().join(match host.platform {
            Platform::Windows => "pypoetry/Cache",
            _ => "pypoetry",
        });
        let cache = configured("POETRY_CACHE_DIR", &["cache-dir"]);
        cache.unwrap_or(usual).join("virtualenvs")
    })
}

fn pipenv(folder: &Path, host: &Host) -> Option<Candidate> {
    let project = real_project(folder, "Pipfile")?;
    let usual = match host.platform {
        Platform::Windows => host.home.join(".virtualenvs"),
        _ => (host.folder("XDG_DATA_HOME", ".local/share")).join("virtualenvs"),
    };
    let environments = host.path("WORKON_HOME").unwrap_or(usual);
    let marker = format!("-{}", hash(&project.join("Pipfile"), false));
    let names = names_in(&environments);
    let names_project = |name: &&String| {
        let named = read_small(&environments.join(name).join(".project"));
        named.is_some_and(|named| real_path(Path::new(named.trim())) == project)
    };
    let hashed = names.iter().find(|name| name.contains(&marker));
    let name = hashed.or_else(|| names.iter().find(names_project))?;
    candidate(environments.join(name), "Pipenv's environment")
}

fn pdm(folder: &Path, host: &Host) -> Option<Candidate> {
    let file = folder.join(".pdm-python");
    let path = normalize(&folder.join(read_small(&file)?.trim()));
    let is_usual = path.starts_with(host.data_folder().join("pdm")) || path.starts_with(folder);
    Some(Candidate {
        named_in: (!is_usual).then_some(file),
        ..candidate(path, "PDM's interpreter")?
    })
}

fn hatch(folder: &Path, host: &Host) -> Option<Candidate> {
    const KIND: &str = "Hatch's environment";
    let project = real_project(folder, "pyproject.toml");
    let project = project.or_else(|| real_project(folder, "hatch.toml"))?;
    if let Some((path, file)) = hatch_path_option(folder, host) {
        return Some(Candidate {
            named_in: (!path.starts_with(folder)).then_some(file),
            ..candidate(path, KIND)?
        });
    }
    let data = host.path("HATCH_DATA_DIR");
    let data = data.unwrap_or_else(|| host.data_folder().join("hatch"));
    let projects = data.join("env/virtual");
    let hash = hash(&project, host.platform != Platform::Linux);
    names_in(&projects).into_iter().find_map(|name| {
        let environments = projects.join(&name).join(&hash);
        default_or_first(&environments, &name, KIND)
    })
}

/// The default environment's `path`, and the file that sets it.
fn hatch_path_option(folder: &Path, host: &Host) -> Option<(PathBuf, PathBuf)> {
    const KEYS: [&str; 5] = ["tool", "hatch", "envs", "default", "path"];
    let places = [("hatch.toml", &KEYS[2..]), ("pyproject.toml", &KEYS[..])];
    places.into_iter().find_map(|(name, keys)| {
        let file = folder.join(name);
        // Most projects have no such table, and are spared the parsing.
        let text = read_small(&file).filter(|text| text.contains("envs"))?;
        let path = host.expand_home(Path::new(toml_string(&text.parse().ok()?, keys)?));
        Some((normalize(&folder.join(path)), file))
    })
}

fn pixi(folder: &Path, _: &Host) -> Option<Candidate> {
    default_or_first(&folder.join(".pixi/envs"), "default", "Pixi's environment")
}

fn less_usual(folder: &Path, _: &Host) -> Option<Candidate> {
    let mut paths = ["env", ".env", ".conda"].map(|name| folder.join(name)).into_iter();
    let path =
        paths.find(|path| path.join("pyvenv.cfg").exists() || path.join("conda-meta").exists());
    candidate(path?, "the environment")
}

fn default_or_first(environments: &Path, default: &str, kind: &'static str) -> Option<Candidate> {
    let mut paths = (names_in(environments).into_iter()).map(|name| environments.join(name));
    let chosen = paths.clone().find(|path| name_of(path) == default);
    candidate(chosen.or_else(|| paths.find(|path| path.is_dir()))?, kind)
}

/// The folder's real path, which is what the tools hash, if it holds `marker`.
fn real_project(folder: &Path, marker: &str) -> Option<PathBuf> {
    folder.join(marker).is_file().then(|| real_path(folder))
}

/// The eight characters by which Poetry, Pipenv and Hatch tell projects apart.
fn hash(path: &Path, folds_case: bool) -> String {
    let mut text = path.to_string_lossy().into_owned();
    if folds_case {
        text = text.to_lowercase();
    }
    let mut encoded = base64::engine::general_purpose::URL_SAFE.encode(Sha256::digest(text));
    encoded.truncate(8);
    encoded
}
