//! What only Windows has: drive letters, shares, any letter case, open files and the registry.

use std::path::Path;

use serde_json::json;
use url::Url;

use crate::support::{Client, Project, assert_contains, assert_lacks, eventually, make_venv};

const CODE: &str = "import kiln, glaze\nwhile kiln.cool: kiln.fire\nglaze.mix\n";
/// Only an import can tell what `fire` says.
const KILN: &str = "def cool(): 'Opens the vents.'\n\
    def fire(): ...\nfire.__doc__ = ' '.join(['Built', 'at', 'import.'])\n";
const FOLDER: &str = "My Pots";

fn pottery() -> Project {
    let project = Project::new("");
    let folder = project.path(FOLDER);
    project.write(make_venv(&folder.join(".venv")).join("kiln.py"), KILN);
    project.write(folder.join("Studio/main.py"), CODE);
    project.write(folder.join("glaze.py"), "def mix(): 'Saved.'\n");
    project
}

fn uri(path: &Path) -> String {
    Url::from_file_path(path).unwrap().into()
}

/// A whole session with a client that spells each of three addresses in its own way.
#[track_caller]
fn check_session(project: &Project, spellings: [&dyn Fn(String) -> String; 3]) {
    let [root, main, glaze] = spellings;
    let folder = uri(&project.path(FOLDER));
    let mut server = project.server_for(json!({ "rootUri": root(folder.clone()) }));
    let main = main(format!("{folder}/Studio/main.py"));
    server.open(&main, CODE);
    assert_contains(&server.hover(&main, 1, 1), "condition is true");
    assert_contains(&server.hover(&main, 1, 12), "Opens the vents.");
    eventually("the helper answers", || server.hover(&main, 1, 23).contains("Built at import."));
    assert_contains(&server.hover(&main, 2, 7), "Saved.");
    server.open(&glaze(format!("{folder}/glaze.py")), "def mix(): 'Unsaved.'\n");
    assert_contains(&server.hover(&main, 2, 7), "Unsaved.");
    server.request("shutdown", json!(null));
    server.notify("exit", json!(null));
    assert_eq!(server.exit_status(), 0);
}

/// The drive's letter in `file:///C:/…`, and what follows the colon.
fn split_drive(uri: &str) -> (&str, &str) {
    uri.strip_prefix("file:///").unwrap().split_once(':').unwrap()
}

#[test]
fn a_session_with_the_addresses_of_vs_code() {
    let escaped = |uri: String| {
        let (drive, rest) = split_drive(&uri);
        format!("file:///{}%3A{rest}", drive.to_lowercase())
    };
    check_session(&pottery(), [&escaped, &escaped, &|plain| plain]);
}

#[test]
fn a_session_in_any_letter_case() {
    let upper = |uri: String| uri.replace("My%20Pots", "MY%20POTS").replace("glaze", "Glaze");
    check_session(&pottery(), [&|uri| uri.to_lowercase(), &upper, &upper]);
}

/// Windows shares each drive as `\\HOST\C$`.
#[test]
fn a_session_on_a_network_share() {
    let shared = |uri: String| {
        let (drive, rest) = split_drive(&uri);
        format!("file://127.0.0.1/{drive}${rest}")
    };
    check_session(&pottery(), [&shared, &shared, &shared]);
}

#[test]
fn the_command_line_prints_paths_as_windows_does() {
    let project = pottery();
    let place = "my pots/STUDIO/main.py:2:13";
    assert_contains(&project.run(&["hover", place]).stdout, "Opens the vents.");
    let doctor = project.run(&["doctor", place]).stdout;
    assert_contains(&doctor, r"\My Pots\.venv\Scripts\python.exe (Python 3.");
    assert_contains(&doctor, r"\My Pots\.venv\Lib\site-packages (installed)");
    for line in doctor.lines().filter(|line| line.contains('\\')) {
        assert_lacks(line, "/");
        assert_lacks(line, r"\\?\");
    }
}

#[test]
fn a_module_in_another_letter_case_is_another_module() {
    let project = Project::new("import Glaze\nGlaze.$0mix\n--- glaze.py\ndef mix(): 'Stirs.'\n");
    assert_lacks(&project.hover(), "Stirs.");
}

#[test]
fn the_cache_is_cleared_while_a_helper_runs_in_it() {
    let project = pottery();
    let main = uri(&project.path(FOLDER).join("Studio/main.py"));
    let answers = |server: &mut Client| {
        server.open(&main, CODE);
        eventually("the helper answers", || server.hover(&main, 1, 23).contains("Built at"));
    };
    let mut server = project.server();
    answers(&mut server);
    let cleared = project.run(&["cache", "clear"]);
    assert_eq!(cleared.status, 0, "{cleared:?}");
    assert_contains(&project.run(&["cache", "info"]).stdout, " 0 B  in all");
    answers(&mut server);
    answers(&mut project.server());
}

#[test]
fn a_python_that_is_not_on_path_is_found_in_the_registry() {
    const COMPANY: &str = r"Software\Python\HoverdocTest";
    let layout = "--- Snake/python.exe\n--- Snake/python399.dll\n--- Snake/Lib/os.py\n";
    let project = Project::new(layout).env("PATH", "").env("PY_PYTHON", "3.99");
    let key = windows_registry::CURRENT_USER.create(format!(r"{COMPANY}\3.99\InstallPath"));
    key.unwrap().set_string("", project.path("Snake").to_str().unwrap()).unwrap();
    let doctor = project.run(&["doctor"]).stdout;
    windows_registry::CURRENT_USER.remove_tree(COMPANY).unwrap();
    assert_contains(&doctor, r"\Snake\python.exe (Python 3.99)");
    assert_contains(&doctor, "known from the registry");
}
