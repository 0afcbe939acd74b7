//! Checks many hovers in one file, by expectations in its comments.
//!
//! `code  #=> text` hovers the last name or number of the code, and wants `text` in the card.
//! `#=> !text` wants it absent, `#=> nothing` wants no hover, and ` && ` joins expectations.

use super::{Client, Project};

#[track_caller]
pub fn check(project: &Project, server: &mut Client) {
    let faults = faults(project, server);
    assert!(faults.is_empty(), "\n{faults}");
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
