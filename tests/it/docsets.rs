//! Installing, listing and removing cppreference, from small archives that are served on loopback.

use std::fs;
use std::io::{Cursor, Write};

use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use zip::write::SimpleFileOptions;

use crate::support::{Project, Run, Web, assert_contains, assert_lacks, reply};

const PAGE: &str = "reference/en/cpp/container/span.html";

/// An html-book whose one page has this text, and these further files.
fn archive(text: &str, more: &[&str]) -> Vec<u8> {
    let page = format!(
        r#"<title>std::span - cppreference.com</title><div id="mw-content-text" lang="en">
        <p onclick="run()">{text} <a href="javascript:run()">&lt;b&gt;</a></p><script>run()</script>"#
    );
    let files = [(PAGE, &*page), ("cppreference-doxygen-local.tag.xml", "<tagfile/>")];
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files.into_iter().chain(more.iter().map(|name| (*name, "more"))) {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(content.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn checksum(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

fn download(project: &Project, web: &Web, more: &[&str]) -> Run {
    let start = ["docset", "install", "cppreference", "--from", &web.url];
    project.run(&[&start, more].concat())
}

fn install_local(project: &Project, release: &str, text: &str) {
    let (name, bytes) = (format!("html-book-{release}.zip"), archive(text, &[]));
    project.write(&name, &bytes);
    let sum = checksum(&bytes);
    let run =
        project.run(&["docset", "install", "cppreference", "--archive", &name, "--sha256", &sum]);
    assert_eq!(run.status, 0, "{run:?}");
}

fn shown(project: &Project) -> String {
    project.run(&["show", "std::span"]).stdout
}

fn releases(project: &Project) -> Vec<Value> {
    let list = project.run(&["docset", "list", "--json"]).stdout;
    let list: Vec<Value> = serde_json::from_str(&list).unwrap();
    list.iter().map(|copy| json!([copy["release"], copy["active"]])).collect()
}

fn project() -> Project {
    let project = Project::new("").online();
    let root = json!(project.outside("docsets"));
    project.write(project.outside("config.toml"), format!("docsetsRoot = {root}\n"));
    project
}

fn configure(project: &Project, line: &str) {
    let config = fs::read_to_string(project.outside("config.toml")).unwrap();
    project.write(project.outside("config.toml"), format!("{config}{line}\n"));
}

#[test]
fn a_release_is_downloaded_used_at_once_and_removed() {
    let (project, bytes) = (project(), archive("A view.", &[]));
    let sum = checksum(&bytes);
    let web = Web::new(move |_| reply(200, &[], &bytes));
    let mut server = project.server_with(json!({ "cpp.releasesUrl": web.url }));
    let mut page = || server.request("hoverdoc/page", json!({ "name": "std::span" }));
    assert_eq!(page(), Value::Null);
    assert_contains(&project.run(&["show", "std::span"]).stderr, "docset install");

    let run = download(&project, &web, &["--sha256", &sum]);
    assert_contains(&run.stderr, "downloading 100%");
    assert_eq!(web.paths(), ["/download/v20250209/html-book-20250209.zip"]);
    let content = page()["content"].take();
    assert_contains(content.as_str().unwrap(), "<p>A view. &lt;b&gt;</p>");
    assert_lacks(content.as_str().unwrap(), "run()");

    project.run(&["cache", "clear"]);
    assert_contains(&shown(&project), "cppreference 20250209");
    assert_eq!(project.run(&["docset", "remove", "cppreference"]).status, 0);
    assert_eq!(page(), Value::Null);
    assert_eq!(project.run(&["docset", "list"]).status, 1);
    assert_eq!(project.run(&["docset", "remove", "cppreference"]).status, 1);
}

#[test]
fn a_failure_names_its_cause_and_leaves_the_installed_one_whole() {
    let project = project();
    install_local(&project, "20250209", "The old text.");
    let web = Web::new(|_| Vec::new());
    let check = |answer: Vec<u8>, arguments: &[&str], cause: &str| {
        web.answer(move |_| answer.clone());
        let run = download(&project, &web, arguments);
        assert_eq!(run.status, 2, "{run:?}");
        assert_contains(&run.stderr, cause);
        assert_contains(&shown(&project), "The old text.");
        let entries = fs::read_dir(project.outside("docsets/cppreference")).unwrap();
        assert_eq!(entries.count(), 2, "the release and the lock");
    };
    let good = archive("The new text.", &[]);
    check(reply(200, &[], &good), &[], "wrong checksum");
    check(reply(200, &[], &good), &["--release", "20300101"], "is unknown");
    check(reply(200, &[], &good), &["--release", "../x"], "is no release");
    let mut cut = reply(200, &[], &good);
    cut.truncate(cut.len() - 50);
    check(cut, &["--sha256", &checksum(&good)], "the connection failed");
    check(reply(429, &["Retry-After: 60"], ""), &[], "60 s to wait");
    check(reply(404, &[], ""), &[], "404");

    let escaped = project.outside("escaped");
    let empty = zip::ZipWriter::new(Cursor::new(Vec::new())).finish().unwrap();
    for (bytes, cause) in [
        (archive("", &["../../../../escaped"]), "out of its folder"),
        (archive("", &[escaped.to_str().unwrap()]), "out of its folder"),
        (b"<html>".to_vec(), "no zip file"),
        (empty.into_inner(), "no html-book"),
    ] {
        check(reply(200, &[], &bytes), &["--sha256", &checksum(&bytes)], cause);
    }
    assert!(!escaped.exists());
}

#[test]
fn nothing_is_downloaded_offline() {
    let web = Web::new(|_| Vec::new());
    assert_contains(&download(&Project::new(""), &web, &[]).stderr, "downloads are off");
    assert_eq!(web.paths(), [""; 0]);
}

#[test]
fn the_newest_release_is_used_unless_another_is_pinned() {
    let project = project();
    install_local(&project, "20250209", "First try.");
    install_local(&project, "20240610", "Older.");
    install_local(&project, "20250209", "Newer.");
    assert_eq!(releases(&project), [json!(["20250209", true]), json!(["20240610", false])]);
    assert_contains(&shown(&project), "Newer.");
    configure(&project, "cpp.version = 'v20240610'");
    assert_contains(&shown(&project), "Older.");
    project.run(&["docset", "remove", "cppreference", "--release", "20240610"]);
    assert_contains(&project.run(&["show", "std::span"]).stderr, "20240610 is not installed");
}

#[test]
fn a_newer_release_is_looked_for_only_on_request_and_once_a_day() {
    let project = project();
    let web = Web::new(|request| match request.path.as_str() {
        "/latest" => reply(302, &["Location: /tag/v20300101"], ""),
        _ => reply(200, &[], ""),
    });
    install_local(&project, "20250209", "");
    configure(&project, &format!("cpp.releasesUrl = '{}'", web.url));
    assert_eq!(project.run(&["docset", "list"]).stderr, "");
    configure(&project, "cpp.checkForUpdates = true");
    for _ in 0..2 {
        assert_contains(&project.run(&["docset", "list"]).stderr, "20300101 is available");
    }
    assert_eq!(web.paths(), ["/latest", "/tag/v20300101"]);
}

/// Users have this on their disks. It must open in every later version.
#[test]
fn layout_1_opens() {
    let project = project();
    let folder = project.outside("docsets/cppreference/20250209-1");
    let manifest = r#"{"layout": 1, "release": "20250209", "sha256": "00", "serial": 1}"#;
    project.write(folder.join("docset.json"), manifest);
    let page = r#"<title>std::span</title><div id="mw-content-text"><p>Kept.</p>"#;
    project.write(folder.join(PAGE), page);
    assert_contains(&shown(&project), "Kept.");
}

#[cfg(unix)]
#[test]
fn the_systems_copy_is_found_but_not_read_for_python() {
    let project = Project::new("len$0");
    let page = r#"<title>std::span</title><div id="mw-content-text"><p>Shared.</p>"#;
    let pages = project.outside("share/cppreference/doc/html/en");
    project.write(pages.join("cpp/container/span.html"), page);
    assert_contains(&project.hover(), "len");
    project.run(&["show", "json.missing"]);
    assert!(!project.outside("cache/cpp-index").exists());
    assert_contains(&shown(&project), "Shared.");
    assert_eq!(releases(&project), [json!([null, true])]);
}
