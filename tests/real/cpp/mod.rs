//! C and C++ against Debian's cppreference and clangd.

mod pages;
mod program;
mod symbols;

use serde_json::{Value, json};

use crate::fixtures::installed;
use crate::support::{Client, Project};

/// The tests share one index, as a user's servers do.
fn project(fixture: &str) -> Project {
    let cache = concat!(env!("CARGO_TARGET_TMPDIR"), "/cpp-cache");
    let project = Project::new(fixture).env("HOVERDOC_CACHE_DIR", cache);
    let docset = json!(installed("cppreference"));
    project.write(project.outside("config.toml"), format!("cpp.docset = {docset}"));
    project
}

/// With clangd, a slow machine has time for each step.
fn server(project: &Project, with_clangd: bool) -> Client {
    let cpp = json!({ "preferLanguageServer": with_clangd, "timeoutMs": 20_000 });
    project.server_with(json!({ "cpp": cpp, "keywords": false }))
}

fn open(server: &mut Client, uri: &str, text: &str) {
    let language = if uri.ends_with(".c") { "c" } else { "cpp" };
    let document = json!({ "uri": uri, "languageId": language, "version": 1, "text": text });
    server.notify("textDocument/didOpen", json!({ "textDocument": document }));
}

/// The path of the page in a hover's last line; `several` for a list of pages, `-` for no hover.
fn page_of(hover: &str) -> &str {
    let footer = hover.lines().last().unwrap_or_default();
    match footer.split_once("https://en.cppreference.com/") {
        Some((_, rest)) => rest.split([' ', '>', ']', ')']).next().unwrap(),
        None if hover.is_empty() => "-",
        None => "several",
    }
}

fn result(server: &mut Client, method: &str, params: Value) -> Value {
    server.request(&format!("hoverdoc/{method}"), params)
}
