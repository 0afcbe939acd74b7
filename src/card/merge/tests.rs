use expect_test::{Expect, expect};

use crate::card::NoLinks;
use crate::card::render::tests::{card, display};
use crate::card::render::{Display, Format, render};

fn check(first: &str, second: &str, expected: Expect) {
    let mut merged = card("", first);
    merged.docs.merge(card("", second).docs);
    let display = Display { full: true, signatures: false, ..display() };
    expected.assert_eq(&render(&merged, Format::Plain, &display, &NoLinks));
}

#[test]
fn adds_what_is_missing() {
    check(
        "A kiln.\n\n:param cone: How hot.\n:type vent: bool\n:raises Overload: When full.",
        "Lights the burner.\n\n:param int cone: The heat.\n:param vent: Whether to air.
:param fuel: What burns.\n:raises pottery.Overload: If full.\n:raises Crack: If wet.",
        expect![[r#"
            A kiln.

            Lights the burner.

            Parameters:
            - cone (int): How hot.
            - vent (bool): Whether to air.
            - fuel: What burns.

            Raises:
            - Overload: When full.
            - Crack: If wet."#]],
    );
}

#[test]
fn repeats_nothing_that_is_only_reworded() {
    check(
        "Return the highest ``heat`` of each shelf in the kiln.\n\n.. versionadded:: 1.0",
        "Returns highest heat of each shelf in a kiln\n\nEmpty shelves count as cold.\n\n.. versionadded:: 1.0",
        expect![[r#"
            Return the highest heat of each shelf in the kiln.

            Empty shelves count as cold.

            Added in 1.0."#]],
    );
}

#[test]
fn merging_with_itself_changes_nothing() {
    let text = "Heats.\n\nArgs:\n  x: One.\n\nReturns:\n  Heat.\n\nExample:\n  >>> fire()\n\nNotes\n-----\nSlow.";
    let mut docs = card("", text).docs;
    docs.merge(card("", text).docs);
    assert_eq!(docs, card("", text).docs);
}
