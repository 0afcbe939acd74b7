//! Nothing in a workspace runs, and no package or interpreter can stop a hover.

use std::fs;
use std::path::PathBuf;

use serde_json::json;

use crate::support::{Project, assert_contains, assert_lacks, eventually, is_running, make_venv};

const HOVER: &str = "import kiln\nkiln.$0fire\n";
/// Only an import can tell what `fire` says.
const KILN: &str =
    "def fire(cone: int): ...\nfire.__doc__ = ' '.join(['Built', 'at', 'import.'])\n";

/// Makes the workspace's `.venv`, installs `kiln.py`, and returns the folder of packages.
fn install_kiln(project: &Project, text: &str) -> PathBuf {
    let site = make_venv(&project.path(".venv"));
    project.write(site.join("kiln.py"), text);
    site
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
    #[cfg(windows)]
    project.write(".venv/Scripts/python.exe", "no program");
    #[cfg(unix)]
    for name in [".venv/bin/python", ".venv/bin/python3"] {
        use std::os::unix::fs::PermissionsExt;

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
fn opening_a_file_imports_what_its_names_need_and_nothing_else() {
    let project = Project::new("").env("HOVERDOC_LOG", "debug");
    let site = install_kiln(&project, KILN);
    let imported = project.outside("imported");
    let telltale = format!("open({imported:?}, 'w')\n");
    project.write(site.join("plain.py"), format!("{telltale}def mix():\n    'Mixes.'\n"));
    project.write(site.join("unused.py"), format!("'Unused.'\n{telltale}{KILN}"));
    let code = "import kiln, plain, unused\nkiln.fire(plain.mix())\n";
    let mut server = project.server();
    let mut openings = 0;
    // On a busy machine, an opening may use up its time before it reaches every name.
    eventually("the names are looked up", || {
        let log = server.log();
        let ends: Vec<_> = log.lines().filter(|line| line.contains("prefetched")).collect();
        let is_done = ends.len() == 10 || ends.iter().any(|end| !end.contains("in 300.0ms"));
        if !is_done && ends.len() == openings {
            server.open(&project.uri("main.py"), code);
            openings += 1;
        }
        is_done
    });
    assert!(!imported.exists());
    drop(server);

    let mut server = project.server();
    server.open(&project.uri("main.py"), code);
    eventually("the text is there", || {
        server.hover(&project.uri("main.py"), 1, 6).contains("Built at import.")
    });
    // Files are slow under Wine, so there even ten openings may not reach every name.
    if cfg!(unix) {
        assert_lacks(&server.log(), "starting the Python helper");
    }
}

#[test]
fn only_a_hover_imports_a_package_for_an_attribute_that_its_class_seems_to_lack() {
    let project = Project::new("").env("HOVERDOC_LOG", "debug");
    let site = make_venv(&project.path(".venv"));
    project.write(
        site.join("kiln/__init__.py"),
        "from .base import Kiln, default\nimport kiln.extras\n",
    );
    project.write(
        site.join("kiln/base.py"),
        "class Kiln:\n    'Hot.'\n    door: object\ndefault = Kiln()\n",
    );
    let patch =
        "from .base import Kiln\ndef vent(self):\n    'Lets fumes out.'\nKiln.vent = vent\n";
    project.write(site.join("kiln/extras.py"), patch);
    let (mut server, uri) = (project.server(), project.uri("main.py"));
    server.open(&uri, "import kiln\nkiln.default.vent\nkiln.default.door\nkiln.default.typo.x\n");
    eventually("the names are looked up", || server.log().contains("prefetched"));
    assert_lacks(&server.log(), "starting the Python helper");
    eventually("the patch is found", || server.hover(&uri, 1, 14).contains("Lets fumes out."));
}

#[test]
fn opening_a_file_imports_nothing_when_the_helper_is_off() {
    let project = Project::new("").env("HOVERDOC_LOG", "debug");
    install_kiln(&project, KILN);
    let mut server = project.server_with(json!({ "runtimeHelper": false }));
    server.open(&project.uri("main.py"), "import kiln\nkiln.fire\n");
    eventually("the names are looked up", || server.log().contains("prefetched"));
    assert_lacks(&server.log(), "starting the Python helper");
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
        "import os, re, subprocess, sys\n\
        child = subprocess.Popen([sys.executable, '-c', 'import time; time.sleep(600)'])\n\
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
    // On Windows, the registry may still know one.
    if cfg!(unix) {
        assert_contains(&project.run(&["doctor"]).stdout, "no Python was found");
    }
}

#[test]
fn a_card_says_that_its_library_is_still_being_imported() {
    let project = Project::new(HOVER);
    let gate = project.outside("gate");
    let wait = format!("import os, time\nwhile not os.path.exists({gate:?}): time.sleep(0.05)\n");
    install_kiln(&project, &format!("{wait}{KILN}"));
    let mut server = project.server();
    assert_contains(&project.hover_in(&mut server), "**Incomplete:** the library is still being");
    project.write(&gate, "");
    eventually("the text", || project.hover_in(&mut server).contains("Built at import."));
    assert!(!project.hover_in(&mut server).contains("Incomplete"));
}
