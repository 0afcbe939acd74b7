//! Real built documentation, served on loopback.

mod tls;

use std::collections::HashMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use hoverdoc::internals::inventory;
use serde_json::{Value, json};

use crate::fixtures::installed;
use crate::support::{Client, Project, Web, assert_contains, assert_lacks, eventually};

const SYMBOLS_PER_SITE: usize = 120;
const DEBIAN_SITES: [&str; 6] = ["python", "pandas", "requests", "flask", "django", "sqlalchemy"];

#[test]
fn inventories_read_as_in_sphinx() {
    for name in DEBIAN_SITES.into_iter().chain(["kilnworks", "pydoctor"]) {
        let file = folder(name).join("objects.inv");
        let theirs: Vec<[String; 3]> = serde_json::from_slice(&sphinx_entries(&file)).unwrap();
        let ours = inventory::read(&fs::read(&file).unwrap()).unwrap();
        assert!(!ours.is_empty());
        assert_eq!(ours.len(), theirs.len(), "{name}");
        for (ours, theirs) in ours.into_iter().zip(theirs) {
            let location = inventory::expand(&ours.location, &ours.name);
            assert_eq!([ours.name, ours.role, location], theirs);
        }
    }
}

#[test]
fn documented_symbols_link_to_their_anchors() {
    let (mut total, mut misses) = (0, Vec::new());
    for name in DEBIAN_SITES.into_iter().chain(["kilnworks"]) {
        let mut site = Site::serve(name, false);
        let entries = sphinx_entries(&folder(name).join("objects.inv"));
        let symbols =
            script("documented", "user_names.py", &SYMBOLS_PER_SITE.to_string(), &entries);
        let symbols: Vec<(String, String, Vec<String>)> = serde_json::from_slice(&symbols).unwrap();
        let mut pages = HashMap::new();
        for (module, expression, locations) in &symbols {
            let hover = site.patient_hover(module, expression);
            let link = site.link(&hover);
            if let Some((page, anchor)) = link.and_then(|link| link.split_once('#')) {
                let html = pages.entry(page.to_owned()).or_insert_with(|| page_text(name, page));
                assert!(html.contains(&format!("id=\"{anchor}\"")), "{page} lacks {anchor}");
            }
            if !locations.iter().any(|location| Some(location.as_str()) == link) {
                misses.push(format!(
                    "{module}.{expression}: {}",
                    hover.lines().last().unwrap_or("no hover")
                ));
            }
        }
        total += symbols.len();
    }
    let report = format!("{} of {total} lack their link:\n{}", misses.len(), misses.join("\n"));
    println!("{report}");
    assert!(total >= 500 && misses.len() * 50 <= total, "{report}");
}

#[test]
fn the_standard_librarys_pages_join_its_cards() {
    let mut site = Site::serve("python", true);
    let hover = site.hover_with("builtins", "str.removeprefix", "Added in 3.9");
    assert_contains(&hover, "'TestHook'.removeprefix('Test')");
    let hover = site.hover_with("math", "gcd", "Added in 3.5");
    assert_contains(&hover, "If all arguments are zero");
    // Its notice deprecates one way to call it.
    assert_lacks(&site.hover_with("asyncio", "gather", "Changed in 3.7"), "Deprecated since 3.10");
}

#[test]
fn scraping_reads_sphinx_and_mkdocstrings_pages() {
    let cases = [
        ("requests", "get", "Sends a GET request.", "`params`"),
        ("pandas", "DataFrame.head", "Number of rows to select.", "DataFrame.tail"),
        ("kilnworks", "Kiln.fire", "What goes on the shelves.", "Kiln().fire("),
        ("kilnworks", "glaze", "The piece, wet.", "- `coats` (`int`"),
    ];
    for (name, expression, first, second) in cases {
        let mut site = Site::serve(name, true);
        // An installation without docstrings leaves the page as the only source.
        let stub = "def glaze(piece, coats): ...\ndef get(url, params): ...\nclass DataFrame:\n def head(self, n): ...\nclass Kiln:\n def fire(self, pieces, cone): ...\n";
        site.project.write("bare/pyvenv.cfg", "version = 3.11.2\n");
        site.project.write(format!("bare/lib/python3.11/site-packages/{name}.py"), stub);
        site.configure("pythonPath", json!(site.project.path("bare")));
        assert_contains(&site.hover_with(name, expression, first), second);
    }
}

/// A server whose only site is one library's, on loopback.
struct Site {
    project: Project,
    web: Web,
    server: Client,
    settings: Value,
}

impl Site {
    /// Returns when the inventory has come. Without `pages`, nothing more is downloaded.
    fn serve(name: &str, pages: bool) -> Self {
        let (project, web) = (Project::new("").online(), Web::folder(&folder(name)));
        let settings = json!({
            "pythonPath": installed("documented"),
            "customLibraries": [
                { "name": name, "baseUrl": web.url },
                { "name": "python", "baseUrl": project.outside("no-site") },
            ],
            "docScraping": pages,
        });
        let mut server = project.server_for(json!({
            "capabilities": {
                "window": { "workDoneProgress": true },
                "textDocument": { "hover": { "contentFormat": ["markdown"] } },
            },
            "initializationOptions": settings,
        }));
        server.open(
            &project.uri("first.py"),
            &format!("import {}\n", name.replace("python", "json")),
        );
        eventually("the inventory is asked for", || !web.requests().is_empty());
        let mut site = Self { project, web, server, settings };
        site.wait_for_inventory(name);
        site.configure("onlineDiscovery", json!(pages));
        site
    }

    fn wait_for_inventory(&mut self, name: &str) {
        let mut token = None;
        loop {
            let progress = self.server.received("$/progress");
            if progress["value"].to_string().to_lowercase().contains(name) {
                token = Some(progress["token"].clone());
            }
            if progress["value"]["kind"] == "end" && token.as_ref() == Some(&progress["token"]) {
                return;
            }
        }
    }

    fn configure(&mut self, key: &str, value: Value) {
        self.settings[key] = value;
        self.server.configure(self.settings.clone());
    }

    fn hover(&mut self, module: &str, expression: &str) -> String {
        let top = expression.split('.').next().unwrap();
        let import = match module {
            "builtins" => String::new(),
            _ => format!("from {module} import {top}"),
        };
        let uri = self.project.uri("main.py");
        self.server.open(&uri, &format!("{import}\n{expression}\n"));
        self.server.hover(&uri, 1, expression.len() - 1)
    }

    /// On a busy machine, the helper's first import of a library outlasts a hover's wait for it.
    fn patient_hover(&mut self, module: &str, expression: &str) -> String {
        let mut hover = String::new();
        eventually("a hover does not run out of time", || {
            let start = Instant::now();
            hover = self.hover(module, expression);
            let is_importing = hover.contains("still being imported");
            !is_importing && (!hover.is_empty() || start.elapsed().as_secs() < 2)
        });
        hover
    }

    /// The hover, once a page has brought this text.
    #[track_caller]
    fn hover_with(&mut self, module: &str, expression: &str, text: &str) -> String {
        eventually(&format!("{expression} says {text:?}"), || {
            self.hover(module, expression).contains(text)
        });
        self.hover(module, expression)
    }

    /// The path of the official link, which stands in the last line.
    fn link<'a>(&self, hover: &'a str) -> Option<&'a str> {
        let (_, rest) = hover.lines().last()?.split_once(&format!("{}/", self.web.url))?;
        rest.split([' ', '>']).next()
    }
}

fn folder(name: &str) -> PathBuf {
    let package = match name {
        "kilnworks" => return installed("mkdocstrings-site"),
        "pydoctor" => return installed("pydoctor-site"),
        "python" => "python3.11".to_owned(),
        _ => format!("python-{name}-doc"),
    };
    // An absolute path stands for itself.
    installed(&format!("/usr/share/doc/{package}/html"))
}

fn page_text(site: &str, page: &str) -> String {
    let path = folder(site).join(page);
    fs::read_to_string(&path).or_else(|_| fs::read_to_string(path.join("index.html"))).unwrap()
}

fn sphinx_entries(file: &Path) -> Vec<u8> {
    script("site-builders", "sphinx_entries.py", file.to_str().unwrap(), b"")
}

fn script(environment: &str, name: &str, argument: &str, input: &[u8]) -> Vec<u8> {
    let mut process = Command::new(installed(environment).join("bin/python"))
        .arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/real/sites").join(name))
        .arg(argument)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    process.stdin.take().unwrap().write_all(input).unwrap();
    let output = process.wait_with_output().unwrap();
    assert!(output.status.success(), "{name} failed");
    output.stdout
}
