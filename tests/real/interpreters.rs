//! Each supported Python, one that is too old, and a real git repository.

use std::process::Command;

use serde_json::json;

use crate::fixtures;
use crate::support::{Project, assert_contains, assert_lacks, eventually, marked};

const HOVER: &str = "import kiln\nkiln.$0fire\n";
const KILN: &str = "import sys\ndef fire(cone: int): ...\n\
    fire.__doc__ = 'Built by %d.%d.' % sys.version_info[:2]\n";

fn run(command: &mut Command) {
    assert!(command.status().unwrap().success(), "{command:?}");
}

fn project_with_venv(version: &str) -> Project {
    let project = Project::new(HOVER);
    let mut python = Command::new(fixtures::python(version));
    run(python.args(["-m", "venv", "--without-pip"]).arg(project.path(".venv")));
    project.write(format!(".venv/lib/python{version}/site-packages/kiln.py"), KILN);
    project
}

#[track_caller]
fn check_helper_answers(project: &Project, settings: serde_json::Value, version: &str) {
    let mut server = project.server_with(settings);
    eventually(&format!("Python {version} answers"), || {
        (project.hover_in(&mut server)).contains(&format!("Built by {version}."))
    });
}

#[test]
fn the_helper_runs_on_every_supported_python() {
    for version in ["3.8", "3.9", "3.10", "3.11", "3.12", "3.13", "3.14", "3.15"] {
        check_helper_answers(&project_with_venv(version), json!({}), version);
    }
}

#[test]
fn deferred_annotations_may_name_what_is_never_imported() {
    let kiln = "exec('def fire(load: Shelf, cone: int = 6) -> Report: \"Heats.\"')";
    for version in ["3.14", "3.15"] {
        let project = project_with_venv(version);
        project.write(format!(".venv/lib/python{version}/site-packages/kiln.py"), kiln);
        let card = project.run(&["show", "kiln.fire"]).stdout;
        assert_contains(&card, "fire(load: Shelf, cone: int = 6) -> Report");
    }
}

#[test]
fn lazy_imports_are_followed_in_source_and_in_live_modules() {
    let project = project_with_venv("3.15");
    let site = project.path(".venv/lib/python3.15/site-packages");
    let kiln = "__all__ = ['Reader']\nexec('lazy from json import JSONDecoder as Reader')";
    project.write(site.join("kiln.py"), kiln);
    let mut server = project.server();
    eventually("the helper lists a class", || {
        let page = server.request("hoverdoc/page", json!({ "name": "kiln", "format": "markdown" }));
        page["content"].as_str().unwrap().contains("## Classes")
    });

    let uses = "lazy import json\nlazy from os import getcwd\n\
        json.dumps  #=> JSON formatted\ngetcwd  #=> current working directory\n";
    project.write("main.py", uses);
    marked::check(&project, &mut server);
}

#[test]
fn python_2_is_not_run_and_hovers_still_answer() {
    let project = Project::new("import json\njson.$0dumps\n");
    let setting = format!("pythonPath = {:?}", fixtures::python("2.7"));
    project.write(project.outside("config.toml"), setting);
    assert_contains(&project.hover(), "Serialize");
    assert_contains(&project.run(&["doctor"]).stdout, "Python 2.7 is older than 3.8");
}

#[test]
fn a_committed_environment_runs_only_once_it_is_named() {
    let project = project_with_venv("3.12");
    let git = |arguments: &str| {
        run(Command::new("git").current_dir(project.root()).args(arguments.split(' ')));
    };
    let doctor = || project.run(&["doctor"]).stdout;
    git("init --quiet");
    git("add main.py");
    assert_lacks(&doctor(), "tracked");

    git("add --force .venv/lib");
    for format in ["--index-version=2", "--index-version=4", "--split-index"] {
        git(&format!("update-index {format}"));
        assert_contains(&doctor(), "tracked by the workspace's git");
    }
    let hover = project.hover();
    assert_contains(&hover, "fire(cone: int)");
    assert_lacks(&hover, "Built by 3.12.");
    check_helper_answers(&project, json!({ "pythonPath": ".venv" }), "3.12");
}

#[test]
fn text_that_real_libraries_make_at_import() {
    let python = fixtures::installed("libraries");
    let project = Project::new("");
    let mut server = project.server_with(json!({ "pythonPath": python }));
    for (code, text) in [
        ("import numpy\nnumpy.$0array", "Create an array."),
        ("import numpy\nnumpy.$0add", "Add arguments element-wise."),
        ("import numpy\nnumpy.random.$0rand", "Random values in a given shape."),
        ("from scipy import stats\nstats.$0norm", "A normal continuous random variable."),
    ] {
        let position = server.open_marked(&project.uri("main.py"), code);
        eventually(text, || {
            let hover = server.request("textDocument/hover", position.clone());
            hover.to_string().contains(text)
        });
    }
}

#[test]
fn types_and_texts_come_from_objects_that_are_in_no_file() {
    let project = project_with_venv("3.12");
    let installed = project.path(".venv/lib/python3.12/site-packages");
    let mill = r#"
from stones import Flour
def grind(): ":rtype: mill.Flour"
def buy() -> Flour: ...
class Array:
    def weigh(self): "In sacks."
def stack(): ":rtype: mill array"
class _Stop:
    def __call__(self, reason): "Halts the wheel."
stop = _Stop()
"#;
    project.write(installed.join("mill.py"), mill);
    let stones = r#"exec("class Flour:\n def sift(self): 'Takes out the lumps.'")"#;
    project.write(installed.join("stones.py"), stones);
    project.write(
        installed.join("log.py"),
        "class _Book:\n    def note(self): 'Writes a line.'\nbook = _Book()\n",
    );
    project.write(
        installed.join("log.pyi"),
        "class Book:\n    def note(self) -> None: ...\nbook: Book\n",
    );
    let uses = r#"import log, mill
mill.grind().sift  #=> Takes out the lumps. && !guess
mill.buy().sift  #=> Takes out the lumps. && !guess
mill.stack().weigh  #=> In sacks. && !guess
mill.stop()  #=> mill.stop(reason) && Halts the wheel.
log.book.note  #=> Writes a line.
"#;
    project.write("main.py", uses);
    let mut server = project.server();
    eventually("the helper answers", || marked::faults(&project, &mut server).is_empty());
}
