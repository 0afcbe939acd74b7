"""Describes live objects in the shapes of `Object` and `Member` in `mod.rs`."""

from __future__ import annotations

import enum
import functools
import inspect
import re
import sys
import time
import types
from types import ModuleType
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from collections.abc import Callable

T = TypeVar("T")

MAX_DOC = 200_000
MAX_SIGNATURE = 10_000
MAX_SUMMARY = 400
MAX_VALUE = 200
MAX_LISTED_VALUE = 80
MAX_MEMBERS = 5000
SECONDS_FOR_LAZY_MEMBERS = 1.0
# Their classes' docstrings say nothing about a subclass.
GENERIC_MODULES = ("builtins", "typing", "typing_extensions", "abc", "enum")
ABSENT = object()
# From Python 3.15 on, this stands in a module for an import that has not run yet.
LAZY_IMPORT = getattr(types, "LazyImportType", None)


def describe(thing: Any, parent: Any, name: str) -> dict[str, object]:
    """Describes `thing`, which is the attribute `name` of `parent`."""
    kind = kind_of(thing)
    lineage = (thing if kind == "class" else type(thing)).__mro__
    is_callable = kind in ("class", "routine")
    return {
        "kind": kind,
        "doc": attempt(lambda: doc_of(thing, parent, name)),
        "signature": attempt(lambda: signature_of(thing)) if is_callable else None,
        "defined_as": path_of(thing) if is_callable or kind == "module" else None,
        "classes": [path for path in map(path_of, lineage) if path],
        "value": attempt(lambda: repr(thing)[:MAX_VALUE] if is_plain(thing) else None),
    }


def members_of(parent: Any) -> list[dict[str, object]]:
    """One level of members. Lazy ones are loaded only while there is time."""
    deadline = time.monotonic() + SECONDS_FOR_LAZY_MEMBERS
    members: list[dict[str, object]] = []
    for name in [name for name in dir(parent) if isinstance(name, str)][:MAX_MEMBERS]:
        if is_a(parent, ModuleType):
            if name.startswith("__"):
                continue
            owner = None
            member = vars(parent).get(name, ABSENT)
            if type(member) is LAZY_IMPORT:
                member = ABSENT
            if member is ABSENT and time.monotonic() < deadline:
                member = attempt(functools.partial(getattr, parent, name))
        else:
            owner = next(
                (base for base in bases_of(parent) if name in vars(base)), None
            )
            if owner is object and parent is not object:
                continue
            member = attempt(functools.partial(attribute, parent, name))
        doc = attempt(functools.partial(doc_of, member, parent, name))
        is_inherited = owner is not None and owner is not bases_of(parent)[0]
        members.append(
            {
                "name": name,
                "kind": kind_of(member),
                "summary": summary_of(doc, name) if doc else None,
                "value": attempt(functools.partial(typed_value, member)),
                "owner": path_of(owner) if is_inherited else None,
            }
        )
    return members


def typed_value(thing: Any) -> str | None:
    """None also stands for a member that could not be read, so it is left out."""
    if thing is None or not is_plain(thing):
        return None
    name, value = type(thing).__name__, repr(thing)
    return f"{name} = {value}" if len(value) <= MAX_LISTED_VALUE else name


def attribute(parent: Any, name: str) -> Any:
    """Like `getattr`, but gives a documented property in place of its value."""
    if is_a(parent, ModuleType):
        return getattr(parent, name)
    declared = next(
        (vars(base)[name] for base in bases_of(parent) if name in vars(base)), ABSENT
    )
    is_documented = kind_of(declared) == "property" and own_doc(declared)
    if is_documented and not is_a(parent, type):
        return declared
    try:
        found = getattr(parent, name)
    except Exception:
        if declared is ABSENT:
            raise
        return declared
    return declared if is_documented and kind_of(found) == "value" else found


def attempt(work: Callable[[], T]) -> T | None:
    """Any attribute of a proxy may raise anything."""
    try:
        return work()
    except Exception:  # noqa: BLE001
        return None


def is_a(thing: object, kinds: type | tuple[type, ...]) -> bool:
    """Unlike `isinstance`, asks the object nothing."""
    return issubclass(type(thing), kinds)


def bases_of(parent: Any) -> tuple[type, ...]:
    bases: tuple[type, ...] = (parent if is_a(parent, type) else type(parent)).__mro__
    return bases


def kind_of(thing: Any) -> str:
    if is_a(thing, ModuleType):
        return "module"
    if is_a(thing, type):
        return "class"
    if is_a(thing, (classmethod, staticmethod)):
        return "routine"
    if not callable(thing):
        return "property" if hasattr(type(thing), "__get__") else "value"
    if attempt(lambda: inspect.isroutine(thing)):
        return "routine"
    # A ufunc has a name like a function; a distribution in SciPy has none.
    is_named = is_a(thing, functools.partial) or attempt(
        lambda: hasattr(thing, "__name__")
    )
    return "routine" if is_named and own_doc(thing) else "value"


def own_doc(thing: Any) -> str | None:
    """The object's `__doc__`, unless that is only its type's."""
    doc = attempt(lambda: thing.__doc__)
    if doc is None or not is_a(doc, str):
        return None
    is_borrowed = not is_a(thing, type) and doc == type(thing).__doc__
    return str(doc) if doc.strip() and not is_borrowed else None


def doc_of(thing: Any, parent: Any, name: str) -> str | None:
    doc = own_doc(thing)
    if doc is None and is_a(thing, type):
        bases = (
            base for base in thing.__mro__ if base.__module__ not in GENERIC_MODULES
        )
        doc = next(filter(None, map(own_doc, bases)), None)
    elif doc is None and kind_of(thing) in ("routine", "property"):
        overridden = (vars(base).get(name) for base in bases_of(parent))
        doc = next(
            filter(None, (own_doc(getattr(it, "__func__", it)) for it in overridden)),
            None,
        )
        doc = doc or inspect.getdoc(thing)
        if doc == inspect.getdoc(type(thing)):
            return None
    if doc is None or doc == "An enumeration.":
        return None
    if (
        parent is not object
        and name in vars(object)
        and doc == vars(object)[name].__doc__
    ):
        return None
    return inspect.cleandoc(doc[:MAX_DOC])


def summary_of(doc: str, name: str) -> str | None:
    """The first paragraph that is neither a title nor a signature."""
    # An alias's docstring opens with the signature under another name.
    signature = rf"([\w.]+\.)?{re.escape(name)}\(|\w+\(.*\)$"
    preamble = re.compile(rf"{signature}|(.*\n)?[=*~-]{{3}}")
    paragraphs = (
        text for text in re.split(r"\n\s*\n", doc, maxsplit=4) if text.strip()
    )
    first = next((text for text in paragraphs if not preamble.match(text)), None)
    return " ".join(first.split())[:MAX_SUMMARY] if first else None


def signature_of(thing: Any) -> str | None:
    if sys.version_info >= (3, 14):
        from annotationlib import Format

        # Annotations are evaluated when asked for, and may name what only a type checker imports.
        text = attempt(lambda: str(inspect.signature(thing))) or inspect.signature(
            thing, annotation_format=Format.STRING
        ).format(quote_annotation_strings=False)
    else:
        text = str(inspect.signature(thing))
    text = re.sub(r" at 0x[0-9a-fA-F]+>", ">", text)
    return text if len(text) <= MAX_SIGNATURE else None


def path_of(thing: Any) -> dict[str, str] | None:
    def text(holder: Any, name: str) -> str | None:
        value = attempt(lambda: getattr(holder, name))
        return value if type(value) is str else None

    if is_a(thing, ModuleType):
        module = text(thing, "__name__")
        return {"module": module, "attributes": ""} if module else None
    # A compiled method knows its module only through its class.
    module = (
        text(thing, "__module__")
        or text(attempt(lambda: thing.__objclass__), "__module__")
        or text(attempt(lambda: bases_of(thing.__self__)[0]), "__module__")
    )
    name = text(thing, "__qualname__") or text(thing, "__name__")
    return {"module": module, "attributes": name} if module and name else None


def is_plain(thing: Any, depth: int = 2) -> bool:
    """Whether it is a constant, whose `repr` is safe and always the same."""
    if type(thing) in (type(None), bool, int, float, complex, str, bytes):
        return True
    if depth and is_a(thing, enum.Enum):
        return is_plain(thing.value, depth - 1)
    if depth and type(thing) is tuple and len(thing) <= MAX_VALUE:
        return all(is_plain(item, depth - 1) for item in thing)
    return False
