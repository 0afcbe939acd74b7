//! What Python's names mean, and what their cards say.

mod active_parameter;
mod cards;
mod evidence;
mod headings;
mod hints;
mod imports;
mod keywords;
mod layout;
mod limits;
mod own_code;
mod pointers;
mod strings;
mod texts;
mod types;
mod workspace;

use serde_json::{Value, json};

use crate::support::{Project, marked};

/// Starts a fixture's file in the site-packages of an environment that has no interpreter.
const INSTALLED: &str =
    "--- .venv/pyvenv.cfg\nversion = 3.12.1\n--- .venv/lib/python3.12/site-packages/";

fn check(fixture: &str) {
    check_with(json!({ "runtimeHelper": false }), fixture);
}

fn check_with(settings: Value, fixture: &str) {
    let project = Project::new(fixture);
    marked::check(&project, &mut project.server_with(settings));
}
