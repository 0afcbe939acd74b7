//! The manual's text for what has none of its own, and which pages are fetched for it.

use serde_json::json;

use super::{configure, inventory, project};
use crate::support::{Project, Web, WebRequest, assert_contains, assert_lacks, eventually, reply};

const PACKAGE: &str = ".venv/lib/python3.12/site-packages/pottery";
const SOURCE: &str = "
class Oven:
    'Any hot box.'
    def __init__(self, vent=False, door=None): ...
    def door(self): ...
class Kiln(Oven): ...
def mix(ratio): ...
def dry(hours):
    'Waits.'
def fire():
    'Heats.'
";
const ROWS: &str = "\
pottery.Kiln py:class 1 kiln.html#$ -
pottery.Oven.vent py:attribute 1 options.html#$ -
pottery.Oven.door py:method 1 options.html#$ -
pottery.mix py:function 1 mix.html#$ -
pottery.dry py:function 1 dry.html#$ -
pottery.fire py:function 1 fire.html#$ -
";
const PAGE: &str = r##"<body>
<dl class="py class"><dt id="pottery.Kiln">Kiln</dt><dd><p>An oven for clay.</p></dd></dl>
<dl class="py attribute"><dt id="pottery.Oven.vent">vent</dt><dd></dd></dl><p>Lets fumes out.</p>
<dl class="py method"><dt id="pottery.Oven.door">door()</dt><dd><p>Swings open.</p></dd></dl>
<dl class="py function"><dt id="pottery.mix">mix()</dt><dd><p>Stirs a glaze.</p></dd></dl>
<dl class="py function"><dt id="pottery.fire">fire()</dt><dd><p>Stand back.</p></dd></dl>
<dl class="py function"><dt id="pottery.dry">dry(hours)</dt><dd><p>In short:</p>
  <ul><li><p><a href="#hours">hours</a> - How long.</p></li></ul></dd></dl>
<section id="hours"><h3>hours<a class="headerlink">¶</a></h3><p>Thick ware needs days.</p></section>
</body>"##;

fn site(request: &WebRequest) -> Vec<u8> {
    match request.path.as_str() {
        "/objects.inv" => reply(200, &[], inventory(ROWS)),
        _ => reply(200, &[], PAGE),
    }
}

fn hover(project: &Project, marked: &str) -> String {
    let mut server = project.server();
    let at = server.open_marked(&project.uri("main.py"), &format!("import pottery\n{marked}"));
    let hover = server.request("textDocument/hover", at);
    hover["contents"]["value"].as_str().unwrap_or_default().to_owned()
}

fn with_folder(settings: &str) -> Project {
    let project = Project::new(super::PROJECT);
    project.write(format!("{PACKAGE}/__init__.py"), SOURCE);
    let site = project.outside("site");
    project.write(site.join("objects.inv"), inventory(ROWS));
    for page in ["kiln", "options", "mix", "dry", "fire"] {
        project.write(site.join(format!("{page}.html")), PAGE);
    }
    configure(&project, site.to_str().unwrap(), settings);
    project
}

#[test]
fn only_what_has_no_text_gets_the_manuals() {
    let project = with_folder("");
    assert_contains(&hover(&project, "pottery.$0mix"), "Stirs a glaze.");
    assert_lacks(&hover(&project, "pottery.$0fire"), "Stand back.");
    let kiln = hover(&project, "pottery.$0Kiln");
    assert_contains(&kiln, "An oven for clay.");
    assert_lacks(&kiln, "Any hot box.");

    let vent = hover(&project, "pottery.Kiln($0vent=True)");
    assert!(vent.lines().next().unwrap().contains("Lets fumes out."), "{vent}");
    assert_contains(&vent, "options.html#pottery.Oven.vent");
    assert_lacks(&hover(&project, "pottery.Kiln($0door=1)"), "Swings open.");
    let hours = hover(&project, "pottery.dry($0hours=2)");
    assert_contains(&hours, "How long.");
    assert_contains(&hours, "Thick ware needs days.");
}

#[test]
fn doc_scraping_false_keeps_the_link_and_reads_no_page() {
    let project = with_folder("docScraping = false");
    assert_lacks(&hover(&project, "pottery.$0mix"), "Stirs a glaze.");
    let vent = hover(&project, "pottery.Kiln($0vent=True)");
    assert_lacks(&vent, "Lets fumes out.");
    assert_contains(&vent, "options.html#pottery.Oven.vent");
}

#[test]
fn opening_a_file_fetches_the_pages_that_it_needs_and_no_others() {
    let web = Web::new(site);
    let project = project(&web.url, "").env("HOVERDOC_LOG", "debug");
    project.write(format!("{PACKAGE}/__init__.py"), SOURCE);
    let (mut server, uri) = (project.server(), project.uri("main.py"));
    let mut openings = 0;
    // On a busy machine, one opening's time may not reach every name.
    eventually("the pages are asked for", || {
        if server.log().matches("prefetched").count() == openings && web.paths().len() < 3 {
            server
                .open(&uri, "import pottery\npottery.fire()\npottery.mix\npottery.Oven(vent=1)\n");
            openings += 1;
        }
        web.paths().len() >= 3
    });
    // This server makes no request, so the text is from the other's background work.
    let mut offline = project.server_with(json!({ "onlineDiscovery": false }));
    offline.open(&uri, "import pottery\npottery.Oven(vent=True)\n");
    eventually("the text is there", || offline.hover(&uri, 1, 14).contains("Lets fumes out."));
    let mut paths = web.paths();
    paths.sort();
    assert_eq!(paths, ["/mix.html", "/objects.inv", "/options.html"]);
}

#[test]
fn a_manual_that_the_package_ships_is_read_offline() {
    let project = Project::new(super::PROJECT);
    project.write(format!("{PACKAGE}/__init__.py"), SOURCE);
    let index = r#"<li><a href="ref/a.html#pottery.fire">fire() (in module pottery)</a>"#;
    project.write(format!("{PACKAGE}/docs/generated/genindex.html"), index);
    let page = r#"<dl class="py function"><dt id="pottery.fire">fire()</dt><dd><div class="line-block">
        <div class="line"><span class="summaryline">heats</span></div>
        <div class="line"><span class="signature">fire() -> None</span></div></div>
        <p>Stand back.</p></dd></dl>"#;
    project.write(format!("{PACKAGE}/docs/generated/ref/a.html"), page);
    let fire = hover(&project, "pottery.$0fire");
    assert_contains(&fire, "Stand back.");
    assert_contains(&fire, "docs/generated/ref/a.html#pottery.fire");
    assert_lacks(&fire, "-> None");
    project.write(project.outside("config.toml"), "docScraping = false");
    assert_lacks(&hover(&project, "pottery.$0fire"), "Stand back.");
}
