//! Types that annotations and the language itself give.

use super::check;

#[test]
fn assignments_by_position_and_branch() {
    check(
        r#"
x = "a"
x  #=> x: str
x = [1]
x  #=> x: list[int]
if input():
    y = 1.0
    y  #=> y: float
elif input():
    y = b""
    y  #=> y: bytes && !float
else:
    y = ""
y  #=> float | bytes | str
def f(z: int | None):
    if z is None:
        z = ""
        return
    z  #=> z: int && !None && !str
def later():
    x.append  #=> list.append
    total = 0
    for step in range(3):
        total += step
    total  #=> total: int
"#,
    );
}

#[test]
fn unpacking_loops_and_other_binders() {
    check(
        r#"
import asyncio, re
first, (second, *rest), last = "a", (1, 2, 3), b""
first  #=> : str
rest  #=> : list[int]
last  #=> : bytes
for index, (key, value) in enumerate({"a": 1.5}.items()):
    index  #=> : int
    key  #=> : str
    value  #=> : float
for left, right in zip("ab", [1.0]):
    right  #=> : float
words = [word.upper() for line in open("a") for word in line.split()]
words  #=> list[str]
table = {word: len(word) for word in words}
table  #=> dict[str, int]
if (found := re.match("a", "b")):
    found.group  #=> re.Match.group
sorted(words, key=lambda each: each.casefold)  #=> str.casefold
try:
    pass
except (KeyError, OSError) as error:
    error  #=> KeyError | OSError
async def fetch() -> bytes: ...
async def numbers():
    yield 1.5
async def run():
    (await fetch()).hex  #=> bytes.hex
    async for number in numbers():
        number  #=> : float
    async with asyncio.TaskGroup() as group:
        task = group.create_task(fetch())
        (await task).decode  #=> bytes.decode
"#,
    );
}

#[test]
fn patterns_capture_and_narrow() {
    check(
        r#"
from dataclasses import dataclass
@dataclass
class Point:
    x: float
    label: str
def f(value, pairs: list[int], table: dict[str, bytes]):
    match value:
        case Point(across, label=text) as whole:
            across  #=> : float
            text  #=> : str
            whole  #=> : Point
        case str() | bytes():
            value  #=> str | bytes
    match pairs:
        case [head, *tail]:
            tail  #=> list[int]
    match table:
        case {"a": found}:
            found  #=> : bytes
"#,
    );
}

#[test]
fn narrowing_by_tests() {
    check(
        r#"
def f(a: str | list[int], b, c):
    if isinstance(a, str):
        a.count  #=> str.count && !list.count
    else:
        a.count  #=> list.count && !str.count
    a.count  #=> str.count && list.count
    isinstance(b, bytes) and b.count  #=> bytes.count
    if not isinstance(b, dict):
        raise TypeError
    b.copy  #=> dict.copy
    assert isinstance(c.inner, set)
    c.inner.copy  #=> set.copy
"#,
    );
}

#[test]
fn operators_and_subscripts() {
    check(
        r#"
from datetime import datetime, timedelta
from pathlib import Path
(Path("a") / "b").stem  #=> stem && pathlib
(datetime.now() - datetime.now()).total_seconds  #=> timedelta.total_seconds
(datetime.now() - timedelta(1)).date  #=> datetime.date
(2 * timedelta(1)).days  #=> timedelta.days
(1 + 2.0).hex  #=> float.hex
("%s" % 1).title  #=> str.title
["a"][0].title  #=> str.title
["a"][1:].sort  #=> list.sort
(1, "a")[-1].title  #=> str.title
({"a": b""}.get("a") or b"").hex  #=> bytes.hex
"#,
    );
}

#[test]
fn generics_overloads_and_aliases() {
    check(
        r#"
import collections, typing
from typing import Callable, Generic, Literal, Optional, TypeVar, overload
T = TypeVar("T")
class Box(Generic[T]):
    def __init__(self, item: T):
        self.item = item
    def get(self) -> T: ...
class Texts(Box[str]): ...
class Crate[U]:
    def first(self) -> U: ...
def head[V](items: list[V]) -> V: ...
Box(1.5).get().hex  #=> float.hex
Box(b"").item.hex  #=> bytes.hex
Texts("").get().title  #=> str.title
Crate[bytes]().first().hex  #=> bytes.hex
head(["a"]).title  #=> str.title
@overload
def load(mode: Literal["text"]) -> str: ...
@overload
def load(mode: Literal["raw"]) -> bytes: ...
def load(mode): ...
load("raw").count  #=> bytes.count
open("a", "rb").read().count  #=> bytes.count
Pairs = dict[str, list[T]]
type Rows[W] = list[W]
def f(a: Pairs[bytes], b: Rows[str], c: "Optional[Late]", d: Callable[[], str], e: typing.List[float], g: type[Late]):
    a["k"][0].hex  #=> bytes.hex
    b[0].title  #=> str.title
    c.wait  #=> Late.wait
    d().title  #=> str.title
    e[0].hex  #=> float.hex
    g().wait  #=> Late.wait
def quoted(a: "list[Late]"): ...  #=> class Late
collections.defaultdict(list)["a"].sort  #=> list.sort
typing.cast(str, 1).title  #=> str.title
class Late:
    def wait(self): ...
"#,
    );
}

#[test]
fn an_unpacked_argument_chooses_the_overload_for_any_number() {
    check(
        r#"
import asyncio
async def name() -> str: ...
async def main():
    names = await asyncio.gather(*[name(), name()])
    names  #=> names: list[str]
"#,
    );
}

#[test]
fn variadic_generics() {
    check(
        r#"
from typing import Any, Generic, TypeVar, TypeVarTuple, Unpack
T = TypeVar("T")
Ts = TypeVarTuple("Ts")
class Rows(Generic[Unpack[Ts]]):
    def one(self) -> tuple[Unpack[Ts]]: ...
    def scalar(self: "Rows[T, Unpack[tuple[Any, ...]]]") -> T: ...
class Query(Rows[Unpack[Ts]]): ...
def run(query: Rows[*Ts]) -> Rows[*Ts]: ...
def last[*Rest, Last](row: tuple[*Rest, Last]) -> Last: ...
type Keyed[*Values] = tuple[int, *Values]
def use(query: Query[str, bytes], keyed: Keyed[str, float]):
    row = run(query).one()
    row  #=> row: tuple[str, bytes]
    query.scalar().upper  #=> str.upper && !guess
    end = last((1, "", b""))
    end  #=> end: bytes
    keyed[2].hex  #=> float.hex
"#,
    );
}

#[test]
fn classes_and_descriptors() {
    check(
        r#"
import contextlib, enum, functools
from typing import Iterator, NamedTuple, Self, TypedDict
class Base:
    def ring(self):
        "Base rings."
    def copy(self) -> Self: ...
    @classmethod
    def make(cls):
        return cls()
class Left(Base): ...
class Right(Base):
    def ring(self):
        "Right rings."
class Both(Left, Right):
    @property
    def name(self) -> str: ...
    @name.setter  #=> property.setter
    def name(self, value): ...
    @functools.cached_property
    def size(self):
        return 1.5
    def only(self):
        super().ring  #=> Right rings.
        self.later.hex  #=> bytes.hex
    def load(self):
        self.later = b""
    @contextlib.contextmanager
    def opened(self) -> Iterator[bytes]:
        yield b""
Both().ring  #=> Right rings.
Both().copy().only  #=> Both.only
Both.make().only  #=> Both.only
Both().name.title  #=> str.title
Both().size.hex  #=> float.hex
with Both().opened() as data:
    data  #=> : bytes
class Field:
    def __get__(self, instance, owner) -> str: ...
class Form:
    title = Field()
Form().title.upper  #=> str.upper
class Colour(enum.Enum):
    RED = 1
    def mix(self): ...
Colour.RED.mix  #=> Colour.mix
Colour["RED"].mix  #=> Colour.mix
for colour in Colour:
    colour  #=> : Colour
class Pair(NamedTuple):
    key: str
    size: float
key, size = Pair("a", 1)
size  #=> : float
Pair("a", 1).size  #=> field number 1
import collections
Spot = collections.namedtuple("Spot", "x, y")
Spot  #=> Spot(x: Any, y: Any)
Spot(1, 2).y  #=> field number 1
Spot(1, 2)._asdict().items  #=> dict.items
class Row(TypedDict):
    name: str
def f(row: Row):
    row["name"].title  #=> str.title
    row.get  #=> get
"#,
    );
}

#[test]
fn scopes_shadow_one_another() {
    check(
        r#"
len  #=> number of items
def len(rope):
    "Measures a rope."
len  #=> Measures a rope. && !number of items
name = b""
class Shelf:
    name = 1.5
    def list(self) -> list[str]: ...
    def names(self) -> list[str]:
        name  #=> : bytes
Shelf().names().sort  #=> list.sort
def outer():
    name = ""
    def inner():
        name  #=> : str
    [name for name in [1]]
    name  #=> : str
cache = None
def fill():
    global cache
    cache = {}
def use():
    cache.get  #=> dict.get
"#,
    );
}

#[test]
fn a_task_of_a_pool_keeps_its_result() {
    check(
        r#"
from concurrent.futures import ThreadPoolExecutor, as_completed
def checked(name):
    return name
futures = {ThreadPoolExecutor().submit(checked, "mug"): 1}
for future in as_completed(futures):
    future  #=> future: Future[str]
"#,
    );
}

#[test]
fn a_callback_is_typed_through_concatenate() {
    check(
        r#"
from typing import Callable, Concatenate, Self
class Clay:
    def pipe[**P, T](self, step: Callable[Concatenate[Self, P], T]) -> T: ...
Clay().pipe(lambda lump:
    lump  #=> lump: Clay
)
"#,
    );
}

#[test]
fn builtins_keep_the_types_of_what_they_are_given() {
    check(
        r#"
import decimal, enum
weights = {"mug": 0.3}
for last in reversed([b""]):
    last  #=> last: bytes
twin = dict(weights)
twin  #=> twin: dict[str, float]
named = dict(mug=0.3)
named  #=> named: dict[str, float]
price = round(decimal.Decimal(1), 2)
price  #=> price: Decimal
parts = divmod(7, 2)
parts  #=> parts: tuple[int, int]
class Glaze(enum.Enum):
    ASH = 1
chosen = Glaze["ASH"]
chosen  #=> chosen: Glaze
"#,
    );
}

#[test]
fn a_cached_function_keeps_its_result() {
    check(
        r#"
from functools import lru_cache
@lru_cache(maxsize=1)
def recipe() -> bytes: ...
class Kiln:
    @lru_cache()
    def peak(self) -> float: ...
text, heat = recipe(), Kiln().peak()
text  #=> text: bytes
heat  #=> heat: float
recipe.cache_clear  #=> Clear the cache && !guess
"#,
    );
}

#[test]
fn type_form_is_solved_and_an_overload_for_never_is_passed_over() {
    check(
        r#"
from typing import Never, overload
from typing_extensions import TypeForm
def load[T](kind: TypeForm[T]) -> T: ...
@overload
def first(rows: list[Never]) -> None: ...
@overload
def first[T](rows: list[T]) -> T: ...
row = first(load(list[bytes]))
row  #=> row: bytes
"#,
    );
}

#[test]
fn a_container_is_typed_by_setdefault_and_update() {
    check(
        r#"
by_glaze = {}
by_glaze.setdefault("ash", []).append(1.5)
by_glaze  #=> by_glaze: dict[str, list[float]]
glazes = set()
glazes.update(["ash"])
glazes  #=> glazes: set[str]
"#,
    );
}
