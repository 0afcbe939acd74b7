//! The constructs of running text.

use expect_test::expect;

use super::check;

#[test]
fn inline_markup() {
    check(
        r"Keeps ``lo < x``, **bold**, *soft* and `cone` for each <item> in x.__dict__, with *args,
        2 * 3, \*stars and ``Kiln``\s [1]_.",
        expect![
            "Keeps `lo < x`, **bold**, soft and `cone` for each `<item>` in `x.__dict__`, with `*args`, 2 * 3, `*stars` and `Kiln`s `[1]`."
        ],
    );
}

#[test]
fn underscores_stress_words_but_stay_on_names() {
    check(
        "Do _not_ open it _too soon_. Set _fields_ or _a and b_c.",
        expect!["Do not open it too soon. Set `_fields_` or `_a` and b_c."],
    );
}

#[test]
fn links_and_substitutions() {
    check(
        "See the `house
        rules <https://pottery.example/a_b>`_, chart_, `the shop`_, |clay| and
        https://pottery.example/x_(y).

        .. _chart: https://pottery.example/chart
        .. _the shop:
           https://pottery.example/shop
        .. |clay| replace:: **stoneware**",
        expect![
            "See the [house rules](https://pottery.example/a_b), [chart](https://pottery.example/chart), [the shop](https://pottery.example/shop), **stoneware** and <https://pottery.example/x_%28y%29>."
        ],
    );
}

#[test]
fn roles() {
    check(
        ":class:`~pottery.Kiln`, :py:meth:`the door <Kiln.open>`, :func:`!Kiln.shut`, `.Shelf`,
        :attr:`unknown`, :term:`slip`, :pep:`8#names`, :rfc:`2324`, :file:`a.txt`, :math:`x^2`.",
        expect![
            "[`Kiln`](https://p.example/#pottery.Kiln), [the door](https://p.example/#Kiln.open), `Kiln.shut`, [`Shelf`](https://p.example/#Shelf), `unknown`, slip, [PEP 8](https://peps.python.org/pep-0008/#names), [RFC 2324](https://datatracker.ietf.org/doc/html/rfc2324), `a.txt`, x²."
        ],
    );
}

#[test]
fn only_the_names_in_a_role_are_links() {
    check(
        ":func:`Add(event: :class:`Event`) -> str` adds.",
        expect![
            "[`Add`](https://p.example/#Add)`(event: `[`Event`](https://p.example/#Event)`) -> str` adds."
        ],
    );
}

#[test]
fn lists_and_definitions() {
    check(
        "Steps:
        1. Load
           the shelves.
        2. Light::

               kiln.light()

           - gently

        Bisque firing
            The first one.
        ``glost``
            The second.",
        expect![[r#"
            Steps:

            1. Load the shelves.
            2. Light:

               ```python
               kiln.light()
               ```

               - gently

            - Bisque firing: The first one.
            - `glost`: The second."#]],
    );
}

#[test]
fn code_blocks_and_doctests() {
    check(
        "Either::

            fire --now

        .. code-block:: toml
           :caption: settings

           cone = 6

        or
        >>> fire(6)  # doctest: +SKIP
        hot
        <BLANKLINE>
        done",
        expect![[r#"
            Either:

            ```python
            fire --now
            ```

            ```toml
            cone = 6
            ```

            or

            ```python
            >>> fire(6)
            hot

            done
            ```"#]],
    );
}

#[test]
fn tables() {
    check(
        "====  =======
        cone  use
        ====  =======
        6     mugs and
              bowls
        ====  =======

        +------+-----+
        | cone | °C  |
        +======+=====+
        | 10   | 1285|
        +------+-----+

        | cone | use |
        |------|:---:|
        | `04` | A very long remark on what this cone is good for, which is too wide for any column. |

        .. list-table::

           * - low
             - 600

        +-----+-----+
        | both      |
        +-----+-----+",
        expect![[r#"
            ```text
            cone  use
            ────  ──────────────
            6     mugs and bowls
            ```

            ```text
            cone  °C
            ────  ────
            10    1285
            ```

            **cone** · **use**

            - `04`: A very long remark on what this cone is good for, which is too wide for any column.

            ```text
            low  600
            ```

            ```text
            +-----+-----+
            | both      |
            +-----+-----+
            ```"#]],
    );
}

#[test]
fn admonitions_and_versions() {
    check(
        r".. note:: It is slow.

        Heats the pieces.

        .. warning::
           There is no undo.

        .. versionadded:: 1.0
        .. versionchanged:: 1.4 It vents.
        .. deprecated:: 2.1
           Use :meth:`Kiln.run`.
        .. seealso:: :class:`Pit`
        .. math:: T = \frac{Q}{m c}
        .. glaze-chart:: blue",
        expect![[r#"
            **Deprecated since 2.1:** Use [`Kiln.run`](https://p.example/#Kiln.run).

            Heats the pieces.

            **Note:** It is slow.

            **Warning:** There is no undo.

            ```text
            T = Q/(m c)
            ```

            **Glaze chart:** blue

            **Added in 1.0.**

            **Changed in 1.4:** It vents.

            **See also** [`Pit`](https://p.example/#Pit)"#]],
    );
}

#[test]
fn command_lines_under_usage_keep_their_lines() {
    check(
        "Fires.\n\nUsage:\n    kiln --cone 6\n    kiln --cool",
        expect![[r#"
        Fires.

        **Examples**
        ```text
        kiln --cone 6
        kiln --cool
        ```"#]],
    );
}

#[test]
fn a_term_in_a_list_item_opens_no_second_list() {
    check(
        "Uses:\n\n* fire() - Heats all that is inside.\n* Anything else.",
        expect![[r#"
        Uses:

        - `fire()`: Heats all that is inside.
        - Anything else."#]],
    );
}

#[test]
fn doxygen_behind_dots() {
    check(
        "fire(load[, cone]) -> heat
.   @brief Heats a load.
.   @anchor fire
.
.   Up to #MAX_CONE, or \\f$x^2\\f$.
.   @code
.       fire(load);
.   @endcode
.   @param [in] load what goes
.   on the shelves.
.   @return the peak.",
        expect![[r#"
            ```python
            fire(load[, cone]) -> heat
            ```
            Heats a load.

            Up to MAX_CONE, or x².

            ```text
            fire(load);
            ```
            **Parameters**
            - `load`: what goes on the shelves.

            **Returns** `heat`: the peak."#]],
    );
}

#[test]
fn a_field_named_kwargs_is_a_parameter_of_its_own() {
    check(
        "Fires.\n\n:param cone: How hot.\n:kwargs: For the burner.",
        expect![[r#"
        Fires.

        **Parameters**
        - `cone`: How hot.
        - `kwargs`: For the burner."#]],
    );
}
