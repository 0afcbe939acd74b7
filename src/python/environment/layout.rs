//! The import roots that a project declares for its other tools: pyright and pytest.

use std::path::{Path, PathBuf};

use serde_json::Value;

use super::PytestConfig;
use super::files::{normalize, read_small};

/// Where pyright looks for a project's own stubs, unless `stubPath` names another folder.
const DEFAULT_STUB_PATH: &str = "typings";

/// The folder of a project's own stubs, which come before anything else of their name.
pub fn stub_folder(project: &Path) -> Option<PathBuf> {
    let pyright = pyright_config(project).unwrap_or_default();
    let folder = project.join(pyright["stubPath"].as_str().unwrap_or(DEFAULT_STUB_PATH));
    Some(normalize(&folder)).filter(|folder| folder.is_dir())
}

/// The folders that `project` adds to the search path of the files in `folder`.
pub fn declared_roots(project: &Path, folder: Option<&Path>) -> Vec<PathBuf> {
    let pyright = pyright_config(project).unwrap_or_default();
    let pytest = PytestConfig::in_folder(project);
    let holds_folder = |environment: &&Value| {
        let root = environment["root"].as_str().map(|root| normalize(&project.join(root)));
        root.zip(folder).is_some_and(|(root, folder)| folder.starts_with(root))
    };
    let environment = items(&pyright["executionEnvironments"]).find(holds_folder);
    let environment = environment.unwrap_or(&Value::Null);
    let configured = std::iter::once(&environment["root"])
        .chain(items(&environment["extraPaths"]))
        .chain(items(&pyright["extraPaths"]));

    configured
        .filter_map(Value::as_str)
        .chain(pytest.iter().flat_map(|config| config.list("pythonpath")))
        .map(|path| normalize(&project.join(path)))
        .filter(|path| path.is_dir())
        .collect()
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

fn pyright_config(project: &Path) -> Option<Value> {
    let path = project.join("pyrightconfig.json");
    if let Some(text) = read_small(&path) {
        return serde_json::from_str(&strict_json(&text))
            .inspect_err(|error| tracing::debug!("{} is ignored: {error}", path.display()))
            .ok();
    }
    let text = read_small(&project.join("pyproject.toml")).filter(|it| it.contains("pyright"))?;
    let whole: Value = toml::from_str(&text).ok()?;
    ["basedpyright", "pyright"].iter().find_map(|tool| whole["tool"].get(tool).cloned())
}

/// The text without the comments and trailing commas that pyright allows.
fn strict_json(text: &str) -> String {
    let string = r#"("(?:[^"\\]|\\.)*")"#;
    let remove = |text: &str, pattern: &str| {
        regex_lite::Regex::new(&format!("{string}|{pattern}"))
            .map_or_else(|_| text.to_owned(), |found| found.replace_all(text, "$1$2").into_owned())
    };
    remove(&remove(text, r"//.*|(?s:/\*.*?\*/)"), r",\s*([\]}])")
}
