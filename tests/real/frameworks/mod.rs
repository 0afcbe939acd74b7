//! What real frameworks make at run time. The helper is off: all of this is read from files.

mod boto3;
mod django;
mod others;

use serde_json::json;

use crate::fixtures;
use crate::support::{Project, marked};

fn project(environment: &str, fixture: &str) -> Project {
    Project::new(fixture).env("VIRTUAL_ENV", fixtures::installed(environment))
}

/// Waits for the hovers to hold, since the workspace is indexed in the background.
#[track_caller]
fn check(environment: &str, fixture: &str) {
    let project = project(environment, fixture);
    let mut server = project.server_with(json!({ "runtimeHelper": false }));
    for _ in 0..5 {
        if marked::faults(&project, &mut server).is_empty() {
            return;
        }
        std::thread::sleep(std::time::Duration::from_secs(1));
    }
    marked::check(&project, &mut server);
}
