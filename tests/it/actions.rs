//! Signature help, and the action that opens the documentation.

use std::process::Command;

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

fn actions(server: &mut Client, marked: &str, mut context: Value) -> Value {
    let at = server.open_marked(URI, marked);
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

#[cfg(unix)]
#[test]
fn the_action_imports_nothing() {
    let project = Project::new("");
    let (environment, mark) = (project.outside("env"), project.outside("imported"));
    let mut venv = Command::new("python3");
    venv.args(["-m", "venv", "--without-pip"]).arg(&environment);
    assert!(venv.status().unwrap().success());
    let mut versions = environment.join("lib").read_dir().unwrap();
    let packages = versions.next().unwrap().unwrap().path();
    let module = format!("open({mark:?}, 'w')\nglobals()['fire'] = lambda: 0\n");
    project.write(packages.join("site-packages/kiln.py"), module);

    let mut server = server_that_shows_documents(&project);
    server.configure(json!({ "pythonPath": environment }));
    actions(&mut server, "import kiln\nkiln.$0fire", json!({}));
    assert!(!mark.exists());
    server.hover(URI, 1, 5);
    eventually("a hover imports it", || mark.exists());
}
