//! Every form of import.

use super::check;
use crate::support::{Project, assert_contains};

#[test]
fn plain_aliased_and_dotted_imports() {
    check(
        r#"
import os.path  #=> import os.path
import json as codec  #=> import json
from os import path as paths, getcwd as here  #=> os.getcwd
from collections.abc import Mapping  #=> #collections.abc.Mapping
from io import BytesIO
os.path.join  #=> #os.path.join && !posixpath.join
paths.split  #=> #os.path.split
codec.dumps  #=> #json.dumps
BytesIO().getvalue  #=> #io.BytesIO.getvalue
from absent import thing
thing.anything  #=> nothing
"#,
    );
}

#[test]
fn packages_stars_and_guards() {
    check(
        r#"
from typing import TYPE_CHECKING
from shop import sell, tools
from shop.tools import *
try:
    from absent import saw
except ImportError:
    from shop.tools import saw
if TYPE_CHECKING:
    from shop.till import Till
sell  #=> Takes money.
saw  #=> Cuts wood.
tools.saw  #=> Cuts wood.
drill  #=> Makes holes.
hidden  #=> nothing
open  #=> Open file && !Not the builtin
Till  #=> Holds coins.
--- shop/__init__.py
from .till import sell
--- shop/till.py
from . import tools
class Till:
    "Holds coins."
def sell():
    "Takes money."
--- shop/tools/__init__.py
from ..tools.power import *
__all__ = ["saw", "drill"]
def saw():
    "Cuts wood."
def hidden(): ...
def open():
    "Not the builtin."
--- shop/tools/power.py
from . import *
def drill():
    "Makes holes."
"#,
    );
}

#[test]
fn stubs_give_types_and_source_gives_text() {
    check(
        r#"
import mill
mill.grind  #=> grain: str = "rye" && Crushes grain. && mill/core.py
mill.grind().count  #=> bytes.count
--- mill/__init__.pyi
def grind(grain: str = ...) -> bytes: ...
--- mill/__init__.py
from .core import grind
--- mill/core.py
def grind(grain="rye"):
    "Crushes grain."
"#,
    );
}

#[test]
fn a_source_file_takes_types_from_its_stub() {
    check(
        r#"
def grind(grain):
    grain.count  #=> bytes.count
    return sieve()
grind(1).count  #=> str.count
--- main.pyi
def grind(grain: bytes) -> str: ...
"#,
    );
}

#[test]
fn lazy_loaders_are_read() {
    check(
        r#"
import lazy
lazy.early  #=> Comes by import.
lazy.late  #=> Comes by table.
--- lazy/__init__.py
_WHERE = {"late": ".parts"}
def __getattr__(name):
    if name == "early":
        from .parts import early
        return early
--- lazy/parts.py
def early():
    "Comes by import."
def late():
    "Comes by table."
"#,
    );
}

#[test]
fn a_users_module_hides_nothing_from_libraries() {
    check(
        r#"
import typing  #=> Mine.
for item in ["a"]:
    item.title  #=> str.title
--- typing.py
"Mine."
"#,
    );
}

#[test]
fn changed_and_new_files_are_seen_at_once() {
    let project = Project::new("import util\nutil.$0run\n");
    let (mut server, uri) = (project.server(), project.uri("main.py"));
    assert_eq!(project.hover_in(&mut server), "");
    project.write("util.py", "def run():\n    'First.'\n");
    assert_contains(&server.hover(&uri, 1, 5), "First.");
    project.write("util.py", "def run():\n    'The second.'\n");
    assert_contains(&server.hover(&uri, 1, 5), "The second.");
    server.open(&project.uri("util.py"), "def run():\n    'Unsaved.'\n");
    assert_contains(&server.hover(&uri, 1, 5), "Unsaved.");
}

#[test]
fn a_library_card_follows_its_call_and_its_file() {
    let project = Project::new("");
    let environment = project.outside("env");
    let library = crate::support::make_venv(&environment).join("mill.py");
    let source = |text: &str| {
        format!(
            "from typing import overload\n@overload\ndef grind(a: int): ...\n@overload\ndef grind(a: str): ...\ndef grind(a):\n    '{text}'\n"
        )
    };
    project.write(&library, source("Crushes."));
    let project = project.env("VIRTUAL_ENV", environment);
    let (mut server, uri) = (project.server(), project.uri("main.py"));
    let mut hover = |argument: &str| {
        server.open(&uri, &format!("import mill\nmill.grind({argument})\n"));
        server.hover(&uri, 1, 6)
    };
    assert_contains(&hover("1"), "python\nmill.grind(a: int)");
    assert_contains(&hover("''"), "python\nmill.grind(a: str)");
    assert_contains(&hover("2"), "Crushes.");
    project.write(&library, source("Pulverises."));
    assert_contains(&hover("2"), "Pulverises.");
}

#[test]
fn the_standard_library_needs_no_python() {
    let project = Project::new("import json\njson.$0dumps\n").env("PATH", "");
    assert_contains(&project.hover(), "Serialize");
}

#[test]
fn an_empty_stub_is_not_taken_for_its_neighbour() {
    check(
        r#"
import concurrent.futures, urllib.error
concurrent.futures.ThreadPoolExecutor  #=> max_workers && Initializes a new ThreadPoolExecutor
concurrent.futures.ThreadPoolExecutor().submit  #=> concurrent.futures.ThreadPoolExecutor.submit
urllib.error.HTTPError  #=> urllib.error.HTTPError(
"#,
    );
}

#[test]
fn a_known_package_that_is_missing_says_so() {
    check("import litestar  #=> Not installed && https://\n");
}
