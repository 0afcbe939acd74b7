//! How the server starts and ends.

use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::{Client, Project, assert_contains, eventually};

#[test]
fn every_way_to_start_gives_a_server() {
    let project = Project::new("");
    let own_process = format!("--clientProcessId={}", std::process::id());
    let forms: [&[&str]; 5] = [
        &[],
        &["serve"],
        &["--stdio"],
        &["serve", "--stdio"],
        &["--stdio", "--stdio", &own_process],
    ];
    for arguments in forms {
        let mut command = project.command();
        command.args(arguments);
        let result = Client::spawn(command).request("initialize", json!({ "capabilities": {} }));
        assert_eq!(result["serverInfo"]["name"], "hoverdoc", "{arguments:?}");
        assert_eq!(result["capabilities"]["hoverProvider"], true);
        assert_eq!(result["capabilities"]["textDocumentSync"], 2);
    }
}

#[test]
fn odd_capabilities_do_not_stop_the_start() {
    let server = Project::new("").server_for(json!({
        "rootUri": "",
        "trace": "everything",
        "workspaceFolders": [{ "uri": 7 }],
        "capabilities": {
            "window": [],
            "general": { "positionEncodings": ["utf-64", "utf-8"] },
            "textDocument": { "hover": { "contentFormat": ["hologram"] } },
        },
    }));
    assert_eq!(server.capabilities["positionEncoding"], "utf-8");
}

#[test]
fn shutdown_and_exit_work_in_every_form_while_the_input_stays_open() {
    let project = Project::new("");
    for params in [None, Some(Value::Null), Some(json!({})), Some(json!([]))] {
        let mut server = project.server();
        let mut messages =
            [json!({ "id": "last", "method": "shutdown" }), json!({ "method": "exit" })];
        for message in &mut messages {
            if let Some(params) = &params {
                message["params"] = params.clone();
            }
            server.send(message.take());
        }
        assert_eq!(server.reply("last").get("result"), Some(&Value::Null));
        assert_eq!(server.exit_status(), 0, "{params:?}");
    }
}

#[test]
fn exit_without_shutdown_has_status_1() {
    let project = Project::new("");
    for mut server in [project.server(), Client::spawn(project.command())] {
        server.send(json!({ "method": "exit" }));
        assert_eq!(server.exit_status(), 1);
    }
}

#[test]
fn requests_before_initialize_and_after_shutdown_are_refused() {
    let project = Project::new("");
    let mut server = Client::spawn(project.command());
    let early = server.start("textDocument/hover", Client::at("untitled:a", 0, 0));
    assert_eq!(server.reply(early)["error"]["code"], -32002);
    server.initialize(json!({}));
    server.request("shutdown", Value::Null);
    let late = server.start("textDocument/hover", Client::at("untitled:a", 0, 0));
    assert_eq!(server.reply(late)["error"]["code"], -32600);
}

#[test]
fn the_end_of_the_input_ends_the_server_after_its_last_reply() {
    let project = Project::new("");
    let mut server = project.server_with(json!({ "hoverActivationDelay": 50 }));
    let at = server.open_marked("untitled:a", "$0 ");
    let id = server.start("textDocument/hover", at);
    server.input = None;
    assert!(server.reply(id).get("result").is_some());
    assert_eq!(server.exit_status(), 0);
}

#[test]
fn a_request_that_never_ends_does_not_keep_the_server() {
    let project = Project::new("");
    let mut server = project.server_with(json!({ "hoverActivationDelay": u64::MAX }));
    let at = server.open_marked("untitled:a", "$0pass");
    server.start("textDocument/hover", at);
    server.input = None;
    assert_eq!(server.exit_status(), 0);
}

#[test]
fn the_server_ends_with_the_process_of_its_client() {
    let project = Project::new("");
    let mut editor = crate::support::python();
    editor.args(["-c", "import sys; sys.stdin.read()"]).stdin(Stdio::piped());
    let mut editor = editor.spawn().unwrap();
    let mut server = project.server_for(json!({ "processId": editor.id() }));
    drop(editor.stdin.take());
    editor.wait().unwrap();
    assert_eq!(server.exit_status(), 1);
}

#[test]
fn the_log_has_the_level_that_is_asked_for() {
    let project = Project::new("").env("HOVERDOC_LOG", "trace");
    let server = project.server();
    eventually("it logs", || server.log().contains("received initialize"));

    let project = Project::new("").env("HOVERDOC_LOG", "loud");
    let run = project.run(&["completions", "bash"]);
    assert_contains(&run.stderr, "HOVERDOC_LOG is ignored");
}
