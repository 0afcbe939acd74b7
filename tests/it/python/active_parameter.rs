//! The parameter lens, in hovers and in signature help.

use super::check;
use crate::support::{Project, assert_contains};

const KILN: &str = r#"
def fire(pieces, cone=6, *, vent=True, a=1, b=1, c=1, d=1, soak=0):
    """Heats the pieces.

    :param pieces: What goes on the shelves.
    :param cone: How hot.
    :param soak: Minutes at the peak.
    """
def bisque(pieces, **options):
    "Fires for the first time."
    return fire(pieces, **options)
"#;

#[test]
fn arguments_show_their_parameter() {
    check(
        &(KILN.to_owned()
            + r#"
fire([], soak=...)  #=> Minutes at the peak. && Heats the pieces.
fire([], 10)  #=> How hot. && fire(
bisque([], soak=...)  #=> Minutes at the peak. && Fires for the first time.
bisque  #=> How hot. && !What goes on
heat = 4
fire([], heat)  #=> heat: int = 4 && Passed as `cone` && How hot.
fire([], 1 + 2)  #=> !How hot.
fire([], unknown=...)  #=> nothing
print(1, flush=...)  #=> stream
"#),
    );
}

#[test]
fn signature_help_follows_the_argument_being_typed() {
    let active = |call: &str| {
        let project = Project::new("");
        let mut server = project.server();
        let position = server.open_marked(&project.uri("main.py"), &format!("{KILN}{call}"));
        let help = server.request("textDocument/signatureHelp", position);
        let help = help.get("result").unwrap_or(&help);
        assert_contains(help["signatures"][0]["label"].as_str().unwrap(), "fire(pieces, cone=6");
        help["activeParameter"].as_u64()
    };
    assert_eq!(active("fire($0"), Some(0));
    assert_eq!(active("fire([1, 2], $0)"), Some(1));
    assert_eq!(active("fire([], soak=$0\nnext_line = 1\n"), Some(7));
}

#[test]
fn keywords_reach_fields_constructors_and_callable_objects() {
    check(
        r#"
import functools, logging, asyncio
from unittest.mock import patch
class Model:
    def __init__(self, **values): ...
class Pot(Model):
    #: In grams.
    weight: int
class Shelf[T]:
    def find(self, **tests): ...
Pot(weight=...)  #=> The field `Pot.weight: int` && In grams.
Shelf[Pot]().find(weight__gt=...)  #=> In grams.
class Switch:
    """:param label=None: What it is called."""
    def __init__(self, label=None): ...
class Dial(Switch):
    def __init__(self, **options):
        super().__init__(**options)
def control(kind: type[Dial], **options):
    return kind(**options)
control(Dial, label=...)  #=> default `None`): What it is called.
def glaze(colour, pot, coats=1, *, wet): ...
blue = functools.partial(glaze, "blue", wet=True)
blue  #=> blue(pot, coats=1)
patch("a", new=...)  #=> unittest.mock.patch( && **`new`** && !Doubler
logging.basicConfig(level=...)  #=> ): Set the root logger level
asyncio.gather(return_exceptions=...)  #=> : If `return_exceptions` is True
"#,
    );
}

#[test]
fn the_member_and_the_overload_that_take_the_call_lead() {
    const TABLES: &str = r#"
from typing import Literal, overload
class Column:
    def sort(self, *, ascending=True): ...
class Table:
    @overload
    def sort(self, by, *, ascending=True, inplace: Literal[True]) -> None: ...
    @overload
    def sort(self, by, *, ascending=True, inplace: Literal[False] = False) -> "Table": ...
data: Column | Table
"#;
    for call in
        [r#"data.sort("a", ascending=$0"#, r#"data.sort("a", ascending=$0)"#, "Table().sort($0"]
    {
        let project = Project::new("");
        let mut server = project.server();
        let position = server.open_marked(&project.uri("main.py"), &format!("{TABLES}{call}"));
        let help = server.request("textDocument/signatureHelp", position);
        let label = help.get("result").unwrap_or(&help)["signatures"][0]["label"].to_string();
        assert!(label.contains("Table.sort(") && label.contains("-> Table"), "{call}: {label}");
    }
}
