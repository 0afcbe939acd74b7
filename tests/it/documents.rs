//! Opening, editing and closing documents, and positions in them.

use std::cell::RefCell;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::{Value, json};

use crate::support::{Client, Project, assert_contains, eventually};

const HOVER: &str = "textDocument/hover";
const URI: &str = "untitled:Untitled-1";
const KILN: &str = "def fire():\n    'Heats the kiln.'\nfire\n";

#[test]
fn columns_count_in_the_agreed_encoding() {
    let project = Project::new("");
    for (encoding, start) in [("utf-8", 10), ("utf-16", 7), ("utf-32", 6)] {
        let general = json!({ "positionEncodings": [encoding] });
        let mut server = project.server_for(json!({ "capabilities": { "general": general } }));
        assert_eq!(server.capabilities["positionEncoding"], encoding);
        server.open(URI, "1\r\n2\r'é😀'; 0\n");
        server.edit(URI, (2, start), (2, start + 1), "pass");
        let position = |character| json!({ "line": 2, "character": character });
        let range = json!({ "start": position(start), "end": position(start + 4) });
        let hover = server.request(HOVER, Client::at(URI, 2, start + 1));
        assert_eq!(hover["range"], range, "{encoding}");
    }
}

#[test]
fn the_format_is_the_one_that_the_client_likes_best() {
    let project = Project::new("");
    for formats in [["markdown", "plaintext"], ["plaintext", "markdown"]] {
        let abilities = json!({ "textDocument": { "hover": { "contentFormat": formats } } });
        let mut server = project.server_for(json!({ "capabilities": abilities }));
        server.open(URI, KILN);
        let contents = server.request(HOVER, Client::at(URI, 2, 0))["contents"].take();
        assert_eq!(contents["kind"], formats[0]);
        let has_fence = contents["value"].as_str().unwrap().contains("```");
        assert_eq!(has_fence, formats[0] == "markdown");
    }
}

#[test]
fn each_hover_sees_the_edits_before_it_and_no_other() {
    let project = Project::new("");
    let mut server = project.server();
    server.open(URI, KILN);
    let edit_and_hover = |step| {
        server.edit(URI, (1, 4), (1, 99), &format!("'Step {step}.'"));
        (step, server.start(HOVER, Client::at(URI, 2, 0)))
    };
    let hovers: Vec<_> = (0..50).map(edit_and_hover).collect();
    for (step, id) in hovers {
        assert_contains(&server.reply(id).to_string(), &format!("Step {step}."));
    }
}

#[test]
fn a_change_without_a_range_replaces_all_and_a_closed_document_is_gone() {
    let project = Project::new("");
    let mut server = project.server();
    server.open(URI, "pass");
    let mut params = json!({ "textDocument": { "uri": URI, "version": 2 } });
    params["contentChanges"] = json!([{ "text": KILN }]);
    server.notify("textDocument/didChange", params.clone());
    assert_contains(&server.hover(URI, 2, 0), "Heats the kiln.");
    server.notify("textDocument/didClose", params);
    assert_eq!(server.hover(URI, 2, 0), "");
}

#[test]
fn the_spellings_of_a_windows_uri_are_one_document() {
    let project = Project::new("");
    let mut server = project.server();
    server.open("file:///c%3A/My%20Files/caf%C3%A9.py", KILN);
    let hover = server.hover("file:///C:/My%20Files/café.py", 2, 0);
    assert_contains(&hover, "Heats the kiln.");
}

#[test]
fn a_repeated_hover_notices_an_imported_buffer_or_file_that_changed() {
    let project =
        Project::new(&format!("--- a é/main.py\nfrom kiln import $0fire\n--- a é/kiln.py\n{KILN}"));
    let (main, kiln) = (project.uri("a é/main.py"), project.uri("a é/kiln.py"));
    let mut server = project.server();
    assert_contains(&project.hover_in(&mut server), "Heats the kiln.");
    project.write("a é/kiln.py", KILN.replace("Heats", "Slowly warms"));
    eventually("the file is read again", || server.hover(&main, 0, 17).contains("Slowly warms"));
    server.open(&kiln, &KILN.replace("Heats", "Cools"));
    assert_contains(&server.hover(&main, 0, 17), "Cools");
    server.edit(&kiln, (1, 5), (1, 10), "Vents");
    assert_contains(&server.hover(&main, 0, 17), "Vents");
}

#[test]
fn workspace_folders_come_and_go() {
    let project = Project::new(&format!("--- added/kiln.py\n{KILN}"));
    let mut server = project.server();
    server.open(URI, "from kiln import fire");
    let folders = json!([{ "uri": project.uri("added"), "name": "added" }]);
    let mut finds_after = |added: &Value, removed: &Value| {
        let event = json!({ "event": { "added": added, "removed": removed } });
        server.notify("workspace/didChangeWorkspaceFolders", event);
        server.hover(URI, 0, 17).contains("Heats the kiln.")
    };
    assert!(!finds_after(&json!([]), &json!([])));
    assert!(finds_after(&folders, &json!([])));
    assert!(!finds_after(&json!([]), &folders));
}

/// Every offset that has a position, with its line and UTF-16 column.
fn places(text: &str) -> Vec<(usize, (usize, usize))> {
    let (mut places, mut line, mut column) = (Vec::new(), 0, 0);
    for (offset, character) in text.char_indices() {
        if character == '\n' && text[..offset].ends_with('\r') {
            continue;
        }
        places.push((offset, (line, column)));
        (line, column) = match character {
            '\n' | '\r' => (line + 1, 0),
            _ => (line, column + character.len_utf16()),
        };
    }
    places.push((text.len(), (line, column)));
    places
}

#[test]
fn incremental_edits_equal_a_fresh_open() {
    let pieces = ["", "\n", "\r", "\r\n", " ", "'é😀';", "pass", " or ", "(", "#", "fire"];
    let edit = (any::<Index>(), 0..4_usize, select(pieces.to_vec()));
    let project = Project::new("");
    let server = RefCell::new(project.server());
    let mut runner = TestRunner::new(Config {
        cases: 24,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    });
    let outcome = runner.run(&prop::collection::vec(edit, 1..12), |edits| {
        let (mut server, mut text) = (server.borrow_mut(), KILN.to_owned());
        server.open(URI, &text);
        for (index, length, piece) in edits {
            let places = places(&text);
            let first = index.index(places.len());
            let (start, end) = (places[first], places[(first + length).min(places.len() - 1)]);
            text.replace_range(start.0..end.0, piece);
            server.edit(URI, start.1, end.1, piece);
            // Gives every cache something stale to hold.
            server.hover(URI, start.1.0, start.1.1);
        }
        server.open("untitled:fresh", &text);
        for (_, (line, column)) in places(&text) {
            let mut hover = |uri| server.request(HOVER, Client::at(uri, line, column));
            prop_assert_eq!(hover(URI), hover("untitled:fresh"));
        }
        Ok(())
    });
    outcome.unwrap();
}
