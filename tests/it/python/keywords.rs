//! Keywords and declared options whose text is not in their callable's own docstring.

use super::check;
use crate::support::{Project, assert_contains, assert_lacks};

#[test]
fn keywords_are_followed_to_where_they_are_declared() {
    check(
        r#"
from typing import TypedDict, Unpack
class Options(TypedDict, total=False):
    retries: int
    "How often to knock again."
    prefix: str
class Courier:
    """:param _prefix: What each label starts with."""
    options: Options
def deliver(**options: Unpack[Options]): ...
deliver(retries=...)  #=> **`retries`** (`int`): How often to knock again.
Options(prefix=...)  #=> What each label starts with.
class Boat:
    def __init__(self, name, hull_colour="white", crew=1): ...
class Yacht(Boat):
    def __init__(self, masts=1, **rest):
        super().__init__("yacht", crew=4, **rest)
Yacht  #=> **More parameters** `hull_colour` --- && !crew
Yacht(hull_colour=...)  #=> default `"white"`
class Plugin:
    def __init_subclass__(cls, priority=0):
        """:param priority: Lower loads earlier."""
class Spell(Plugin, priority=...  #=> Lower loads earlier.
    ): ...
"#,
    );
}

#[test]
fn a_keyword_has_the_text_of_what_it_sets() {
    check(
        r#"
class Line:
    def set_alpha(self, alpha):
        "Sets how opaque it is."
    def copy(self):
        "Makes a twin."
class Layout:
    @property
    def legend(self):
        "Whether there is a key."
class Task:
    #: How often it may fail.
    retries = 3
    def __init__(self, retries): ...
class Figure:
    def plot(self, **style) -> list[Line]: ...
    def update_layout(self, **options): ...
    def task(self, **options): ...
Figure().plot(alpha=...)  #=> **`alpha`**: Sets how opaque it is.
Figure().plot(copy=...)  #=> !Makes a twin.
Figure().update_layout(legend=...)  #=> Whether there is a key.
Figure().task(retries=...)  #=> How often it may fail.
Task(retries=...)  #=> How often it may fail.
class Patient(Task):
    retries = 9
Patient.retries  #=> = 9 && How often it may fail.
"#,
    );
}

#[test]
fn prose_about_a_keyword_is_about_that_keyword() {
    check(
        r#"
def dump(width=None, default=None, style=None, force=False):
    """Writes it out.

    If ``width`` is given, lines wrap there. The default is 80 columns.

    ``default(obj)`` converts what cannot be written.

    style     Which quotes to use, as
              a name.
    force     If this keyword  is true, an old file
              is replaced.
    """
def wrap(action, indent=""):
    """Wraps.

    'action' -- what to do with long words
    'other' -- nothing

    Its options are these:
      width (default: 70)
        the longest line
      indent (default: "")
        what goes before each line
    """
def solve(method=None):
    """Solves.

    Parameters
    ----------
    method : str
        Type of solver. Should be one of

        - 'exact': Slow.
        - 'rough': Quick.

        If not given, it is chosen by size.
    """
dump(
  default  #=> converts what cannot be written && !80 columns
  =str, width  #=> lines wrap there. The default is 80 columns.
  =3, force  #=> ): If this keyword is true
  =True)
wrap(action  #=> `**: what to do with long words
  ="", indent  #=> ): what goes before each line
  ="")
solve(method  #=> Type of solver. If not given && !one of
  ="exact")
"#,
    );
}

#[test]
fn a_keyword_may_name_an_option_inside_another() {
    check(
        r#"
class Tick:
    angle = 0
    "How far each label is turned."
class Axis:
    tick: Tick
class Layout:
    x_axis: Axis
    name: str
class Figure:
    def update_layout(self, **options): ...
Figure().update_layout(x_axis_tick_angle=...)  #=> **`x_axis_tick_angle`**: How far each label is turned.
Figure().update_layout(x_axis_angle=...)  #=> **`**options`**
Figure().update_layout(name_upper=...)  #=> **`**options`**
"#,
    );
}

#[test]
fn a_keyword_is_found_where_the_text_about_the_rest_refers_to() {
    check(
        r#"
def draw(turn=0):
    """:param turn: Degrees by which the labels lean."""
def bars(**options):
    """:param options: Are documented in :func:`draw`."""
bars(turn=...)  #=> Degrees by which the labels lean.
bars(spin=...)  #=> Are documented in
"#,
    );
}

#[test]
fn a_plain_list_of_options_gives_each_its_own_line() {
    check(
        r#"
def place(**options):
    """Puts it on the shelf. Options:
    edge=LEFT or RIGHT - where it stands on the shelf
    lean=NS (or none) - which way it tips over
    gap=amount - how much room stays free
    """
def stack(height=1, width=1, depth=1, weight=1):
    """Piles them up.

    height, width, depth, weight
    """
place(edge=...)  #=> **`edge`**: where it stands on the shelf
place(lean=...)  #=> **`lean`**: which way it tips over
stack(height=...)  #=> !: height, width
"#,
    );
}

#[test]
fn a_frameworks_own_dunder_has_the_text_of_what_it_overrides() {
    check(
        r#"
class Row:
    __table__: str
    "Where the rows are kept."
    __slots__ = ()
    "Rows are many, so they stay small."
class Pot(Row):
    __table__ = "pots"
    __slots__ = ("size",)
Pot.__table__  #=> Where the rows are kept.
Pot.__slots__  #=> !Rows are many
"#,
    );
}

#[test]
fn the_hints_name_where_a_keyword_is_described() {
    check(
        r#"
from pathlib import Path
from unittest import mock
Path().write_text("", newline=...)  #=> universal newlines
mock.patch("a.b", return_value=...)  #=> : The value returned when the mock is called && !`return_value`: The
mock.MagicMock(side_effect=...)  #=> A function to be called whenever
mock.patch.object(mock, "a", autospec=...)  #=> the mock will be created with a spec
"#,
    );
}

/// The hover on `edge=VALUE`, for a parameter with these lines below its first sentence.
fn hover_on_edge(value: &str, lines: &str) -> String {
    let lines = lines.replace('\n', "\n        ");
    let parameters = "Parameters\n    ----------\n    edge : str\n        Where it stands.";
    let docstring = format!("Puts it on the shelf.\n\n    {parameters}\n\n        {lines}\n    ");
    let source = format!("def place(edge):\n    \"\"\"{docstring}\"\"\"\nplace($0edge={value})\n");
    Project::new(&source).hover()
}

#[test]
fn a_value_that_is_only_listed_gets_the_parameters_text() {
    let padding = "The shelf is long, and it has room for a great many pots. ".repeat(5);
    for lines in [
        "======= ====\nName    Code\n======= ====\n'left'  0\n'right' 1\n======= ====",
        &format!("- 'left' (see below)\n- 'right' (see below)\n\n{padding}Or 'left' is chosen."),
        &format!("{padding}It may be 'left', 'middle' or 'right'."),
    ] {
        let hover = hover_on_edge("'left'", lines);
        assert_contains(hover.lines().next().unwrap(), "Where it stands.");
    }
}

#[test]
fn a_value_gets_its_entry_however_the_list_is_written() {
    for lines in [
        "'left':\n  By the door.\n\n'right':\n  By the window.",
        "- 'left', By the door.\n- 'right', By the window.",
    ] {
        let hover = hover_on_edge("'right'", lines);
        assert_eq!(hover.lines().next().unwrap(), "**`edge`** `'right'`: By the window.");
    }
    let case = |name, text| format!("* {name}:\n\n  - 'left' : hidden\n  - 'right' : {text}\n\n");
    let hover = hover_on_edge("'right'", &(case("Cup", "on a hook") + &case("Vase", "upright")));
    assert_contains(&hover, "Cup: on a hook");
    assert_contains(&hover, "Vase: upright");
    assert_lacks(&hover, "hidden");
}
