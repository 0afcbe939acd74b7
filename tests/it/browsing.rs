//! The ways to a page: the tree, the search and code lenses; and the status.

use serde_json::{Value, json};

use crate::pages::POTTERY;
use crate::support::{Client, Project, assert_contains, eventually};

fn child(server: &mut Client, parent: &Value, label: &str) -> Value {
    let params = json!({ "language": parent["language"], "branch": parent["branch"] });
    let children = server.request("hoverdoc/tree", params);
    let mut all = children.as_array().unwrap().iter();
    let found = all.find(|node| node["label"] == label);
    found.unwrap_or_else(|| panic!("no {label} in {children}")).clone()
}

fn descend(server: &mut Client, labels: &[&str]) -> Value {
    let step = |parent, label: &&str| child(server, &parent, label);
    labels.iter().fold(Value::Null, step)
}

fn with_lenses(project: &Project) -> Client {
    let commands = json!({ "commands": { "commands": ["hoverdoc.openPage"] } });
    project.server_for(json!({ "capabilities": { "experimental": commands } }))
}

/// Each lens's title, and the name of the page that it opens.
fn lenses(server: &mut Client, uri: &str) -> Vec<String> {
    let params = json!({ "textDocument": { "uri": uri } });
    let lenses = server.request("textDocument/codeLens", params);
    let follow = |lens: &Value| {
        let command = &lens["command"];
        assert_eq!(command["command"], "hoverdoc.openPage");
        let page = server.request("hoverdoc/page", command["arguments"][0].clone());
        let has_source = page["content"].to_string().contains(">Source</h2>");
        let title = command["title"].as_str().unwrap();
        assert_eq!(has_source, title.contains("source"), "{title}");
        format!("{title}: {}", page["name"].as_str().unwrap())
    };
    lenses.as_array().unwrap().iter().map(follow).collect()
}

#[test]
fn the_tree_leads_from_docsets_to_pages() {
    let project = Project::new(POTTERY);
    let server = &mut project.server();
    assert_eq!(
        descend(server, &["This project", "pottery", "Kiln", "fire"]),
        json!({
            "language": "python", "label": "fire", "name": "pottery.Kiln.fire", "kind": "method",
            "detail": null, "summary": "Fires the load.", "branch": null,
        })
    );
    let join = descend(server, &["Python", "os", "path", "join"]);
    assert_eq!(join["name"], "os.path.join");
    let keyword = descend(server, &["Python", "Keywords and special names", "for"]);
    assert_eq!(keyword["kind"], "keyword");
    let unknown = json!({ "language": "python", "branch": "no.such" });
    assert_eq!(server.request("hoverdoc/tree", unknown), json!([]));
}

#[test]
fn a_search_gives_what_the_command_does() {
    let project = Project::new("--- .venv/pyvenv.cfg\nversion = 3.12.1");
    let server = &mut project.server();
    let found = server.request("hoverdoc/search", json!({ "text": "json dump", "limit": 3 }));
    let found = found.as_array().unwrap().iter();
    let names: Vec<_> = found.map(|it| it["name"].as_str().unwrap()).collect();
    assert_eq!(names[0], "json.dump");
    let printed = project.run(&["search", "json", "dump", "--limit", "3"]);
    let lines = printed.stdout.lines();
    let printed: Vec<_> = lines.filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(printed, names);
    let nothing = json!({ "text": "", "language": "python" });
    assert_eq!(server.request("hoverdoc/search", nothing), json!([]));
}

#[test]
fn asking_for_help_gets_a_lens() {
    let project = Project::new("");
    let server = &mut with_lenses(&project);
    let uri = project.uri("main.py");
    let text = "import json\ndef é(): ...\nhelp(json.dumps)\n?json\njson.loads?\n??é\né??\n\
        print('😀', help(len))\nhelp()\nhelp(1 + 2)\nparser.help(json)\n# json?\n'help(json)'\n?\n";
    server.open(&uri, text);
    let expected = [
        "Open help for json.dumps: json.dumps",
        "Open help for json: json",
        "Open help for json.loads: json.loads",
        "Open help and source for é: main.é",
        "Open help and source for é: main.é",
        "Open help for len: len",
    ];
    assert_eq!(lenses(server, &uri), expected);
}

#[test]
fn a_cell_has_its_own_lenses_and_sees_the_cells_above() {
    let project = Project::new("");
    let server = &mut with_lenses(&project);
    let notebook = project.uri("lab.ipynb").replace("file:", "vscode-notebook-cell:");
    let cells = ["#W0sZmlsZQ==", "#W1sZmlsZQ=="].map(|cell| format!("{notebook}{cell}"));
    server.open(&cells[0], "import json as j\nhelp(j)");
    server.open(&cells[1], "j.dumps?");
    let expected = ["Open help for j.dumps: json.dumps"];
    assert_eq!(lenses(server, &cells[1]), expected);
}

#[test]
fn a_client_without_the_command_gets_no_lens() {
    let project = Project::new("");
    let server = &mut project.server();
    assert_eq!(server.capabilities["codeLensProvider"], Value::Null);
    server.open(&project.uri("main.py"), "help(len)");
    assert_eq!(lenses(server, &project.uri("main.py")), [""; 0]);
}

#[test]
fn the_status_names_the_interpreter_and_the_cache() {
    let project = Project::new("");
    let server = &mut project.server();
    let status = server.request("hoverdoc/status", json!({}));
    assert_eq!(status["online"], false);
    assert_eq!(status["cache"]["bytes"], 0);
    assert_contains(status["interpreter"]["path"].as_str().unwrap(), "python");
    assert_eq!(status["docsets"][0]["name"], "Python");
    server.request("hoverdoc/page", json!({ "name": "errno" }));
    eventually("the helper's answer is on disk", || {
        server.request("hoverdoc/status", json!({}))["cache"]["bytes"] != 0
    });
}
