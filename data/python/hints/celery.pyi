from collections.abc import Callable
from typing import overload

from celery.canvas import Signature
from celery.result import AsyncResult, EagerResult

@hint("celery.app.base.Celery")
class Celery:
    @overload
    def task(self, function: Callable[..., object], /) -> Task: ...
    @overload
    def task(self, **options: object) -> Callable[..., Task]: ...
    def send_task(self, *args: object, **options: object) -> AsyncResult: ...

@hint("celery.app.shared_task")
@overload
def shared_task(function: Callable[..., object], /) -> Task: ...
@overload
def shared_task(**options: object) -> Callable[..., Task]: ...

@hint("celery.app.task.Task")
class Task:
    request: Context
    autoretry_for: tuple[type[Exception], ...]
    """The exceptions on which the task is retried by itself, up to `max_retries` times."""
    dont_autoretry_for: tuple[type[Exception], ...]
    """Exceptions that cause no retry, though `autoretry_for` covers them."""
    retry_backoff: bool | int
    """Doubles the delay for each automatic retry. A number is the first delay in seconds, and `True` means 1."""
    retry_backoff_max: int
    """The longest delay that `retry_backoff` reaches, in seconds. 600 by default."""
    retry_jitter: bool
    """Whether each delay of `retry_backoff` is drawn at random between zero and its value. On by default."""
    retry_kwargs: dict[str, object]
    """The arguments of `retry` for an automatic retry, such as `{"countdown": 5}`."""
    def delay(self, *args: object, **options: object) -> AsyncResult: ...
    def apply_async(self, *args: object, **options: object) -> AsyncResult: ...
    def apply(self, *args: object, **options: object) -> EagerResult: ...
    def signature(self, *args: object, **options: object) -> Signature: ...
    def s(self, *args: object, **options: object) -> Signature: ...
    def si(self, *args: object, **options: object) -> Signature: ...

@hint("celery.app.task.Context")
class Context:
    __page__ = "userguide/tasks.html#task-request"
    id: str
    """The unique id of this run of the task. A retry keeps it."""
    retries: int
    """How often the task has been retried so far, starting at 0."""
