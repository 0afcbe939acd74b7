//! What is asked of whom, and how often.

use std::fs;
use std::io::Write;
use std::sync::{Arc, Barrier};

use serde_json::json;

use super::{
    PROJECT, ROWS, card, configure, doctor, files_under, good, inventory, project, served,
};
use crate::support::{Project, Web, WebRequest, assert_contains, assert_lacks, eventually, reply};

const LINK: &str = "/api.html#pottery.Kiln.fire";

/// The requests for the inventory. At any moment between them, the background work may ask for the
/// page of `Kiln`, which has no docstring.
fn inventory_requests(web: &Web) -> Vec<WebRequest> {
    web.requests().into_iter().filter(|request| request.path == "/objects.inv").collect()
}

#[test]
fn opening_a_file_fetches_once_in_the_background_with_progress() {
    let web = Web::new(good);
    let project = project(&web.url, "requestTimeout = 120000");
    let gate = Arc::new(Barrier::new(2));
    let own_gate = gate.clone();
    web.handle(move |request, stream| {
        own_gate.wait();
        stream.write_all(&good(request)).unwrap();
    });
    let mut server =
        project.server_for(json!({ "capabilities": { "window": { "workDoneProgress": true } } }));
    server.open(&project.uri("other.py"), "import pottery\n");
    let begin = server.received("$/progress");
    assert_eq!(begin["value"]["kind"], "begin");
    assert_contains(&begin.to_string(), "pottery");

    for _ in 0..3 {
        assert_contains(&project.hover_in(&mut server), "Heats the pieces.");
    }
    gate.wait();
    assert_eq!(server.received("$/progress")["value"]["kind"], "end");
    assert_contains(&server.hover(&project.uri("main.py"), 1, 16), LINK);
    assert_eq!(inventory_requests(&web).len(), 1);
    assert_contains(web.requests()[0].header("User-Agent").unwrap(), "hoverdoc/");
}

#[test]
fn the_user_agent_has_a_contact_only_if_one_is_set() {
    for (setting, ending) in [("", "server)"), (r#"contact = "a@b.example)\n""#, "; a@b.example)")]
    {
        let web = Web::new(good);
        project(&web.url, setting).run(&["fetch", "pottery"]);
        let agent = web.requests()[0].header("User-Agent").unwrap().to_owned();
        assert!(agent.ends_with(ending), "{agent}");
    }
}

#[test]
fn an_inventory_is_replaced_while_a_server_has_it_open() {
    let web = Web::new(good);
    let project = project(&web.url, "");
    project.run(&["fetch", "pottery"]);
    let mut server = project.server();
    assert_contains(&project.hover_in(&mut server), LINK);
    web.answer(|_| reply(200, &[], inventory(ROWS.replace("api.html", "moved.html"))));
    let fetched = project.run(&["fetch", "pottery"]);
    assert_eq!(fetched.status, 0, "{fetched:?}");
    assert_contains(&project.hover(), "moved.html");
    eventually("the server follows", || project.hover_in(&mut server).contains("moved.html"));
}

#[test]
fn a_stale_copy_serves_while_its_tag_is_checked() {
    let web = Web::new(good);
    let project = project(&web.url, "cacheTTL.inventoryDays = 0");
    project.run(&["fetch", "pottery"]);
    let mut server = project.server();
    assert_contains(&project.hover_in(&mut server), LINK);
    eventually("the copy is checked", || inventory_requests(&web).len() == 2);
    assert_eq!(inventory_requests(&web)[1].header("If-None-Match"), Some("\"one\""));
    assert_contains(&project.hover_in(&mut server), LINK);
}

#[test]
fn failures_are_remembered_by_other_processes() {
    let cases = [
        (reply(404, &[], ""), "next try in 4320 min"),
        (reply(503, &[], ""), "next try in 5 min"),
        (reply(503, &["Retry-After: 3600"], ""), "next try in 60 min"),
        (reply(429, &["Retry-After: Fri, 01 Jan 2100 00:00:00 GMT"], ""), "next try in 1440 min"),
    ];
    for (answer, expected) in cases {
        let web = Web::new(move |_| answer.clone());
        let project = project(&web.url, "");
        project.run(&["fetch", "pottery"]);
        let mut server = project.server();
        assert_contains(&project.hover_in(&mut server), "Heats the pieces.");
        assert_contains(&doctor(&project), expected);
        assert_eq!(web.requests().len(), 1);
    }
}

#[test]
fn not_even_fetch_ignores_retry_after() {
    let web = Web::new(|_| reply(429, &["Retry-After: 600"], ""));
    let project = project(&web.url, "");
    for _ in 0..2 {
        assert_eq!(project.run(&["fetch", "pottery"]).status, 2);
    }
    assert_eq!(web.requests().len(), 1);
}

#[test]
fn offline_there_is_not_one_request() {
    let web = Web::new(good);
    let by_setting = project(&web.url, "onlineDiscovery = false\ndocScraping = true");
    let by_variable = project(&web.url, "docScraping = true").env("HOVERDOC_OFFLINE", "1");
    for project in [by_setting, by_variable] {
        let mut server = project.server();
        assert_contains(&project.hover_in(&mut server), "Heats the pieces.");
        assert_contains(&project.run(&["fetch", "pottery"]).stderr, "downloads are off");
    }
    assert_eq!(web.paths(), [""; 0]);
}

#[test]
fn credentials_reach_their_host_and_nothing_else() {
    let mirror = Web::new(good);
    let location = format!("Location: {}/api.html", mirror.url);
    let web = Web::new(move |request| match request.path.as_str() {
        "/api.html" => reply(302, &[&location], ""),
        _ => good(request),
    });
    let base = web.url.replace("//", "//potter:hunter2@");
    let project = project(&base, "docScraping = true").env("HOVERDOC_LOG", "debug");
    let mut shown = format!("{:?}", project.run(&["fetch", "pottery"]));
    assert_eq!(web.paths(), ["/objects.inv", "/api.html"]);
    for request in web.requests() {
        assert_eq!(request.header("Authorization"), Some("Basic cG90dGVyOmh1bnRlcjI="));
    }
    assert_eq!(mirror.requests()[0].header("Authorization"), None);

    web.handle(|_, _| {});
    shown += &format!("{:?}", project.run(&["fetch", "pottery"]));
    let mut server = project.server();
    shown += &(project.hover_in(&mut server) + &server.log() + &doctor(&project));
    // Its background work would add and rename files while they are read.
    drop(server);
    shown.extend(
        files_under(&project.outside("cache")).iter().map(|file| fs::read_to_string(file).unwrap()),
    );
    assert_contains(&shown, &format!("{}{LINK}", web.url));
    assert_lacks(&shown, "hunter2");
}

#[test]
fn links_follow_a_redirected_inventory() {
    let (web, project) = served();
    web.answer(|request| match request.path.as_str() {
        "/objects.inv" => reply(302, &["Location: /en/stable/objects.inv"], ""),
        _ => good(request),
    });
    project.run(&["fetch", "pottery"]);
    assert_contains(&card(&project), &format!("{}/en/stable{LINK}", web.url));
}

#[test]
fn a_server_cannot_redirect_to_a_local_file() {
    let (web, project) = served();
    let location =
        format!("Location: file://{}", project.outside("python-site/objects.inv").display());
    web.answer(move |_| reply(302, &[&location], ""));
    let fetch = project.run(&["fetch", "pottery"]);
    assert_contains(&fetch.stderr, "refused");
    assert_eq!(fetch.stdout, "");
}

#[test]
fn the_proxy_is_used() {
    let (site, proxy) = (Web::new(good), Web::new(good));
    let project = project(&site.url, "").env("HTTP_PROXY", &proxy.url).env("NO_PROXY", "");
    assert_eq!(project.run(&["fetch", "pottery"]).status, 0);
    assert_eq!(proxy.paths(), [format!("{}/objects.inv", site.url)]);
    assert_eq!(site.paths(), [""; 0]);
}

#[test]
fn only_the_users_index_hears_of_a_package_that_is_not_installed() {
    let private = Web::new(good);
    let record =
        json!({ "info": { "project_urls": { "Documentation": private.url }, "home_page": null } });
    let index = Web::new(move |_| reply(200, &[], record.to_string()));
    let project = Project::new(PROJECT).online();
    assert_contains(&project.run(&["fetch", "Our_Secret"]).stderr, "packageIndex is not set");

    configure(&project, &private.url, &format!("packageIndex = '{}/simple/'", index.url));
    let fetch = project.run(&["fetch", "Our_Secret"]);
    assert_eq!(fetch.status, 1, "{fetch:?}");
    assert_eq!(index.paths(), ["/pypi/our-secret/json"]);
    assert_eq!(private.paths(), [""; 0]);
}

#[test]
fn installed_metadata_cannot_name_a_private_site() {
    let private = Web::new(good);
    let project = Project::new(PROJECT).online();
    let metadata =
        format!("Name: fine-pottery\nVersion: 2.3\nProject-URL: Docs, {}/\n", private.url);
    project
        .write(".venv/lib/python3.12/site-packages/fine_pottery-2.3.dist-info/METADATA", metadata);
    assert_contains(&project.run(&["fetch", "pottery"]).stderr, "names no public HTTPS site");
    assert_lacks(&card(&project), "127.0.0.1");
    assert_eq!(private.paths(), [""; 0]);
}
