//! What the cards of each kind of symbol show.

use serde_json::json;

use super::{check, check_with};

#[test]
fn variables_and_modules_are_short() {
    check(
        r#"
import json  #=> JSON && `dumps` && !Serialize `obj`
STEPS = 12
STEPS  #=> STEPS: int = 12 && functions.html#int && !Convert a number
flask = 1
flask  #=> !palletsprojects
"#,
    );
}

#[test]
fn the_language_itself_is_documented() {
    check(
        r#"
from typing import Union, List
Union  #=> typing.html#typing.Union && Union type && !*args
List  #=> typing.html#typing.List
sorted  #=> ascending && `reverse` && Example && functions.html#sorted
print  #=> flush=False
__name__  #=> __main__
NotImplemented  #=> constants.html#NotImplemented
class Door:
    def __enter__(  #=> datamodel.html#object.__enter__
        self): ...
    def close(self, file: "TextIO"):
        file.write  #=> Write string
from typing import TextIO
note = "wait for"  #=> nothing
# not even here: len  #=> nothing
"#,
    );
}

#[test]
fn cross_references_resolve_from_the_inside_out() {
    check(
        r#"
def add(): ...
class Event: ...
class Log:
    """Use :meth:`add`, :class:`Event`, :class:`~pathlib.Path` and :func:`absent`."""
    def add(self): ...
Log  #=> main.py#L6) && main.py#L3) && pathlib.html#pathlib.Path) && !`absent`](
"#,
    );
}

#[test]
fn companion_mode_adds_only_what_is_lacking() {
    check_with(
        json!({ "mode": "companion" }),
        r#"
import json
def own():
    "Mine."
own  #=> nothing
json.loads  #=> Deserialize && docs.python.org && !json.loads(
"#,
    );
}

#[test]
fn keyword_hovers_can_be_turned_off() {
    check_with(
        json!({ "keywords": false }),
        "pass  #=> nothing\nNone  #=> constants.html#None\nlen  #=> number of items\n",
    );
}
