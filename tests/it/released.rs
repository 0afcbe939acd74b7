//! The files in `tests/released` are as release 0.1.0 read and wrote them. Users have them on
//! their disks, so every later version must open them whole.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::support::{Project, assert_contains};

fn released(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join("released").join(name)
}

#[test]
fn every_key_of_the_config_file_is_taken() {
    let (project, config) =
        (Project::new(""), fs::read_to_string(released("config.toml")).unwrap());
    project.write(project.outside("config.toml"), &config);
    let run = project.run(&["doctor"]);
    let taken = run.stdout.lines().find_map(|line| line.split_once("(sets ")).unwrap().1;
    let mut taken: Vec<_> = taken.trim_end_matches(')').split(", ").collect();
    let (plain, _) = config.split_once("[[customLibraries]]").unwrap();
    let keys = plain.lines().filter_map(|line| Some(line.split_once(" = ")?.0));
    let mut keys: Vec<_> = keys.chain(["customLibraries"]).collect();
    keys.sort_unstable();
    taken.sort_unstable();
    assert_eq!(taken, keys);
    // The paths lead nowhere on this machine. Nothing else may be amiss.
    assert!(run.stderr.lines().all(|line| line.contains("pythonPath")), "{}", run.stderr);
    assert_contains(&run.stdout, "C++26, by cpp.standard");
}

#[test]
fn the_docset_has_all_its_pages() {
    let settings = json!({ "docsetsRoot": released("docsets") });
    let project = Project::new("").env("HOVERDOC_SETTINGS", settings.to_string());
    assert_contains(&project.run(&["docset", "list"]).stdout, "20250209");
    assert_contains(&project.run(&["show", "std::span"]).stdout, "A view of items");
    assert_contains(&project.run(&["show", "std::array"]).stdout, "So many items");
}

/// The extension's own tests read the two lists.
#[test]
fn each_saved_or_visited_page_opens() {
    let project = Project::new(
        "--- pottery.py\nclass Kiln:\n    def fire(self):\n        'Heats.'\n\
         --- game/script.rpy\nlabel pier:\n    return\n",
    );
    let mut server = project.server_with(json!({ "docsetsRoot": released("docsets") }));
    for list in ["saved.json", "history.json"] {
        let list: Value = serde_json::from_slice(&fs::read(released(list)).unwrap()).unwrap();
        let entries = list["entries"].as_array().unwrap();
        assert!(entries.len() >= 3);
        for entry in entries {
            let file = entry["document"].as_str().and_then(|uri| uri.strip_prefix("file:///app/"));
            let document = file.map(|file| json!({ "uri": project.uri(file) }));
            let (language, name) = (&entry["language"], &entry["name"]);
            let asked = json!({ "textDocument": document, "language": language, "name": name });
            assert_eq!(server.request("hoverdoc/page", asked)["title"], entry["title"], "{name}");
        }
    }
}
