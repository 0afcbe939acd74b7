from collections.abc import Iterable, Iterator
from typing import Generic, TypeVar

from tqdm import std

_T = TypeVar("_T")

@hint("tqdm.std.tqdm")
class tqdm(Generic[_T]):
    def __new__(cls, iterable: Iterable[_T] = ..., *args: object, **options: object) -> std.tqdm[_T]: ...
    def __iter__(self) -> Iterator[_T]: ...

@hint("tqdm.std.trange")
def trange(*args: object, **options: object) -> std.tqdm[int]: ...
