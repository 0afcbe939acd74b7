//! Texts that are somewhere else, and texts that must not be borrowed.

use super::{INSTALLED, check};

#[test]
fn a_pointer_is_followed() {
    check(
        r#"
def total(items, axis=0, start=0):
    """Adds up.

    :param axis: Which way to add.
    :param start: What to add to.
    """
def add_up(*args, **kwargs):
    "Alias for `total`."
class Rack:
    def total(self, axis=0):
        """Adds the rack up.

        Refer to `main.total` for full documentation.
        """
    def flush(self):
        "Writes pending rows."
    def weigh(self, start=0):
        """Weighs it.

        **Parameters**: See `main.total`.
        """
class FastRack(Rack):
    def flush(self):
        "See base class."
add_up  #=> Alias for && Adds up. && What to add to.
Rack().total  #=> Adds the rack up. && Which way to add. && !What to add to. && !Adds up.
Rack().weigh  #=> Weighs it. && What to add to.
FastRack().flush  #=> Writes pending rows. && !See base class
"#,
    );
}

#[test]
fn aliases_bounds_and_enumerations_tell_what_they_stand_for() {
    check(
        r#"
import enum
from typing import Annotated, Literal
class Session:
    "Keeps rows."
    def __init__(self, url): ...
DB = Annotated[Session, 1]
DB  #=> From `main.Session`: Keeps rows.
Rows = dict[str, Session]
Rows  #=> !dictionary
type Side = Literal["port", "starboard"]
"Which way the boat leans."
Side  #=> Which way the boat leans. && "starboard"
class Makers:
    @property
    def session(self) -> type[Session]: ...
Makers().session  #=> Makers.session(url) && Keeps rows.
def open_up[T: Session](db: T):
    db  #=> # T: Session
class Finish(enum.Enum):
    MATTE = 1
    SATIN = 2
    _spare = 3
Finish  #=> **Members** `MATTE`, `SATIN` && !_spare
try:
    import not_installed as pickle
except ImportError:
    import pickle
pickle.loads  #=> Read and return an object
"#,
    );
}

#[test]
fn a_stubs_finished_text_beats_a_template() {
    check(&format!(
        r#"import loom
loom.weave  #=> Weaves wool
{INSTALLED}loom.py
def weave():
    "Weaves {{material}} into cloth."
{INSTALLED}loom.pyi
def weave() -> None:
    "Weaves wool into cloth."
"#
    ));
}

#[test]
fn nothing_idle_is_shown() {
    check(
        r#"
class _Tracked:
    "Counts changes."
class Field:
    "Base class for all fields."
class Vessel:
    "Holds water."
class Pot(_Tracked): ...
class Name(Field): ...
class Jug(Vessel): ...
class Cup(Vessel):
    def __init__(self):
        "Makes a cup."
Pot  #=> !Counts changes
Name  #=> !Base class
Jug  #=> Its base class `Vessel` says: Holds water.
Cup  #=> Makes a cup. && !Holds water.
class Page:
    """A tab.

    Attributes:
        url: Where it is.
        __cache__: Internal.
    """
    def goto(self):
        """Page.goto

        Opens an address.

        :Alias on this platform (Linux): `visit`.
        """
Page  #=> Where it is. && !__cache__
Page().goto  #=> ``` Opens an address. && **Alias on this platform (Linux):**
"#,
    );
}
