//! When the index is built, and how it fares in the cache.

use std::fs;
use std::path::PathBuf;
use std::process::Stdio;

use serde_json::json;

use super::{SITE, first, names, results, with_pottery};
use crate::support::{Project, assert_contains};

fn files(project: &Project, suffix: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(project.outside("cache/search")).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|own| own == suffix)).collect()
}

fn install(project: &Project, site: &str, version: &str, code: &str) {
    let record = format!("{site}/glaze-{version}.dist-info");
    project.write(format!("{site}/glaze.py"), code);
    project.write(format!("{record}/METADATA"), format!("Name: glaze\nVersion: {version}\n"));
    project.write(format!("{record}/RECORD"), format!("glaze.py,sha256={version},1\n"));
}

#[test]
fn the_first_search_builds_it_with_progress_and_outlives_its_cancellation() {
    let project = with_pottery("import pottery\npottery.$0Kiln");
    project.write(format!("{SITE}/noisy.py"), "open(__file__ + '.ran', 'w')\ndef clatter(): ...\n");
    let server = &mut project
        .server_for(json!({ "capabilities": { "window": { "workDoneProgress": true } } }));
    assert_contains(&project.hover_in(server), "An oven for clay.");
    assert!(!project.outside("cache/search").exists());

    let id = server.start("hoverdoc/search", json!({ "text": "k" }));
    assert_eq!(server.received("$/progress")["value"]["title"], "Indexing documentation");
    server.notify("$/cancelRequest", json!({ "id": id }));
    assert_contains(&project.hover_in(server), "An oven for clay.");
    while server.received("$/progress")["value"]["kind"] != "end" {}
    assert_eq!(first(server, "clatter"), "noisy.clatter");
    assert!(!project.path(&format!("{SITE}/noisy.py.ran")).exists());
}

#[test]
fn it_follows_installs_and_edits_and_reads_a_version_once() {
    let project = with_pottery("def first_draft(): ...");
    let server = &mut project.server();
    install(&project, SITE, "1", "def celadon(): ...");
    assert_eq!(results(server, "celadon")[0]["detail"], "glaze 1");

    fs::remove_dir_all(project.path(&format!("{SITE}/glaze-1.dist-info"))).unwrap();
    install(&project, SITE, "22", "def tenmoku(): ...");
    project.write("main.py", "def second_draft(): ...");
    crate::support::eventually("the upgrade is seen", || {
        first(server, "tenmoku") == "glaze.tenmoku"
    });
    assert!(!names(server, "celadon").contains(&"glaze.celadon".to_owned()));
    let drafts = names(server, "draft").into_iter().filter(|name| name.starts_with("main."));
    assert_eq!(drafts.collect::<Vec<_>>(), ["main.second_draft"]);

    // The same checksums in another environment: its file is not read.
    project.write("other/pyvenv.cfg", "version = 3.12.1");
    install(&project, "other/lib/python3.12/site-packages", "22", "");
    assert_contains(
        &project.run(&["search", "tenmoku", "--python", "other"]).stdout,
        "glaze.tenmoku",
    );
}

#[test]
fn a_damaged_index_is_made_anew() {
    let project = with_pottery("");
    let server = &mut project.server();
    assert_eq!(first(server, "trim_foot"), "pottery.trim_foot");
    let damages: [fn(&mut Vec<u8>); 3] = [
        |bytes| bytes.truncate(bytes.len() / 2),
        |bytes| bytes.fill(b'x'),
        |bytes| bytes.iter_mut().skip(40_000).for_each(|byte| *byte = 0xff),
    ];
    for (round, damage) in damages.iter().enumerate() {
        let shards = files(&project, "gz")
            .into_iter()
            .filter(|it| round == 0 && it.to_string_lossy().contains("pottery"));
        for path in files(&project, "sqlite").into_iter().chain(shards) {
            let mut bytes = fs::read(&path).unwrap();
            damage(&mut bytes);
            fs::write(path, bytes).unwrap();
        }
        assert_eq!(first(server, "knead out air"), "pottery.wedge", "damage {round}");
    }
    assert_contains(&project.run(&["cache", "clear"]).stdout, "Deleted");
    assert!(!project.outside("cache/search").exists());
}

#[test]
fn processes_that_start_together_share_it() {
    let project = with_pottery("");
    let start = |_| {
        let mut command = project.command();
        command
            .args(["search", "trim_foot"])
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap()
    };
    for search in [0; 3].map(start) {
        let output = search.wait_with_output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr), "");
        assert!(output.stdout.starts_with(b"pottery.trim_foot "));
    }
}

#[test]
fn a_cache_that_cannot_be_written_costs_only_time() {
    let project = with_pottery("");
    project.write(project.outside("cache"), "a file in the folder's place");
    let run = project.run(&["search", "trim_foot"]);
    assert_contains(&run.stdout, "pottery.trim_foot");
    assert_contains(&run.stderr, "cannot save the search index");
}
