//! The text, wherever it was written.

use super::{INSTALLED, check};
use crate::support::Project;

#[test]
fn functions_find_their_text() {
    check(
        r#"
import functools
from typing import overload
@overload
def halve(v: int) -> int: ...
@overload
def halve(v: float) -> float: ...
def halve(v):
    "Cuts in two."
halve  #=> Cuts in two. && halve(v)
split = halve
split  #=> Cuts in two.
@functools.wraps(halve)
def logged(*args, **kwargs): ...
logged  #=> Cuts in two.
@functools.lru_cache(maxsize=8)
def tide(hour: int):
    "Water height."
tide  #=> tide(hour: int) && Water height.
def glaze(): ...
NOUN = "a pot."
glaze.__doc__ = "Coats " + NOUN
glaze  #=> Coats a pot.
def echo(): ...
echo.__doc__ = tide.__doc__
echo  #=> Water height.
def sail(mast):
    """Sets out.

    .. deprecated:: 2.0 *mast* is ignored.
    """
sail  #=> ``` Sets out. && is ignored
from warnings import deprecated
@deprecated("Take the bridge.")
def ferry(): ...
ferry  #=> Deprecated && Take the bridge.
"#,
    );
}

#[test]
fn classes_join_their_constructors() {
    check(
        r#"
from dataclasses import dataclass, field
class Raft:
    "Floats downstream."
    def __init__(self, logs):
        """Ties the logs.

        :param logs: How many trunks.
        """
    def steer(self):
        "Turns."
    turn = steer
class Barge(Raft):
    "Carries coal."
    def steer(self): ...
class Lantern:
    "Lights the path."
@dataclass
class Peg:
    length: int
    "In inches."
    tags: list = field(default_factory=list)
    hidden: int = field(init=False)
@dataclass
class Nail(Peg):
    metal: bool = True
Raft  #=> class Raft(logs) && Floats downstream. && Ties the logs.
Barge  #=> Carries coal. && How many trunks. && !Ties the logs.
Barge().steer  #=> Turns.
Raft().turn  #=> Turns.
Lantern  #=> Lights the path. && !Initialize self
Nail  #=> (length: int, tags: list = list(), metal: bool = True) && In inches.
"#,
    );
}

#[test]
fn variables_find_their_text() {
    check(
        r#"
from typing import Annotated
class Boat:
    """A boat.

    Attributes:
        oars: Used to row.
        sails: Catch the wind.
    """
    #: Depth below
    #: the waterline.
    draft: float = 0.0
    beam = 2  #: Widest point.
    mast = 9
    "Height of the pole."
    oars: int = 2
    crew: Annotated[int, Doc("People aboard.")]
    name: str = Field(description="Painted on the bow.")
    def _speed(self):
        "Knots."
    speed = property(_speed)
    def __init__(self, flag):
        """:param flag: Where it is from."""
        flag  #=> Where it is from.
        #: Tons aboard.
        self.load = 0
Boat.draft  #=> Depth below the waterline. && !#:
Boat.beam  #=> Widest point.
Boat.mast  #=> Height of the pole.
Boat().oars  #=> Used to row. && !Catch the wind
Boat().crew  #=> crew: int && People aboard. && !Doc(
Boat().name  #=> Painted on the bow.
Boat().speed  #=> Knots.
Boat().load  #=> Tons aboard.
"#,
    );
}

#[test]
fn borrowed_and_partial_texts_mislead_nobody() {
    check(
        r#"
import threading, urllib.request, warnings
from collections import deque  #=> deque(iterable
class Worker(threading.Thread):
    "Eats jobs."
    def __init__(self, jobs): ...
Worker  #=> Eats jobs. && !keyword arguments
class Pot:
    @property
    def size(self): ...
    @size.setter
    @warnings.deprecated("Make a new one.")
    def size(self, size): ...
Pot().size  #=> Pot.size && !Deprecated
urllib.request.urlopen("u").getheader  #=> HTTPResponse.getheader && !guess
"#,
    );
}

#[test]
fn a_hole_that_was_never_filled_is_left_out() {
    let project = Project::new(
        "--- kiln.py\ndef fire():\n    '''Heats.\n\n    %(before_notes)s\n\n    Notes\n    -----\n    \
         Logs as::\n\n        %(message)s\n\n    %(example)s\n    '''\n",
    );
    let page = project.run(&["show", "--full", "kiln.fire"]).stdout;
    assert!(page.contains("%(message)s"), "{page}");
    assert!(!page.contains("before_notes") && !page.contains("%(example)s"), "{page}");
}

#[test]
fn a_card_whose_text_needs_the_helper_says_why_it_has_none() {
    check(&format!(
        r#"import loom
loom.weave  #=> **Incomplete:** && runtimeHelper is off
loom.spin  #=> Spins. && !Incomplete
loom.frame  #=> loom.frame && !Incomplete
{INSTALLED}loom.py
def weave(): ...
def spin():
    "Spins."
frame = build()
globals()["weave"].__doc__ = "Weaves."
"#
    ));
}

#[test]
fn an_attribute_has_its_text_wherever_its_class_wrote_it() {
    check(
        r#"
class Firing:
    """How a firing went.

    Attributes
    ----------
    log : str
        What the kiln wrote down.
    echo : last.echo
        Its type leads back to itself.
    """
    peak: int
    def __init__(self):
        #: The highest temperature.
        self.peak = 0
    def __getattr__(self, name): ...
Firing().peak  #=> peak: int && The highest temperature.
Firing().log  #=> Firing.log: str && What the kiln wrote down.
Firing().log.upper  #=> str.upper && !guess
Firing().kiln  #=> nothing
last = Firing()
last.echo  #=> leads back to itself
"#,
    );
}
