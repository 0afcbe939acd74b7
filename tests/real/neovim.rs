//! Real Neovim with the shipped plugin folder. The steps are in `neovim.lua`.

use crate::fixtures::{editor_command, installed};
use crate::support::Project;

const CODE: &str = "import json, numpy as np\njson.dumps({})\nnp.linspace(0, 1)\nhelp(len)\n";

fn check(scenario: &str) {
    let project = Project::new(CODE);
    let repository = env!("CARGO_MANIFEST_DIR");
    let output = editor_command(&project, installed("neovim/bin/nvim"))
        .args(["--clean", "--headless", "-n", "--cmd"])
        .arg(format!("set runtimepath^={repository}/editors/neovim"))
        .args(["-l", &format!("{repository}/tests/real/neovim.lua"), scenario])
        .output()
        .unwrap();
    let printed = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{printed}");
}

#[test]
fn hovers_show_the_standard_library_and_numpy() {
    check("hovers");
}

#[test]
fn pages_open_and_their_links_can_be_followed() {
    check("pages");
}

#[test]
fn the_command_starts_a_server_outside_any_file() {
    check("no_file");
}

#[test]
fn every_language_gets_the_server() {
    check("languages");
}

#[test]
fn checkhealth_reports_a_running_server_and_a_missing_one() {
    check("health");
}
