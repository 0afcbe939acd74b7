//! What the short form shows, and the fixtures that other tests of cards share.

use std::cell::RefCell;

use expect_test::{Expect, expect};

use super::{Display, Format, render};
use crate::card::{Card, Kind, Link, Linker, Package, Reference, Remark, Target};
use crate::docstring::{Hints, parse, parse_signature};

mod formats;
mod properties;

/// Knows every capitalised name, and remembers what it was asked.
#[derive(Default)]
pub struct Site(RefCell<Vec<String>>);

impl Linker for Site {
    fn target(&self, reference: &Reference) -> Option<Target> {
        self.0.borrow_mut().push(reference.target.clone());
        reference
            .target
            .contains(char::is_uppercase)
            .then(|| Target {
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
        package: Some(Package {
            name: "pottery".to_owned(),
            version: Some("2.3".to_owned()),
        }),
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
    Card {
        focus: Some(focus.to_owned()),
        ..card.clone()
    }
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
    let card = Card {
        docs: card("", ":param cone: How *hot*, `a|b`.").docs,
        ..kiln()
    };
    check_with(
        &card,
        Display {
            rich: true,
            ..display()
        },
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
    let display = Display {
        max_content_length: 10,
        max_parameters: 1,
        ..display()
    };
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
        &card(
            "",
            &format!("Heats.\n\nIt is simple. Call it so::\n\n{code}\nDone."),
        ),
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
fn long_signatures_wrap_and_lose_their_noise() {
    let signatures = "(a: 'typing.Optional[pottery.clay.Body]', /, b: bool | _NoValueType = <no value>, *, \
        c: Annotated[Literal['earthenware', 'stoneware', 'porcelain', 'bone china', 'raku'], Doc('x')] = 'raku', \
        d: Union[Earthenware, Stoneware, Porcelain, BoneChina, Terracotta, Raku, None] = <class 'Raku'>) -> None
        (a: int)
        (a: str)";
    check(
        &card(signatures, ""),
        expect![[r#"
        ```python
        fire(
            a: Body | None,
            /,
            b: bool = ...,
            *,
            c: Literal['earthenware', 'stoneware', 'porcelain', …] = 'raku',
            d: Earthenware | Stoneware | Porcelain | BoneChina | … | None = Raku,
        ) -> None
        # 2 more overloads
        ```

        ---
        `hoverdoc show --full pottery.fire`"#]],
    );
}

#[test]
fn dozens_of_parameters_leave_the_summary_in_sight_and_are_all_named() {
    let parameters: Vec<_> = (0..32).map(|n| format!("shelf_{n}: int = 1000")).collect();
    check(
        &card(&format!("({})", parameters.join(", ")), "Heats."),
        expect![[r#"
            ```python
            fire(
                shelf_0=1000, shelf_1=1000, shelf_2=1000, shelf_3=1000, shelf_4=1000,
                shelf_5=1000, shelf_6=1000, shelf_7=1000, shelf_8=1000, shelf_9=1000,
                shelf_10=1000, shelf_11=1000, shelf_12=1000, shelf_13=1000, shelf_14=1000,
                shelf_15=1000, shelf_16=1000, shelf_17=1000, shelf_18=1000, shelf_19=1000,
                shelf_20=1000, shelf_21=1000, shelf_22=1000, shelf_23=1000, shelf_24=1000,
                ...  # 7 more
            )
            ```

            Heats.

            **Parameters** `shelf_25`, `shelf_26`, `shelf_27`, `shelf_28`, `shelf_29`, `shelf_30`, `shelf_31`

            ---
            `hoverdoc show --full pottery.fire`"#]],
    );
}

#[test]
fn the_focus_comes_first() {
    let card = card(
        "(cone: int = 6, vent=True, *shelves: Shelf, **options)",
        "Heats.\n\nIf ``vent`` is true, it airs.\n\n:param fuel: What burns.\n:param options: For the burner.",
    );
    let display = Display {
        signatures: false,
        max_parameters: 0,
        ..display()
    };
    let first_line = |focus| {
        let text = render(
            &focused(&card, focus),
            Format::Markdown,
            &display,
            &Site::default(),
        );
        format!("{}\n", text.lines().next().unwrap())
    };
    expect![[r#"
        **`cone`** (`int`, default `6`)
        **`vent`** (default `True`): If `vent` is true, it airs.
        **`*shelves`** (`Shelf`)
        **`fuel`**: What burns.
        **`draught`**, through `**options`: For the burner.
    "#]]
    .assert_eq(
        &["cone", "vent", "shelves", "fuel", "draught"]
            .map(first_line)
            .concat(),
    );
    check(
        &focused(&card, "vent"),
        expect![[r#"
        ```python
        fire(cone: int = 6, vent=True, *shelves: Shelf, **options)
        ```

        **`vent`** (default `True`): If `vent` is true, it airs.

        Heats.

        **Parameters**
        - `fuel`: What burns.
        - `**options`: For the burner."#]],
    );
}

#[test]
fn a_glossary_of_parameters_is_shown_as_parameters() {
    check(
        &card(
            "(cone=6, vent=True)",
            "Heats.\n\ncone -- how hot\nvent -- whether to air",
        ),
        expect![[r#"
            ```python
            fire(cone=6, vent=True)
            ```

            Heats.

            **Parameters**
            - `cone` (default `6`): how hot
            - `vent` (default `True`): whether to air"#]],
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
        related: vec![Link {
            title: "PEP 1".to_owned(),
            url: "https://p.example/1".to_owned(),
        }],
        ..card("", "Does nothing.\n\nExample::\n\n    pass")
    };
    card.docs.grammar = Some("pass_stmt ::= \"pass\"".to_owned());
    check(
        &card,
        expect![[r#"
        Does nothing.

        ```text
        pass_stmt ::= "pass"
        ```

        **Example**
        ```python
        pass
        ```

        ---
        <https://p.example/#object.__pass__> · [PEP 1](https://p.example/1)"#]],
    );
}

#[cfg(unix)]
#[test]
fn the_source_is_linked() {
    let source = Some(crate::card::Location {
        path: "/my clay/kiln (2).py".into(),
        line: 40,
    });
    check(
        &Card {
            source,
            ..card("()", "")
        },
        expect![[r#"
            ```python
            fire()
            ```

            ---
            [source](file:///my%20clay/kiln%20%282%29.py#L40)"#]],
    );
}
