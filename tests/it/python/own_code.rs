//! The user's own code as it is really written: comments, slots, called objects and operators.

use super::check;
use crate::support::{Project, assert_contains};

#[test]
fn a_plain_comment_is_a_variables_text() {
    check(
        r#"
from jobs import *
Job().retries  #=> how often to try again
Job().queue  #=> Where it waits, until a worker is free.
Job().owner  #=> who asked for it && !noqa
Job().size  #=> From the docstring. && !bytes on disk
Job().after  #=> !goes on
Job  #=> how often to try again
Colour.RED  #=> stop
Worker().load  #=> 0 = idle
HOSTS  #=> tried in order
LIMIT  #=> seconds (at most)
--- jobs.py
import dataclasses, enum
@dataclasses.dataclass
class Job:
    """Work.

    Attributes:
        size: From the docstring.
    """
    retries: int = 3  # how often to try again
    # Where it waits,
    # until a worker is free.
    queue: str = ""
    owner: str = ""  # who asked for it  # noqa: E501
    size: int = 0  # bytes on disk, and this
                   # goes on in the next line
    after: int = 0
class Colour(enum.Enum):
    RED = 1  # stop
class Worker:
    def __init__(self):
        self.load = 0  # 0 = idle
HOSTS = [  # tried in order
    "a",
]
LIMIT = 5  # seconds (at most)
"#,
    );
}

#[test]
fn pragmas_banners_and_old_code_are_no_text() {
    check(
        r#"
from values import *
A  #=> A: int && !usr && !coding
B  #=> B: int && !ignore
C  #=> C: int && !Limits
D  #=> D: int && !compute
E  #=> E: int && !later && !sooner
F  #=> F: int && !Colours
H  #=> H: int && !apart
I  #=> I: int && !0.25
J  #=> J: int && !Section
K  #=> K: int && !legacy
L  #=> L: str && !reverse
--- values.py
#!/usr/bin/env python
# -*- coding: utf-8 -*-
A = 1
B = 1  # type: ignore

# ------
# Limits of all sorts
# ------
C = 1

# The old way to compute it:
# D = compute(2)
D = 1

# TODO: mend this later,
# or else sooner.
E = 1

# Colours
F = 1
G = 2

# This one stands apart.

H = 1
I = 1  # 0.25

# === Section two ===
J = 1

# from old import legacy
K = 1
L = ""  # '%s?page=' % reverse('list')
"#,
    );
}

#[test]
fn slots_and_annotated_hold_texts() {
    check(
        r#"
from typing import Annotated
class Buoy:
    __slots__ = {"period": "Seconds between flashes.", "colour": None}
    def __init__(self):
        self.period = self.colour = 4
class Tank:
    level: Annotated[float, "Litres left."] = 0.0
def fill(litres: Annotated[float, "How much to add."]): ...
Buoy().period  #=> Seconds between flashes.
Buoy().colour  #=> colour: int && !Seconds
Tank().level  #=> level: float && Litres left.
fill(litres=...)  #=> How much to add.
"#,
    );
}

#[test]
fn a_called_object_shows_its_call() {
    check(
        r#"
class Winch:
    "A drum with a handle."
    def __call__(self, turns: int) -> float:
        "Hauls in the rope."
class Deck:
    def __init__(self):
        self.winch = Winch()  # the one on the left
    def work(self, spare: Winch):
        self.winch()  #=> winch(turns: int) && one on the left && Hauls in the rope.
        spare()  #=> spare(turns: int) && Hauls in the rope.
haul = Winch()
haul()  #=> haul(turns: int) -> float && Hauls in the rope.
haul  #=> haul: Winch && !Hauls
"#,
    );
}

#[test]
fn an_operator_shows_a_documented_method() {
    const COURSE: &str = r#"
class Course:
    def __add__(self, other): "Joins two legs."
    def __rmul__(self, laps): "Repeats it."
    def __neg__(self): "Sails it backwards."
    def __lt__(self, other): "Is shorter."
    def __contains__(self, buoy): "Passes it."
    def __getitem__(self, index): "Gives a leg."
    def __setitem__(self, index, leg): "Replaces a leg."
    def __delitem__(self, index): "Skips a leg."
    def __sub__(self, other): ...
a = Course()
"#;
    let project = Project::new("");
    let mut server = project.server();
    let mut hover = |code: &str| {
        let (text, line, column) =
            crate::support::split_cursor(&format!("{COURSE}{code}")).unwrap();
        server.open(&project.uri("main.py"), &text);
        server.hover(&project.uri("main.py"), line, column)
    };
    for (code, wanted) in [
        ("print(a $0+ a)", "Joins two legs."),
        ("a $0+= a", "Joins two legs."),
        ("2 $0* a", "Repeats it."),
        ("b = $0-a", "Sails it backwards."),
        ("if a $0< a: pass", "Is shorter."),
        ("1 $0in a", "Passes it."),
        ("a$0[0].b = 1", "Gives a leg."),
        ("a$0[0] = 1", "Replaces a leg."),
        ("del a$0[0]", "Skips a leg."),
    ] {
        assert_contains(&hover(code), wanted);
    }
    assert_eq!(hover("a $0- a"), hover("1 $0- 1"));
    assert_eq!(hover("[] $0+ []"), hover("b $0+ c"));
    assert!(!hover("for b $0in a: pass").contains("Passes it."));
}

#[test]
fn a_function_with_no_text_has_that_of_the_class_that_it_stands_for() {
    check(
        r#"
class Atomic:
    "All or nothing."
class Lock:
    "Keeps others out."
def atomic(using=None):
    if callable(using):
        return Atomic()(using)
    return Atomic()
def guard():
    return Lock()
atomic  #=> atomic(using=None) && All or nothing.
guard  #=> !Keeps others out.
"#,
    );
}
