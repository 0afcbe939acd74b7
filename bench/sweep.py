"""Hovers every token of real files, and reports panics and the slowest answers.

The files are a seeded sample of the libraries and the standard library. The exit status is 1
after a panic, an error, a hang or a crash. The Python helper is off unless asked for, since the
first import of a library takes as long as the library likes.
"""

import argparse
import heapq
import io
import random
import statistics
import sys
import sysconfig
import tempfile
import time
import tokenize
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import fixtures
from lsp import Position, Server, utf16_length
from meters import since

SLOWEST = 10


@dataclass
class Results:
    times: list[float] = field(default_factory=list)
    slowest: list[tuple[float, str]] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)
    answered: int = 0


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("server", help="the path of a hoverdoc binary")
    parser.add_argument("--files", type=int, default=200)
    parser.add_argument(
        "--seed", type=int, default=7, help="another seed gives other files"
    )
    parser.add_argument(
        "--helper", action="store_true", help="leave the Python helper on"
    )


def run(arguments: argparse.Namespace) -> None:
    results = Results()
    settings = {"runtimeHelper": arguments.helper}
    with tempfile.TemporaryDirectory() as root, tempfile.TemporaryFile() as log:
        server = Server(arguments.server, Path(root), settings=settings, log=log)
        for path in random.Random(arguments.seed).sample(real_files(), arguments.files):
            if not sweep(server, path, results):
                server.stop()
                server = Server(
                    arguments.server, Path(root), settings=settings, log=log
                )
        server.stop()
        log.seek(0)
        panics = [
            line.decode(errors="replace").strip() for line in log if b"panicked" in line
        ]

    times = sorted(results.times) or [0]
    print(
        f"{len(results.times)} hovers in {arguments.files} files, {results.answered} with a card"
    )
    print(
        f"median {statistics.median(times):.2f} ms, 99% {times[len(times) * 99 // 100]:.2f} ms"
    )
    for took, where in sorted(results.slowest, reverse=True):
        print(f"{took:10.2f} ms  {where}")
    print(f"{len(panics)} panics, {len(results.failures)} failed requests")
    for line in [*dict.fromkeys(panics), *results.failures]:
        print(line)
    sys.exit(bool(panics or results.failures))


def sweep(server: Server, path: Path, results: Results) -> bool:
    """Whether the server still answers at the end of the file."""
    with tokenize.open(path) as file:
        text = file.read()
    server.open(path, text)
    for line, column in tokens(text):
        where, errors = f"{path}:{line + 1}:{column + 1}", server.errors
        began = time.perf_counter()
        try:
            results.answered += bool(server.hover(path, (line, column), timeout=30))
        except (OSError, EOFError) as error:
            results.failures.append(f"{where}: {error}")
            return False
        results.times.append(since(began))
        keep = heapq.heappush if len(results.slowest) < SLOWEST else heapq.heappushpop
        keep(results.slowest, (results.times[-1], where))
        if server.errors > errors:
            results.failures.append(f"{where}: the server answered with an error")
    server.close(path)
    return True


def real_files() -> list[Path]:
    """Without the standard library's tests, some of which are broken on purpose."""
    standard = Path(sysconfig.get_path("stdlib"))
    left_out = {"test", "lib2to3", "site-packages"}
    files = [
        *fixtures.LIBRARIES.rglob("*.py"),
        *(
            p
            for p in standard.rglob("*.py")
            if p.relative_to(standard).parts[0] not in left_out
        ),
    ]
    return sorted(path for path in files if path.stat().st_size > 1000)


def tokens(text: str) -> Iterator[Position]:
    lines = text.split("\n")
    for token in tokenize.generate_tokens(io.StringIO(text).readline):
        if token.string.strip():
            line, column = token.start
            yield line - 1, utf16_length(lines[line - 1][:column])
