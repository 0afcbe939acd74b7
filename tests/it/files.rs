//! The kinds of files that commands take, and what they leave in the cache.

use std::fs::{self, File};
use std::time::{Duration, SystemTime};

use serde_json::json;

use crate::support::{Project, assert_contains};

fn with_notebook() -> Project {
    let project = Project::new("");
    let cell = |kind, source| json!({ "cell_type": kind, "source": source });
    let cells = [
        cell("markdown", json!("import pickle as codec")),
        cell("code", json!(["%load_ext x\n", "import json as codec"])),
        cell("code", json!(["%%bash\n", "codec = 1"])),
        cell("code", json!(["x = 1\n", "print(\"é\\n\", codec.dumps(x))"])),
    ];
    project.write("n.ipynb", format!("{:#}", json!({ "cells": cells, "nbformat": 4 })));
    project
}

#[test]
fn a_notebook_is_read_by_its_cells() {
    let project = with_notebook();
    let text = fs::read_to_string(project.path("n.ipynb")).unwrap();
    let (number, line) = text.lines().enumerate().find(|(_, it)| it.contains("dumps")).unwrap();
    let column = line[..line.find("dumps").unwrap()].chars().count() + 1;
    let in_file = format!("n.ipynb:{}:{column}", number + 1);
    for place in [&in_file, "n.ipynb:cell_4:2:20", "n.ipynb:cell 4:2:20"] {
        assert_contains(&project.run(&["hover", place]).stdout, "json.dumps");
        assert_contains(&project.run(&["doctor", place]).stdout, "function json.dumps");
    }
}

#[test]
fn a_wrong_place_in_a_notebook_is_explained() {
    let project = with_notebook();
    project.write("cut.ipynb", "{\"cells\": [");
    let metadata = json!({ "language_info": { "name": "julia" } });
    project.write("other.ipynb", json!({ "cells": [], "metadata": metadata }).to_string());
    for (place, cause) in [
        ("n.ipynb:2:5", "n.ipynb:cell_1:2:5"),
        ("n.ipynb:cell_1:1:1", "cell 1 of the notebook is not Python"),
        ("n.ipynb:cell_3:2:1", "cell 3 of the notebook is not Python"),
        ("n.ipynb:cell_9:1:1", "has no cell 9"),
        ("n.ipynb:cell_4:7:1", "cell 4 of n.ipynb has no line 7"),
        ("cut.ipynb:1:1", "is not a notebook"),
        ("other.ipynb:1:1", "in julia"),
        ("main.py:cell_1:1:1", "has no cells"),
    ] {
        let run = project.run(&["hover", place]);
        assert_eq!(run.status, 2, "{place}");
        assert_contains(&run.stderr, cause);
    }
}

#[test]
fn unsaved_text_comes_on_standard_input() {
    let project = Project::new("--- kiln.py\ndef fire():\n    'Heats.'\n");
    project.write("typed", "import kiln\nkiln.fire");
    for (command, wanted) in [("hover", "Heats."), ("doctor", "function kiln.fire")] {
        let mut run = project.command();
        run.args([command, "--stdin", "new.py:2:7"]);
        let output = run.stdin(File::open(project.path("typed")).unwrap()).output().unwrap();
        assert_contains(&String::from_utf8_lossy(&output.stdout), wanted);
    }
}

/// Other systems' disks refuse such names.
#[cfg(target_os = "linux")]
#[test]
fn a_name_need_not_be_unicode() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    let project = Project::new("");
    project.write(OsStr::from_bytes(b"d\xe9/kiln.py"), "def fire():\n    'Heats.'\n");
    project.write(OsStr::from_bytes(b"d\xe9/caf\xe9.py"), "import kiln\nkiln.fire");
    for format in ["text", "markdown", "html", "json"] {
        let mut run = project.command();
        run.args(["hover", "--format", format]).arg(OsStr::from_bytes(b"d\xe9/caf\xe9.py:2:7"));
        assert_contains(&String::from_utf8_lossy(&run.output().unwrap().stdout), "Heats.");
    }
    let (mut server, uri) = (project.server(), project.uri("d") + "%E9/caf%E9.py");
    server.open(&uri, "import kiln\nkiln.fire");
    assert_contains(&server.hover(&uri, 1, 6), "Heats.");
}

#[test]
fn what_a_killed_writer_left_in_the_cache_is_deleted() {
    let project = Project::new("");
    let leave = |name: &str, age: u64| {
        let path = project.outside("cache/runtime").join(name);
        project.write(&path, "half");
        let time = SystemTime::now() - Duration::from_secs(age);
        File::options().write(true).open(&path).unwrap().set_modified(time).unwrap();
        path
    };
    project.run(&["show", "--format", "html", "cmath"]);
    fs::remove_dir(project.outside("cache/runtime/.unfinished")).unwrap();
    let of_first_release = leave("answers/old/.tmpA1b2C3", 3600);
    let sound = leave("answers/old/0123456789abcdef", 3600);
    project.run(&["show", "--format", "html", "math"]);
    assert!(!of_first_release.exists() && sound.exists());

    let (stale, busy) = (leave(".unfinished/a", 3600), leave(".unfinished/b", 0));
    project.run(&["show", "--format", "html", "time"]);
    assert!(!stale.exists() && busy.exists());
}

#[test]
fn a_script_that_cannot_be_imported_has_pages_with_names() {
    for (file, name) in [("my-job.py", "my-job"), ("jobs/01 load.v2.py", "01 load_v2")] {
        let code = "class Job:\n    def run(self):\n        'Runs.'\n";
        let project = Project::new(&format!("--- {file}\n{code}"));
        let (mut server, uri) = (project.server(), project.uri(file));
        let place = server.open_marked(&uri, &code.replace("def ", "def $0"));
        let name = format!("{name}.Job.run");
        assert_eq!(server.request("hoverdoc/page", place)["name"], name);

        let saved = json!({ "textDocument": { "uri": uri }, "name": name });
        let page = project.server().request("hoverdoc/page", saved);
        assert_contains(page["content"].as_str().unwrap(), "Runs.");
    }
}

#[test]
fn a_new_src_folder_counts_at_once() {
    let project = Project::new("import kiln\nkiln.$0fire");
    let mut server = project.server();
    assert!(!project.hover_in(&mut server).contains("Heats."));
    project.write("src/kiln.py", "def fire():\n    'Heats.'\n");
    assert_contains(&server.hover(&project.uri("main.py"), 1, 6), "Heats.");
}
