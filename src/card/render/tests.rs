//! What the short form shows, and the fixtures that other tests of cards share.

use std::cell::RefCell;

use expect_test::{Expect, expect};

use super::{Display, Format, render};
use crate::card::{Card, Kind, Link, Linker, Package, Reference, Remark, Target};
use crate::docstring::{Hints, parse, parse_signature};

mod arguments;
mod formats;
mod parameters;
mod properties;

/// Knows every capitalised name, and remembers what it was asked.
#[derive(Default)]
pub struct Site(RefCell<Vec<String>>);

impl Linker for Site {
    fn target(&self, reference: &Reference) -> Option<Target> {
        self.0.borrow_mut().push(reference.target.clone());
        reference.target.contains(char::is_uppercase).then(|| Target {
            url: format!("https://p.example/#{}", reference.target),
            name: Some(reference.target.clone()),
        })
    }
}

pub fn display() -> Display {
    crate::engine::display(&Default::default())
}

/// The card of `fire`, with a signature for each line of `signatures`.
pub fn card(signatures: &str, docstring: &str) -> Card {
    let signature = |text| parse_signature("fire", text).unwrap();
    Card {
        name: "pottery.fire".to_owned(),
        kind: Kind::Function,
        language: "python",
        signatures: signatures.lines().map(signature).collect(),
        docs: parse(docstring, Hints::default()).docs,
        ..Card::default()
    }
}

fn kiln() -> Card {
    let docstring = "Heats the pieces in a :class:`Kiln`.

        .. deprecated:: 2.1
           Use ``run``.

        Args:
            pieces: What goes on the shelves.
            cone: How hot.

        Returns:
            The highest temperature.

        Raises:
            Overload: When they do not fit.

        Example:
            >>> fire([mug], cone=10)

        See Also:
            cool: What comes next.";
    Card {
        package: Some(Package { name: "pottery".to_owned(), version: Some("2.3".to_owned()) }),
        url: Some("https://p.example/api.html#pottery.fire".to_owned()),
        ..card("(pieces: list[Piece], cone: int = 6) -> Report", docstring)
    }
}

fn check_with(card: &Card, display: Display, expected: Expect) {
    expected.assert_eq(&render(card, Format::Markdown, &display, &Site::default()));
}

fn check(card: &Card, expected: Expect) {
    check_with(card, display(), expected);
}

fn focused(card: &Card, focus: &str) -> Card {
    Card { focus: Some(focus.to_owned()), ..card.clone() }
}

#[test]
fn portable_layout() {
    check(
        &kiln(),
        expect![[r#"
            ```python
            fire(pieces: list[Piece], cone: int = 6) -> Report
            ```
            **Deprecated since 2.1:** Use `run`.

            Heats the pieces in a [`Kiln`](https://p.example/#Kiln).

            **Parameters**
            - `pieces` (`list[Piece]`): What goes on the shelves.
            - `cone` (`int`, default `6`): How hot.

            **Returns** `Report`: The highest temperature.

            **Raises** `Overload`: When they do not fit.

            **Example**
            ```python
            >>> fire([mug], cone=10)
            ```
            **See also** `cool`

            ---
            pottery 2.3 · https://p.example/api.html#pottery.fire"#]],
    );
}

#[test]
fn rich_layout() {
    let card = Card { docs: card("", ":param cone: How *hot*, `a|b`.").docs, ..kiln() };
    check_with(
        &card,
        Display { rich: true, ..display() },
        expect![[r#"
            ```python
            fire(pieces: list[Piece], cone: int = 6) -> Report
            ```
            **Parameters**

            | Name | Type | Default | Description |
            |---|---|---|---|
            | `cone` | `int` | `6` | How *hot*, `a\|b`. |

            ---
            pottery 2.3 · [Documentation](https://p.example/api.html#pottery.fire)"#]],
    );
}

#[test]
fn every_part_can_be_turned_off() {
    let display = Display {
        signatures: false,
        parameters: false,
        examples: false,
        see_also: false,
        ..display()
    };
    check_with(
        &kiln(),
        display,
        expect![[r#"
        **Deprecated since 2.1:** Use `run`.

        Heats the pieces in a [`Kiln`](https://p.example/#Kiln).

        **Returns** `Report`: The highest temperature.

        **Raises** `Overload`: When they do not fit.

        ---
        pottery 2.3 · https://p.example/api.html#pottery.fire"#]],
    );
}

#[test]
fn text_is_cut_at_a_sentence_and_only_shown_references_are_resolved() {
    let card = card(
        "",
        "Heats a :class:`Kiln`, e.g. At night. Waits for the :class:`Cone` to bend.

        Like so::

            fire()

        .. warning:: It is hot.

        :param a: One.
        :param b: A :class:`Shelf`.
        :param c: Three.",
    );
    let display = Display { max_content_length: 10, max_parameters: 1, ..display() };
    let site = Site::default();
    expect![[r#"
        ```python
        pottery.fire
        ```
        Heats a [`Kiln`](https://p.example/#Kiln), e.g. At night.

        **Warning:** It is hot.

        **Parameters**
        - `a`: One.
        - Also `b`, `c`

        ---
        `hoverdoc show --full pottery.fire`"#]]
    .assert_eq(&render(&card, Format::Markdown, &display, &site));
    assert_eq!(site.0.take(), ["Kiln"]);
}

#[test]
fn no_announcement_is_left_without_what_it_announces() {
    let code = "    fire()\n".repeat(30);
    check(
        &card("", &format!("Heats.\n\nIt is simple. Call it so::\n\n{code}\nDone.")),
        expect![[r#"
            ```python
            pottery.fire
            ```
            Heats.

            It is simple.

            ---
            `hoverdoc show --full pottery.fire`"#]],
    );
}

#[test]
fn a_long_card_keeps_its_summary_its_warning_and_its_parameters_in_thirty_lines() {
    let repeated = |line: &str, count| {
        (0..count).map(|n| line.replace('#', &n.to_string())).collect::<String>()
    };
    let docstring = format!(
        "Heats.\n\n{}\n.. warning:: Hot.\n\n{}{}\nExample:\n    >>> fire()\n{}",
        repeated("- Step #.\n", 19),
        repeated(":param p#: One of:\n\n    - a\n    - b\n    - c\n", 9),
        repeated(":raises E#: Cracked.\n", 9),
        repeated("    shelf #\n", 14),
    );
    let text = render(&card("(**p)", &docstring), Format::Markdown, &display(), &Site::default());
    let lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with("```"));
    assert!(lines.count() <= 30, "{text}");
    expect![[r#"
        ```python
        fire(**p)
        ```
        Heats.

        - Step 0.
        - Step 1.
        - Step 2.
        - Step 3.
        - Step 4.
        - …

        **Warning:** Hot.

        **Parameters**
        - `p0`: One of: a; b; c
        - `p1`: One of: a; b; c
        - `p2`: One of: a; b; c
        - `p3`: One of: a; b; c
        - `p4`: One of: a; b; c
        - `p5`: One of: a; b; c
        - Also `p6`, `p7`, `p8`

        **Raises**
        - `E0`: Cracked.
        - `E1`: Cracked.
        - `E2`: Cracked.
        - `E3`: Cracked.
        - Also `E4`, `E5`, `E6`, `E7`, `E8`

        **Example**
        ```python
        >>> fire()
        shelf 0
        shelf 1
        …
        ```

        ---
        `hoverdoc show --full pottery.fire`"#]]
    .assert_eq(&text);
}

#[test]
fn no_sentence_is_shown_twice_and_no_title_over_nothing() {
    let docstring = format!(
        "Heats the pieces in the kiln.\n\nIt is slow. Heats the pieces in the kiln.\n\n**Recipe**\n\n```\n{}```\n\n\
         :returns: Heats the pieces in the kiln.",
        "fire()\n".repeat(30)
    );
    check(
        &card("()", &docstring),
        expect![[r#"
        ```python
        fire()
        ```
        Heats the pieces in the kiln.

        It is slow.

        ---
        `hoverdoc show --full pottery.fire`"#]],
    );
}

#[test]
fn an_incomplete_card_says_so() {
    let remarks = vec![Remark::Incomplete("set `sdkPath`.".to_owned())];
    check(
        &Card { remarks, ..card("()", "") },
        expect![[r#"
        ```python
        fire()
        ```
        **Incomplete:** set `sdkPath`."#]],
    );
}

#[test]
fn the_summary_opens_the_description() {
    let docstring = "!!! abstract \"Usage\"\n    [Kilns](../kilns.md)\n\n.. note:: Slow.\n\nHeats.";
    check(
        &card("", docstring),
        expect![[r#"
            ```python
            pottery.fire
            ```
            Heats.

            **Note:** Slow."#]],
    );
}

#[test]
fn the_example_brings_what_it_needs() {
    let docstring = "Heats.

        Examples
        --------
        >>> import pottery
        >>> mug = pottery.Mug()
        >>> bowl = pottery.Bowl()
        >>> mug
        <Mug>

        Now fire it:

        >>> report = pottery.fire(mug)
        >>> report.peak
        1200";
    check(
        &card("", docstring),
        expect![[r#"
            ```python
            pottery.fire
            ```
            Heats.

            **Example**
            ```python
            >>> import pottery
            >>> mug = pottery.Mug()
            >>> report = pottery.fire(mug)
            >>> report.peak
            1200
            ```

            ---
            `hoverdoc show --full pottery.fire`"#]],
    );
}

#[test]
fn a_variable() {
    let card = Card {
        kind: Kind::Variable,
        declaration: Some("oven: Kiln".to_owned()),
        value_type: Some(Reference {
            role: "class".to_owned(),
            target: "pottery.Kiln".to_owned(),
            title: "Kiln".to_owned(),
        }),
        remarks: vec![
            Remark::Guess,
            Remark::Alternatives(vec!["Pit.oven".to_owned()]),
            Remark::InferredFrom("shed.oven".to_owned()),
        ],
        ..card("", "The big one.")
    };
    check(
        &card,
        expect![[r#"
            ```python
            oven: Kiln
            ```
            **A guess** from the name: the object's type is unknown.

            May also be `Pit.oven`.

            The big one.

            **Type** [`Kiln`](https://p.example/#pottery.Kiln)"#]],
    );
}

#[test]
fn a_module() {
    let card = Card {
        name: "pottery".to_owned(),
        kind: Kind::Module,
        main_names: vec!["Kiln".to_owned(), "fire".to_owned()],
        ..card("", "Pottery\n=======\n\nClay and fire.")
    };
    check(
        &card,
        expect![[r#"
            ```python
            pottery
            ```
            Clay and fire.

            **Main names** `Kiln`, `fire`"#]],
    );
}

#[test]
fn a_keyword() {
    let mut card = Card {
        name: "pass".to_owned(),
        kind: Kind::Keyword,
        url: Some("https://p.example/#object.__pass__".to_owned()),
        related: vec![Link { title: "PEP 1".to_owned(), url: "https://p.example/1".to_owned() }],
        ..card("", "Does nothing.\n\nExample::\n\n    pass")
    };
    card.docs.grammar = Some("pass_stmt ::= \"pass\"".to_owned());
    check(
        &card,
        expect![[r#"
            Does nothing.
            ```python
            pass
            ```
            **Grammar** `pass_stmt ::= "pass"`

            ---
            <https://p.example/#object.__pass__> · [PEP 1](https://p.example/1)"#]],
    );
}

#[cfg(unix)]
#[test]
fn the_source_is_linked() {
    let source = Some(crate::card::Location { path: "/my clay/kiln (2).py".into(), line: 40 });
    check(
        &Card { source, ..card("()", "") },
        expect![[r#"
            ```python
            fire()
            ```

            ---
            [source](file:///my%20clay/kiln%20%282%29.py#L40)"#]],
    );
}
