//! Signature lines, and what `inspect.signature` prints.

use expect_test::expect;

use super::check;
use crate::card::ParameterKind;
use crate::docstring::{Hints, parse, parse_signature};

#[test]
fn signature_lines() {
    check(
        "fire(a[, b[, ...]]) -> list\nkiln.fire(pieces,\n     cone=6) -> range object\nHeats them.",
        expect![[r#"
            ```python
            fire(a[, b[, ...]]) -> list
            fire(pieces, cone=6) -> range object
            ```
            Heats them."#]],
    );
    check(
        "fire($module, x, /)\n--\n\nHeats it.",
        expect![[r#"
            ```python
            fire(x, /)
            ```
            Heats it."#]],
    );
    check(
        "heat,info = fire(x,[cone])\n\nHeats it.",
        expect![[r#"
            ```python
            fire(x,[cone]) -> heat,info
            ```
            Heats it."#]],
    );
    check(
        "fire(*args, **kwargs)\nOverloaded function.\n\n1. fire(x: int) -> int\n\nHeats it.\n\n2. fire() -> None",
        expect![[r#"
            ```python
            fire(x: int) -> int
            fire() -> None
            ```
            Heats it."#]],
    );
}

#[test]
fn prose_beside_signature_lines_is_kept() {
    check(
        "fire() -> new empty kiln\nfire(pieces) -> new kiln filled as if via:\n    kiln.add(pieces)",
        expect![[r#"
            ```python
            fire()
            fire(pieces)
            ```
            - `fire()`: new empty kiln
            - `fire(pieces)`: new kiln filled as if via:

              ```python
              kiln.add(pieces)
              ```"#]],
    );
    check(
        "K.fire(x) -> None -- heat x in place",
        expect![[r#"
            ```python
            fire(x) -> None
            ```
            heat x in place"#]],
    );
    check(
        "fire() -> list of hot pieces\n\nHeats them.",
        expect![[r#"
            ```python
            fire()
            ```
            Heats them.

            **Returns** list of hot pieces"#]],
    );
}

#[test]
fn prose_beside_a_signature_may_wrap_before_a_capital() {
    check(
        "K.fire(x) -> y, heat x and hand it\nback.  If it cracks, a\nKilnError is raised.\n\nTakes hours.",
        expect![[r#"
            ```python
            fire(x)
            ```
            `K.fire(x)` → y, heat x and hand it back. If it cracks, a KilnError is raised.

            Takes hours."#]],
    );
}

#[test]
fn a_sentence_that_starts_with_a_call_is_no_signature() {
    for text in ["fire(x) heats x.", "len(x) is the limit", "sin(x)", "fire(x"] {
        let parsed = parse(text, Hints { docformat: None, name: "fire" });
        assert_eq!(parsed.signatures, [], "{text}");
        assert_eq!(parsed.docs.body.len(), 1, "{text}");
    }
}

#[test]
fn printed_signatures() {
    use ParameterKind::{KeywordOnly, Keywords, Ordinary, PositionalOnly, Variadic};
    let text =
        "(self, a, /, b: dict[str, int] = {'),': 1}, *c, d=<Cone.LOW: (1, 2)>, **e) -> 'Kiln'";
    let signature = parse_signature("fire", text).unwrap();
    let parameters = signature.parameters.iter();
    let parameters: Vec<_> = parameters
        .map(|own| (&*own.name, own.kind, own.annotation.as_deref(), own.default.as_deref()))
        .collect();
    assert_eq!(
        parameters,
        [
            ("a", PositionalOnly, None, None),
            ("b", Ordinary, Some("dict[str, int]"), Some("{'),': 1}")),
            ("c", Variadic, None, None),
            ("d", KeywordOnly, None, Some("<Cone.LOW: (1, 2)>")),
            ("e", Keywords, None, None),
        ]
    );
    assert_eq!(signature.returns.as_deref(), Some("'Kiln'"));
    assert_eq!(signature.verbatim, None);
    assert_eq!(parse_signature("fire", "(a"), None);
}
