//! Every request gets exactly one reply, whatever is wrong with it.

use serde_json::{Value, json};

use crate::support::{Client, Project, assert_contains, eventually};

const HOVER: &str = "textDocument/hover";
const URI: &str = "untitled:a";
const PARSE_ERROR: i64 = -32700;
const INVALID_REQUEST: i64 = -32600;
const UNKNOWN_METHOD: i64 = -32601;
const INVALID_PARAMS: i64 = -32602;
const CANCELLED: i64 = -32800;

/// Ends a server that must still be well, and must have no reply left over.
#[track_caller]
fn assert_nothing_more(mut server: Client) {
    server.request("shutdown", Value::Null);
    server.notify("exit", Value::Null);
    assert_eq!(server.exit_status(), 0);
    assert_eq!(server.unread, [Value::Null; 0]);
}

#[test]
fn a_malformed_message_gets_an_error_and_ends_nothing() {
    let project = Project::new("");
    let mut server = project.server();
    let deep = "[".repeat(50_000);
    let cases = [
        ("{", Value::Null, PARSE_ERROR),
        ("", Value::Null, PARSE_ERROR),
        (&deep, Value::Null, PARSE_ERROR),
        ("[]", Value::Null, INVALID_REQUEST),
        (r#"{"id":{},"method":"a"}"#, Value::Null, INVALID_REQUEST),
        (r#"{"id":70}"#, json!(70), INVALID_REQUEST),
        (r#"{"id":71,"method":7}"#, json!(71), INVALID_REQUEST),
        (r#"{"id":"x","method":"a"}"#, json!("x"), UNKNOWN_METHOD),
        (r#"{"id":72,"method":"$/a"}"#, json!(72), UNKNOWN_METHOD),
        (r#"{"id":73,"method":"initialize"}"#, json!(73), INVALID_REQUEST),
    ];
    for (body, id, code) in cases {
        server.send_body(body.as_bytes());
        assert_eq!(server.reply(id)["error"]["code"], code, "{body:.40}");
    }
    let mut negative = Client::at(URI, 0, 0);
    negative["position"]["line"] = json!(-1);
    for params in [Value::Null, json!([]), negative, Client::at("no uri", 0, 0)] {
        let id = server.start(HOVER, params);
        assert_eq!(server.reply(id)["error"]["code"], INVALID_PARAMS);
    }
    assert_nothing_more(server);
}

#[test]
fn what_needs_no_reply_gets_none() {
    let project = Project::new("");
    let mut server = project.server();
    server.notify("no/such", json!({}));
    server.notify("textDocument/didOpen", json!(7));
    server.notify(HOVER, Client::at(URI, 0, 0));
    server.notify("$/cancelRequest", json!({ "id": 999 }));
    server.edit(URI, (0, 0), (0, 0), "not open");
    server.send(json!({ "id": 999, "result": null }));
    server.send(json!({ "id": null, "error": "odd" }));
    assert_nothing_more(server);
}

#[test]
fn the_next_message_is_found_after_broken_headers() {
    let project = Project::new("");
    let mut server = project.server();
    server.send_bytes(b"Content-Length: many\r\n\r\n{\"id\":1}");
    assert_eq!(server.reply(Value::Null)["error"]["code"], PARSE_ERROR);
    assert_eq!(server.hover(URI, 0, 0), "");

    let body = r#"{"id":70,"method":"a"}"#;
    let headers = format!("content-length:{}\nContent-Type: x\n\n", body.len());
    server.send_bytes(&[b"\xff noise\r\n\r\n", headers.as_bytes(), body.as_bytes()].concat());
    assert_eq!(server.reply(70)["error"]["code"], UNKNOWN_METHOD);
    assert_nothing_more(server);
}

#[test]
fn a_place_that_is_not_there_has_no_hover() {
    let project = Project::new("");
    let mut server = project.server();
    server.open(URI, "# 😀\n");
    let end = u32::MAX as usize;
    for (uri, line, column) in [(URI, 0, 3), (URI, 0, end), (URI, end, 0), ("a:b", 0, 0)] {
        let hover = server.request(HOVER, Client::at(uri, line, column));
        assert_eq!(hover, Value::Null);
    }
    assert_nothing_more(server);
}

#[test]
fn a_cancelled_hover_is_answered_once_and_holds_up_no_other() {
    let project = Project::new("");
    let mut server = project.server_with(json!({ "hoverActivationDelay": 600_000 }));
    let at = server.open_marked(URI, "$0pass");
    let waiting: Vec<_> = (0..20).map(|_| server.start(HOVER, at.clone())).collect();
    server.configure(json!({ "hoverActivationDelay": 0 }));
    assert_contains(&server.hover(URI, 0, 0), "pass");
    for id in waiting {
        server.notify("$/cancelRequest", json!({ "id": id }));
        server.notify("$/cancelRequest", json!({ "id": id }));
        assert_eq!(server.reply(id)["error"]["code"], CANCELLED);
    }
    assert_nothing_more(server);
}

#[test]
fn a_client_that_writes_much_before_it_reads_gets_every_reply() {
    let project = Project::new("");
    let mut server = project.server();
    let at = server.open_marked(URI, "$0while x: pass");
    let ids: Vec<_> = (0..1000).map(|_| server.start(HOVER, at.clone())).collect();
    for id in ids {
        assert!(server.reply(id)["result"].is_object());
    }
    assert_nothing_more(server);
}

#[test]
fn text_that_is_not_unicode_keeps_its_columns() {
    let project = Project::new("");
    let mut server = project.server();
    let head = br#"{"method":"textDocument/didOpen","params":{"textDocument":
        {"uri":"untitled:a","languageId":"python","version":1,"text":"'"#;
    let text = b"\\ud83d \\ud83d\\ude00 \xff\xfe'; pass";
    server.send_body(&[&head[..], text, br#""}}}"#].concat());
    let hover = server.request(HOVER, Client::at(URI, 0, 11));
    assert_eq!(hover["range"]["start"]["character"], 11);
}

#[test]
fn a_document_over_the_limit_is_refused_until_it_shrinks() {
    let text = format!("pass\n#{}", "x".repeat(16 << 20));
    let project = Project::new(&text);
    let mut server = project.server();
    server.open(URI, &text);
    assert_eq!(server.hover(URI, 0, 0), "");
    eventually("the refusal is logged", || server.log().contains("over the limit of 16 MiB"));
    server.edit(URI, (1, 0), (2, 0), "");
    assert_contains(&server.hover(URI, 0, 0), "pass");

    let doctor = project.run(&["doctor", "main.py:1:1"]);
    assert_contains(&doctor.stderr, "over the limit of 16 MiB");
}
