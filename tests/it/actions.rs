//! Signature help, and the action that opens the documentation.

use serde_json::{Value, json};

use crate::support::{Client, Project, assert_contains, eventually};

const URI: &str = "untitled:a";
const SIGNATURE_HELP: &str = "textDocument/signatureHelp";
const CALL: &str = r#"
def füre(pièces, cone=6):
    """Heats the kiln.

    Args:
        cone: How hot.
    """
füre([], $0"#;

fn actions(server: &mut Client, marked: &str, context: Value) -> Value {
    let at = server.open_marked(URI, marked);
    actions_at(server, &at, context)
}

fn actions_at(server: &mut Client, at: &Value, mut context: Value) -> Value {
    let range = json!({ "start": at["position"], "end": at["position"] });
    context["diagnostics"] = json!([]);
    let params = json!({ "textDocument": { "uri": URI }, "range": range, "context": context });
    server.request("textDocument/codeAction", params)
}

fn server_that_shows_documents(project: &Project) -> Client {
    project.server_for(json!({ "capabilities": {
        "window": { "showDocument": { "support": true } },
        "textDocument": { "codeAction": { "codeActionLiteralSupport": {} } },
    } }))
}

#[test]
fn an_argument_that_fills_no_parameter_marks_none() {
    let project = Project::new("");
    let mut server = project.server();
    let at = server.open_marked(URI, "def fire(cone): ...\nfire(6, soak=$0)");
    let help = server.request(SIGNATURE_HELP, at);
    let active = help["activeParameter"].as_u64().unwrap() as usize;
    assert_eq!(help["signatures"][0]["parameters"][active]["label"], "");
}

#[test]
fn signature_help_names_the_active_parameter() {
    let project = Project::new("");
    let mut server = project.server();
    let at = server.open_marked(URI, CALL);
    let help = server.request(SIGNATURE_HELP, at.clone());
    assert_eq!(help["activeParameter"], 1);
    let signature = &help["signatures"][0];
    assert_contains(signature["documentation"].as_str().unwrap(), "Heats");
    let cone = &signature["parameters"][1];
    assert_contains(cone["label"].as_str().unwrap(), "cone");
    assert_contains(cone["documentation"].as_str().unwrap(), "How hot.");

    let outside = server.request(SIGNATURE_HELP, Client::at(URI, 0, 0));
    assert_eq!(outside, Value::Null);
    server.configure(json!({ "mode": "companion" }));
    assert_eq!(server.request(SIGNATURE_HELP, at), Value::Null);
}

#[test]
fn signature_help_gives_offsets_and_markdown_where_the_client_can() {
    let project = Project::new("");
    let information = json!({
        "documentationFormat": ["markdown"],
        "parameterInformation": { "labelOffsetSupport": true },
    });
    let text = json!({ "signatureHelp": { "signatureInformation": information } });
    let mut server = project.server_for(json!({ "capabilities": { "textDocument": text } }));
    let at = server.open_marked(URI, CALL);
    let signature = server.request(SIGNATURE_HELP, at)["signatures"][0].take();
    assert_eq!(signature["documentation"]["kind"], "markdown");
    let label: Vec<u16> = signature["label"].as_str().unwrap().encode_utf16().collect();
    let offset = |end: usize| signature["parameters"][0]["label"][end].as_u64().unwrap() as usize;
    let named = String::from_utf16_lossy(&label[offset(0)..offset(1)]);
    assert_eq!(named, "pièces");
}

#[test]
fn the_action_opens_the_official_page() {
    let project = Project::new("");
    let mut server = server_that_shows_documents(&project);
    let action = actions(&mut server, "import json\njson.$0dumps", json!({}))[0].take();
    assert_eq!(action["title"], "Open documentation");
    server.request("workspace/executeCommand", action["command"].clone());
    let page = server.received("window/showDocument");
    assert_eq!(page["external"], true);
    let address = page["uri"].as_str().unwrap();
    assert_contains(address, "/library/json.html#json.dumps");

    let mut command = action["command"].clone();
    command["arguments"] = json!(["javascript:0"]);
    let id = server.start("workspace/executeCommand", command);
    assert_eq!(server.reply(id)["error"]["code"], -32602);
}

#[test]
fn the_action_is_offered_only_where_it_is_wanted_and_can_work() {
    let project = Project::new("");
    let mut server = server_that_shows_documents(&project);
    let cases = [
        ("$0len", json!({ "only": ["source"] }), 1),
        ("$0len", json!({ "only": ["quickfix"] }), 0),
        ("$0len", json!({ "triggerKind": 2 }), 0),
        ("# $0len", json!({}), 0),
        ("def $0own(): ...", json!({}), 0),
    ];
    for (marked, context, count) in cases {
        let offered = actions(&mut server, marked, context);
        assert_eq!(offered.as_array().unwrap().len(), count, "{marked}");
    }

    let mut server = project.server();
    assert_eq!(server.capabilities.get("codeActionProvider"), None);
    assert_eq!(actions(&mut server, "$0len", json!({})), json!([]));
}

#[test]
fn the_action_imports_nothing() {
    let project = Project::new("").env("HOVERDOC_LOG", "debug");
    let (environment, mark) = (project.outside("env"), project.outside("imported"));
    let packages = crate::support::make_venv(&environment);
    let module = format!("open({mark:?}, 'w')\nglobals()['fire'] = lambda: 0\n");
    project.write(packages.join("kiln.py"), module);

    let mut server = server_that_shows_documents(&project);
    server.configure(json!({ "pythonPath": environment }));
    // Opening a file imports what its names need, so these are typed in afterwards.
    server.open(URI, "");
    eventually("the opening is over", || server.log().contains("prefetched"));
    server.edit(URI, (0, 0), (0, 0), "import kiln\nkiln.fire");
    actions_at(&mut server, &Client::at(URI, 1, 5), json!({}));
    assert!(!mark.exists());
    server.hover(URI, 1, 5);
    eventually("a hover imports it", || mark.exists());
}
