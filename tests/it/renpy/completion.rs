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
        ("$ x = $0", "True|None|not|lambda|len|dict|ValueError", "function|jump"),
        ("$ renpy.$0", "pause", "len|True"),
        ("screen a(who):\n  for slot in []:\n    text $0", "who|slot", "X"),
        ("window $0", "show|hide|auto", "jump"),
        ("nvl $0", "clear|hide", "jump"),
        ("init $0", "python|offset", "catch"),
        ("init python $0", "early|hide|in", "catch"),
        ("call pier $0", "from", "jump"),
        ("stop music $0", "fadeout", "jump"),
        ("keeper \"Hm.\" $0", "with|nointeract", "jump"),
        ("hide $0", "keeper|bg", "cross"),
        ("show keeper wet $0", "cross", "wet"),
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
fn a_finished_word_is_the_first_offer() {
    let project = Project::new(GAME);
    let mut server = server(&project);
    for line in [
        "$ met = False",
        "$ met = True",
        "$ n = len",
        "$ n = hour",
        "window hide",
        "window auto",
        "nvl clear",
        "voice sustain",
        "hide keeper",
        "show keeper wet",
        "play music waves noloop",
        "return",
    ] {
        let script = format!("label a(hour):\n    {line}$0\n");
        let items = ask(&project, &mut server, "completion", &script);
        assert_eq!(labels(&items).first().copied(), line.rsplit(' ').next(), "{line}");
    }
}

#[test]
fn a_space_brings_up_names_only_where_one_is_due() {
    let project = Project::new(GAME);
    let mut server = server(&project);
    let mut after_space = |script| {
        let mut place = server.open_marked(&project.uri(SCRIPT), script);
        place["context"] = json!({ "triggerKind": 2, "triggerCharacter": " " });
        server.request("textDocument/completion", place)
    };
    assert!(labels(&after_space("jump $0")).contains(&"pier"));
    assert!(labels(&after_space("call screen $0")).contains(&"log"));
    for script in ["$ x = $0", "return $0", "label a:\n $0", "keeper \"We $0\""] {
        assert!(after_space(script).is_null(), "{script}");
    }
}

#[test]
fn words_of_python_and_of_statements_have_cards() {
    let project = Project::new(GAME);
    let mut server = server(&project);
    for (script, wanted) in [
        ("$ n = len$0", "number of items"),
        ("$ n = lambda$0", "lambda"),
        ("window hide$0", "window"),
        ("hide keeper$0", "Frowning."),
    ] {
        let items = ask(&project, &mut server, "completion", script);
        let resolved = server.request("completionItem/resolve", items[0].clone());
        assert_contains(&resolved["documentation"].to_string(), wanted);
    }
}

#[test]
fn lines_may_end_in_cr() {
    let project = Project::new(GAME);
    let mut server = server(&project);
    for end in ["\r", "\r\n"] {
        let script = "# The cook.\ndefine cook = Character('C')\nlabel a:\n  $0cook \"Hm.\"\n";
        let shown = super::hover(&project, &mut server, &script.replace('\n', end));
        assert_contains(&shown, "The cook.");
        let script = "label a:\n  pass\n  keeper $0".replace('\n', end);
        assert!(labels(&ask(&project, &mut server, "completion", &script)).contains(&"cross"));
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
