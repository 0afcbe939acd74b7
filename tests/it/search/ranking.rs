//! What a search finds, and in which order.

use serde_json::{Value, json};

use super::{first, names, results, with_pottery};
use crate::support::{assert_contains, assert_lacks};

#[test]
fn a_search_reads_names_and_words_as_a_person_means_them() {
    let project = with_pottery("import pottery as pt");
    let server = &mut project.server();
    let cases = [
        ("trim_foot", "pottery.trim_foot"),
        ("TrimFoot", "pottery.trim_foot"),
        ("trim_foot()", "pottery.trim_foot"),
        ("trim foot", "pottery.trim_foot"),
        ("Kiln fire", "pottery.Kiln.fire"),
        ("fire kiln", "pottery.Kiln.fire"),
        ("Kiln.frie", "pottery.Kiln.fire"),
        ("Klin.fire", "pottery.Kiln.fire"),
        ("pt.tri", "pottery.trim_foot"),
        ("WhSpGov", "pottery.WheelSpeedGovernor"),
        ("SpeedGovernor", "pottery.WheelSpeedGovernor"),
        ("preheat", "pottery.Kiln.preheat"),
        ("Stove preheat", "pottery.Stove.preheat"),
        ("calibrate", "pottery.Kiln.dials.calibrate"),
        ("shelf_count", "pottery.Kiln.shelf_count"),
        ("melting a glaze", "pottery.Kiln.fire"),
        ("knead out air", "pottery.wedge"),
        ("warm the chamebr", "pottery.Kiln.preheat"),
        ("list append", "list.append"),
        ("set add", "set.add"),
        ("most_common", "collections.Counter.most_common"),
        ("os.path.jo", "os.path.join"),
        ("Path.with_suffix", "pathlib.Path.with_suffix"),
        ("recursively remove a folder", "shutil.rmtree"),
        ("exit the program", "sys.exit"),
        ("remove indentation", "textwrap.dedent"),
        ("memoize a function", "functools.lru_cache"),
        ("trim a string", "str.strip"),
        ("what is the most efficient way to knead out air?", "pottery.wedge"),
        ("knead the air out of xq7lump", "pottery.wedge"),
        ("setdefault", "dict.setdefault"),
        ("MutableMapping.setdefault", "typing.MutableMapping.setdefault"),
        ("base64 encode", "base64.b64encode"),
        ("sieve", "pottery.glazes.sieve"),
        ("pottery set to zero", "pottery.Kiln.dials.calibrate"),
        ("Kiln._vent", "pottery.Kiln._vent"),
        ("lambda", "lambda"),
        ("//", "//"),
    ];
    let found = cases.map(|(text, _)| (text, first(server, text)));
    assert_eq!(found, cases.map(|(text, name)| (text, name.to_owned())));

    for absent in ["antique_wheel", "unglazed_sample", "_vent"] {
        let own = names(server, absent).into_iter().filter(|name| name.ends_with(absent));
        assert_eq!(own.collect::<Vec<_>>(), [""; 0]);
    }
    assert_eq!(names(server, "preheat").iter().filter(|it| it.ends_with("preheat")).count(), 1);
    assert_eq!(names(server, "Kiln").iter().filter(|it| it.ends_with(".Kiln")).count(), 1);
    assert!(names(server, "Kiln.").contains(&"pottery.Kiln.preheat".to_owned()));
    assert_eq!(results(server, "polish")[0]["summary"], results(server, "trim_foot")[0]["summary"]);
    assert_eq!(
        results(server, "Kiln.fire")[0],
        json!({
            "language": "python", "label": "pottery.Kiln.fire", "name": "pottery.Kiln.fire",
            "kind": "method", "detail": "fine-pottery 2.3", "branch": null,
            "summary": "Heats the pieces until the glaze melts.",
        })
    );

    // None of this is syntax to the index.
    let long = "clay ".repeat(5000);
    for text in ["\"", "a\"b OR", "* NEAR(", "'; --", "%", ".", "..a..", "\0", "é 陶器", "_", &long]
    {
        assert!(results(server, text).len() <= 50);
    }
    assert_lacks(&server.log(), "damaged");
}

#[test]
fn what_the_project_imports_comes_first_and_private_names_last() {
    let project = with_pottery(
        "
--- $SITE/bakery.py
def dumps(): ...
def proof(): ...
--- $SITE/brewery/__init__.py
--- $SITE/brewery/_cellar.py
def proof():
    'Tests the spirit.'
--- $SITE/shop/__init__.py
from pottery import Kiln
__all__ = ['Kiln']
",
    );
    let server = &mut project.server();
    assert_eq!(first(server, "dumps"), "json.dumps");
    assert_eq!(names(server, "proof")[..2], ["bakery.proof", "brewery._cellar.proof"]);
    assert_eq!(names(server, "Kiln").iter().filter(|it| it.ends_with(".Kiln")).count(), 1);
    let offered = &results(server, "shop.Kiln")[0];
    assert_eq!([&offered["name"], &offered["summary"]], ["shop.Kiln", "An oven for clay."]);

    let uri = project.uri("unsaved.py");
    server.open(&uri, "import pickle");
    let params = json!({ "text": "dumps", "textDocument": { "uri": uri } });
    assert_eq!(server.request("hoverdoc/search", params)[0]["name"], "pickle.dumps");

    project.write("main.py", "def run():\n    import bakery\n");
    assert_eq!(first(server, "dumps"), "bakery.dumps");
    project.write("studio/shelves.py", "def dumps(): ...\ndef _stack():\n    'Piles up bowls.'\n");
    assert_eq!(first(server, "dumps"), "studio.shelves.dumps");
    assert_eq!(first(server, "_stack"), "studio.shelves._stack");
}

#[test]
fn the_command_keeps_its_columns_and_adds_the_summary() {
    let project = with_pottery("def loud():\n    'Rings \\x1b[31m the\\n  bell.'\n");
    let columns = |text| -> Vec<String> {
        let printed = project.run(&["search", text, "--limit", "1"]).stdout;
        printed.split("  ").map(|it| it.trim().to_owned()).filter(|it| !it.is_empty()).collect()
    };
    let page = "https://docs.python.org/3.12/library/json.html#json.dumps";
    assert_eq!(columns("json.dumps")[..3], ["json.dumps", "function", page]);
    assert_eq!(columns("loud"), ["main.loud", "function", "-", "Rings [31m the bell."]);

    let json = |text| project.run(&["search", text, "--format", "json", "--limit", "1"]);
    let found: Value = serde_json::from_str(&json("Stove").stdout).unwrap();
    let expected = json!([{
        "name": "pottery.Stove", "label": "pottery.Stove", "kind": "class", "language": "python",
        "summary": "An oven for bread.", "detail": "fine-pottery 2.3", "url": null,
    }]);
    assert_eq!(found, expected);
    let nothing = json("zzzqqq");
    assert_eq!((nothing.status, nothing.stdout.trim()), (1, "[]"));
    assert_contains(&nothing.stderr, "nothing matches");
}

#[test]
fn a_game_is_not_searched_from_a_python_file() {
    let project =
        with_pottery("\n--- game/script.rpy\n# The sun comes up.\nlabel daybreak:\n    return\n");
    let server = &mut project.server();
    let mut from = |file: &str| {
        let params = json!({ "text": "daybreak", "textDocument": { "uri": project.uri(file) } });
        let found = server.request("hoverdoc/search", params);
        let own = found.as_array().unwrap().iter().find(|it| it["language"] == "renpy");
        own.map(|it| it["summary"].clone())
    };
    assert_eq!(from("game/script.rpy"), Some(json!("The sun comes up.")));
    assert_eq!(from("main.py"), None);
    let params =
        json!({ "text": "renpy.pause", "textDocument": { "uri": project.uri("main.py") } });
    assert_eq!(server.request("hoverdoc/search", params)[0]["name"], "renpy.pause");
}
