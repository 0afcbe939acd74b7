//! Evidence from the rest of the project: callers, subclasses, and what is handed around.

use serde_json::json;

use super::check;
use crate::support::Project;

#[test]
fn calls_in_other_files_type_a_parameter() {
    check(
        r#"
def label(piece, weight=None):
    piece  #=> piece: bytes
    weight  #=> weight: float | None
def either(value):
    value  #=> value: str | int
def hidden(value):
    value  #=> !value:
class Kiln:
    def __init__(self, shelf, door):
        shelf  #=> shelf: bytes
        door  #=> door: float
    def load_shelf(self, ware):
        ware  #=> ware: complex
    def load(self, ware):
        ware  #=> !ware:
--- .gitignore
build/
--- build/copy.py
from main import hidden
hidden("")
--- env/pyvenv.cfg
--- env/tool.py
from main import hidden
hidden("")
--- namesake.py
def hidden(value): ...
hidden("")
--- studio/a.py
import main
from unittest.mock import Mock
main.label(b"", weight=1.5)
main.label(Mock())
main.either("")
class Electric(main.Kiln): ...
Electric(b"", unknown)
def fill(anything):
    anything.load_shelf(1j)
    anything.load(1j)
--- studio/b.py
from main import Kiln, either
either(1)
class Gas(Kiln):
    def __init__(self):
        super().__init__(unknown, 1.5)
"#,
    );
}

#[test]
fn subclasses_complete_a_mixin_and_a_base() {
    check(
        r#"
class Logged:
    unit = None
    def read(self):
        raise NotImplementedError
    def log(self):
        self.temperature  #=> Degrees inside.
        self.probe  #=> probe: bytes
        self.unit.hex  #=> float.hex && !guess
        self.read().hex  #=> bytes.hex && !guess
        super().close  #=> Shuts the door.
        self.absent  #=> nothing
--- kilns.py
from main import Logged
class Kiln:
    def temperature(self):
        """Degrees inside."""
    def close(self):
        """Shuts the door."""
class LoggedKiln(Logged, Kiln):
    unit = 0.5
--- studio/gas.py
from kilns import LoggedKiln
class Gas(LoggedKiln):
    def __init__(self):
        self.probe = b""
    def read(self):
        return self.probe
"#,
    );
}

#[test]
fn a_callback_is_typed_by_whatever_takes_it() {
    check(
        r#"
import functools, re
from typing import Callable, Optional, Protocol
re.sub("a", lambda found: found  #=> found: Match[str]
    , "")
functools.reduce(lambda total, item: item  #=> item: bytes
    , [b""], 0)
Handler = Callable[[int, bytes], None]
def listen(name: str, handler: Optional[Handler] = None): ...
def on_data(size, data):
    data  #=> data: bytes
listen("a", handler=on_data)
class Visitor(Protocol):
    def __call__(self, weight: float) -> None: ...
def walk(visit: Visitor): ...
class Scale:
    def weigh(self, amount):
        amount  #=> amount: float
walk(Scale().weigh)
def with_buffer(function):
    def wrapper(*args):
        return function(bytearray(), *args)
    return wrapper
@with_buffer
def write(buffer, rest):
    buffer  #=> buffer: bytearray
    rest  #=> !rest:
"#,
    );
}

#[test]
fn a_callback_gets_the_arguments_that_follow_it() {
    check(
        r#"
import threading
from concurrent.futures import ThreadPoolExecutor
def resize(image, scale):
    scale  #=> scale: float
def save(image):
    image  #=> image: bytes
ThreadPoolExecutor().submit(resize, b"", 1.5)
threading.Thread(target=save, args=(b"",))
"#,
    );
}

#[test]
fn an_attribute_may_be_assigned_from_outside() {
    check(
        r#"
from state import State
def read(state: State):
    state.pool  #=> pool: bytes && Assigned in `start`.
    state.pool.hex  #=> bytes.hex && !guess
    state.other  #=> nothing
--- state.py
class State: ...
class Other: ...
def start():
    state = State()
    state.pool = b""
    Other().other = 1
"#,
    );
}

#[test]
fn a_key_of_a_dictionary_has_its_own_type() {
    check(
        r#"
CONFIG = {"cone": 6.5, "door": {"label": b"", "open": True}}
CONFIG["cone"].hex  #=> float.hex && !bytes
CONFIG["door"]["label"].hex  #=> bytes.hex && !guess
class Page:
    def __init__(self, **options):
        self.options = options
        user = options.pop("user", None)
        user  #=> user: str | None
    def rows(self):
        size = self.options["size"]
        size  #=> size: float
        other = self.options["other"]
        other  #=> !other:
def late():
    context = {}
    context["a"] = 1
    context["b"] = b""
    value = context.get("b")
    value  #=> value: bytes
--- views.py
from main import Page
Page(user="kit", size=1.5)
"#,
    );
}

#[test]
fn containers_are_typed_by_what_goes_into_them() {
    check(
        r#"
from collections import OrderedDict, defaultdict
class Shelf:
    def put(self):
        self.by_name["a"] = last = b""
        self.seen.add(1.5)
        self.groups["a"].append(b"")
    def __init__(self):
        self.by_name = OrderedDict()
        self.seen = set()
        self.groups = defaultdict(list)
Shelf().by_name  #=> OrderedDict[str, bytes]
Shelf().seen  #=> set[float]
Shelf().groups  #=> defaultdict[str, list[bytes]]
"#,
    );
}

#[test]
fn metaclasses_and_proxies_give_attributes() {
    check(
        r#"
class Declarative(type):
    def __new__(cls, title, parents, body):
        body  #=> body: dict[str, Any]
        made = super().__new__(cls, title, parents, body)
        made.options = b""
        return made
class Form(metaclass=Declarative): ...
class Login(Form): ...
Login().options.hex  #=> bytes.hex && !guess
class Proxy:
    def __init__(self, wrapped: float):
        self.wrapped = wrapped
    def __getattr__(self, name):
        return getattr(self.wrapped, name)
Proxy(1.5).hex  #=> float.hex && !guess
Proxy(1.5).hex().title  #=> str.title && !guess
"#,
    );
}

#[test]
fn a_hover_follows_the_other_files_as_they_change() {
    let project = Project::new("def label(piece):\n    piece\n");
    let mut server = project.server_with(json!({ "runtimeHelper": false }));
    let (main, caller) = (project.uri("main.py"), project.uri("studio/caller.py"));
    server.open(&main, "def label(piece):\n    piece\n");
    assert!(!server.hover(&main, 1, 4).contains("piece:"));

    // No editor reports these, and a check of the disk stands for a moment.
    let mut becomes = |wanted: &dyn Fn(&str) -> bool| {
        let is_seen = (0..200).any(|_| {
            std::thread::sleep(std::time::Duration::from_millis(20));
            wanted(&server.hover(&main, 1, 4))
        });
        assert!(is_seen, "{}", server.hover(&main, 1, 4));
    };
    project.write("studio/caller.py", "import main\nmain.label(b'')\n");
    becomes(&|hover| hover.contains("piece: bytes"));
    project.write("studio/caller.py", "import main\n");
    becomes(&|hover| !hover.contains("piece:"));

    server.open(&caller, "import main\nmain.label(1.5)\n");
    assert!(server.hover(&main, 1, 4).contains("piece: float"));
    server.notify("textDocument/didClose", json!({ "textDocument": { "uri": caller } }));
    assert!(!server.hover(&main, 1, 4).contains("piece:"));
}
