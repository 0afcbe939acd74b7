//! The tutorial and The Question, with Debian's Ren'Py as their SDK.

use std::fs;
use std::path::{Path, PathBuf};

use regex_lite::Regex;
use serde_json::json;
use url::Url;

use crate::fixtures::installed;
use crate::support::{Client, Project, assert_contains};

const GAMES: [&str; 2] = ["demo", "the_question"];

/// What names something, and what defines that name, read without the product's help.
const USES: [(&str, &str); 3] = [
    (r"^\s*(?:jump|call) (\w+)", r"^\s*(?:label|menu) NAME\b"),
    (r"^\s*(?:use|(?:show|call|hide) screen) (\w+)", r"^\s*screen NAME\b"),
    (r#"^\s*(\w+) (?:\w+ )*""#, r"^\s*(?:define|\$) NAME = \w*Character\("),
];

struct Script {
    uri: String,
    text: String,
}

fn sdk() -> PathBuf {
    installed("renpy/games/renpy")
}

fn server(project: &Project) -> Client {
    project.server_with(json!({ "renpy.sdkPath": sdk() }))
}

fn scripts(folder: &Path) -> Vec<Script> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let read = |path: PathBuf| match path.extension().and_then(|ending| ending.to_str()) {
        _ if path.is_dir() => scripts(&path),
        Some("rpy" | "rpym") => vec![Script {
            text: fs::read_to_string(&path).unwrap().replace('\u{feff}', ""),
            uri: Url::from_file_path(path).unwrap().into(),
        }],
        _ => Vec::new(),
    };
    paths.flat_map(read).collect()
}

fn column(line: &str, offset: usize) -> usize {
    line[..offset].encode_utf16().count()
}

#[test]
fn labels_screens_and_speakers_lead_to_their_definitions() {
    let project = Project::new("");
    let mut server = server(&project);
    let (mut counts, mut faults) = ([0; USES.len()], Vec::new());
    for game in GAMES {
        let scripts = scripts(&sdk().join(game));
        let lines = || {
            scripts.iter().flat_map(|script| {
                script
                    .text
                    .lines()
                    .enumerate()
                    .map(move |(number, line)| (&script.uri, number, line))
            })
        };
        scripts.iter().for_each(|script| server.open(&script.uri, &script.text));
        for (count, (usage, definition)) in counts.iter_mut().zip(USES) {
            let definition = Regex::new(&definition.replace("NAME", r"(\w+)")).unwrap();
            let definitions: Vec<_> = lines()
                .filter_map(|(uri, number, line)| {
                    Some((definition.captures(line)?.get(1)?.as_str(), json!([uri, number])))
                })
                .collect();
            let usage = Regex::new(usage).unwrap();
            for (uri, number, line) in lines() {
                let Some(name) = usage.captures(line).and_then(|found| found.get(1)) else {
                    continue;
                };
                let mut right =
                    definitions.iter().filter(|(own, _)| *own == name.as_str()).peekable();
                if right.peek().is_none() {
                    continue;
                }
                *count += 1;
                let found = server.request(
                    "textDocument/definition",
                    Client::at(uri, number, column(line, name.start())),
                );
                let found = json!([found["uri"], found["range"]["start"]["line"]]);
                if !right.any(|(_, place)| *place == found) {
                    faults.push(format!("{uri}:{}: {line} leads to {found}", number + 1));
                }
            }
        }
    }
    println!("labels, screens and speakers: {counts:?}");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(counts.iter().all(|count| *count >= 20), "{counts:?}");
}

#[test]
fn no_token_makes_a_hover_fail() {
    let project = Project::new("");
    let mut server = server(&project);
    // A string is one token, apart from its tags and interpolations.
    let tokens = Regex::new(r#"#.*|"(?:\\.|[^"])*"|\w+|\S"#).unwrap();
    let (mut asked, mut answered) = (0, 0);
    for script in GAMES.iter().flat_map(|game| scripts(&sdk().join(game))) {
        server.open(&script.uri, &script.text);
        for (number, line) in script.text.lines().enumerate() {
            let inner = line.match_indices(['{', '[']).map(|(at, _)| at + 1);
            let offsets = tokens.find_iter(line).map(|token| token.start()).chain(inner);
            for offset in offsets {
                asked += 1;
                answered += usize::from(
                    !server.hover(&script.uri, number, column(line, offset)).is_empty(),
                );
            }
        }
        server.notify("textDocument/didClose", json!({ "textDocument": { "uri": script.uri } }));
    }
    println!("{answered} of {asked} tokens have a hover");
    assert!(answered > 50_000, "{answered} of {asked}");
    assert!(!server.log().contains("panic"), "{}", server.log());
}

/// Whether an editor would keep an offer in its list: it has the typed letters, in order.
fn matches_loosely(label: &str, typed: &str) -> bool {
    let mut letters = label.chars();
    typed.chars().all(|wanted| letters.any(|own| own.eq_ignore_ascii_case(&wanted)))
}

#[test]
fn accepting_the_first_offer_changes_no_finished_line() {
    let project = Project::new("");
    let mut server = server(&project);
    let last_word = Regex::new(r"\b[A-Za-z_]\w*$").unwrap();
    let (mut asked, mut faults) = (0, Vec::new());
    for script in scripts(&sdk().join("the_question")) {
        server.open(&script.uri, &script.text);
        for (number, line) in script.text.lines().enumerate() {
            let Some(typed) = last_word.find(line).map(|word| word.as_str()) else {
                continue;
            };
            asked += 1;
            let place = Client::at(&script.uri, number, column(line, line.len()));
            let items = server.request("textDocument/completion", place);
            let items = items.as_array().into_iter().flatten();
            let mut labels = items.filter_map(|item| item["label"].as_str());
            if let Some(first) = labels.find(|label| matches_loosely(label, typed))
                && first != typed
            {
                faults.push(format!("{}: {first}", line.trim()));
            }
        }
    }
    // No statement declares this style: the engine makes it from its name when it is first used.
    faults.retain(|fault| !fault.contains("is gui_frame"));
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(asked > 400, "{asked}");
}

#[test]
fn the_sdk_documents_the_engine() {
    let project = Project::new("");
    let mut server = server(&project);
    for (script, wanted) in [
        ("define e = $0Character()", "Creates and returns a Character object"),
        ("define e = Character($0what_prefix=1)", "prepended to the dialogue"),
        ("$ renpy.$0pause()", "Causes Ren'Py to pause"),
        ("$ renpy.music.$0play()", "stops the music currently playing"),
        ("$ config.$0name", "name of the game"),
        ("$ $0HBox()", "from left to right"),
        ("with $0dissolve", "0.5 seconds"),
        ("screen a():\n  button action $0Jump('a')", "Causes control to transfer"),
        ("style a:\n  $0xalign 1", "xpos and xanchor"),
        ("transform a:\n  $0alpha 1", "float, default 1.0"),
        ("\"{$0b}\"", "bold"),
        ("$0jump a", "transfer control"),
        ("scene $0black", "Solid"),
    ] {
        let place = server.open_marked(&project.uri("game/script.rpy"), script);
        assert_contains(&server.request("textDocument/hover", place).to_string(), wanted);
    }
}

/// An anchor that Debian's older manual lacks must be one that the table has from a newer one.
#[test]
fn the_vocabulary_links_to_real_anchors() {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("data/renpy");
    let read = |file: &str| fs::read_to_string(data.join(file)).unwrap();
    let (table, manual) = (read("names.tsv"), installed("renpy/doc/renpy/html"));
    let texts = ["story.txt", "screens.txt", "images.txt"].map(read).concat();
    let locations =
        texts.lines().filter_map(|line| Some(line.strip_prefix("=== ")?.split_once(" @ ")?.1));
    let is_real = |location: &&str| {
        let (page, anchor) = location.split_once('#').unwrap_or((location, ""));
        // ATL has since moved to the page on transforms.
        let older =
            fs::read_to_string(manual.join(page.replace("transforms", "atl"))).unwrap_or_default();
        table.contains(&format!("ref\t{anchor}\t{page}#$"))
            || older.contains(&format!("id=\"{anchor}"))
    };
    assert_eq!(locations.filter(|location| !is_real(location)).collect::<Vec<_>>(), [""; 0]);
}
