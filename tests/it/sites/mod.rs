//! Official documentation through the binary, from small sites on loopback.

mod bad_replies;
mod commands;
mod hovers;
mod manners;
mod options;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::ZlibEncoder;

use crate::support::{Project, Web, WebRequest, reply};

/// A project that uses the installed package `pottery`.
const PROJECT: &str = r#"import pottery
pottery.Kiln().$0fire()
--- .venv/pyvenv.cfg
version = 3.12.1
--- .venv/lib/python3.12/site-packages/pottery/__init__.py
from pottery._kiln import Kiln
from pottery.glazes import mix
--- .venv/lib/python3.12/site-packages/pottery/_kiln.py
class Kiln:
    def fire(self, cone=6):
        """Heats the pieces."""
--- .venv/lib/python3.12/site-packages/pottery/ovens.py
from pottery._kiln import Kiln
--- .venv/lib/python3.12/site-packages/pottery/toys.py
class Kiln:
    def fire(self): ...
--- .venv/lib/python3.12/site-packages/pottery/glazes.py
def mix(): ...
--- .venv/lib/python3.12/site-packages/fine_pottery-2.3.dist-info/METADATA
Name: fine-pottery
Version: 2.3
--- .venv/lib/python3.12/site-packages/fine_pottery-2.3.dist-info/RECORD
pottery/__init__.py,,
"#;

const ROWS: &str = "\
pottery.Kiln py:class 1 api.html#$ -
pottery.Kiln.fire py:method 1 api.html#$ -
";

const PAGE: &str = r#"<html><body><dl class="py method"><dt id="pottery.Kiln.fire">fire</dt>
<dd><p>Heats the pieces.</p><p>Never open the door meanwhile.</p></dd></dl></body></html>"#;

fn inventory(rows: impl AsRef<[u8]>) -> Vec<u8> {
    let header = b"# Sphinx inventory version 2\n# Project: p\n# Version: 1\n# zlib\n";
    let mut encoder = ZlibEncoder::new(header.to_vec(), Compression::fast());
    encoder.write_all(rows.as_ref()).unwrap();
    encoder.finish().unwrap()
}

/// What a well-behaved site answers.
fn good(request: &WebRequest) -> Vec<u8> {
    match request.path.rsplit('/').next().unwrap() {
        _ if request.header("If-None-Match") == Some("\"one\"") => reply(304, &[], ""),
        "objects.inv" => reply(200, &["ETag: \"one\""], inventory(ROWS)),
        "api.html" => reply(200, &["ETag: \"one\""], PAGE),
        _ => reply(404, &[], ""),
    }
}

/// An online project whose `pottery` is documented at `base`. `settings` are lines of TOML.
fn project(base: &str, settings: &str) -> Project {
    let project = Project::new(PROJECT).online();
    configure(&project, base, settings);
    project
}

fn configure(project: &Project, base: &str, settings: &str) {
    let python = project.outside("python-site");
    project.write(python.join("objects.inv"), inventory("len py:function 1 functions.html#$ -\n"));
    let config = format!(
        "runtimeHelper = false\n{settings}\ncustomLibraries = [{{ name = 'pottery', baseUrl = '{base}' }}, \
         {{ name = 'python', baseUrl = '{}' }}]",
        python.display()
    );
    project.write(project.outside("config.toml"), config);
}

fn served() -> (Web, Project) {
    let web = Web::new(good);
    let project = project(&web.url, "");
    (web, project)
}

/// The card of `pottery.Kiln.fire`, from a process that downloads nothing.
fn card(project: &Project) -> String {
    project.run(&["show", "pottery.Kiln.fire"]).stdout
}

fn doctor(project: &Project) -> String {
    project.run(&["doctor", "main.py:2:17"]).stdout
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}
