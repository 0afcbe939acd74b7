//! Settings reach the next hover, from the editor and from files.

use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::support::{Client, Project, assert_contains, assert_lacks};

const KILN: &str = "def fire(cone=6):\n    'Heats the kiln.'\n$0fire\n";
const SIGNATURE: &str = "fire(cone";
const CHANGED: &str = "workspace/didChangeConfiguration";

fn hover_again(project: &Project, server: &mut Client) -> String {
    server.hover(&project.uri("main.py"), 2, 0)
}

fn pulling_server(project: &Project) -> Client {
    let workspace = json!({ "configuration": true });
    project.server_for(json!({ "capabilities": { "workspace": workspace } }))
}

#[test]
fn options_apply_with_or_without_the_sections_name() {
    let project = Project::new(KILN);
    assert_contains(&project.hover(), SIGNATURE);
    let plain = json!({ "ui": { "showSignatures": false } });
    let dotted = json!({ "hoverdoc.ui.showSignatures": false });
    for options in [json!({ "hoverdoc": plain }), plain, dotted] {
        let hover = project.hover_in(&mut project.server_with(options));
        assert_contains(&hover, "Heats the kiln.");
        assert_lacks(&hover, SIGNATURE);
    }
}

#[test]
fn pushed_settings_reach_the_next_hover() {
    let project = Project::new(KILN);
    let mut server = project.server();
    assert_contains(&project.hover_in(&mut server), SIGNATURE);
    server.configure(json!({ "enable": false }));
    assert_eq!(hover_again(&project, &mut server), "");
    server.configure(json!({}));
    assert_contains(&hover_again(&project, &mut server), SIGNATURE);
    server.notify(CHANGED, json!({ "settings": { "enable": false } }));
    assert_eq!(hover_again(&project, &mut server), "");
}

#[test]
fn pulled_settings_reach_the_next_hover() {
    let project = Project::new(KILN);
    let mut server = pulling_server(&project);
    server.configuration = json!({ "enable": false });
    assert_eq!(project.hover_in(&mut server), "");
    for (enable, params) in [(true, json!({ "settings": null })), (false, Value::Null)] {
        server.configuration = json!({ "enable": enable });
        server.notify(CHANGED, params);
        assert_eq!(hover_again(&project, &mut server).is_empty(), !enable);
    }
}

#[test]
fn the_reply_to_an_earlier_pull_does_not_undo_a_push() {
    let project = Project::new(KILN);
    let mut server = pulling_server(&project);
    server.configuration = json!({ "enable": false });
    server.configure(json!({ "enable": true }));
    server.received("workspace/configuration");
    for _ in 0..3 {
        assert_contains(&project.hover_in(&mut server), SIGNATURE);
    }
}

#[test]
fn a_client_that_never_tells_its_settings_still_gets_hovers() {
    let project = Project::new(KILN);
    let mut server = pulling_server(&project);
    server.answers_requests = false;
    assert_contains(&project.hover_in(&mut server), SIGNATURE);
}

#[test]
fn the_server_registers_for_changes_where_it_can() {
    let project = Project::new("");
    let workspace = json!({ "didChangeConfiguration": { "dynamicRegistration": true } });
    let mut server = project.server_for(json!({ "capabilities": { "workspace": workspace } }));
    let registered = server.received("client/registerCapability");
    assert_eq!(registered["registrations"][0]["method"], CHANGED);
}

#[test]
fn an_interpreter_that_is_not_there_is_named() {
    let project = Project::new(KILN);
    let mut server = project.server_with(json!({ "pythonPath": project.outside("gone/python") }));
    assert_contains(&project.hover_in(&mut server), SIGNATURE);
    let message = server.received("window/showMessage");
    let named = format!("gone{}python", std::path::MAIN_SEPARATOR);
    assert_contains(message["message"].as_str().unwrap(), &named);
}

#[test]
fn a_bad_value_is_named_and_the_others_apply() {
    let project = Project::new(KILN);
    let ui = json!({ "maxParameters": "many", "showSignatures": false });
    let mut server = project.server_with(json!({ "ui": ui }));
    let message = server.received("window/showMessage").to_string();
    assert_contains(&message, "`ui.maxParameters` is ignored");
    assert_contains(&message, "The default is 6");
    assert_lacks(&project.hover_in(&mut server), SIGNATURE);
}

#[test]
fn config_files_apply_as_they_are_saved() {
    let project = Project::new(KILN);
    let mut server = project.server();
    assert_contains(&project.hover_in(&mut server), SIGNATURE);

    let text = "\u{feff}[ui]\r\nshowSignatures = false\r\n".encode_utf16();
    let utf16: Vec<u8> = text.flat_map(u16::to_le_bytes).collect();
    project.write(project.outside("config.toml"), utf16);
    assert_lacks(&hover_again(&project, &mut server), SIGNATURE);

    let table = "\u{feff}[tool.hoverdoc]\rui.showSignatures = true\renable = false\r";
    project.write("pyproject.toml", table);
    assert_contains(&hover_again(&project, &mut server), SIGNATURE);
    let message = server.received("window/showMessage").to_string();
    assert_contains(&message, "pyproject.toml: `enable` is ignored");

    std::fs::remove_file(project.path("pyproject.toml")).unwrap();
    assert_lacks(&hover_again(&project, &mut server), SIGNATURE);
}

#[test]
fn a_broken_config_file_is_named_with_its_line() {
    let project = Project::new("");
    project.write(project.outside("config.toml"), "enable = true\n[ui\n");
    let run = project.run(&["show", "pass"]);
    assert_eq!(run.status, 0);
    assert_contains(&run.stderr, "config.toml: the file is ignored: line 2");
}

#[test]
fn a_hover_waits_for_the_activation_delay() {
    let project = Project::new(KILN);
    let mut server = project.server_with(json!({ "hoverActivationDelay": 300 }));
    let start = Instant::now();
    assert_contains(&project.hover_in(&mut server), SIGNATURE);
    assert!(start.elapsed() >= Duration::from_millis(300));
}

#[test]
fn a_companion_shows_no_signature() {
    let project = Project::new("import json\njson.$0dumps\n");
    assert_contains(&project.hover(), "dumps(");
    let hover = project.hover_in(&mut project.server_with(json!({ "mode": "companion" })));
    assert_contains(&hover, "Serialize");
    assert!(!hover.starts_with("```"), "{hover}");
}

#[test]
fn a_command_takes_an_editors_settings_from_a_variable() {
    let show = |settings: &str| {
        let project = Project::new(KILN).env("HOVERDOC_SETTINGS", settings);
        project.run(&["hover", "main.py:3:1"])
    };
    assert_contains(&show("").stdout, SIGNATURE);
    let run = show(r#"{"ui.showSignatures": false}"#);
    assert_contains(&run.stdout, "Heats the kiln.");
    assert_lacks(&run.stdout, SIGNATURE);
    let run = show("[");
    assert_eq!(run.status, 2);
    assert_contains(&run.stderr, "HOVERDOC_SETTINGS is not a JSON object");
}
