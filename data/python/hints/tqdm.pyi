from collections.abc import Iterable, Iterator
from typing import Generic, TypeVar

from tqdm import std

_T = TypeVar("_T")

class Hints:
    class tqdm(Generic[_T]):
        def __new__(cls, iterable: Iterable[_T] = ..., *args: object, **options: object) -> std.tqdm[_T]: ...
        def __iter__(self) -> Iterator[_T]: ...

    def trange(*args: object, **options: object) -> std.tqdm[int]: ...
