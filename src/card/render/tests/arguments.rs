//! The card of an argument.

use expect_test::expect;

use super::{Site, card, check, display, focused};
use crate::card::Card;
use crate::card::render::{Format, render};

const FIRE: &str =
    "(pieces, cone=6, *, vent=True, soak=0, ramp='slow', on_done=None, shelves=3) -> Report";

fn with_value(docstring: &str, value: &str) -> Card {
    Card { focus_value: Some(value.to_owned()), ..focused(&card(FIRE, docstring), "ramp") }
}

fn first_line(card: &Card) -> String {
    let text = render(card, Format::Markdown, &display(), &Site::default());
    format!("{}\n", text.lines().next().unwrap())
}

#[test]
fn the_written_value_comes_first() {
    let docstring = "Heats the pieces.

        It takes a day.

        :param cone: How hot.
        :param ramp: How quickly the kiln heats. One of these:

            * slow: 60 °C an hour.
            * fast: 150 °C an hour, for thin ware only.
            * glass: With a long rest.";
    check(
        &with_value(docstring, "\"fast\""),
        expect![[r#"
        **`ramp`** `"fast"`: 150 °C an hour, for thin ware only.

        How quickly the kiln heats. Also `"slow"` (default), `"glass"`.
        ```python
        fire(…, ramp='slow', …) -> Report
        ```
        Heats the pieces.

        **Other parameters** `pieces`, `cone`, `vent`, `soak`, `on_done`, `shelves`

        ---
        `hoverdoc show --full pottery.fire`"#]],
    );
}

#[test]
fn choices_are_read_however_they_are_listed() {
    let lists = [
        "- ``slow`` - Gently.\n    - ``fast`` - At once.",
        "'slow' (default)\n        Gently.\n    'fast' or 'quick'\n        At once.",
        "- If 'slow', gently.\n    - If ``ramp='fast'``, at once.",
        "======  ========\n    ramp    meaning\n    ======  ========\n    'slow'  Gently.\n    'fast'  At once.\n    ======  ========",
        "- slow firing is safe\n    - fast firing is not",
    ];
    let lines = lists.map(|list| {
        first_line(&with_value(&format!("Heats.\n\n:param ramp: Speed.\n\n    {list}"), "'fast'"))
    });
    expect![[r#"
        **`ramp`** `'fast'`: At once.
        **`ramp`** `'fast'`: At once.
        **`ramp`** `'fast'`: If `ramp='fast'`, at once.
        **`ramp`** `'fast'`: At once.
        **`ramp`** (default `'slow'`): Speed.
    "#]]
    .assert_eq(&lines.concat());
}

#[test]
fn sentences_are_lifted_from_prose() {
    let card = card(
        FIRE,
        "Heats the pieces on the shelves.

        If vent is true, it airs. That takes long. If soak is set, it waits.
        It ends with a call of on_done. The CONE tells how hot it gets.",
    );
    let lines = ["vent", "soak", "on_done", "cone", "shelves"]
        .map(|name| first_line(&focused(&card, name)));
    expect![[r#"
        **`vent`** (default `True`): If vent is true, it airs. That takes long.
        **`soak`** (default `0`): If soak is set, it waits. It ends with a call of on_done.
        **`on_done`** (default `None`): It ends with a call of on_done.
        **`cone`** (default `6`): The CONE tells how hot it gets.
        **`shelves`** (default `3`)
    "#]]
    .assert_eq(&lines.concat());
}
