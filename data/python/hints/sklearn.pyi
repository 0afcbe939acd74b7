from typing import Generic, Self, TypeVar, overload

import numpy

_E = TypeVar("_E")
_X = TypeVar("_X")
_Y = TypeVar("_Y")

main_classes = [numpy.ndarray]

@hint("sklearn.model_selection._search.BaseSearchCV")
class BaseSearchCV(Generic[_E]):
    estimator: _E
    best_estimator_: _E
    def __new__(cls, estimator: _E, *args: object, **options: object) -> Self: ...

@hint("sklearn.base.clone")
def clone(estimator: _E, **options: object) -> _E: ...

@hint("sklearn.model_selection.train_test_split")
@overload
def train_test_split(samples: _X, /, **options: object) -> tuple[_X, _X]: ...
@overload
def train_test_split(samples: _X, targets: _Y, /, **options: object) -> tuple[_X, _X, _Y, _Y]: ...
@overload
def train_test_split(*arrays: _X, **options: object) -> list[_X]: ...
