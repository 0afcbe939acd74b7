//! Whole pages of real libraries.

use serde_json::json;

use crate::fixtures::installed;
use crate::support::{Project, assert_contains, assert_lacks, eventually};

#[test]
fn numpy_and_pandas_list_their_members_with_summaries() {
    let project = Project::new("");
    let mut server = project.server_with(json!({ "pythonPath": installed("libraries") }));
    let mut page = |name: &str| {
        let params = json!({ "name": name, "format": "markdown" });
        let page = server.request("hoverdoc/page", params);
        page["content"].as_str().expect("a page").to_owned()
    };
    eventually("a ufunc has its summary", || {
        page("numpy").contains("(hoverdoc:numpy.arcsin): Inverse sine")
    });
    let numpy = page("numpy");
    assert_contains(&numpy, "(hoverdoc:numpy.pi): `float = 3.14159");
    assert_contains(&numpy, "(hoverdoc:numpy.linalg)");
    assert_lacks(&numpy, "(hoverdoc:numpy._core)");

    let frame = page("pandas.DataFrame");
    let (own, inherited) = frame.split_once("## Inherited from NDFrame").unwrap();
    assert_contains(own, "(hoverdoc:pandas.DataFrame.merge)");
    assert_contains(inherited, "(hoverdoc:pandas.DataFrame.droplevel): Return");
}
