//! Where virtual environments and the project managers keep a folder's environment.

use std::path::{Path, PathBuf};

use base64::Engine;
use sha2::{Digest, Sha256};

use super::files::{name_of, names_in, normalize, read_small, read_toml, real_path, toml_string};
use super::host::{Host, Platform};
use super::interpreter::parse_version;
use super::shims::MISE_FILES;
use super::uv;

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
    const FINDERS: [Finder; 13] = [
        |folder, host| uv(folder, host).filter(|_| folder.join("uv.lock").exists()),
        poetry_apart,
        |folder, _| candidate(folder.join(".venv"), "the virtual environment"),
        |folder, _| candidate(folder.join("venv"), "the virtual environment"),
        enclosing,
        poetry,
        pipenv,
        pdm,
        hatch,
        pixi,
        uv,
        mise,
        less_usual,
    ];
    let found = FINDERS.iter().filter_map(move |find| find(folder, host));
    found.filter(move |_| !uv::shares_an_environment(folder, host))
}

impl Candidate {
    /// At a path that a file of the project gave.
    fn named_in(self, file: PathBuf) -> Self {
        let is_inside = file.parent().is_some_and(|project| self.path.starts_with(project));
        Self { named_in: (!is_inside).then_some(file), ..self }
    }
}

fn candidate(path: PathBuf, kind: &'static str) -> Option<Candidate> {
    path.exists().then_some(Candidate { path, kind, named_in: None })
}

fn enclosing(folder: &Path, _: &Host) -> Option<Candidate> {
    let is_environment = folder.join("pyvenv.cfg").is_file();
    is_environment.then(|| candidate(folder.to_owned(), "the virtual environment"))?
}

fn uv(folder: &Path, host: &Host) -> Option<Candidate> {
    candidate(uv::configured_environment(folder, host)?, "uv's UV_PROJECT_ENVIRONMENT")
}

/// With `virtualenvs.in-project = false`, Poetry passes over a `.venv`.
fn poetry_apart(folder: &Path, host: &Host) -> Option<Candidate> {
    if !["poetry.lock", "poetry.toml"].iter().any(|name| folder.join(name).is_file()) {
        return None;
    }
    let configs = [read_toml(&folder.join("poetry.toml")), poetry_user_config(host)];
    let mut configs = configs.iter().flatten();
    let in_project = match host.text("POETRY_VIRTUALENVS_IN_PROJECT") {
        Some(text) => text == "1" || text.eq_ignore_ascii_case("true"),
        None => configs.find_map(|it| it.get("virtualenvs")?.get("in-project")?.as_bool())?,
    };
    poetry(folder, host).filter(|_| !in_project)
}

fn poetry(folder: &Path, host: &Host) -> Option<Candidate> {
    let project = real_project(folder, "pyproject.toml")?;
    let file = folder.join("poetry.toml");
    let configs = [read_toml(&file), poetry_user_config(host)];
    let environments = poetry_environments(folder, &configs, host);
    let marker = format!("-{}-py", hash(&project, host.platform == Platform::Windows));
    let mut names = names_in(&environments);
    names.retain(|name| name.contains(&marker));

    let choices = read_toml(&environments.join("envs.toml")).unwrap_or_default();
    let best = names.iter().max_by_key(|name| {
        let (stem, version) = name.rsplit_once("-py").unwrap_or_default();
        let is_chosen = toml_string(&choices, &[stem, "minor"]) == Some(version);
        (is_chosen, parse_version(version))
    })?;
    let found = candidate(environments.join(best), "Poetry's environment")?;
    let is_users_choice = environments == poetry_environments(folder, &configs[1..], host);
    Some(if is_users_choice { found } else { found.named_in(file) })
}

fn poetry_user_config(host: &Host) -> Option<toml::Table> {
    let folder = host.path("POETRY_CONFIG_DIR");
    read_toml(&folder.unwrap_or_else(|| host.config_folder().join("pypoetry")).join("config.toml"))
}

/// Poetry's `virtualenvs.path`. A variable beats the `configs`, which are best first.
fn poetry_environments(project: &Path, configs: &[Option<toml::Table>], host: &Host) -> PathBuf {
    let setting = |variable, keys| {
        let configured = || configs.iter().flatten().find_map(|config| toml_string(config, keys));
        host.text(variable).or_else(configured)
    };
    let usual_cache = host.cache_folder().join(match host.platform {
        Platform::Windows => "pypoetry/Cache",
        _ => "pypoetry",
    });
    let cache = setting("POETRY_CACHE_DIR", &["cache-dir"]).map_or(usual_cache, PathBuf::from);
    let path = setting("POETRY_VIRTUALENVS_PATH", &["virtualenvs", "path"]);
    let path = path.unwrap_or("{cache-dir}/virtualenvs");
    let path = path.replace("{cache-dir}", &cache.to_string_lossy());
    normalize(&project.join(host.expand_home(Path::new(&path))))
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
    if let Some(path) = host.text("HATCH_ENV_TYPE_VIRTUAL_PATH") {
        return candidate(normalize(&folder.join(path)), KIND);
    }
    if let Some((path, file)) = hatch_path_option(folder, host) {
        return Some(candidate(path, KIND)?.named_in(file));
    }
    let projects = hatch_environments(folder, host);
    // In these two places, Hatch makes no folder for each project.
    if projects.starts_with(folder) {
        return default_or_first(&projects, &project_name(folder).unwrap_or_default(), KIND);
    }
    if projects == host.home.join(".virtualenvs") {
        return candidate(projects.join(project_name(folder)?), KIND);
    }
    let hash = hash(&project, host.platform != Platform::Linux);
    names_in(&projects).into_iter().find_map(|name| {
        let environments = projects.join(&name).join(&hash);
        default_or_first(&environments, &name, KIND)
    })
}

/// `dirs.env.virtual` in the user's configuration of Hatch, or the usual place in its `dirs.data`.
fn hatch_environments(project: &Path, host: &Host) -> PathBuf {
    let usual = match host.platform {
        Platform::Linux => host.config_folder(),
        _ => host.data_folder(),
    };
    let file = host.path("HATCH_CONFIG").unwrap_or_else(|| usual.join("hatch/config.toml"));
    let config = read_toml(&file).unwrap_or_default();
    let configured = |keys| Some(host.expand(toml_string(&config, keys)?));
    let environments = configured(&["dirs", "env", "virtual"]).unwrap_or_else(|| {
        let data = host.path("HATCH_DATA_DIR").or_else(|| configured(&["dirs", "data"]));
        data.unwrap_or_else(|| host.data_folder().join("hatch")).join("env/virtual")
    });
    normalize(&project.join(environments))
}

/// The name in `pyproject.toml`, normalized as packaging tools do. It cannot lead to another folder.
fn project_name(folder: &Path) -> Option<String> {
    let manifest = read_toml(&folder.join("pyproject.toml"))?;
    let name = toml_string(&manifest, &["project", "name"])?.to_lowercase();
    let words = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    Some(words.collect::<Vec<_>>().join("-")).filter(|name| !name.is_empty())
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

/// `_.python.venv` under `[env]`: a path, or a table with one.
fn mise(folder: &Path, host: &Host) -> Option<Candidate> {
    MISE_FILES.iter().find_map(|name| {
        let file = folder.join(name);
        let config = read_toml(&file)?;
        let venv = config.get("env")?.get("_")?.get("python")?.get("venv")?;
        let path = venv.get("path").unwrap_or(venv).as_str()?;
        let path = path.replace("{{ config_root }}", ".").replace("{{config_root}}", ".");
        let path = host.expand_home(Path::new(&path));
        let found = candidate(normalize(&folder.join(path)), "mise's environment")?;
        Some(if found.path.starts_with(folder) { found } else { found.named_in(file) })
    })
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
