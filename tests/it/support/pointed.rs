//! Checks hovers at marked characters, which may be inside strings.

use serde_json::{Value, json};

use super::Project;

/// Marks the character that is hovered.
const CURSOR: char = '¦';

/// For each cursor in `main.py`: its line, the text in the hover's range, and the hover.
pub fn hovers(fixture: &str, settings: Value) -> Vec<(String, String, String)> {
    let project = Project::new(&fixture.replace(CURSOR, ""));
    let mut server = project.server_with(settings);
    let (uri, text) =
        (project.uri("main.py"), std::fs::read_to_string(project.path("main.py")).unwrap());
    server.open(&uri, &text);
    let marked = fixture.lines().filter_map(|line| Some((line, line.find(CURSOR)?)));
    let mut lines = text.lines().enumerate();
    let each = marked.map(|(line, column)| {
        let (number, plain) = lines.find(|(_, own)| *own == line.replace(CURSOR, "")).unwrap();
        let position = json!({"line": number, "character": column});
        let asked = json!({"textDocument": {"uri": uri}, "position": position});
        let reply = server.request("textDocument/hover", asked);
        let hover = reply.get("result").unwrap_or(&reply);
        let edge = |side: &str| hover["range"][side]["character"].as_u64().unwrap_or(0) as usize;
        let range = plain.get(edge("start")..edge("end")).unwrap_or_default().to_owned();
        (line.to_owned(), range, hover["contents"]["value"].as_str().unwrap_or_default().to_owned())
    });
    each.collect()
}

/// Checks `#=> text && !absent && @range`. The first text must be in the hover's first six lines.
#[track_caller]
pub fn check(fixture: &str, settings: Value) {
    let all = hovers(fixture, settings);
    assert!(!all.is_empty(), "the fixture has no cursor");
    let mut faults = String::new();
    for (line, range, hover) in all {
        let top: Vec<_> = hover.lines().filter(|line| !line.is_empty()).take(6).collect();
        let holds = |(index, wanted): (usize, &str)| match wanted.split_at(1) {
            ("!", unwanted) => !hover.contains(unwanted),
            ("@", text) => range == text,
            _ if wanted == "nothing" => hover.is_empty(),
            _ if index == 0 => top.join(" ").contains(wanted),
            _ => hover.contains(wanted),
        };
        if !line.split_once("#=> ").unwrap().1.split(" && ").enumerate().all(holds) {
            faults += &format!("{line}\n    but @{range}: {hover:.500}\n");
        }
    }
    assert!(faults.is_empty(), "\n{faults}");
}
