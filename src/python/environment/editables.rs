//! Reads the tables in the import hooks that editable installs leave among the packages.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::files::read_small;

/// An entry of Meson's `intro-install_plan.json`, whose key is the source.
#[derive(Deserialize)]
struct Planned {
    destination: String,
}

/// The modules that a hook of setuptools, editables, scikit-build-core or meson-python maps, each
/// with its file or folder. `code` starts with the name of the hook's module.
pub fn mapped_by_hook(site: &Path, code: &str) -> Vec<(String, PathBuf)> {
    let mut words = code.split(|c: char| !c.is_alphanumeric() && c != '_');
    let module = words.next().filter(|module| module.starts_with('_') && *module != "_virtualenv");
    let Some(text) = module.and_then(|name| read_small(&site.join(format!("{name}.py")))) else {
        return Vec::new();
    };
    if text.contains("class MesonpyMetaFinder") {
        return planned_by_meson(&text).unwrap_or_default();
    }
    let mut mapped = Vec::new();
    for line in text.lines() {
        let table = if line.starts_with("MAPPING") || line.trim_start().starts_with("install({") {
            line.split('}').next()
        } else {
            line.split_once(".map_module(").map(|(_, rest)| rest)
        };
        let mut strings = strings(table.unwrap_or_default());
        while let (Some(name), Some(path)) = (strings.next(), strings.next()) {
            mapped.push((name, site.join(path)));
        }
    }
    mapped
}

/// meson-python's hook ends with a call that names the build folder, where the plan is.
fn planned_by_meson(hook: &str) -> Option<Vec<(String, PathBuf)>> {
    let call = ["= MesonpyMetaFinder(\n", "\ninstall(\n"].iter().find_map(|it| hook.rfind(it))?;
    let mut folders = strings(hook.get(call..)?).map(PathBuf::from).filter(|it| it.is_absolute());
    let plan = read_small(&folders.next()?.join("meson-info/intro-install_plan.json"))?;
    let plan: BTreeMap<String, BTreeMap<PathBuf, Planned>> = serde_json::from_str(&plan).ok()?;
    let modules = plan.into_values().flatten().filter_map(|(source, planned)| {
        let (place, path) = planned.destination.split_once(['/', '\\'])?;
        let path = path.strip_suffix(".py").or(source.is_dir().then_some(path))?;
        let name = path.replace(['/', '\\'], ".");
        let name = name.trim_end_matches(".__init__").trim_matches('.').to_owned();
        matches!(place, "{py_purelib}" | "{py_platlib}").then_some((name, source))
    });
    Some(modules.collect())
}

/// The string literals in code that `repr` wrote.
pub fn strings(code: &str) -> impl Iterator<Item = String> {
    let mut characters = code.chars();
    std::iter::from_fn(move || {
        let quote = characters.find(|c| matches!(c, '\'' | '"'))?;
        let mut text = String::new();
        loop {
            match characters.next()? {
                '\\' => text.push(characters.next()?),
                c if c == quote => return Some(text),
                c => text.push(c),
            }
        }
    })
}
