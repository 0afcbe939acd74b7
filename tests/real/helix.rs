//! Real Helix with the shipped `languages.toml`, driven through tmux.

use std::process::Command;
use std::thread::sleep;
use std::time::Duration;

use crate::fixtures::{editor_command, installed};
use crate::support::{Project, assert_contains, eventually};

const LANGUAGES: &str = include_str!("../../editors/helix/languages.toml");
const CODE: &str = "import json, numpy as np\njson.dumps({})\nnp.linspace(0, 1)\n";

const OLD: &str = "helix/hx";
const NEW: &str = "helix-25.07/bin/hx";

/// Helix in a tmux server of its own.
struct Helix(Project);

impl Helix {
    fn start(program: &str, languages: &str) -> Self {
        let project = Project::new(CODE);
        project.write(project.outside("home/helix/languages.toml"), languages);
        let helix = Self(project);
        let mut command = helix.tmux(&["new-session", "-d", "-x", "120", "-y", "50"]);
        let started = command.arg(installed(program)).arg("main.py").status();
        assert!(started.expect("tmux: run tests/setup/all").success());
        helix
    }

    fn tmux(&self, arguments: &[&str]) -> Command {
        let mut command = editor_command(&self.0, "tmux");
        command.args(["-u", "-f", "/dev/null", "-S"]);
        command.arg(self.0.outside("tmux")).args(arguments);
        command
    }

    /// Asks again and again, since Helix drops a hover that comes before its server is up.
    fn assert_hover(&self, line: &str, expected: &str) {
        let mut screen = String::new();
        for _ in 0..60 {
            let keys = ["send-keys", line, "G", "f", ".", "l", "Space", "k"];
            self.tmux(&keys).status().unwrap();
            sleep(Duration::from_secs(1));
            let captured = self.tmux(&["capture-pane", "-p"]).output().unwrap();
            screen = String::from_utf8_lossy(&captured.stdout).into_owned();
            if screen.contains(expected) {
                break;
            }
        }
        assert_contains(&screen, expected);
    }
}

impl Drop for Helix {
    fn drop(&mut self) {
        let _ = self.tmux(&["kill-server"]).status();
    }
}

#[test]
fn hovers_show_the_standard_library_and_numpy() {
    let helix = Helix::start(NEW, LANGUAGES);
    helix.assert_hover("2", "JSON formatted");
    helix.assert_hover("3", "Return evenly spaced numbers");
}

#[test]
fn hovers_show_beside_another_server() {
    let beside = LANGUAGES
        .replacen("language-servers = [\"hoverdoc\"]\n", "", 1)
        .replace("# language-servers", "language-servers");
    // The other server offers hovers too, but has none to give.
    let other = "[language-server.pylsp]\ncommand = 'hoverdoc'\nconfig.enable = false\n";
    Helix::start(OLD, &format!("{beside}\n{other}")).assert_hover("2", "JSON formatted");

    // Where the other has one too, the newer Helix offers both.
    let helix = Helix::start(NEW, &format!("{beside}\n{}", other.replace("false", "true")));
    helix.assert_hover("2", "[1/2] hoverdoc");
}

#[test]
fn renpy_has_the_colours_of_python() {
    const QUERIES: &str = "runtime/queries/renpy/highlights.scm";
    let project = Project::new("--- a.rpy\n$ seats = 2 if boat else 'none'\n");
    let shipped = format!("{}/editors/helix/{QUERIES}", env!("CARGO_MANIFEST_DIR"));
    project.write(project.outside("home/helix/languages.toml"), LANGUAGES);
    project.write(project.outside("home/helix").join(QUERIES), std::fs::read(shipped).unwrap());
    let helix = Helix(project);
    let mut command = helix.tmux(&["new-session", "-d"]);
    assert!(command.arg(installed(NEW)).arg("a.rpy").status().unwrap().success());
    eventually("the keyword has a colour of its own", || {
        let screen = helix.tmux(&["capture-pane", "-p", "-e"]).output().unwrap().stdout;
        String::from_utf8_lossy(&screen).contains("mif\u{1b}[")
    });
}

#[test]
fn every_language_gets_the_server() {
    let project = Project::new("");
    project.write(project.outside("home/helix/languages.toml"), LANGUAGES);
    for language in ["python", "renpy", "c", "cpp"] {
        let mut helix = editor_command(&project, installed(OLD));
        let health = helix.args(["--health", language]).output().unwrap();
        let health = String::from_utf8_lossy(&health.stdout);
        assert_contains(&health, env!("CARGO_BIN_EXE_hoverdoc"));
    }
}
