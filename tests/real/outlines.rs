//! Every real file reads as Python's own parser reads it.

use std::path::{Path, PathBuf};
use std::process::Command;

use hoverdoc::internals::{outline, read_text};

use crate::fixtures;

fn compare(python: &Path, folder: Option<PathBuf>) {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/real/outlines.py");
    let output = Command::new(python).arg(script).args(folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let (mut files, mut definitions, mut faults) = (0, 0, Vec::new());
    for line in String::from_utf8(output.stdout).unwrap().lines() {
        let (path, expected): (PathBuf, Vec<String>) = serde_json::from_str(line).unwrap();
        let found = outline(read_text(&path).unwrap());
        let first_difference =
            (0..found.len().max(expected.len())).find(|&at| found.get(at) != expected.get(at));
        faults.extend(first_difference.map(|at| {
            format!("{}: {:?}, not {:?}", path.display(), found.get(at), expected.get(at))
        }));
        (files, definitions) = (files + 1, definitions + expected.len());
    }
    println!("{files} files, {definitions} definitions");
    assert!(files > 500, "only {files} files were found");
    assert!(faults.is_empty(), "{} files differ:\n{}", faults.len(), faults.join("\n"));
}

#[test]
fn the_standard_libraries_of_3_8_to_3_10() {
    for version in ["3.8", "3.9", "3.10"] {
        compare(&fixtures::python(version), None);
    }
}

#[test]
fn the_standard_libraries_of_3_11_to_3_13() {
    for version in ["3.11", "3.12", "3.13"] {
        compare(&fixtures::python(version), None);
    }
}

#[test]
fn the_installed_libraries() {
    let folder = fixtures::installed("libraries/lib/python3.12/site-packages");
    compare(&fixtures::python("3.12"), Some(folder));
}
