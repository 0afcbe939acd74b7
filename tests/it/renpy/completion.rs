//! What is offered where, and to which files.

use serde_json::{Value, json};

use super::{GAME, SCRIPT, ask, server};
use crate::support::{Project, assert_contains};

fn labels(items: &Value) -> Vec<&str> {
    let items = items.as_array().into_iter().flatten();
    items.map(|item| item["label"].as_str().unwrap()).collect()
}

#[test]
fn offers_depend_on_the_place() {
    let project = Project::new(GAME);
    let mut server = server(&project);
    for (script, wanted, unwanted) in [
        ("label a:\n  jump $0", "pier|pier.dawn|a|expression", "log|keeper|jump"),
        ("call pi$0", "pier|screen", "rise"),
        ("call pier.$0", "dawn", "pier"),
        ("label a:\n  jump .$0\nlabel .b:", "b", "dawn"),
        ("show $0", "keeper cross wet|bg pier|mate|screen", "pier"),
        ("show keeper $0", "cross wet|at", "mate"),
        ("show keeper at $0", "rise|left", "pier|Transform.hide_request"),
        ("show mate $0", "smile|at", "pier"),
        ("label a:\n  keeper $0", "cross wet", "pier"),
        ("label a:\n  keeper cross w$0 \"Hm.\"", "wet", "pier"),
        ("with $0", "dissolve|Dissolve", "pier"),
        ("call screen $0", "log", "pier"),
        ("play $0", "music", "at"),
        ("play music $0", "waves", "pier"),
        ("label a:\n  $0", "jump|keeper|gull", "vbox|catch"),
        ("transform a:\n  $0", "linear|easein_quad|repeat|xalign|rise", "jump|vbox"),
        ("show mate:\n  ease 1.0 xal$0", "xalign|zoom", "background"),
        ("screen a():\n  $0", "vbox|textbutton|use|modal", "jump|linear"),
        ("screen a():\n  use $0", "log", "pier"),
        ("screen a():\n  textbutton \"x\" $0", "action|xalign", "vbox"),
        ("screen a():\n  textbutton \"x\" action $0", "Jump|ShowMenu|catch", "vbox"),
        ("style a:\n  $0", "background|is", "action|zoom"),
        ("$ $0", "catch|Boat|harbour|renpy|Character", "pier|_hidden|depth"),
        ("$ renpy.$0", "pause|music", "catch"),
        ("define config.$0", "name", "catch"),
        ("init python in harbour:\n  $0", "moor|catch", "jump"),
        ("if persistent.$0", "visits|ending", "catch"),
        ("\"[persistent.vi$0]\"", "visits", "vi"),
        ("\"{$0\"", "b|color", "catch"),
    ] {
        let items = ask(&project, &mut server, "completion", script);
        let offered = labels(&items);
        for label in wanted.split('|') {
            assert!(offered.contains(&label), "{script}: no {label} in {offered:?}");
        }
        for label in unwanted.split('|') {
            assert!(!offered.contains(&label), "{script}: {label}");
        }
    }
    for script in ["keeper \"We $0\"", "# jump $0", "$ x = \"a$0\"", "label $0"] {
        assert!(ask(&project, &mut server, "completion", script).is_null(), "{script}");
    }
}

#[test]
fn an_offer_replaces_the_word_and_has_a_card() {
    let project = Project::new(GAME);
    let mut server = server(&project);
    let items = ask(&project, &mut server, "completion", "call screen lo$0");
    assert_eq!(items[0]["textEdit"]["range"]["start"]["character"], 12);
    let resolved = server.request("completionItem/resolve", items[0].clone());
    assert_contains(resolved["documentation"].as_str().unwrap(), "Lists the catch.");
}

#[test]
fn python_files_are_left_to_other_servers() {
    let project = Project::new(GAME);
    let mut server = server(&project);
    assert_eq!(server.capabilities["definitionProvider"], true);
    let place = server.open_marked(&project.uri("main.py"), "import json\njson.$0dumps");
    assert!(server.request("textDocument/completion", place.clone()).is_null());
    assert!(server.request("textDocument/definition", place).is_null());

    let dynamic = json!({ "dynamicRegistration": true });
    let mut server = project.server_for(json!({ "capabilities": {
        "textDocument": { "completion": dynamic, "definition": dynamic },
        "workspace": { "didChangeWatchedFiles": dynamic },
    }}));
    assert!(server.capabilities["completionProvider"].is_null());
    assert!(server.capabilities["definitionProvider"].is_null());
    server.open(&project.uri("main.py"), "len");
    server.hover(&project.uri("main.py"), 0, 0);
    assert_eq!(server.unread, [Value::Null; 0]);
    server.open(&project.uri(SCRIPT), "");
    let registrations = server.received("client/registerCapability")["registrations"].take();
    assert_eq!(registrations.as_array().unwrap().len(), 3);
    assert_eq!(
        registrations[1]["registerOptions"]["documentSelector"][0],
        json!({ "pattern": "**/*.rpy" })
    );
}
