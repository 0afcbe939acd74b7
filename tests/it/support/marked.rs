//! Checks many hovers in one file, by expectations in its comments.
//!
//! `code  #=> text` hovers the last name or number of the code, and wants `text` in the card.
//! `#=> !text` wants it absent, `#=> nothing` wants no hover, and ` && ` joins expectations.
//! A type is matched whole: `x: str` accepts neither `x: str | None` nor `max: str`.

use std::time::{Duration, Instant};

use super::{Client, PATIENCE, Project};

#[track_caller]
pub fn check(project: &Project, server: &mut Client) {
    let faults = faults(project, server);
    assert!(faults.is_empty(), "\n{faults}");
}

/// Waits for the hovers to hold, since a first import may take longer than one hover waits.
#[track_caller]
pub fn check_after_imports(project: &Project, server: &mut Client) {
    let deadline = Instant::now() + PATIENCE;
    while Instant::now() < deadline {
        if faults(project, server).is_empty() {
            return;
        }
        std::thread::sleep(Duration::from_millis(500));
    }
    check(project, server);
}

/// Whether `wanted` occurs in `text` without being part of a longer name or type.
fn has_whole(text: &str, wanted: &str) -> bool {
    let is_in_name = |letter: char| letter.is_alphanumeric() || letter == '_';
    text.match_indices(wanted).any(|(start, _)| {
        let (before, after) = (&text[..start], &text[start + wanted.len()..]);
        let starts_earlier = wanted.starts_with(is_in_name) && before.ends_with(is_in_name);
        let name_goes_on = after.strip_prefix('.').unwrap_or(after).starts_with(is_in_name);
        let goes_on = wanted.ends_with(is_in_name) && (name_goes_on || after.starts_with('['));
        !(starts_earlier || goes_on || after.starts_with(" |"))
    })
}

#[test]
fn a_type_is_matched_whole() {
    for text in ["x: str | None", "x: string", "x: str[int]", "x: str.Part", "max: str"] {
        assert!(!has_whole(text, "x: str"), "{text}");
    }
    assert!(has_whole("```python Kiln.x: str = 'a' ```", "x: str"));
}

/// The expectations that do not hold, each with the hover that there was.
pub fn faults(project: &Project, server: &mut Client) -> String {
    let (uri, text) =
        (project.uri("main.py"), std::fs::read_to_string(project.path("main.py")).unwrap());
    server.open(&uri, &text);
    let marked = text
        .lines()
        .enumerate()
        .filter_map(|(number, line)| Some((number, line.split_once("#=> ")?)));
    let (mut checked, mut faults) = (0, String::new());
    for (number, (code, wanted)) in marked {
        let hover = server.hover(
            &uri,
            number,
            code.rfind(|last: char| last.is_alphanumeric() || last == '_').unwrap(),
        );
        let flat = hover.split_whitespace().collect::<Vec<_>>().join(" ");
        let holds = |wanted: &str| match wanted.strip_prefix('!') {
            Some(unwanted) => !flat.contains(unwanted),
            None if wanted == "nothing" => flat.is_empty(),
            None if wanted.contains(": ") || wanted.contains("-> ") => has_whole(&flat, wanted),
            None => flat.contains(wanted),
        };
        if !wanted.split(" && ").all(holds) {
            faults += &format!("{code}#=> {wanted}\n    but: {flat:.300}\n");
        }
        checked += 1;
    }
    assert!(checked > 0, "the fixture expects nothing");
    faults
}
