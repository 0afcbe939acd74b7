//! Which files the index covers, and how it follows them.

use serde_json::json;

use super::{hover, server};
use crate::support::{Project, assert_contains, eventually};

const JUMP: &str = "jump $0cove";

#[test]
fn unsaved_edits_count_until_the_buffer_is_closed() {
    let project = Project::new("--- game/other.rpy\nlabel bay:\n");
    let (mut server, other) = (server(&project), project.uri("game/other.rpy"));
    assert_eq!(hover(&project, &mut server, JUMP), "");
    server.open(&other, "label bay:\n");
    server.edit(&other, (0, 0), (0, 9), "# Sheltered.\nlabel cove");
    assert_contains(&hover(&project, &mut server, JUMP), "Sheltered.");
    server.notify("textDocument/didClose", json!({ "textDocument": { "uri": other } }));
    assert_eq!(hover(&project, &mut server, JUMP), "");
}

#[test]
fn reported_changes_on_disk_count_at_once() {
    let project = Project::new("--- game/script.rpy\n");
    let mut server = server(&project);
    assert_eq!(hover(&project, &mut server, JUMP), "");
    let mut after = |change: u8| {
        let changes = json!([{ "uri": project.uri("game/new.rpym"), "type": change }]);
        server.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
        hover(&project, &mut server, JUMP)
    };
    project.write("game/new.rpym", "label cove:\n");
    assert_contains(&after(1), "new.rpym:1");
    project.write("game/new.rpym", "\u{feff}# Moved.\r\nlabel cove:\r\n");
    assert_contains(&after(2), "Moved.");
    std::fs::remove_file(project.path("game/new.rpym")).unwrap();
    assert_eq!(after(3), "");
}

#[test]
fn unreported_changes_are_found_too() {
    let project = Project::new("--- game/script.rpy\n");
    let mut server = server(&project);
    assert_eq!(hover(&project, &mut server, JUMP), "");
    project.write("game/deep/new.rpy", "label cove:\n");
    eventually("the file is found", || !hover(&project, &mut server, JUMP).is_empty());
}

#[test]
fn games_in_one_workspace_stay_apart() {
    let project =
        Project::new("--- other/game/a.rpy\nlabel cove:\n--- game/.old/a.rpy\nlabel cove:\n");
    #[cfg(unix)]
    std::os::unix::fs::symlink(project.root(), project.path("game/loop")).unwrap();
    assert_eq!(hover(&project, &mut server(&project), JUMP), "");
}

#[test]
fn a_large_game_is_waited_for_when_a_name_is_missing() {
    let project = Project::new("--- game/last.rpy\n# Sheltered.\nlabel cove:\n");
    project.write("game/long.rpy", format!("\"{}\"\n", "word ".repeat(200)).repeat(3000));
    assert_contains(&hover(&project, &mut server(&project), JUMP), "Sheltered.");
}

#[test]
fn scripts_are_told_by_their_names_and_untitled_ones_by_their_language() {
    let project = Project::new("--- game/a.rpy\n# Sheltered.\nlabel cove:\n");
    let mut server = server(&project);
    for (uri, language, text) in [
        (project.uri("game/b.rpy"), "python", "\njump cove"),
        (project.uri("game/b_ren.py"), "python", "\"\"\"renpy\njump cove\n\"\"\"\n"),
        ("untitled:1".to_owned(), "renpy", "\njump cove"),
    ] {
        let document = json!({ "uri": uri, "languageId": language, "version": 1, "text": text });
        server.notify("textDocument/didOpen", json!({ "textDocument": document }));
        assert_contains(&server.hover(&uri, 1, 6), "Sheltered.");
    }
}
