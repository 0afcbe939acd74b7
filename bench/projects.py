"""Builds hover cases from public projects, by watching their own code while their tests run.

bench/setup runs it with the projects' interpreter. projects.json names the projects of each set.
Each is unpacked from its source distribution, and is a workspace of its own. Two suites come out:
  code   attributes in the project's own modules
  tests  attributes in its tests
"""

import collections
import json
import os
import random
import shutil
import socket
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from importlib import import_module
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType
from typing import NoReturn, NotRequired, TypedDict
from unittest.mock import patch

import fixtures
from cases import Case, ProjectCase
from watcher import Watcher


class Project(TypedDict):
    version: str
    tests: list[str]
    """pytest's arguments."""
    variables: NotRequired[dict[str, str]]
    """Environment variables that the tests need."""


SETS: dict[str, dict[str, Project]] = json.loads(
    Path(__file__).with_suffix(".json").read_text()
)
CASES_PER_SUITE = 120
CASES_PER_NAME = 2
# Python gives these texts for a field, but they describe the descriptor behind it.
DESCRIPTOR_TEXTS = (
    "a wrapper for a deferred",
    "alias for field number",
    "a descriptor for lazy",
    "accessor to the related",
)
PYTEST_OPTIONS = [
    *("-q", "--tb=no", "--assert=plain", "--continue-on-collection-errors"),
    *("-p", "no:cacheprovider", "-W", "ignore"),
    *("-o", "addopts=", "-o", "filterwarnings="),
]


def main() -> None:
    match sys.argv[1:]:
        case [set_name, name]:
            watch(SETS[set_name][name], fixtures.SETS[set_name].folder / name)
        case _:
            for set_name in SETS:
                build(set_name)


def build(set_name: str) -> None:
    folder = fixtures.SETS[set_name].folder
    folder.mkdir(parents=True, exist_ok=True)
    cases: list[Case] = []
    for name, project in SETS[set_name].items():
        found = folder / f"{name}.json"
        if not (folder / name).exists():
            unpack(name, project["version"], folder / name)
        if not found.exists():
            # A process for each, since the tests leave their modules and settings behind.
            command = [sys.executable, __file__, set_name, name]
            ran = subprocess.run(command, capture_output=True, text=True, check=False)
            if not found.exists():
                sys.exit(f"The tests of {name} could not be run:\n{ran.stderr}")
            print(f"{name}:", *ran.stdout.strip().splitlines()[-1:], flush=True)
        cases += json.loads(found.read_text())
    cases.sort(key=place)
    fixtures.SETS[set_name].cases.write_text(json.dumps(cases))
    print(f"{set_name}: {len(cases)} cases")


def unpack(name: str, version: str, root: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        download = ["download", "--no-deps", "--no-binary", name, "-d", scratch]
        pip = [sys.executable, "-m", "pip", "-q"]
        subprocess.run([*pip, *download, f"{name}=={version}"], check=True)
        with tarfile.open(next(Path(scratch).glob("*.tar.gz"))) as archive:
            archive.extractall(Path(scratch, "tree"), filter="data")
        shutil.move(next(Path(scratch, "tree").iterdir()), root)


def watch(project: Project, root: Path) -> None:
    """Runs a project's tests in this process, and writes its cases beside its folder."""
    root, watcher, unwatched = root.resolve(), Watcher(), SourceFileLoader.get_code

    def get_code(loader: SourceFileLoader, name: str) -> CodeType | None:
        path = Path(loader.path).resolve()
        if not path.is_relative_to(root):
            return unwatched(loader, name)
        return watcher.compile(str(path), path.read_text())

    os.environ.update(project.get("variables", {}), MPLBACKEND="agg")
    os.chdir(root)
    # The modules of this folder must not hide the project's.
    sys.path[0:1] = [str(root / "src"), str(root)]
    with (
        patch.object(SourceFileLoader, "get_code", get_code),
        patch.object(socket.socket, "connect", refuse),
        patch.object(socket, "getaddrinfo", refuse),
    ):
        import_module("pytest").main([*PYTEST_OPTIONS, *project["tests"]])
    cases = list(choose(watcher.harvest("", lambda _: root.name), root))
    if not cases:
        sys.exit("No test ran.")
    (root.parent / f"{root.name}.json").write_text(json.dumps(cases))


def choose(found: list[Case], root: Path) -> Iterator[ProjectCase]:
    """A seeded sample, in which no attribute's name comes up often."""
    suites: collections.Counter[str] = collections.Counter()
    names: collections.Counter[tuple[str, str]] = collections.Counter()
    for case in random.Random(7).sample(sorted(found, key=place), len(found)):
        parts = Path(case["file"]).relative_to(root).parts
        suite = "tests" if any("test" in part for part in parts) else "code"
        names[suite, case["name"]] += 1
        if (
            names[suite, case["name"]] <= CASES_PER_NAME
            and suites[suite] < CASES_PER_SUITE
        ):
            suites[suite] += 1
            if not " ".join(case["words"]).startswith(DESCRIPTOR_TEXTS):
                yield {**case, "suite": suite, "root": str(root)}


def place(case: Case) -> tuple[str, int, int]:
    return case["file"], case["line"], case["character"]


def refuse(*_arguments: object, **_keywords: object) -> NoReturn:
    raise OSError("no network while the cases are built")


if __name__ == "__main__":
    main()
