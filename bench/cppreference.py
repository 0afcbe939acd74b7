"""The time for hovers in a C++ program, with clangd and without.

first hover  from opening the file, with the docset's index in the cache
new          a symbol whose page has not been read yet
warm         the same symbols again; it is to stay under 5 ms
memory       of the server alone
"""

import argparse
import re
import statistics
import tempfile
import time
from pathlib import Path

import fixtures
from lsp import SERVER_HELP, Server, position
from meters import Figures, megabytes, milliseconds, print_table, since

PROGRAM = Path(__file__).resolve().parent.parent / "tests/real/cpp/kiln_log.cpp"
STANDARD_NAME = re.compile(r"(?<=std::)\w+")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("server", help=SERVER_HELP)


def run(arguments: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory() as cache:
        # This run builds the index.
        measure(arguments.server, cache, with_clangd=False)
        columns = {
            "own reading": measure(arguments.server, cache, with_clangd=False),
            "clangd": measure(arguments.server, cache, with_clangd=True),
        }
    print_table("C++ hovers", columns)


def measure(name: str, cache: str, *, with_clangd: bool) -> Figures:
    text = PROGRAM.read_text()
    starts = {match[0]: match.start() for match in STANDARD_NAME.finditer(text)}
    first = position(text, starts.pop("sort"))
    others = [position(text, start) for start in starts.values()]
    settings = {
        "cpp.docset": str((fixtures.ROOT / "cppreference").resolve(strict=True)),
        "cpp.preferLanguageServer": with_clangd,
        "cpp.timeoutMs": 60_000,
    }
    with Server(name, PROGRAM.parent, settings=settings, cache=cache) as server:
        start = time.perf_counter()
        server.open(PROGRAM, text)
        if not server.hover(PROGRAM, first):
            raise SystemExit("There is no hover: `hoverdoc doctor` says why.")
        figures = {"first hover, ms": since(start)}
        for title in ("new", "warm"):
            times = [milliseconds(server.hover, PROGRAM, at) for at in others]
            figures[f"{title}, median ms"] = statistics.median(times)
            figures[f"{title}, 95% ms"] = statistics.quantiles(times, n=20)[-1]
        return figures | {"memory, MB": megabytes(server.process.pid)}
