//! Each small language against its real implementation.
//!
//! The checks are Python functions beside this file. They ask for hoverdoc's reading of a string
//! with a line of JSON on their standard output, and get it on their standard input.

mod uses;

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use hoverdoc::internals::read_string;

use crate::fixtures;

/// Runs the function `module.function`.
fn check(python: &Path, name: &str) {
    let (module, function) = name.split_once('.').unwrap();
    let mut child = Command::new(python)
        .args(["-B", "-X", "utf8", "-c", &format!("import {module}; {module}.{function}()")])
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/real/strings"))
        .envs([("TZ", "UTC"), ("LC_ALL", "C"), ("MPLBACKEND", "agg")])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut answers, mut asked) = (child.stdin.take().unwrap(), 0);
    for line in BufReader::new(child.stdout.take().unwrap()).lines() {
        let (language, source, flags, version): (String, String, String, (u8, u8)) =
            serde_json::from_str(&line.unwrap()).unwrap();
        let reading = read_string(&language, &source, &flags, version).unwrap_or_default();
        answers.write_all(format!("{reading}\n").as_bytes()).unwrap();
        asked += 1;
    }
    assert!(child.wait().unwrap().success(), "{name} failed: its output is above");
    assert!(asked > 0, "{name} asked nothing");
    println!("{name}: {asked} strings");
}

fn with_libraries() -> PathBuf {
    fixtures::installed("libraries/bin/python")
}

fn check_standard(name: &str) {
    check(&fixtures::python("3.13"), name);
}

#[test]
fn literals_have_the_value_that_python_gives_them() {
    check_standard("standard_checks.literals");
}

#[test]
fn the_standard_librarys_regular_expressions() {
    check_standard("regex_checks.standard_library");
}

#[test]
fn the_installed_libraries_regular_expressions() {
    check(&with_libraries(), "regex_checks.installed_libraries");
}

#[test]
fn random_regular_expressions() {
    check_standard("regex_checks.random_patterns");
}

#[test]
fn replacement_templates() {
    check_standard("regex_checks.replacements");
}

#[test]
fn date_formats() {
    check_standard("standard_checks.dates");
}

#[test]
fn format_specs_and_fields() {
    check_standard("standard_checks.format_specs");
    check_standard("standard_checks.format_fields");
}

#[test]
fn percent_formats_and_log_lines() {
    check_standard("standard_checks.percent_formats");
    check_standard("standard_checks.log_formats");
}

#[test]
fn struct_formats() {
    check_standard("standard_checks.struct_formats");
}

#[test]
fn glob_patterns() {
    check_standard("standard_checks.globs");
}

#[test]
fn file_modes() {
    check_standard("standard_checks.file_modes");
}

#[test]
fn einsum_subscripts() {
    check(&with_libraries(), "library_checks.einsum");
}

#[test]
fn matplotlib_formats() {
    check(&with_libraries(), "library_checks.plot_formats");
}

#[test]
fn pandas_frequencies() {
    check(&with_libraries(), "library_checks.frequencies");
}

#[test]
fn every_page_of_python_has_its_anchor() {
    let folder = fixtures::installed("python-3.11-docs");
    let tables = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/data/python/strings"));
    let tables = tables.unwrap().map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap());
    let mut checked = 0;
    for table in tables {
        for cell in table.split(['\t', '\r', '\n']).filter(|cell| cell.starts_with("library/")) {
            let (page, anchor) = cell.split_once('#').unwrap();
            let html = std::fs::read_to_string(folder.join(page)).unwrap();
            assert!(html.contains(&format!(" id=\"{anchor}\"")), "{cell}");
            checked += 1;
        }
    }
    assert!(checked > 10, "only {checked} pages were found");
}
