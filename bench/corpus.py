"""Builds hover cases whose right answer is what Python itself says when the code runs.

bench/setup runs it with the libraries' interpreter. selection.json says what goes into each suite:
  names    `import module; module.name` for public names
  scripts  attributes of values in the libraries' own docstring examples
  apps     attributes of values inside real packages, seen while workload.py runs
"""

import contextlib
import doctest
import importlib
import inspect
import io
import json
import os
import random
import re
import signal
import socket
import sys
import tempfile
import warnings
from collections.abc import Iterator
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType
from typing import NoReturn, TypeVar
from unittest.mock import patch

import fixtures
import workload
from cases import Case, first_words
from watcher import Watcher

Item = TypeVar("Item")

SELECTION = json.loads(Path(__file__).with_name("selection.json").read_text())
REACHES_OUTSIDE = re.compile(
    r"https?:|ftp:|s3:|gs:|fetch_|datasets\.\w+\(\)|get_rdataset|tutorial|clipboard|input\(|"
    r"subprocess|os\.|shutil|n_jobs|workers|Pool|socket|\.show\(|preview|ctypes|_sql|database"
)


def main() -> None:
    fixtures.PROJECT.mkdir(parents=True, exist_ok=True)
    signal.signal(signal.SIGALRM, refuse)
    os.environ["MPLBACKEND"] = "agg"
    warnings.simplefilter("ignore")
    watcher = Watcher()
    with (
        patch.object(socket.socket, "connect", refuse),
        patch.object(socket, "getaddrinfo", refuse),
        tempfile.TemporaryDirectory() as scratch,
        contextlib.chdir(scratch),
        contextlib.redirect_stdout(io.StringIO()),
    ):
        cases = list(apps(watcher))
        for library in SELECTION["scripts"]:
            cases += scripts(watcher, library)
        for module in SELECTION["names"]:
            cases += names(module)
    cases.sort(
        key=lambda case: (case["suite"], case["file"], case["line"], case["character"])
    )
    fixtures.CASES.write_text(json.dumps(cases))
    print(len(cases), "cases")


def apps(watcher: Watcher) -> Iterator[Case]:
    def package_of(path: str) -> str:
        return next(
            (name for name in SELECTION["apps"] if f"/site-packages/{name}/" in path),
            "",
        )

    unwatched = SourceFileLoader.get_code

    def get_code(loader: SourceFileLoader, name: str) -> CodeType | None:
        if not package_of(loader.path):
            return unwatched(loader, name)
        return watcher.compile(loader.path, Path(loader.path).read_text())

    with patch.object(SourceFileLoader, "get_code", get_code):
        workload.exercise()
    cases = watcher.harvest("apps", package_of)
    for library in SELECTION["apps"]:
        yield from sample([case for case in cases if case["library"] == library], 100)


def scripts(watcher: Watcher, library: str) -> list[Case]:
    entry = SELECTION["scripts"][library]
    texts = {
        f"{entry['header']}\n{text}"
        for holder in entry["from"]
        for text in examples(holder)
    }
    for number, text in enumerate(sample(sorted(texts), entry["count"])):
        path = fixtures.PROJECT / f"script_{library}_{number}.py"
        path.write_text(text)
        signal.alarm(5)
        # An example that fails halfway still gives the cases before that line.
        with contextlib.suppress(BaseException):
            code = watcher.compile(str(path), text)
            exec(code, {"__name__": "example"})  # noqa: S102
        signal.alarm(0)
    return sample(watcher.harvest("scripts", lambda _: library), 200)


def examples(holder: str) -> Iterator[str]:
    """The code in the docstring of each member of a `module` or a `module:Class`."""
    name, _, inner = holder.partition(":")
    module = importlib.import_module(name)
    for _, target in public(getattr(module, inner) if inner else module):
        with contextlib.suppress(ValueError, TypeError):
            steps = doctest.DocTestParser().get_examples(inspect.getdoc(target) or "")
            steps = [
                step
                for step in steps
                if not (step.exc_msg or step.options.get(doctest.SKIP))
            ]
            text = "".join(step.source for step in steps)
            if text.count("\n") >= 3 and not REACHES_OUTSIDE.search(text):
                yield text


def names(module_name: str) -> Iterator[Case]:
    module = importlib.import_module(module_name)
    documented = [
        (name, words)
        for name, target in public(module)
        if is_own_definition(target, module)
        and target.__doc__
        and (words := first_words(target))
    ]
    chosen = sample(documented, 15)
    path = fixtures.PROJECT / f"names_{module_name.replace('.', '_')}.py"
    uses = "".join(f"{module_name}.{name}\n" for name, _ in chosen)
    path.write_text(f"import {module_name}\n{uses}")
    top = module_name.split(".")[0]
    for line, (name, words) in enumerate(chosen, 1):
        yield Case(
            suite="names",
            library="stdlib" if top in sys.stdlib_module_names else top,
            file=str(path),
            line=line,
            character=len(module_name) + 1,
            name=name,
            words=words,
        )


def is_own_definition(target: object, module: ModuleType) -> bool:
    """Whether it is a class or function, and not one that the module merely imports."""
    if not (
        inspect.isclass(target)
        or inspect.isroutine(target)
        or type(target).__name__ == "ufunc"
    ):
        return False
    home = str(getattr(target, "__module__", "")).lstrip("_")
    return hasattr(module, "__all__") or home.startswith(module.__name__.split(".")[0])


def public(holder: object) -> Iterator[tuple[str, object]]:
    for name in sorted(set(getattr(holder, "__all__", None) or dir(holder))):
        with contextlib.suppress(Exception):
            if not name.startswith("_"):
                yield name, getattr(holder, name)


def sample(items: list[Item], count: int) -> list[Item]:
    return random.Random(7).sample(items, min(count, len(items)))


def refuse(*_arguments: object, **_keywords: object) -> NoReturn:
    raise OSError("no network and no long runs while the cases are built")


if __name__ == "__main__":
    main()
