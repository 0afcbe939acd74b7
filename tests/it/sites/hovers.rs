//! The links and the prose that cards get.

use serde_json::json;

use super::{PAGE, PROJECT, ROWS, card, configure, good, inventory, project};
use crate::support::{Project, Web, assert_contains, assert_lacks, eventually, reply};

/// An offline project whose site is a local folder.
fn with_folder(rows: &str, settings: &str) -> Project {
    let project = Project::new(PROJECT);
    let site = project.outside("my site");
    project.write(site.join("objects.inv"), inventory(rows));
    project.write(site.join("api.html"), PAGE);
    configure(&project, site.to_str().unwrap(), settings);
    project
}

#[test]
fn a_local_folder_works_offline_and_at_once() {
    let hover = with_folder(ROWS, "docScraping = true").hover();
    assert_contains(&hover, "/my%20site/api.html#pottery.Kiln.fire");
    assert_contains(&hover, "Never open the door");
    assert_eq!(hover.matches("Heats the pieces").count(), 1, "{hover}");
}

#[test]
fn a_rebuilt_folder_is_noticed() {
    let project = with_folder(ROWS, "");
    let mut server = project.server();
    assert_contains(&project.hover_in(&mut server), "api.html");
    project.write(project.outside("my site/objects.inv"), inventory(ROWS.replace("api", "kilns")));
    eventually("the link moves", || project.hover_in(&mut server).contains("kilns.html"));
}

#[test]
fn a_symbol_with_a_docstring_gets_prose_only_if_asked() {
    assert_lacks(&with_folder(ROWS, "").hover(), "Never open the door");
}

#[test]
fn a_symbol_is_found_under_another_path_but_a_namesake_is_not() {
    let namesake = "pottery.toys.Kiln.fire py:method 1 toys.html#$ -\n";
    assert_lacks(&card(&with_folder(namesake, "")), "toys.html");
    let both = format!("{namesake}pottery.ovens.Kiln.fire py:method 1 ovens.html#$ -\n");
    assert_contains(&card(&with_folder(&both, "")), "ovens.html#pottery.ovens.Kiln.fire");
}

#[test]
fn a_hover_fetches_its_page_through_a_redirect_stub() {
    let stub = r#"<html><noscript><meta http-equiv="refresh" content="0; url=new/api.html"/></noscript></html>"#;
    let web = Web::new(move |request| match request.path.as_str() {
        "/api.html" => reply(200, &[], stub),
        _ => good(request),
    });
    let project = project(&web.url, "docScraping = true");
    let mut server = project.server();
    project.hover_in(&mut server);
    let uri = project.uri("main.py");
    eventually("the prose joins", || server.hover(&uri, 1, 16).contains("Never open the door"));
    assert_eq!(web.paths(), ["/objects.inv", "/api.html", "/new/api.html"]);
}

#[test]
fn a_remembered_hover_notices_what_another_process_fetches() {
    let web = Web::new(good);
    let project = project(&web.url, "");
    let mut server = project.server_with(json!({ "onlineDiscovery": false }));
    assert_lacks(&project.hover_in(&mut server), "api.html");
    project.run(&["fetch", "pottery"]);
    let uri = project.uri("main.py");
    eventually("the link joins", || server.hover(&uri, 1, 15).contains("api.html"));
}

#[test]
fn inherited_and_accessor_members_link_under_the_names_that_users_write() {
    let rows =
        "pottery.Pot.weigh py:method 1 a.html#$ -\npottery.Pot.glaze.dry py:method 1 a.html#$ -\n";
    let project = with_folder(rows, "");
    let installed = project.path(".venv/lib/python3.12/site-packages");
    project.write(installed.join("things.py"), "class Thing:\n    def weigh(self): ...\n");
    let source = "import things\nclass Glaze:\n    def dry(self): ...\nclass Pot(things.Thing):\n    glaze: Glaze\n";
    project.write(installed.join("pottery/__init__.py"), source);
    let mut server = project.server();
    let uri = project.uri("main.py");
    server.open(&uri, "from pottery import Pot\nPot().weigh\nPot().glaze.dry\n");
    assert_contains(&server.hover(&uri, 1, 8), "a.html#pottery.Pot.weigh");
    assert_contains(&server.hover(&uri, 2, 13), "a.html#pottery.Pot.glaze.dry");
}
