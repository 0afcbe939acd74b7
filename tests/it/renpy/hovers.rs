//! Hovers, definitions and signature help on a game's own names and its Python.

use serde_json::json;

use super::{GAME, ask, hover, server};
use crate::support::{Project, assert_contains};

/// Each case is a script with `$0`, and what its hover holds. `!text` is absent; `""` is no hover.
#[track_caller]
fn check(cases: &[(&str, &[&str])]) {
    let project = Project::new(GAME);
    let mut server = server(&project);
    let mut faults = String::new();
    for (script, wanted) in cases {
        let card = hover(&project, &mut server, script);
        let holds = |wanted: &&str| match wanted.strip_prefix('!') {
            Some(unwanted) => !card.contains(unwanted),
            None if wanted.is_empty() => card.is_empty(),
            None => card.contains(wanted),
        };
        if !wanted.iter().all(holds) {
            faults += &format!("{script}\nwanted {wanted:?} of:\n{card}\n\n");
        }
    }
    assert!(faults.is_empty(), "\n{faults}");
}

#[test]
fn statements_lead_to_what_they_name() {
    check(&[
        (
            "jump $0pier",
            &[
                "label pier(hour, tide=\"low\")",
                "The scene on the pier.",
                "When it plays.",
                "[cast.rpy:28]",
            ],
        ),
        ("call pier.$0dawn", &["label pier.dawn", "At first light."]),
        ("label a:\n  jump .$0b\n# Mine.\nlabel .b:\nlabel c:\n# Other.\nlabel .b:", &["Mine."]),
        ("# Which way?\nmenu ways:\n  \"On\":\n    jump $0ways", &["menu ways", "Which way?"]),
        ("jump $0after_trip", &["label after_trip"]),
        ("call screen $0log(1)", &["screen log(page, wide=False)", "Lists the catch.", "!###"]),
        ("screen a():\n  use $0log(1)", &["Lists the catch."]),
        ("screen a():\n  key \"x\" action Show(\"$0log\")", &["Lists the catch."]),
        ("screen a():\n  text \"x\" style \"$0note\"", &["style note is text", "Small print."]),
        ("show keeper at left, $0rise(2)", &["transform rise(by=10)", "Floats up."]),
        ("play music $0waves fadein 1", &["waves.ogg"]),
        ("jump $0keeper", &[""]),
        ("$ $0pier", &[""]),
    ]);
}

#[test]
fn images_are_found_by_their_words() {
    check(&[
        ("show keeper wet $0cross at left", &["Frowning."]),
        ("hide $0keeper", &["Frowning."]),
        ("show mate $0smile", &["layeredimage mate", "In layers."]),
        ("scene bg $0pier with fade", &["BG Pier@2.png"]),
        ("keeper $0cross \"Hm.\"", &["Frowning."]),
        ("show keeper $0glad", &[""]),
    ]);
}

#[test]
fn variables_are_shown_where_they_are_defined() {
    check(&[
        ("$0keeper \"Hm.\"", &["define keeper = Character(", "Keeps the light."]),
        ("$0gull \"Caw.\"", &["Speaks from the store of characters."]),
        ("$ x = $0gull", &["default gull = 3"]),
        ("label a:\n  $ $0catch = 2", &["default catch = 0", "Fish in the hold."]),
        ("label a:\n  if store.$0catch > 1:\n    pass", &["Fish in the hold."]),
        ("$ harbour.$0depth", &["Metres at low tide."]),
        ("init python in harbour:\n  x = $0depth", &["Metres at low tide."]),
        ("init python:\n  from store.harbour import moor as tie\n  $0tie()", &["Ties up."]),
        ("\"\"\"Above.\"\"\"\ndefine $0x = 1", &["Above."]),
        ("define a = 1\n\"\"\"Of a.\"\"\"\ndefine $0x = 1", &["!Of a."]),
        ("$ persistent.$0visits", &["persistent.visits = 1", "cast.rpy"]),
        ("# Far off.\n\ndefine $0far = 1", &["define far = 1", "!Far off."]),
        ("label a:\n  default $0x = 1\n  \"\"\"Narration.\"\"\"", &["!Narration."]),
    ]);
}

#[test]
fn python_is_hovered_as_in_python() {
    check(&[
        ("$ $0len([])", &["Return the number of items"]),
        ("$ json.$0dumps(1)", &["Serialize"]),
        ("$ boat.$0row(3)", &["Boat.row(strokes)", "Moves the boat."]),
        ("$ $0Boat", &["class Boat(name", "code.rpy#L10", "code.rpy#L5"]),
        ("$ harbour.$0moor(boat)", &["async harbour.moor(boat)", ">>> moor(boat)"]),
        ("python:\n  $0for x in []: pass", &["docs.python.org"]),
        ("label a(who=\"x\"):\n  \"[who.$0upper()]\"", &["uppercase"]),
        ("screen a():\n  for word index word in [\"x\"]:\n    text word.$0upper()", &["uppercase"]),
        ("screen a():\n  # Open tab.\n  default tab = 1\n  text \"[$0tab]\"", &["Open tab."]),
        ("screen a(catch):\n  text $0catch", &["!Fish"]),
        ("call pier($0hour=3)", &["When it plays."]),
        ("python hide:\n  catch = \"x\"\n  $0catch", &["catch: str"]),
    ]);
}

#[test]
fn dialogue_has_only_tags_and_interpolations() {
    check(&[
        ("keeper \"A fine $0catch.\"", &[""]),
        ("keeper \"Two lines,\n  $0jump catch\"", &[""]),
        ("keeper \"[[$0catch] {{b}\"", &[""]),
        ("# $0jump pier", &[""]),
        ("keeper \"Café 🐟 [$0catch!t]\"", &["Fish in the hold."]),
        ("menu:\n  \"{$0b}Go{/b}\":\n    pass", &["text.html#text-tag-b"]),
    ]);
}

#[test]
fn the_engine_is_linked_with_no_sdk_and_no_network() {
    check(&[
        ("define e = $0Character(\"E\")", &["Character(name=", "dialogue.html#Character"]),
        ("$ renpy.$0pause(1)", &["statement_equivalents.html#renpy.pause"]),
        ("define config.$0name = \"A\"", &["config.html#var-config.name"]),
        ("with $0wiperight", &["transitions.html#var-wipeleft"]),
        ("default g = Gallery()\n$ g.$0button(\"a\")", &["rooms.html#Gallery.button"]),
        ("transform a:\n  linear 1 $0xalign 1.0", &["#transform-property-xalign"]),
        ("transform a:\n  $0easein_quad 1 xalign 1.0", &["easein_quad SECONDS", "#warpers"]),
        ("style a:\n  $0xalign 1.0", &["#style-property-xalign"]),
        ("screen a():\n  textbutton \"x\" $0text_hover_color \"#fff\"", &["#style-property-color"]),
        ("screen a():\n  $0label \"x\"", &["screens.html#sl-label"]),
        ("$0$ x = 1", &["#one-line-python-statement"]),
        ("show $0screen log", &["#show-screen-statement"]),
        ("$ $0persistent.visits", &["outlasts"]),
        ("$ renpy.$0no_such_thing", &[""]),
    ]);
}

#[test]
fn signature_help_follows_the_argument() {
    let project = Project::new(GAME);
    let mut server = server(&project);
    for (script, label, active) in [
        ("label a:\n  call pier(1, $0\n  return", "label pier(hour, tide=\"low\")", 1),
        ("show screen log(wide=$0)", "screen log(page, wide=False)", 1),
        ("screen a():\n  use log($0", "screen log(page, wide=False)", 0),
        ("show keeper at rise($0)", "transform rise(by=10)", 0),
        ("$ Boat(\"a\", $0)", "class Boat(name, seats=2)", 1),
        ("$ boat.row($0", "Boat.row(strokes)", 0),
        ("with Fade(1, $0", "Fade(out_time, hold_time, in_time, *, color=\"#000\")", 1),
    ] {
        let help = ask(&project, &mut server, "signatureHelp", script);
        assert_eq!(
            (&help["signatures"][0]["label"], &help["activeParameter"]),
            (&json!(label), &json!(active)),
            "{script}"
        );
    }
    assert!(ask(&project, &mut server, "signatureHelp", "keeper \"Boat($0\"").is_null());
}

#[test]
fn a_definition_is_a_file_and_a_line() {
    let project = Project::new(GAME);
    let mut server = server(&project);
    for (script, file, line) in
        [("jump $0pier", "game/cast.rpy", 27), ("$ boat.$0row()", "game/code.rpy", 9)]
    {
        let found = ask(&project, &mut server, "definition", script);
        assert_eq!(
            (&found["uri"], &found["range"]["start"]["line"]),
            (&json!(project.uri(file)), &json!(line))
        );
    }
}

#[test]
fn a_companion_still_shows_everything() {
    let project = Project::new(GAME);
    let mut server = project.server_with(json!({ "mode": "companion" }));
    assert_contains(&hover(&project, &mut server, "$ boat.$0row()"), "Boat.row(strokes)");
}

#[test]
fn the_command_line_knows_the_game() {
    let project = Project::new(GAME);
    // The search need not index this machine's own packages.
    project.write(".venv/pyvenv.cfg", "version = 3.12.1");
    for (arguments, wanted) in [
        (&["show", "label pier"][..], "The scene on the pier."),
        (&["show", "keeper"], "Keeps the light."),
        (&["show", "store.Boat.row"], "Moves the boat."),
        (&["show", "jump"], "label.html#jump-statement"),
        (&["show", "style-property xalign"], "#style-property-xalign"),
        (&["search", "dawn"], "pier.dawn"),
        (&["hover", "game/cast.rpy:8:16"], "Floats."),
        (&["doctor", "game/cast.rpy:2:1"], "3 scripts"),
    ] {
        assert_contains(&project.run(arguments).stdout, wanted);
    }
    let elsewhere = Project::new("");
    assert_eq!(elsewhere.run(&["show", "dissolve"]).status, 1);
    assert_contains(&elsewhere.run(&["show", "renpy.pause"]).stdout, "#renpy.pause");
}

#[test]
fn the_tree_leads_to_the_games_names() {
    let project = Project::new(GAME);
    let mut server = server(&project);
    for (branch, wanted) in
        [(None, "This game"), (Some("This game"), "Labels"), (Some("Labels"), "label pier")]
    {
        let query = json!({ "language": "renpy", "branch": branch });
        assert_contains(&server.request("hoverdoc/tree", query).to_string(), wanted);
    }
}

#[test]
fn pages_have_members_and_source() {
    let project = Project::new(GAME);
    let mut server = server(&project);
    for (name, wanted) in
        [("store.Boat", "Oar"), ("harbour", "moor"), ("transform", "ATL"), ("rise", "yoffset by")]
    {
        let query =
            json!({ "name": name, "language": "renpy", "format": "markdown", "source": true });
        assert_contains(&server.request("hoverdoc/page", query).to_string(), wanted);
    }
}

#[test]
fn script_that_is_commented_out_documents_nothing() {
    check(&[
        ("# keeper \"Old.\"\n# show mate smile\n$ $0gold = 5", &["gold", "!Old", "!smile"]),
        ("label a:\n  pass\n  # Ends here.\nlabel $0b:", &["label b", "!Ends"]),
        ("# show the map\nlabel $0b:", &["show the map"]),
    ]);
}

#[test]
fn arguments_and_special_names_have_cards_of_their_own() {
    check(&[
        ("screen a():\n  button action SetVariable(\"$0catch\", 1)", &["Fish in the hold."]),
        ("define a = Character(\"A\", $0color=\"#fff\")", &["character's name", "property-color"]),
        (
            "define a = Character(\"A\", $0what_size=9)",
            &["what the character says", "property-size"],
        ),
        ("$0extend \"More.\"", &["adds to the line"]),
        ("$ renpy.random.$0randint(1, 2)", &["randint(a, b)", "both included"]),
        ("screen a():\n  input $0length 5", &["most characters"]),
        ("$ $0result = _return", &["result = _return"]),
    ]);
}
