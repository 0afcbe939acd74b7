//! The engine's text, from an SDK and from the site, and the settings about them.

use std::io::Write;
use std::path::Path;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use serde_json::{Value, json};

use super::{hover, server};
use crate::support::{Project, Web, assert_contains, assert_lacks, eventually};

const OWN_NAME: &str = "# Our title.\ndefine config.$0name = \"A\"";

/// A manual in which `config.name` has moved, and which has a name that the table lacks.
fn write_manual(project: &Project, folder: &Path) {
    let header = b"# Sphinx inventory version 2\n# Project: p\n# Version: 9\n# zlib\n";
    let mut inventory = ZlibEncoder::new(header.to_vec(), Compression::fast());
    let rows = "index std:doc -1 index.html -\nconfig.name std:var 1 moved.html#var-$ -\nSparkle py:function 1 moved.html#$ -\n";
    inventory.write_all(rows.as_bytes()).unwrap();
    project.write(folder.join("objects.inv"), inventory.finish().unwrap());
    project.write(folder.join("style_properties.html"), "");
    let page = "<dl><dt id='var-config.name'>config.name</dt><dd><p>What the game is called.</p></dd></dl>\
        <dl><dt id='Sparkle'>Sparkle</dt><dd><p>Makes it glitter.</p></dd></dl>";
    project.write(folder.join("moved.html"), page);
}

fn with_sdk() -> Project {
    let project = Project::new("--- game/script.rpy\n");
    write_manual(&project, &project.outside("sdk/doc"));
    let source = r#"
def pause(delay=None, hidden=0):
    """
    :doc: se_pause
    :args: (delay=None)

    Holds the story. See :var:`config.name`.

    `delay`
        For how long.
    """
"#;
    project.write(project.outside("sdk/renpy/exports.py"), source);
    project.write(project.outside("sdk/renpy/common/00a.rpy"), "image black = Solid(\"#000\")\n");
    project
}

#[test]
fn an_sdk_gives_text_offline() {
    let project = with_sdk();
    let mut server = server(&project);
    let mut card = |script| hover(&project, &mut server, script);
    assert_contains(&card("$ config.$0name"), "What the game is called.");
    let new = card("with $0Sparkle()");
    assert_contains(&new, "Makes it glitter.");
    assert_contains(&new, "https://www.renpy.org/doc/html/moved.html#Sparkle");
    let pause = card("$ renpy.$0pause()");
    for part in [
        "renpy.pause(delay=None)",
        "Holds the story.",
        "#var-config.name",
        "For how long.",
        "exports.py#L2",
    ] {
        assert_contains(&pause, part);
    }
    assert_lacks(&pause, ":doc:");
    assert_lacks(&pause, "Incomplete");
    assert_contains(&card("scene $0black"), "image black = Solid");
}

#[test]
fn a_card_without_the_manual_names_the_remedy() {
    let project = Project::new("--- game/script.rpy\n");
    let card = hover(&project, &mut project.server(), "$ renpy.$0pause()");
    assert_contains(&card, "**Incomplete:** Ren'Py's manual needs `renpy.sdkPath` or the network.");
}

#[test]
fn an_sdk_is_found_in_the_home_folder_and_a_wrong_path_is_named() {
    let project = Project::new("--- game/script.rpy\n$ config.name\n");
    write_manual(&project, &project.outside("home/renpy-8.10.0-sdk/doc"));
    write_manual(&project, &project.outside("home/renpy-8.9.0-sdk/doc"));
    let home = project.outside("home");
    let project = project.env("HOME", &home).env("USERPROFILE", &home).env("PATH", "");
    let doctor = || project.run(&["doctor", "game/script.rpy:1:11"]).stdout;
    assert_contains(&doctor(), "renpy-8.10.0-sdk");
    project.write(project.outside("config.toml"), "renpy.sdkPath = '/no/such/sdk'");
    assert_contains(&doctor(), "renpy.sdkPath is ");
    assert_contains(&doctor(), "no/such/sdk");
}

#[test]
fn settings_order_the_games_text_and_the_manuals() {
    let project = with_sdk();
    let texts = |mut settings: Value| {
        settings["sdkPath"] = json!(project.outside("sdk"));
        let card =
            hover(&project, &mut project.server_with(json!({ "renpy": settings })), OWN_NAME);
        let known = card.lines().filter(|line| line.starts_with(['O', 'W']));
        known.collect::<Vec<_>>().join(" ")
    };
    assert_eq!(texts(json!({ "cacheSize": 0 })), "Our title. What the game is called.");
    assert_eq!(texts(json!({ "showOnlineDocsWithLocal": false })), "Our title.");
    assert_eq!(
        texts(json!({ "preferLocalDocstring": false })),
        "What the game is called. Our title."
    );
}

#[test]
fn the_site_is_read_unless_that_is_turned_off() {
    let project = Project::new("--- game/script.rpy\n").online();
    write_manual(&project, &project.outside("site"));
    let web = Web::folder(&project.outside("site"));
    let start = |fetches: bool| {
        project.server_with(json!({
            "customLibraries": [{ "name": "renpy", "baseUrl": web.url }],
            "renpy": { "fetchOnline": fetches, "sdkPath": project.outside("sdk") },
        }))
    };
    let mut quiet = start(false);
    assert_contains(&hover(&project, &mut quiet, OWN_NAME), "config.html#var-config.name");

    let mut server = start(true);
    eventually("the page is read", || {
        hover(&project, &mut server, OWN_NAME).contains("What the game is called.")
    });
    assert_contains(&hover(&project, &mut server, OWN_NAME), "moved.html#var-config.name");
    assert_eq!(web.paths(), ["/objects.inv", "/moved.html"]);
}
