//! Where uv keeps the environment of a project, a workspace's member or a script.

use std::hash::{Hash, Hasher};
use std::path::{Path, PathBuf};

use globset::GlobBuilder;

use super::files::{normalize, read_small, read_toml, real_path};
use super::host::{Host, Platform};

/// uv cuts a script's name to this many bytes.
const MAX_NAME: usize = 100;

/// Where `UV_PROJECT_ENVIRONMENT` puts a project's environment.
pub fn configured_environment(project: &Path, host: &Host) -> Option<PathBuf> {
    let path = host.text("UV_PROJECT_ENVIRONMENT")?;
    project.join("pyproject.toml").is_file().then(|| normalize(&project.join(path)))
}

/// Whether the project is a member of a workspace that has an environment. uv uses that one, also
/// where the member has a `.venv` left from before it joined.
pub fn shares_an_environment(project: &Path, host: &Host) -> bool {
    if !project.join("pyproject.toml").is_file() {
        return false;
    }
    let mut above = project.ancestors().skip(1);
    above.find_map(|root| Some((root, read_small(&root.join("pyproject.toml"))?))).is_some_and(
        |(root, manifest)| {
            let environment = configured_environment(root, host);
            lists_member(&manifest, project.strip_prefix(root).unwrap_or(project))
                && environment.unwrap_or_else(|| root.join(".venv")).exists()
        },
    )
}

fn lists_member(manifest: &str, member: &Path) -> bool {
    let table = manifest.contains("members").then(|| manifest.parse::<toml::Table>().ok());
    let table = table.flatten().unwrap_or_default();
    let matches = |key: &str| {
        let globs = || table.get("tool")?.get("uv")?.get("workspace")?.get(key)?.as_array();
        globs().into_iter().flatten().filter_map(toml::Value::as_str).any(|glob| {
            let glob = glob.trim_start_matches("./").trim_end_matches('/');
            let glob = GlobBuilder::new(glob).literal_separator(true).build();
            glob.is_ok_and(|glob| glob.compile_matcher().is_match(member))
        })
    };
    matches("members") && !matches("exclude")
}

/// The environment that `uv run` made for a script with inline metadata (PEP 723).
pub fn script_environment(script: &Path, host: &Host) -> Option<PathBuf> {
    let environments = cache_folder(host).join("environments-v2");
    if !environments.is_dir() {
        return None;
    }
    // uv hashes the path as its shell knew it, with or without links followed.
    let places = [script.to_owned(), real_path(script)];
    let environment = (places.iter().map(|script| environments.join(environment_name(script))))
        .find(|environment| environment.is_dir())?;
    read_small(script)?.lines().any(|line| line == "# /// script").then_some(environment)
}

fn cache_folder(host: &Host) -> PathBuf {
    let (config, usual) = match host.platform {
        Platform::Windows => (host.config_folder(), host.data_folder().join("uv/cache")),
        _ => (
            host.folder("XDG_CONFIG_HOME", ".config"),
            host.folder("XDG_CACHE_HOME", ".cache").join("uv"),
        ),
    };
    let configured = || {
        let config = read_toml(&config.join("uv/uv.toml"))?;
        Some(host.expand_home(Path::new(config.get("cache-dir")?.as_str()?)))
    };
    host.path("UV_CACHE_DIR").or_else(configured).unwrap_or(usual)
}

/// The file's name in lower case with dashes, and the SeaHash of its path.
fn environment_name(script: &Path) -> String {
    let mut hasher = seahash::SeaHasher::new();
    script.hash(&mut hasher);
    let digest = format!("{:016x}", hasher.finish().swap_bytes());
    let mut name = String::new();
    for byte in script.file_stem().unwrap_or_default().as_encoded_bytes().iter().take(MAX_NAME) {
        if byte.is_ascii_alphanumeric() {
            name.push(byte.to_ascii_lowercase().into());
        } else if !name.ends_with('-') {
            name.push('-');
        }
    }
    match name.trim_end_matches('-') {
        "" => digest,
        name => format!("{name}-{digest}"),
    }
}
