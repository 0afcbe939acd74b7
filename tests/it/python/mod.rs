//! What Python's names mean, and what their cards say.

mod cards;
mod evidence;
mod imports;
mod lens;
mod limits;
mod texts;
mod types;

use serde_json::{Value, json};

use crate::support::{Project, marked};

fn check(fixture: &str) {
    check_with(json!({ "runtimeHelper": false }), fixture);
}

fn check_with(settings: Value, fixture: &str) {
    let project = Project::new(fixture);
    marked::check(&project, &mut project.server_with(settings));
}
