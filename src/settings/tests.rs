//! Reading one layer, the order of the layers, and the reference page.

use std::fmt::Write;
use std::sync::Arc;

use expect_test::{Expect, expect, expect_file};
use serde_json::{Value, json};

use super::layer::{Author, DEFAULTS, Layer, is_display_setting};
use super::{Settings, Sources};

fn check(author: Author, section: Value, expected: Expect) {
    let layer = Layer::read(&section, author);
    let values = layer.values.iter().map(|(key, it)| format!("{key} = {it}"));
    let lines = values.chain(layer.problems.iter().cloned());
    expected.assert_eq(&lines.map(|line| line + "\n").collect::<String>());
}

#[test]
fn keys_are_nested_or_dotted_and_may_be_wrapped() {
    let section = json!({
        "hoverdoc": { "ui": { "style": "rich" } },
        "hoverdoc.cacheTTL.inventoryDays": 1,
        "ui.maxParameters": 2,
        "runtime": { "extraEnv": { "A.B": "" } },
    });
    let expected = expect![[r#"
        cacheTTL.inventoryDays = 1
        runtime.extraEnv = {"A.B":""}
        ui.maxParameters = 2
        ui.style = "rich"
    "#]];
    check(Author::Client, section, expected);
}

#[test]
fn null_and_empty_mean_unset() {
    let section = json!({
        "pythonPath": "",
        "enable": null,
        "ui": [],
        "runtime": { "extraEnv": [] },
        "extraPaths": ["", "lib"],
        "customLibraries": [{ "name": "a", "baseUrl": "docs", "inventoryUrl": "" }],
    });
    let expected = expect![[r#"
        customLibraries = [{"baseUrl":"docs","name":"a"}]
        extraPaths = ["lib"]
    "#]];
    check(Author::Client, section, expected);
}

#[test]
fn a_bad_value_costs_only_itself() {
    let section = json!({
        "keywords": false,
        "enable": "yes",
        "mode": "loud",
        "docsVersion": "../3",
        "pythonPath": 3,
        "cacheTTL": 7,
        "ui": { "maxParameters": -1, "showSeeAlso": false },
        "customLibraries": [{ "name": "a" }, { "name": "b", "baseUrl": "docs" }],
    });
    let expected = expect![[r#"
        customLibraries = [{"baseUrl":"docs","name":"b"}]
        keywords = false
        ui.showSeeAlso = false
        `cacheTTL` is ignored: it must be a table
        item 1 of `customLibraries` is ignored: missing field `baseUrl`
        `docsVersion` is ignored: found "../3", expected `auto`, `dev` or a version such as `3.12`. The default is "auto"
        `enable` is ignored: invalid type: string "yes", expected a boolean. The default is true
        `mode` is ignored: found `loud`, expected `full` or `companion`. The default is "full"
        `pythonPath` is ignored: invalid type: integer `3`, expected path string. The default is none
        `ui.maxParameters` is ignored: invalid value: integer `-1`, expected a whole number, 0 or more. The default is 6
    "#]];
    check(Author::User, section, expected);
}

#[test]
fn a_client_may_have_keys_of_its_own_but_a_misspelling_is_named() {
    let section = json!({ "ui": { "showStatusBar": true }, "python_path": "x", "style": "rich" });
    let expected = expect![[r#"
        `python_path` is not a setting. The nearest is `pythonPath`
        `style` is not a setting. The nearest is `ui.style`
    "#]];
    check(Author::Client, section.clone(), expected);
    let expected = expect![[r#"
        `python_path` is not a setting. The nearest is `pythonPath`
        `style` is not a setting. The nearest is `ui.style`
        `ui.showStatusBar` is not a setting
    "#]];
    check(Author::User, section, expected);
}

#[test]
fn a_project_sets_only_display_settings() {
    let section = json!({
        "ui": { "maxParameters": 1 },
        "hoverdoc": { "pythonPath": "evil" },
        "runtime.extraEnv": { "A": "b" },
    });
    let expected = expect![[r#"
        ui.maxParameters = 1
        `pythonPath` is ignored: a project may set only display settings. Set it in your editor or your own config file
        `runtime.extraEnv` is ignored: a project may set only display settings. Set it in your editor or your own config file
    "#]];
    check(Author::Project, section, expected);
}

#[test]
fn later_layers_win_key_by_key() {
    let folder = tempfile::tempdir().unwrap();
    let (user, inner) = (folder.path().join("user.toml"), folder.path().join("a"));
    let write = |path: &std::path::Path, text| std::fs::write(path, text).unwrap();
    std::fs::create_dir(&inner).unwrap();
    write(&user, "requestTimeout = 1\n[ui]\nmaxParameters = 1\nmaxContentLength = 1");
    write(
        &folder.path().join("pyproject.toml"),
        "[tool.hoverdoc.ui]\nmaxParameters = 2\nmaxContentLength = 2",
    );
    write(&inner.join("pyproject.toml"), "broken, and not ours");
    let mut sources = Sources::with_user_file(Some(user));
    sources.set_options(&json!({ "ui.maxContentLength": 3, "keywords": false }));
    let mut after = |section| {
        sources.set_section(&section);
        sources.for_folder(Some(&inner), &[])
    };
    let figures = |it: &Settings| {
        let ui = &it.ui;
        (it.request_timeout, ui.max_parameters, ui.max_content_length)
    };

    let first = after(Value::Null);
    assert_eq!(figures(&first), (1, 2, 3));
    assert!(Arc::ptr_eq(&first, &after(json!({}))));
    let changed = after(json!({ "ui.maxContentLength": 4 }));
    assert_eq!(figures(&changed), (1, 2, 4));
    let reset = after(json!({}));
    assert_eq!(figures(&reset), (1, 2, 2));
    assert!(!reset.keywords);
    assert_eq!(sources.take_problems(), [""; 0]);
}

#[test]
fn a_new_project_file_is_seen_at_once_in_the_workspace_and_soon_above_it() {
    let above = tempfile::tempdir().unwrap();
    let workspace = [above.path().join("project")];
    std::fs::create_dir(&workspace[0]).unwrap();
    let mut sources = Sources::with_user_file(None);
    let mut shown = || sources.for_folder(Some(&workspace[0]), &workspace).ui.max_parameters;
    assert_eq!(shown(), 6);
    std::fs::write(workspace[0].join("pyproject.toml"), "[tool.hoverdoc.ui]\nmaxParameters = 2")
        .unwrap();
    assert_eq!(shown(), 2);
    std::fs::write(workspace[0].join("pyproject.toml"), "").unwrap();
    std::fs::write(above.path().join("pyproject.toml"), "[tool.hoverdoc.ui]\nmaxParameters = 3")
        .unwrap();
    std::thread::sleep(std::time::Duration::from_secs(1));
    assert_eq!(shown(), 3);
}

/// After a change to the struct, `UPDATE_EXPECT=1 cargo test --lib settings` rewrites the table.
#[test]
fn the_reference_page_lists_every_setting() {
    const HEADER: &str = "| Setting | Default | In a project | Meaning |\n|---|---|---|---|\n";
    let schema = schema();
    let mut table = HEADER.to_owned();
    for (key, default) in DEFAULTS.iter() {
        let field = (key.split('.')).fold(&schema, |at, part| &at["properties"][part]);
        let mut meaning = field["description"].as_str().expect(key).replace('\n', " ");
        if let Some(choices) = field["enum"].as_array() {
            let choices: Vec<_> = choices.iter().map(|it| format!("`{it}`")).collect();
            write!(meaning, " One of {}.", choices.join(", ")).unwrap();
        }
        let default = format!("`{default}`").replace("`null`", "none");
        let in_project = if is_display_setting(key) { "yes" } else { "" };
        writeln!(table, "| `{key}` | {default} | {in_project} | {meaning} |").unwrap();
    }

    let page = expect_file!["../../docs/settings.md"];
    let text = page.data();
    let (before, rest) = text.split_once(HEADER).unwrap();
    let after = &rest[rest.find("\n#").unwrap()..];
    page.assert_eq(&format!("{before}{table}{after}"));
}

/// The VS Code extension's settings are generated from this file.
#[test]
fn the_extension_has_the_schema() {
    println!("After updating the file, run `npm ci && npm run settings` in editors/vscode.");
    expect_file!["../../editors/vscode/settings.schema.json"]
        .assert_eq(&format!("{:#}\n", schema()));
}

fn schema() -> serde_json::Value {
    let generator = schemars::generate::SchemaSettings::default()
        .with(|settings| settings.inline_subschemas = true)
        .into_generator();
    generator.into_root_schema_for::<Settings>().to_value()
}
