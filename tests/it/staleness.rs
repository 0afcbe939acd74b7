//! A hover that was remembered says what a new one would.

use std::fs::File;
use std::time::{Duration, SystemTime};

use serde_json::json;

use crate::support::{Client, Project, assert_contains};

const PACKAGES: &str = ".venv/lib/python3.12/site-packages";

fn project(fixture: &str) -> Project {
    let project = Project::new(fixture);
    project.write(".venv/pyvenv.cfg", "version = 3.12.1");
    project
}

/// A server that has hovered over each line's last name in `main.py`.
fn warmed(project: &Project) -> (Client, String) {
    let mut server = project.server_with(json!({ "runtimeHelper": false }));
    let (uri, code) = (project.uri("main.py"), project.path("main.py"));
    let code = std::fs::read_to_string(code).unwrap();
    server.open(&uri, &code);
    for (line, text) in code.lines().enumerate() {
        server.hover(&uri, line, text.rfind('.').map_or(0, |dot| dot + 2));
    }
    (server, uri)
}

#[test]
fn every_character_has_the_hover_that_it_has_alone() {
    let code = "import json\nif (é := json.dumps(1.5.hex(), indent=2)) and not(é.é):\n    \
        print(f'{é.strip()}', [].sort, open('a', 'rb').read())\n";
    let project = project(code);
    let (mut server, uri) = warmed(&project);
    let mut alone = project.server_with(json!({ "runtimeHelper": false }));
    for (line, text) in code.lines().enumerate() {
        for column in 0..=text.chars().count() {
            // Opening the file again forgets all hovers.
            alone.open(&uri, code);
            let ask =
                |it: &mut Client| it.request("textDocument/hover", Client::at(&uri, line, column));
            assert_eq!(ask(&mut server), ask(&mut alone), "at {line}:{column}");
        }
    }
}

#[test]
fn a_link_does_not_depend_on_what_was_read_for_other_names() {
    let project = project("import kiln, glaze, clay\nkiln.fire\nglaze.mix\n");
    let write = |name: &str, text: &str| project.write(format!("{PACKAGES}/{name}"), text);
    write("kiln.py", "def fire():\n    'After :func:`glaze.mix` and :func:`clay.dig`.'\n");
    write("glaze.py", &format!("def mix(): ...\n{}", "# long\n".repeat(10_000)));
    write("clay.py", "def dig(): ...\n");
    write("kiln-1.0.dist-info/METADATA", "Name: kiln\nVersion: 1.0\n");
    write("kiln-1.0.dist-info/RECORD", "kiln.py,,\n");
    let settings = json!({ "runtimeHelper": false, "ui": { "style": "rich" } });
    let uri = project.uri("main.py");
    let after = |lines: &[usize]| {
        let mut server = project.server_with(settings.clone());
        server.open(&uri, "import kiln, glaze\nkiln.fire\nglaze.mix\n");
        lines.iter().for_each(|line| _ = server.hover(&uri, *line, 7));
        server.hover(&uri, 1, 7)
    };
    assert_contains(&after(&[]), "clay.py#L1");
    assert_contains(&after(&[]), "glaze.py#L1");
    assert_eq!(after(&[2]), after(&[]));
}

#[test]
fn a_changed_file_is_noticed_at_once() {
    let project = project("import kiln\nkiln.fire\n--- kiln.py\ndef fire():\n    'Heats.'\n");
    let (mut server, uri) = warmed(&project);
    project.write("kiln.py", "def fire():\n    'Heats slowly.'\n");
    assert_contains(&server.hover(&uri, 1, 6), "Heats slowly.");
}

#[test]
fn a_changed_library_is_noticed_at_once() {
    let project = project("import kiln, clay\nkiln.fire\nclay.dig\n");
    let [kiln, clay] = ["kiln", "clay"].map(|it| project.path(&format!("{PACKAGES}/{it}.py")));
    project.write(&kiln, "def fire():\n    'Heats.'\n");
    project.write(&clay, "def dig():\n    'Digs.'\n");
    let yesterday = SystemTime::now() - Duration::from_secs(86_400);
    File::options().write(true).open(&clay).unwrap().set_modified(yesterday).unwrap();
    // An environment that has only just changed is read again, which would hide the case.
    std::thread::sleep(Duration::from_millis(2100));
    let (mut server, uri) = warmed(&project);
    project.write(&kiln, "def fire():\n    'Heats slowly.'\n");
    project.write(&clay, "def dig():\n    'Digs deep.'\n");
    assert_contains(&server.hover(&uri, 1, 6), "Heats slowly.");
    assert_contains(&server.hover(&uri, 2, 6), "Digs deep.");
}

#[test]
#[cfg(unix)]
fn a_file_replaced_by_one_of_the_same_size_and_time_is_read_again() {
    let project = project("import kiln\nkiln.fire\n");
    let replace = |text: &str| {
        project.write("new", format!("def fire():\n    '{text}'\n"));
        let file = File::options().write(true).open(project.path("new")).unwrap();
        file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
        std::fs::rename(project.path("new"), project.path("kiln.py")).unwrap();
    };
    replace("Heats.");
    let (mut server, uri) = warmed(&project);
    replace("Bakes.");
    assert_contains(&server.hover(&uri, 1, 6), "Bakes.");
}

#[test]
fn a_module_that_was_never_saved_can_be_imported() {
    let project = project(
        "import kiln, shop.clay\nfrom shop import glaze\nkiln.fire\nshop.clay.dig\nglaze.mix\n\
        --- shop/__init__.py\n",
    );
    let (mut server, uri) = warmed(&project);
    server.open(&project.uri("kiln.py"), "def fire():\n    'Heats.'\n");
    server.open(&project.uri("shop/clay.py"), "def dig():\n    'Digs.'\n");
    server.open(&project.uri("shop/glaze.py"), "def mix():\n    'Mixes.'\n");
    assert_contains(&server.hover(&uri, 2, 6), "Heats.");
    assert_contains(&server.hover(&uri, 3, 11), "Digs.");
    assert_contains(&server.hover(&uri, 4, 7), "Mixes.");
}

#[test]
fn a_new_file_that_hides_a_module_is_noticed() {
    let project = project(
        "import json, shop.kiln\njson.dumps\nshop.kiln.fire\n\
        --- shop/__init__.py\n--- shop/kiln.py\ndef fire():\n    'Heats.'\n",
    );
    let (mut server, uri) = warmed(&project);
    project.write("shop/kiln/__init__.py", "def fire():\n    'Bakes.'\n");
    assert_contains(&server.hover(&uri, 1, 6), "Serialize");
    assert_contains(&server.hover(&uri, 2, 11), "Bakes.");
    project.write("json.py", "def dumps():\n    'Our own.'\n");
    assert_contains(&server.hover(&uri, 1, 6), "Our own.");
}
