//! Tells which branches of `if sys.version_info …` and `if sys.platform …` never run here.

use crate::python::syntax::{StatementId, StatementKind, Tree};

const PLATFORM: &str = if cfg!(windows) {
    "win32"
} else if cfg!(target_os = "macos") {
    "darwin"
} else {
    "linux"
};

/// Whether a branch's block is never run, or only when its file is a script. `is_taken` says
/// whether an earlier branch of the same `if` is sure to run, and is updated for the next.
pub fn is_dead(tree: &Tree, branch: StatementId, version: (u8, u8), is_taken: &mut bool) -> bool {
    let kind = tree.kind(branch);
    if kind == StatementKind::If || !matches!(kind, StatementKind::Elif | StatementKind::Else) {
        *is_taken = false;
    }
    if *is_taken || !matches!(kind, StatementKind::If | StatementKind::Elif) {
        return *is_taken;
    }
    let header = tree.slice(tree.statement(branch).span);
    let test = header.split_once(' ').map_or("", |(_, test)| test.trim_end_matches(':'));
    let outcome = evaluate(test, version);
    *is_taken = outcome == Some(true);
    outcome == Some(false)
}

fn evaluate(test: &str, version: (u8, u8)) -> Option<bool> {
    // Brackets could group the parts otherwise.
    if test.contains(" or ") && test.contains(" and ") {
        return None;
    }
    let (joint, decisive) = if test.contains(" or ") { (" or ", true) } else { (" and ", false) };
    let outcomes: Vec<_> = test.split(joint).map(|part| compare(part.trim(), version)).collect();
    match outcomes.contains(&Some(decisive)) {
        true => Some(decisive),
        false => (!outcomes.contains(&None)).then_some(!decisive),
    }
}

fn compare(comparison: &str, (major, minor): (u8, u8)) -> Option<bool> {
    let (subject, rest) = comparison.split_once(' ')?;
    let (operator, value) = rest.split_once(' ')?;
    let order = match subject {
        "__name__" => "".cmp(value),
        "sys.platform" => PLATFORM.cmp(value.trim_matches(['"', '\''])),
        "sys.version_info" => {
            let numbers = value.strip_prefix('(')?.strip_suffix(')')?.split(',');
            let numbers: Vec<u8> =
                numbers.map_while(|part| part.trim().parse::<u8>().ok()).collect();
            // The patch release is not known, so it counts as the latest.
            [major, minor, u8::MAX].as_slice().cmp(&numbers)
        }
        _ => return None,
    };
    match operator {
        "==" => Some(order.is_eq()),
        "!=" => Some(order.is_ne()),
        "<" | "<=" => Some(order.is_lt()),
        ">" | ">=" => Some(order.is_gt()),
        _ => None,
    }
}
