//! Each style's docstring, shown as the full card that it gives.

use expect_test::{Expect, expect};

use super::{Hints, parse};
use crate::card::Card;
use crate::card::render::tests::{Site, display};
use crate::card::render::{Display, Format, render};

mod markup;
mod signatures;

fn check_as(docformat: Option<&str>, text: &str, expected: Expect) {
    let parsed = parse(text, Hints { docformat, name: "fire" });
    let card = Card {
        language: "python",
        signatures: parsed.signatures,
        docs: parsed.docs,
        ..Card::default()
    };
    let display = Display { full: true, ..display() };
    expected.assert_eq(&render(&card, Format::Markdown, &display, &Site::default()));
}

fn check(text: &str, expected: Expect) {
    check_as(None, text, expected);
}

#[test]
fn numpy_sections() {
    check(
        "Heats the pieces.

        Parameters
        ----------
        x, y : array_like, optional
            Where they
            stand.
        glaze : {'matt', 'gloss',
            'none'}, default 'matt'
            The finish.

            .. deprecated:: 2.0
        **options
            Passed on.

        Returns
        -------
        heat : float
            The peak.

        Warns
        -----
        SmokeWarning
            When it smokes.

        See Also
        --------
        cool, Kiln.open : What comes next.

        References
        ----------
        .. [1] A handbook
           of kilns.",
        expect![[r#"
            Heats the pieces.

            **Parameters**
            - `x, y` (`array_like`, optional): Where they stand.
            - `glaze` (`{'matt', 'gloss', 'none'}`, default `'matt'`): The finish.

              **Deprecated since 2.0.**
            - `**options`: Passed on.

            **Returns** `heat` (`float`): The peak.

            **Warns** `SmokeWarning`: When it smokes.

            **References** `[1]` A handbook of kilns.

            **See also**
            - `cool`, [`Kiln.open`](https://p.example/#Kiln.open): What comes next."#]],
    );
}

#[test]
fn google_sections() {
    check(
        "Heats the pieces.

        Note:
            It takes a day.

        Args:
            cone (int, optional): How hot,
                by the chart.
        Keyword Args:
            *shelves: Which ones.

        Yields:
            dict[str, int]: Each reading.

        Raises:
            Overload: When full.
            :class:`Crack`: When wet.

        Attributes:
            door:
                Open or shut.

        Example:
            kiln = Kiln()
            kiln.fire(6)",
        expect![[r#"
            Heats the pieces.

            **Note:** It takes a day.

            **Parameters**
            - `cone` (`int`, optional): How hot, by the chart.
            - `*shelves`: Which ones.

            **Yields** `dict[str, int]`: Each reading.

            **Raises**
            - `Overload`: When full.
            - `Crack`: When wet.

            **Attributes**
            - `door`: Open or shut.

            **Examples**
            ```python
            kiln = Kiln()
            kiln.fire(6)
            ```"#]],
    );
}

#[test]
fn sphinx_fields() {
    check(
        r"Heats the pieces.
        :param list[int] cones: How hot,
        by the chart.
        :param \*\*options: Passed to :func:`light`.
        :type vent: :class:`bool`
        :param vent: Whether to air.
        :returns: The peak.
        :rtype: float
        :raises: ValueError if wet.
        :ivar door: Open or shut.
        :meta private:
        :author: The pottery",
        expect![[r#"
            Heats the pieces.

            **Author:** The pottery

            **Parameters**
            - `cones` (`list[int]`): How hot, by the chart.
            - `**options`: Passed to `light`.
            - `vent` (`bool`): Whether to air.

            **Returns** `float`: The peak.

            **Raises** `ValueError`: if wet.

            **Attributes**
            - `door`: Open or shut."#]],
    );
}

#[test]
fn epytext() {
    check(
        "Heats B{all} C{pieces} in a L{Kiln}, I{slowly}: U{the chart<https://pottery.example/c>}.

        @param cone: How hot.
        @type cone: C{int}
        @return: The peak.
        @raise Overload: When full.
        @since: 1.2
        @deprecated: Use L{run<Kiln.run>}.",
        expect![[r#"
            **Deprecated:** Use [`run`](https://p.example/#Kiln.run).

            Heats **all** `pieces` in a [`Kiln`](https://p.example/#Kiln), slowly: [the chart](https://pottery.example/c).

            **Parameters**
            - `cone` (`int`): How hot.

            **Returns** The peak.

            **Raises** `Overload`: When full.

            **Added in 1.2.**"#]],
    );
}

#[test]
fn markdown_with_mkdocs() {
    check(
        r#"!!! tip "Before you start"
            Dry the clay.

        Heats a [`Kiln`][pottery.Kiln] or a [Pit][], as [the chart][c] says, but not `a[i][j]`.

        **Parameters:**

        * **cone** - How hot.

        ## Example

        ```py title="firing"
        fire(6)

        # Args:
        ```

        [c]: https://pottery.example/chart"#,
        expect![[r#"
            Heats a [`Kiln`](https://p.example/#pottery.Kiln) or a [`Pit`](https://p.example/#Pit), as [the chart](https://pottery.example/chart) says, but not `a[i][j]`.

            **Before you start:** Dry the clay.

            **Parameters**
            - `cone`: How hot.

            **Examples**
            ```python
            fire(6)

            # Args:
            ```"#]],
    );
}

#[test]
fn styles_mix() {
    check(
        "Heats C{pieces}.

        Args:
            cone: How hot.

        :param vent: Whether to air.
        @raise Overload: When full.

        Returns
        -------
        float",
        expect![[r#"
            Heats `pieces`.

            **Parameters**
            - `cone`: How hot.
            - `vent`: Whether to air.

            **Returns** `float`

            **Raises** `Overload`: When full."#]],
    );
}

#[test]
fn plain_text_habits() {
    check(
        "Heats the pieces and lets
          them cool.

        cone
          how hot it gets

        The modes are:
        slow -- takes a day
        fast -- takes an hour

        LOW    600 degrees
        HIGH   1300 degrees

        Call it like this:

            for piece in shelf:
                fire(piece)

        Lines end in \"\n\", as `print' writes them.",
        expect![[r#"
            Heats the pieces and lets them cool.

            The modes are:

            - `slow`: takes a day
            - `fast`: takes an hour

            ```text
            LOW    600 degrees
            HIGH   1300 degrees
            ```

            Call it like this:

            ```python
            for piece in shelf:
                fire(piece)
            ```

            Lines end in "\n", as `print` writes them.

            **Parameters**
            - `cone`: how hot it gets"#]],
    );
}

#[test]
fn docformat_is_honoured() {
    let text = "Heats *all* C{pieces}.\n\n:param cone: How hot.";
    check_as(
        Some("plaintext"),
        text,
        expect![[r#"
        Heats `*all*` C{pieces}.

        :param cone: How hot."#]],
    );
    check_as(
        Some("restructuredtext en"),
        text,
        expect![[r#"
        Heats all C{pieces}.

        **Parameters**
        - `cone`: How hot."#]],
    );
    check_as(
        Some("epytext"),
        text,
        expect![[r#"
        Heats `*all*` `pieces`.

        **Parameters**
        - `cone`: How hot."#]],
    );
}
