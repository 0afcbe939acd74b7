//! A cell sees the code cells above it, however the client sends them.

use serde_json::{Value, json};

use crate::support::{Client, Project, assert_contains, assert_lacks};

const NOTEBOOK: &str = "file:///notes/kiln.ipynb";

fn definition(text: &str) -> String {
    format!("def fire():\n    \"\"\"{text}\"\"\"")
}

fn uri(number: usize) -> String {
    format!("vscode-notebook-cell:/notes/kiln.ipynb#W{number}sZmlsZQ%3D%3D")
}

fn cell(number: usize, kind: u8) -> Value {
    json!({ "kind": kind, "document": uri(number) })
}

fn item(number: usize, text: &str) -> Value {
    json!({ "uri": uri(number), "languageId": "python", "version": 1, "text": text })
}

fn open(server: &mut Client, texts: &[&str]) {
    let cells: Vec<_> = (0..texts.len()).map(|number| cell(number, 2)).collect();
    let items: Vec<_> = (0..).zip(texts).map(|(at, text)| item(at, text)).collect();
    let notebook = json!({ "uri": NOTEBOOK, "version": 1, "cells": cells });
    let params = json!({ "notebookDocument": notebook, "cellTextDocuments": items });
    server.notify("notebookDocument/didOpen", params);
}

fn change(server: &mut Client, cells: Value) {
    let notebook = json!({ "uri": NOTEBOOK, "version": 2 });
    let params = json!({ "notebookDocument": notebook, "change": { "cells": cells } });
    server.notify("notebookDocument/didChange", params);
}

#[test]
fn a_cell_sees_those_above_and_has_its_own_positions() {
    let project = Project::new("");
    let mut server = project.server();
    assert!(server.capabilities["notebookDocumentSync"].is_object());
    let (above, below) = (definition("Above é."), definition("Below."));
    open(&mut server, &[&above, "\nx = fire", &below]);
    let hover = server.request("textDocument/hover", Client::at(&uri(1), 1, 5));
    assert_contains(&hover.to_string(), "Above é.");
    let position = |character| json!({ "line": 1, "character": character });
    let range = json!({ "start": position(4), "end": position(8) });
    assert_eq!(hover["range"], range);
}

#[test]
fn cells_are_edited_added_turned_to_prose_and_closed() {
    let project = Project::new("");
    let mut server = project.server();
    open(&mut server, &[&definition("First."), "fire"]);
    let mut hover_after = |cells| {
        change(&mut server, cells);
        server.hover(&uri(1), 0, 0)
    };
    assert_contains(&hover_after(json!({})), "First.");

    let changes = json!([{ "text": definition("Edited.") }]);
    let text = json!([{ "document": { "uri": uri(0), "version": 2 }, "changes": changes }]);
    assert_contains(&hover_after(json!({ "textContent": text })), "Edited.");

    let array = json!({ "start": 1, "deleteCount": 0, "cells": [cell(2, 2)] });
    let added = json!({ "array": array, "didOpen": [item(2, &definition("Added."))] });
    assert_contains(&hover_after(json!({ "structure": added })), "Added.");
    assert_contains(&hover_after(json!({ "data": [cell(2, 1)] })), "Edited.");

    let array = json!({ "start": 0, "deleteCount": 1 });
    let removed = json!({ "array": array, "didClose": [{ "uri": uri(0) }] });
    assert_lacks(&hover_after(json!({ "structure": removed })), "Edited.");

    open(&mut server, &["pass"]);
    assert_contains(&server.hover(&uri(0), 0, 0), "pass");
    let closed = json!({ "notebookDocument": { "uri": NOTEBOOK }, "cellTextDocuments": [] });
    server.notify("notebookDocument/didClose", closed);
    assert_eq!(server.hover(&uri(0), 0, 0), "");
}

#[test]
fn a_half_typed_or_foreign_cell_above_does_no_harm() {
    let project = Project::new("");
    let mut server = project.server();
    let timed = format!("%%time\n{}", definition("Heats."));
    let shell = "%%bash\nfire=1\nfor it in *; do";
    let last = "fire\n\"\"\"Text.\"\"\"";
    for above in [shell, "x = f(1, [", "s = \"\"\"open", "if x:", "y = \\"] {
        open(&mut server, &[&timed, above, last]);
        assert_contains(&server.hover(&uri(2), 0, 0), "Heats.");
    }
    open(&mut server, &[shell]);
    assert_eq!(server.hover(&uri(0), 2, 0), "");
}

#[test]
fn cells_that_are_plain_documents_form_their_notebook() {
    let project = Project::new("");
    let mut server = project.server();
    server.open(&uri(1), "fire");
    server.open(&uri(2), &definition("Below."));
    server.open(&uri(0), &definition("Above."));
    let elsewhere = uri(0).replace("kiln", "other");
    server.open(&elsewhere, &definition("Elsewhere."));
    assert_contains(&server.hover(&uri(1), 0, 0), "Above.");
    server.edit(&uri(0), (1, 7), (1, 12), "Edited");
    assert_contains(&server.hover(&uri(1), 0, 0), "Edited.");
    let closed = json!({ "textDocument": { "uri": uri(0) } });
    server.notify("textDocument/didClose", closed);
    assert_lacks(&server.hover(&uri(1), 0, 0), "Edited.");
}
