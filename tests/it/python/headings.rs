//! Headings as users write them.

use serde_json::json;

use super::{INSTALLED, check};
use crate::support::{Project, assert_contains};

#[test]
fn type_variables_are_filled_in_and_stubs_keep_their_names_to_themselves() {
    check(
        r#"
import re, shutil
ages = {"kit": 3}
ages.get  #=> -> int | None && !_VT
{1: b""}.get  #=> -> bytes | None
dict.get  #=> -> V | None && !_VT
[1.5].pop  #=> -> float
re.escape  #=> pattern: str | bytes && !AnyStr
shutil.copyfileobj  #=> !AnyStr
class _Shelf: ...
class Box[T]:
    def take(self, shelf: _Shelf) -> T: ...
Box[int]().take  #=> take(shelf: _Shelf) -> int
"#,
    );
}

#[test]
fn a_default_is_the_real_one() {
    check(
        r#"
from typing import Literal, overload
_missing = object()
@overload
def dry(*, fast: Literal[False] = ..., hours: int = ...) -> int: ...
@overload
def dry(*, fast: Literal[True], hours: int = ...) -> None: ...
def dry(*, fast=_missing, hours=_missing):
    """Dries.

    Parameters
    ----------
    hours : int, default 4
        How long.
    """
dry  #=> hours=4 && !_missing
"#,
    );
}

const POTTERY: &str = r#"
class _Kiln:
    def fire(self):
        "Heats."
class GlazeMethods:
    def mix(self):
        "Stirs."
class Pot:
    @property
    def glaze(self) -> GlazeMethods: ...
kiln = _Kiln()
"#;

#[test]
fn a_member_is_titled_by_the_way_that_it_is_reached() {
    check(&format!(
        r#"
{INSTALLED}pottery.py
{POTTERY}
--- main.py
import os, sys, pottery
from pottery import kiln
os.environ.get  #=> os.environ.get(key: str && !AnyStr
sys.path.append  #=> list.append(
kiln.fire  #=> pottery.kiln.fire()
pottery.Pot().glaze.mix  #=> pottery.Pot.glaze.mix()
"#
    ));
}

#[test]
fn pages_open_by_both_names_and_their_imports_import() {
    let project = Project::new(&format!("{INSTALLED}pottery.py\n{POTTERY}"));
    let mut server = project.server_with(json!({ "runtimeHelper": false }));
    let mut page =
        |name: &str| server.request("hoverdoc/page", json!({ "name": name })).to_string();
    for name in ["pottery.Pot.glaze.mix", "pottery.GlazeMethods.mix"] {
        assert_contains(&page(name), "Stirs.");
    }
    assert_contains(&page("pottery.kiln.fire"), "from pottery import kiln");
    assert_contains(&page("os.environ.get"), "from os import environ");
    for name in ["_typeshed.SupportsRead.read", "sys._version_info.major"] {
        let page = page(name);
        assert!(
            page.contains(name.rsplit('.').next().unwrap()) && !page.contains(" import "),
            "{page}"
        );
    }
}

#[test]
fn a_keyword_that_one_overload_requires_keeps_its_default() {
    check(
        r#"
from typing import Literal, overload
print(1, flush  #=> flush=False
  =True)
@overload
def fire(*, vent: Literal[True]) -> int: ...
@overload
def fire(*, vent: Literal[False] = ...) -> int: ...
def fire(*, vent=False): ...
fire(vent  #=> !default `True`
  =True)
"#,
    );
}

#[test]
fn a_librarys_heading_leaves_out_how_the_library_works() {
    check(&format!(
        r#"
import pathlib, pottery
pathlib.Path().parent  #=> parent: Path
pottery.current  #=> current: Kiln && !Proxy
pottery.Kiln().shelves  #=> shelves: list && !found
pottery.Kiln().cone  #=> cone: int = 6
class Mine(pottery.Kiln): ...
pottery.Kiln().heat  #=> Kiln.heat && !property
pottery.Shelf.load  #=> ```python pottery.Shelf.load
Mine.log  #=> pottery.Kiln.log && !_Logged
{INSTALLED}pottery.py
class _Logged:
    log: list
class Kiln(_Logged):
    def __init__(self, found=()):
        self.shelves = list(found)
        self.cone = 6
    def _heat(self): return getattr(self, self.probe)
    heat = property(_heat)
def Proxy(): ...
current: Kiln = Proxy()
from _pottery.parts import Shelf
--- .venv/lib/python3.12/site-packages/_pottery/__init__.py
--- .venv/lib/python3.12/site-packages/_pottery/parts/__init__.py
from .shelves import Shelf
--- .venv/lib/python3.12/site-packages/_pottery/parts/shelves.py
class Shelf:
    def load(self): ...
"#
    ));
}

#[test]
fn a_stubs_type_parameters_and_sentinels_are_spelled_out() {
    check(&format!(
        r#"
import pottery
pottery.stack  #=> stack(pile: Bowl, tight: Literal[False] = False) -> dict[Bowl, int] && !BowlT
pottery.shape  #=> shape(size: tuple, mark: str | bytes) && !SizeT
def own[BowlT: int](pile: BowlT): ...
own  #=> pile: BowlT
{INSTALLED}pottery.pyi
from typing import Literal
class Bowl: ...
class _NoValueType: ...
_int = int
def shape[SizeT: (tuple[int], tuple[int, int], tuple[int, int, int]), MarkT: (str, bytes)](size: SizeT, mark: MarkT): ...
def stack[BowlT: Bowl](pile: BowlT, tight: Literal[False] | _NoValueType = ...) -> dict[BowlT, _int]: ...
"#
    ));
}

#[test]
fn a_library_shows_neither_its_renamed_types_nor_its_abstract_bases() {
    check(&format!(
        r#"
{INSTALLED}pottery.py
from builtins import bool as py_bool
from collections.abc import Mapping
class glaze[T]: ...
_glaze = glaze
def dip(twice: py_bool) -> _glaze[int]: ...
class Shelf(Mapping[str, int]): ...
--- main.py
import pottery
pottery.dip  #=> dip(twice: bool) -> glaze[int]
pottery.Shelf().get  #=> pottery.Shelf.get( && int | None
"#
    ));
}

#[test]
fn a_function_that_its_stub_declares_as_a_variable_has_a_signature() {
    check("import shutil\nshutil.rmtree  #=> ignore_errors && Recursively delete && !RmtreeType\n");
}

#[test]
fn what_a_class_attribute_aliases_is_not_titled_as_a_member() {
    check(
        r#"
class Bowl: ...
def dip(self, glaze): ...
class Kiln:
    ware = Bowl
    coat = dip
    def fire(self): ...
    heat = fire
    class Shelf: ...
Kiln().ware  #=> class Bowl && !Kiln.Bowl
Kiln().coat()  #=> Kiln.coat(glaze) && !Kiln.dip
Kiln().heat  #=> Kiln.fire()
Kiln().Shelf  #=> class Kiln.Shelf
"#,
    );
}

#[test]
fn a_function_that_staticmethod_wraps_keeps_its_first_parameter() {
    check(
        r#"
def cool(ware: str) -> str: ...
def open_door(cls, slowly): ...
class Kiln:
    finish = staticmethod(cool)
    unload = classmethod(open_door)
Kiln().finish  #=> Kiln.finish(ware: str) -> str
Kiln.finish  #=> Kiln.finish(ware: str) -> str
Kiln().unload  #=> Kiln.unload(slowly)
"#,
    );
}

#[test]
fn a_heading_leaves_out_the_names_that_only_a_stub_knows() {
    check(
        r#"
import functools
from datetime import date as _date
def fired_on() -> _date: ...
fired_on  #=> fired_on() -> _date
sorted  #=> iterable: Iterable[T] && -> list[T] && !SupportsRichComparisonT
functools.lru_cache  #=> lru_cache(maxsize && !_lru_cache_wrapper
"#,
    );
}

#[test]
fn the_codes_default_beats_a_wrong_one_in_its_stub() {
    check(&format!(
        r#"
{INSTALLED}pottery.py
def fire(ramp='slow', cone=6, vent=False): ...
{INSTALLED}pottery.pyi
from typing import Literal
def fire(ramp: str = "fast", cone: int = 6, vent: Literal[True] = True): ...
--- main.py
import pottery
pottery.fire  #=> ramp: str = 'slow' && cone: int = 6 && vent: Literal[True] = True
"#
    ));
}
