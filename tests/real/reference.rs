//! The static map against Python itself and its built documentation.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::process::Command;

use expect_test::expect;
use hoverdoc::internals::reference_entries;

use crate::fixtures;

const LINKS_OF_3_13: &str = include_str!("../../data/sites/python-links.tsv");

/// Runs each example in a fresh namespace, and prints every difference from the shown output.
const RUN_EXAMPLES: &str = r#"
import __future__, doctest, json
runner = doctest.DocTestRunner()
for key, text in json.load(open("examples.json", encoding="utf-8")):
    test = doctest.DocTestParser().get_doctest(text, {"__name__": "__main__"}, key, None, 0)
    # The prompt remembers a future import from line to line, and doctest does not.
    runner.run(test, __future__.annotations.compiler_flag if "__future__" in text else 0)
"#;

#[test]
fn every_anchor_is_in_the_documentation() {
    let folder = fixtures::installed("python-3.11-docs");
    let newer: HashSet<String> = LINKS_OF_3_13
        .lines()
        .filter_map(|row| {
            let (name, rest) = row.split_once('\t')?;
            Some(rest.split_once('\t')?.1.replace('$', name))
        })
        .collect();
    let mut pages = BTreeMap::new();
    let (mut missing, mut too_new) = (Vec::new(), Vec::new());
    for entry in reference_entries() {
        let Some(page) = entry.page() else { continue };
        let (path, anchor) = page.split_once('#').unwrap();
        let html =
            pages.entry(path).or_insert_with(|| fs::read_to_string(folder.join(path)).unwrap());
        match entry.oldest_docs().1 {
            ..=11 if html.contains(&format!(" id=\"{anchor}\"")) => {}
            12..=13 if newer.contains(page) => {}
            14.. => too_new.push(page),
            _ => missing.push(page),
        }
    }
    assert_eq!(missing, [""; 0]);
    expect![[r#"
        [
            "reference/simple_stmts.html#lazy-imports",
            "reference/datamodel.html#module.__lazy_modules__",
            "reference/lexical_analysis.html#t-strings",
            "reference/datamodel.html#object.__annotate__",
        ]
    "#]]
    .assert_debug_eq(&too_new);
}

#[test]
fn every_example_prints_what_it_shows() {
    let (runnable, too_new): (Vec<_>, Vec<_>) =
        reference_entries().partition(|entry| entry.since() <= (3, 13));
    let examples: Vec<_> =
        runnable.iter().map(|entry| (entry.key, entry.example().unwrap())).collect();
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("examples.json"), serde_json::to_string(&examples).unwrap())
        .unwrap();

    let differences = python(&format!("import os; os.chdir({:?}){RUN_EXAMPLES}", folder.path()));
    assert!(differences.is_empty(), "{differences}");
    let too_new: Vec<_> = too_new.iter().map(|entry| entry.key).collect();
    expect!["lazy, __lazy_modules__, t-string, __annotate__, frozendict, sentinel"]
        .assert_eq(&too_new.join(", "));
}

#[test]
fn every_keyword_is_covered() {
    let keywords = python("import keyword; print(*keyword.kwlist, *keyword.softkwlist)");
    assert_eq!(uncovered(&keywords.replace("type", "")), "");
    assert!(reference_entries().any(|entry| entry.key == "type statement"));
}

#[test]
fn every_symbol_is_covered_unless_it_only_separates() {
    let symbols = python("import token; print(*sorted(token.EXACT_TOKEN_TYPES))");
    // `(` and `{` are known by the display that they open.
    assert_eq!(uncovered(&symbols), "( ) , ] { }");
}

#[test]
fn every_builtin_but_the_exceptions_is_covered() {
    let builtins = python(
        "import builtins
for name, value in vars(builtins).items():
    if not (isinstance(value, type) and issubclass(value, BaseException)): print(name)",
    );
    // The compiler's own helper for `class`, which has no documentation.
    assert_eq!(uncovered(&builtins), "__build_class__");
}

#[test]
fn every_special_name_of_the_data_model_is_covered() {
    let names: Vec<_> = LINKS_OF_3_13
        .lines()
        .filter(|row| row.contains("\tpy:") && row.contains("\treference/datamodel.html"))
        .filter_map(|row| row.split('\t').next()?.rsplit('.').next())
        .filter(|name| name.starts_with("__"))
        .collect();
    assert!(names.len() > 100, "{names:?}");
    assert_eq!(uncovered(&names.join(" ")), "");
}

/// Those of the words that have no entry in any role.
fn uncovered(words: &str) -> String {
    let names: HashSet<_> = reference_entries().map(|entry| entry.name()).collect();
    let words = words.split_whitespace().filter(|word| !names.contains(word));
    words.collect::<Vec<_>>().join(" ")
}

fn python(script: &str) -> String {
    let mut command = Command::new(fixtures::python("3.13"));
    let output = command.args(["-I", "-X", "utf8", "-c", script]).output().expect("Python runs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).into_owned()
}
