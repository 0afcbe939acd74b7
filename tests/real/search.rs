//! Searches and short names in the real libraries. One test, so that they are indexed once.

use serde_json::json;

use crate::fixtures::installed;
use crate::support::{Project, assert_contains, assert_lacks};

#[test]
fn real_libraries_are_found_and_each_result_has_a_page() {
    let project = Project::new("").env("VIRTUAL_ENV", installed("libraries"));
    assert!(
        project
            .run(&["search", "DataFrame.groupby"])
            .stdout
            .starts_with("pandas.DataFrame.groupby ")
    );

    let server = &mut project.server();
    let cases = [
        ("value_counts", "pandas.Series.value_counts"),
        ("DataFrame.grupby", "pandas.DataFrame.groupby"),
        ("pandas.DataFrame.group", "pandas.DataFrame.groupby"),
        ("Series fillna", "pandas.Series.fillna"),
        ("Series.str.contains", "pandas.Series.str.contains"),
        ("np.zer", "numpy.zeros"),
        ("plt.subplo", "matplotlib.pyplot.subplots"),
        ("get_or_create", "django.db.models.QuerySet.get_or_create"),
        ("fastapi Request", "fastapi.Request"),
        ("RandForClass", "sklearn.ensemble.RandomForestClassifier"),
        ("remove duplicate rows", "pandas.DataFrame.drop_duplicates"),
        ("evenly spaced numbers", "numpy.linspace"),
        ("new array filled with zeros", "numpy.zeros"),
        ("save figure", "matplotlib.pyplot.savefig"),
    ];
    for (text, meant) in cases {
        let found = server.request("hoverdoc/search", json!({ "text": text, "limit": 3 }));
        let names: Vec<_> = found.as_array().unwrap().iter().map(|it| &it["name"]).collect();
        assert!(names.contains(&&json!(meant)), "{text}: {names:?}");
        for name in names {
            assert!(!server.request("hoverdoc/page", json!({ "name": name })).is_null(), "{name}");
        }
    }

    // Its docstring is in a compiled module.
    let root = server.request("hoverdoc/search", json!({ "text": "np.sqrt", "limit": 1 }));
    assert_eq!(root[0]["summary"], "Square root of each element.");

    let show = |arguments: &[&str]| project.run(&[&["show"], arguments].concat()).stdout;
    assert_contains(&show(&["pd.merge"]), "pandas.merge(");
    assert_contains(&show(&["DataFrame.merge"]), "DataFrame.merge(");
    assert_contains(&show(&["Path"]), "pathlib.Path");
    let how = show(&["pd.merge", "--parameter", "how"]);
    assert_contains(&how, "cartesian product");
    assert_lacks(&how, "Column or index level names");
    assert_contains(&show(&["requests.get", "--parameter", "timeout"]), "How many seconds");
}
