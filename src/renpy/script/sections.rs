//! The `_ren.py` format: Python, with stretches of script inside `"""renpy` strings.

use std::path::Path;

use crate::python::syntax::{Shared, Span};

pub fn has_sections(path: &Path) -> bool {
    path.as_os_str().as_encoded_bytes().ends_with(b"_ren.py")
}

/// The text without its quote lines and without what precedes the first, and where its Python
/// is. A file with no such line is read as plain Python, since its author is about to add one.
pub fn split(text: &str) -> (Shared, Vec<Span>) {
    const OPENING: &str = "\"\"\"renpy";
    let lines = || text.split_inclusive('\n');
    let opens = |line: &str| line.trim_start_matches('\u{feff}').starts_with(OPENING);
    if !lines().any(opens) {
        return (text.to_owned().into(), vec![Span::new(0, text.len())]);
    }
    let mut kept = String::with_capacity(text.len());
    let mut sections = Vec::new();
    let (mut has_begun, mut python_start) = (false, None);
    for line in lines() {
        let is_opening = opens(line);
        let is_closing = has_begun && python_start.is_none() && line.trim() == "\"\"\"";
        if is_opening {
            has_begun = true;
            sections.extend(python_start.take().map(|start| Span::new(start, kept.len())));
        } else if is_closing {
            python_start = Some(kept.len());
        }
        match has_begun && !is_opening && !is_closing {
            true => kept.push_str(line),
            false => kept.extend(line.bytes().map(|byte| char::from(super::view::blank(byte)))),
        }
    }
    sections.extend(python_start.map(|start| Span::new(start, kept.len())));
    (kept.into(), sections)
}
