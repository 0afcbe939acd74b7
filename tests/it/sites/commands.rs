//! `fetch`, `cache` and `search`.

use std::fs;
use std::process::Stdio;

use super::{PROJECT, card, configure, files_under, good, inventory, project, served};
use crate::support::{Project, Web, assert_contains, assert_lacks};

#[test]
fn fetch_gets_what_the_project_imports_and_the_cache_can_move() {
    let web = Web::new(good);
    let online = project(&web.url, "docScraping = true");
    online.write(".venv/lib/python3.12/site-packages/other.py", "import unrelated\n");
    let fetch = online.run(&["fetch"]);
    assert_eq!((fetch.status, fetch.stderr.as_str()), (0, ""));
    assert_contains(
        &fetch.stdout,
        &format!("pottery: 2 symbols and 1 page from {}/\nPython: ", web.url),
    );

    let offline = Project::new(PROJECT);
    configure(&offline, &web.url, "docScraping = true\ncacheTTL.inventoryDays = 0");
    fs::rename(online.outside("cache"), offline.outside("cache")).unwrap();
    assert_contains(&card(&offline), "Never open the door");
    assert_eq!(web.paths(), ["/objects.inv", "/api.html"]);
}

#[test]
fn fetch_takes_a_distributions_name_and_skips_fresh_pages() {
    let web = Web::new(good);
    let project = project(&web.url, "docScraping = true");
    for name in ["pottery", "Fine_Pottery"] {
        assert_contains(&project.run(&["fetch", name]).stdout, "pottery: 2 symbols and 1 page");
    }
    assert_eq!(web.paths(), ["/objects.inv", "/api.html", "/objects.inv"]);
}

#[test]
fn processes_share_one_cache() {
    let (_web, project) = served();
    let mut server = project.server_with(serde_json::json!({ "onlineDiscovery": false }));
    assert_lacks(&project.hover_in(&mut server), "api.html");
    let start =
        |_| project.command().args(["fetch", "pottery"]).stdout(Stdio::null()).spawn().unwrap();
    for mut fetch in (0..4).map(start).collect::<Vec<_>>() {
        assert!(fetch.wait().unwrap().success());
    }
    crate::support::eventually("the server notices", || {
        project.hover_in(&mut server).contains("api.html")
    });
}

#[test]
fn clear_deletes_only_its_own_and_can_keep_the_standard_library() {
    let (_web, project) = served();
    project.run(&["fetch"]);
    let notes = project.outside("cache/notes/keep.txt");
    project.write(&notes, "mine");
    let info = || project.run(&["cache", "info"]).stdout;
    assert_contains(&info(), project.outside("cache").to_str().unwrap());
    assert_contains(&info(), "package-docs");

    assert_contains(&project.run(&["cache", "clear", "--keep-stdlib"]).stdout, "Deleted");
    assert_lacks(&info(), "package-docs");
    assert_contains(&info(), "python-docs");
    project.run(&["cache", "clear"]);
    assert_eq!(files_under(&project.outside("cache")), [notes]);
}

#[test]
fn search_is_fuzzy_and_works_offline() {
    let project = Project::new(PROJECT);
    let first = |text| {
        let found = project.run(&["search", text]).stdout;
        found.split_whitespace().next().unwrap_or_default().to_owned()
    };
    assert_eq!(first("sorted"), "sorted");
    assert_eq!(first("ordereddict"), "collections.OrderedDict");
    assert_eq!(first("json dumps"), "json.dumps");
    assert_eq!(first("ThrPoolExec"), "concurrent.futures.ThreadPoolExecutor");
    assert_eq!(first("defualtdict"), "collections.defaultdict");
    assert_eq!(first("lru cache"), "functools.lru_cache");
    assert_eq!(first("glazes mix"), "pottery.glazes.mix");
    assert_eq!(first("kiln"), "pottery.Kiln");
    assert_eq!(project.run(&["search", "zzzqqq"]).status, 1);

    project.write(
        project.outside("site/objects.inv"),
        inventory("pottery.Wheel.spin py:method 1 wheel.html#$ -\n"),
    );
    configure(&project, project.outside("site").to_str().unwrap(), "");
    assert_contains(
        &project.run(&["search", "wheel spin"]).stdout,
        "wheel.html#pottery.Wheel.spin",
    );
}

#[test]
fn search_finds_a_method_whatever_the_case_of_its_class() {
    let project = Project::new(PROJECT);
    for text in ["Kiln.fi", "kiln.fi", "KILN.fire", "pottery.kiln.fire"] {
        let found = project.run(&["search", text]).stdout;
        assert_eq!(found.split_whitespace().next(), Some("pottery.Kiln.fire"), "{text}");
    }
}
