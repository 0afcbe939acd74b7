//! Drives the real binary: a temporary project, its command line and an LSP client.
//!
//! ```ignore
//! let project = Project::new("import json\njson.$0dumps\n--- lib/util.py\ndef helper(): ...\n");
//! assert_contains(&project.hover(), "Serialize");
//! assert_contains(&project.run(&["show", "json.dumps"]).stdout, "Serialize");
//! ```

mod client;
pub mod marked;
pub mod pointed;
mod process;
mod project;
mod web;

use std::time::{Duration, Instant};

pub use client::Client;
pub use process::{is_running, make_venv, python};
pub use project::{Project, Run};
pub use web::{Web, WebRequest, reply};

/// How long anything may take on a busy machine.
const PATIENCE: Duration = Duration::from_secs(120);

#[track_caller]
pub fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "expected {part:?} in:\n{text}");
}

#[track_caller]
pub fn assert_lacks(text: &str, part: &str) {
    assert!(!text.contains(part), "expected no {part:?} in:\n{text}");
}

/// Waits for something that happens in the background.
#[track_caller]
pub fn eventually(what: &str, mut has_happened: impl FnMut() -> bool) {
    let deadline = Instant::now() + PATIENCE;
    while !has_happened() {
        assert!(Instant::now() < deadline, "waited in vain until {what}");
        std::thread::sleep(Duration::from_millis(20));
    }
}

/// A text without its `$0`, and the line and UTF-16 column of that mark.
pub fn split_cursor(marked: &str) -> Option<(String, usize, usize)> {
    let (before, after) = marked.split_once("$0")?;
    let lines = before.replace("\r\n", "\n").replace('\r', "\n");
    let column = lines.rsplit('\n').next()?.encode_utf16().count();
    let line = lines.matches('\n').count();
    Some((format!("{before}{after}"), line, column))
}
