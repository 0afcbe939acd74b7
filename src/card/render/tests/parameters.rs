//! Signatures, the list of parameters, and the one under the cursor.

use expect_test::expect;

use super::{Site, card, check, display, focused};
use crate::card::render::{Display, Format, render};
use crate::card::{Arguments, Card};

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
            fire(a: Body | None, /, b: bool = ..., *,
                c: Literal['earthenware', 'stoneware', 'porcelain', …] = 'raku',
                d: Earthenware | Stoneware | Porcelain | BoneChina | … | None = Raku
            ) -> None  # +2 overloads
            ```

            ---
            `hoverdoc show --full pottery.fire`"#]],
    );
}

#[test]
fn brackets_in_prose_become_code() {
    let text = render(
        &card("()", "Takes Union[X, Y] within [``low``, ``high``]."),
        Format::Markdown,
        &display(),
        &Site::default(),
    );
    assert!(text.contains("Takes `Union[X, Y]` within `[low`, `high]`."), "{text}");
}

#[test]
fn types_leave_a_long_heading_first_and_the_parameters_of_the_call_last() {
    let parameters: Vec<_> = (0..32).map(|n| format!("shelf_{n}: int = 1000")).collect();
    let heading = |count: usize, keywords: &[&str]| {
        let keywords = keywords.iter().map(|name| (*name).to_owned()).collect();
        let card = Card {
            arguments: Arguments { positional: 0, keywords },
            ..card(&format!("({})\n()", parameters[..count].join(", ")), "")
        };
        let text = render(&card, Format::Plain, &display(), &Site::default());
        format!("{}\n", text.split("\n\n").next().unwrap())
    };
    expect![[r#"
        fire(shelf_0: int = 1000, shelf_1: int = 1000, shelf_2: int = 1000,
            shelf_3: int = 1000, shelf_4: int = 1000, shelf_5: int = 1000)
        # +1 overload
        fire(shelf_0=1000, shelf_1=1000, shelf_2=1000, shelf_3=1000, shelf_4=1000,
            shelf_5=1000, shelf_6=1000, shelf_7=1000, shelf_8=1000, shelf_9=1000,
            shelf_10=1000, shelf_11=1000, shelf_12=1000, shelf_13=1000)  # +1 overload
        fire(shelf_0=1000, shelf_1=1000, shelf_2=1000, shelf_3=1000, shelf_4=1000,
            shelf_5=1000, shelf_6=1000, shelf_7=1000, shelf_8=1000, shelf_9=1000,
            shelf_10=1000, shelf_11=1000, shelf_12=1000, shelf_13=1000, shelf_14=1000,
            shelf_15=1000, shelf_16=1000, …, shelf_27=1000, …)  # +1 overload
    "#]]
    .assert_eq(&[heading(6, &[]), heading(14, &[]), heading(32, &["shelf_27"])].concat());
}

#[test]
fn dozens_of_parameters_leave_the_summary_in_sight_and_are_all_named() {
    let parameters: Vec<_> = (0..32).map(|n| format!("shelf_{n}: int = 1000")).collect();
    check(
        &card(&format!("({})", parameters.join(", ")), "Heats."),
        expect![[r#"
            ```python
            fire(shelf_0=1000, shelf_1=1000, shelf_2=1000, shelf_3=1000, shelf_4=1000,
                shelf_5=1000, shelf_6=1000, shelf_7=1000, shelf_8=1000, shelf_9=1000,
                shelf_10=1000, shelf_11=1000, shelf_12=1000, shelf_13=1000, shelf_14=1000,
                shelf_15=1000, shelf_16=1000, shelf_17=1000, shelf_18=1000, …)
            ```
            Heats.

            **More parameters** `shelf_19`, `shelf_20`, `shelf_21`, `shelf_22`, `shelf_23`, `shelf_24`, `shelf_25`, `shelf_26`, `shelf_27`, `shelf_28`, `shelf_29`, `shelf_30`, `shelf_31`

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
    let display = Display { signatures: false, max_parameters: 0, ..display() };
    let first_line = |focus| {
        let text = render(&focused(&card, focus), Format::Markdown, &display, &Site::default());
        format!("{}\n", text.lines().next().unwrap())
    };
    expect![[r#"
        **`cone`** (`int`, default `6`)
        **`vent`** (default `True`): If `vent` is true, it airs.
        **`*shelves`** (`Shelf`)
        **`fuel`**: What burns.
        **`draught`**, through `**options`: For the burner.
    "#]]
    .assert_eq(&["cone", "vent", "shelves", "fuel", "draught"].map(first_line).concat());
    check(
        &focused(&card, "vent"),
        expect![[r#"
            **`vent`** (default `True`): If `vent` is true, it airs.
            ```python
            fire(cone: int = 6, vent=True, *shelves: Shelf, **options)
            ```
            Heats.

            ---
            `hoverdoc show --full pottery.fire`"#]],
    );
}

#[test]
fn a_glossary_of_parameters_is_shown_as_parameters() {
    check(
        &card("(cone=6, vent=True)", "Heats.\n\ncone -- how hot\nvent -- whether to air"),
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
fn parameters_follow_the_signature_and_take_no_type_from_one_overload_alone() {
    let card = card(
        "(cone: int, vent: Literal[False] = False)\n(cone: int, vent: bool)",
        ":param vent: Whether to air.\n:param cone: How hot.",
    );
    check(
        &card,
        expect![[r#"
            ```python
            fire(cone: int, vent: Literal[False] = False)  # +1 overload
            ```
            **Parameters**
            - `cone` (`int`): How hot.
            - `vent` (default `False`): Whether to air.

            ---
            `hoverdoc show --full pottery.fire`"#]],
    );
}
