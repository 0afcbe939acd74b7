//! What a hover says does not depend on the hovers before it.

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use serde_json::json;

use crate::fixtures;
use crate::support::Project;

const SEEDS: [u64; 2] = [1, 2];
const HOVERS_IN_A_FILE: usize = 60;

/// Code that uses much of other libraries, with and without annotations.
const FILES: [&str; 7] = [
    "flask/app.py",
    "httpx/_client.py",
    "pandas/plotting/_matplotlib/hist.py",
    "requests/sessions.py",
    "sklearn/linear_model/_base.py",
    "sklearn/metrics/_regression.py",
    "django/contrib/auth/models.py",
];

/// The same functions with other arguments and receivers, which must not share a card.
const SCRIPT: &str = r#"
import numpy as np, pandas as pd, subprocess
np.concatenate((np.ma.array([1]), b)), np.concatenate((a, b)), np.concatenate
np.array([1.0]).sum(axis=0), np.array([1]).sum(), np.linspace(0, 1, retstep=True), np.linspace(0, 1)
{"a": 1}.get("a"), {1: "a"}.get(1, None), dict.get, open("a", "rb").read(), open("a").read()
table = pd.DataFrame()
table.sort_values("a", inplace=True), table.sort_values("a").head(), table["a"].head()
subprocess.run("a", text=True).stdout.strip(), subprocess.run("a").stdout.strip()
"#;

/// A file's index, a line and a column.
type Place = (usize, usize, usize);

#[test]
fn shuffling_hundreds_of_hovers_changes_no_answer() {
    let libraries = fixtures::installed("libraries");
    let project = Project::new(SCRIPT).env("VIRTUAL_ENV", &libraries);
    let lib = std::fs::read_dir(libraries.join("lib")).unwrap().next().unwrap().unwrap().path();
    let paths = FILES.iter().map(|file| lib.join("site-packages").join(file));
    let files: Vec<_> = (paths.chain([project.path("main.py")]))
        .map(|path| {
            (url::Url::from_file_path(&path).unwrap(), std::fs::read_to_string(path).unwrap())
        })
        .collect();
    let mut places: Vec<Place> =
        files.iter().enumerate().flat_map(|(index, (_, text))| attributes(index, text)).collect();

    let answers = |places: &[Place]| {
        let mut server = project.server_with(json!({ "runtimeHelper": false }));
        files.iter().for_each(|(uri, text)| server.open(uri.as_str(), text));
        let hover = |&place @ (file, line, column): &Place| {
            (place, server.hover(files[file].0.as_str(), line, column))
        };
        places.iter().map(hover).collect::<BTreeMap<_, _>>()
    };
    let in_order = answers(&places);
    let cards = in_order.values().filter(|card| !card.is_empty()).count();
    assert!(cards > 300, "only {cards} of {} places have a hover", places.len());
    for seed in SEEDS {
        places.sort_by_key(|place| FxBuildHasher.hash_one((place, seed)));
        for (place @ (file, line, column), card) in answers(&places) {
            let uri = &files[file].0;
            assert_eq!(card, in_order[&place], "seed {seed}, {uri}:{}:{}", line + 1, column + 1);
        }
    }
}

/// Evenly spread places where a name follows a dot, outside comments and examples.
fn attributes(file: usize, text: &str) -> Vec<Place> {
    let mut is_in_docstring = false;
    let mut places = Vec::new();
    for (number, line) in text.lines().enumerate() {
        is_in_docstring ^= line.matches("\"\"\"").count() == 1;
        if is_in_docstring || !line.is_ascii() || line.contains('#') {
            continue;
        }
        let columns = line.match_indices('.').map(|(dot, _)| dot + 1);
        let names = columns.filter(|&column| line[column..].starts_with(char::is_alphabetic));
        places.extend(names.map(|column| (file, number, column)));
    }
    let step = (places.len() / HOVERS_IN_A_FILE).max(1);
    places.into_iter().step_by(step).collect()
}
