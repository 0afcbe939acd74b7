//! Nothing in a workspace runs, and no package or interpreter can stop a hover.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::Command;

use serde_json::json;

use crate::support::{Project, assert_contains, eventually};

const HOVER: &str = "import kiln\nkiln.$0fire\n";
/// Only an import can tell what `fire` says.
const KILN: &str =
    "def fire(cone: int): ...\nfire.__doc__ = ' '.join(['Built', 'at', 'import.'])\n";

/// Makes the workspace's `.venv`, installs `kiln.py`, and returns the folder of packages.
fn install_kiln(project: &Project, text: &str) -> PathBuf {
    let code = "import sys, sysconfig, venv; venv.create(sys.argv[1], symlinks=True)\n\
        print(sysconfig.get_path('purelib', 'posix_prefix', {'base': sys.argv[1]}))";
    let mut python = Command::new("python3");
    python.args(["-I", "-c", code]).arg(project.path(".venv"));
    let output = python.output().expect("python3 on PATH").stdout;
    let site = PathBuf::from(String::from_utf8(output).expect("a UTF-8 path").trim());
    project.write(site.join("kiln.py"), text);
    site
}

fn is_running(process: &str) -> bool {
    let signal = Command::new("sh").args(["-c", "kill -0 $0", process]).output();
    let state = fs::read_to_string(format!("/proc/{process}/stat")).unwrap_or_default();
    signal.expect("a shell").status.success() && !state.contains(") Z")
}

#[test]
fn the_helper_runs_and_the_workspace_does_not() {
    let project = Project::new(HOVER);
    let project = {
        let root = project.root();
        project.env("PYTHONPATH", root).env("PYTHONSTARTUP", "json.py")
    };
    let site = install_kiln(&project, &format!("import json, colorsys\n{KILN}"));
    let ran = project.outside("ran");
    for name in ["json", "colorsys", "sitecustomize", "usercustomize"] {
        project.write(format!("{name}.py"), format!("open({ran:?}, 'w')"));
    }
    let hook = format!("{}\nimport sitecustomize", project.root().display());
    project.write(site.join("own.pth"), hook);
    for name in [".venv/bin/python", ".venv/bin/python3"] {
        fs::remove_file(project.path(name)).unwrap();
        project.write(name, format!("#!/bin/sh\ntouch {ran:?}"));
        fs::set_permissions(project.path(name), fs::Permissions::from_mode(0o755)).unwrap();
    }
    project.write("pyproject.toml", "[tool.hoverdoc]\npythonPath = '.venv'");

    let mut server = project.server();
    eventually("the helper answers", || project.hover_in(&mut server).contains("Built at import."));
    assert!(!ran.exists());
}

#[test]
fn only_a_hover_that_is_asked_for_imports_a_package() {
    let project = Project::new("").env("HOVERDOC_LOG", "debug");
    let imported = project.outside("imported");
    install_kiln(&project, &format!("open({imported:?}, 'w')\n{KILN}"));
    let (mut server, uri) = (project.server(), project.uri("main.py"));
    server.open(&uri, "import kiln\nkiln.fire\n");
    server.hover_and_look_ahead(&uri, 0, 0);
    assert!(!server.log().contains("starting the Python helper"));
    assert!(!imported.exists());
    eventually("the helper answers", || server.hover(&uri, 1, 6).contains("Built at import."));
    assert!(server.log().contains("starting the Python helper"));
}

#[test]
fn a_package_that_kills_the_helper_is_still_read() {
    let project = Project::new(HOVER);
    install_kiln(&project, &format!("import os; os.abort()\n{KILN}"));
    assert_contains(&project.hover(), "fire(cone: int)");
}

#[test]
fn no_process_outlives_a_killed_server() {
    let project = Project::new(HOVER);
    let log = project.outside("processes");
    // The match holds the interpreter's lock, so the helper cannot notice anything by itself.
    let hang = format!(
        "import os, re, subprocess\nchild = subprocess.Popen(['sleep', '600'])\n\
        with open({log:?}, 'w') as log: print(os.getpid(), child.pid, file=log)\n\
        re.match('(a*)*b', 'a' * 99)\n{KILN}"
    );
    install_kiln(&project, &hang);
    let mut server = project.server();
    let position = server.open_marked(&project.uri("main.py"), HOVER);
    server.start("textDocument/hover", position);
    let logged = || fs::read_to_string(&log).unwrap_or_default();
    eventually("the import hangs", || logged().ends_with('\n'));
    assert!(logged().split_whitespace().all(is_running));
    drop(server);
    eventually("the helper and its child end", || !logged().split_whitespace().any(is_running));
}

#[test]
fn a_package_installed_meanwhile_is_found() {
    let project = Project::new("import glaze\nglaze.$0mix\n");
    let site = install_kiln(&project, "");
    let mut server = project.server_with(json!({ "runtimeHelper": false }));
    assert!(!project.hover_in(&mut server).contains("Stirs."));
    project.write(site.join("glaze.py"), "def mix():\n    'Stirs.'\n");
    assert_contains(&project.hover_in(&mut server), "Stirs.");
}

#[test]
fn the_standard_library_needs_no_python() {
    let project = Project::new("import json\njson.$0dumps\n").env("PATH", "");
    assert_contains(&project.hover(), "Serialize");
    assert_contains(&project.run(&["doctor"]).stdout, "no Python was found");
}
