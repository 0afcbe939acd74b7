from collections.abc import Iterator
from typing import Literal, overload

from matplotlib.axes import Axes
from matplotlib.figure import Figure

import numpy

conventions = {"ax": Axes, "fig": Figure}

class _AxesArray(numpy.ndarray):
    flat: list[Axes]
    def __iter__(self) -> Iterator[Axes | _AxesArray]: ...
    def __getitem__(self, key: object) -> Axes | _AxesArray: ...
    def flatten(self) -> _AxesArray: ...
    def ravel(self) -> _AxesArray: ...

@hint("matplotlib.pyplot.subplots")
@overload
def subplots(nrows: Literal[1] = 1, ncols: Literal[1] = 1, **options: object) -> tuple[Figure, Axes]: ...
@overload
def subplots(nrows: int = 1, ncols: int = 1, **options: object) -> tuple[Figure, _AxesArray]: ...

@hint("matplotlib.figure.FigureBase")
class FigureBase:
    @overload
    def subplots(self, nrows: Literal[1] = 1, ncols: Literal[1] = 1, **options: object) -> Axes: ...
    @overload
    def subplots(self, nrows: int = 1, ncols: int = 1, **options: object) -> _AxesArray: ...
