from collections.abc import Iterator
from typing import Generic, TypeVar

_T = TypeVar("_T")

@hint("botocore.paginate.PageIterator")
class PageIterator(Generic[_T]):
    def __iter__(self) -> Iterator[_T]: ...
    def build_full_result(self) -> _T: ...

@hint("botocore.response.StreamingBody")
class StreamingBody:
    def read(self, amt: int | None = None) -> bytes: ...
