//! `hoverdoc mcp`, driven by the official Python SDK's client. The steps are in `mcp_client.py`.

use std::process::Command;

use crate::fixtures::installed;
use crate::support::Project;

const PROJECT: &str = r#"import pandas as pd
import studio
sales = pd.DataFrame()
sales.merge(sales, how="left"); studio.glaze(); glaze = 1
--- studio.py
open("ran", "w")

def glaze():
    """Dips a bowl."""
--- json.py
open("ran", "w")
"#;

#[test]
fn the_official_client_uses_the_three_tools() {
    let project = Project::new(PROJECT).env("VIRTUAL_ENV", installed("libraries"));
    let server = project.command();
    let output = Command::new(installed("mcp/bin/python"))
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/real/mcp_client.py"))
        .arg(server.get_program())
        .arg(project.root())
        .envs(server.get_envs().filter_map(|(name, value)| Some((name, value?))))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert!(!project.path("ran").exists());
}
