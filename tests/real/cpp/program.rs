//! Hovers on every word of a whole program, whose comments say which pages are right.

use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

use super::{open, page_of, project, server};

const PROGRAM: &str = include_str!("kiln_log.cpp");

#[test]
fn the_program_compiles() {
    let project = project("");
    project.write("kiln_log.cpp", PROGRAM);
    let output = (Command::new("g++").args(["-std=c++17", "-fsyntax-only"]))
        .arg(project.path("kiln_log.cpp"))
        .output()
        .expect("g++, which tests/setup/cpp installs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn with_clangd_95_percent_land_on_their_page() {
    check(true, 95);
}

#[test]
fn without_clangd_80_percent_land_on_their_page() {
    check(false, 80);
}

/// A symbol counts once, and only if it is found wherever it is used.
fn check(with_clangd: bool, least_percent: usize) {
    let project = project("");
    project.write("kiln_log.cpp", PROGRAM);
    let (uri, mut server) = (project.uri("kiln_log.cpp"), server(&project, with_clangd));
    // Only clangd knows this one, once it has parsed all the headers.
    let probe = "auto probe = (fs::path() / fs::path()).stem();";
    open(&mut server, &uri, &format!("{PROGRAM}{probe}"));
    let mut is_parsed = || !server.hover(&uri, PROGRAM.lines().count(), 40).is_empty();
    assert_eq!((0..10).any(|_| is_parsed()), with_clangd);

    let mut pages = BTreeMap::new();
    let (mut symbols, mut missed, mut wrong) = (BTreeSet::new(), BTreeSet::new(), Vec::new());
    for (number, line) in PROGRAM.lines().enumerate() {
        let (code, marks) = line.split_once("//").unwrap_or((line, ""));
        if code.is_empty() || code.starts_with('#') {
            continue;
        }
        for (word, page) in marks.split(' ').filter_map(|mark| mark.split_once('=')) {
            match page {
                "-" => pages.remove(word),
                _ => pages.insert(word, format!("cpp/{page}")),
            };
        }
        let words = code.split(|c: char| !c.is_alphanumeric() && c != '_');
        for word in words.filter(|word| !word.is_empty()) {
            let column = word.as_ptr().addr() - line.as_ptr().addr();
            let hover = server.hover(&uri, number, column);
            let (found, right) = (page_of(&hover), pages.get(word).cloned());
            symbols.extend(right.clone().map(|page| (word, page)));
            match right {
                Some(page) if page == found => {}
                Some(page) if matches!(found, "-" | "several") => drop(missed.insert((word, page))),
                None if found == "-" => {}
                _ => wrong.push(format!("line {}: {word} is on {found}", number + 1)),
            }
        }
    }
    let (all, right) = (symbols.len(), symbols.len() - missed.len());
    println!("{right} of {all} symbols; missed: {missed:?}");
    assert_eq!(wrong, [""; 0]);
    assert!(all >= 100 && right * 100 >= all * least_percent);
}
