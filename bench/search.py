"""What the search index costs, and how often a search finds what was meant.

It searches the libraries of queries/libraries.txt, offline, from a folder with no code in it.

build      the first search, with an empty cache
size       all that the index then takes in the cache
memory     the server's, at its peak during the build and after the searches
server     each query in a running server
typing     each start of each query there, as the panel asks while it is typed
command    `hoverdoc search`, from its start to its end
found      the share of a table's queries that have an acceptable answer among their first three

A row of the queries is a query, a tab, and the endings of acceptable names. They are model-labelled.
"""

import argparse
import os
import re
import statistics
import subprocess
import tempfile
from pathlib import Path

import fixtures
from lsp import Server
from meters import Figures, megabytes, milliseconds, print_table

HERE = Path(__file__).parent
TABLES = sorted(HERE.glob("queries/*.tsv"))
Queries = dict[str, list[str]]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("server", type=Path, help="the path of a hoverdoc binary")
    parser.add_argument("queries", type=Path, nargs="*", default=TABLES)
    parser.add_argument("--environment", type=Path, default=fixtures.SEARCHED_LIBRARIES)


def run(arguments: argparse.Namespace) -> None:
    program, libraries = arguments.server.resolve(), arguments.environment
    (libraries / "pyvenv.cfg").stat()
    tables = {path.stem: read_queries(path) for path in arguments.queries}
    texts = [text for queries in tables.values() for text in queries]
    with tempfile.TemporaryDirectory() as root, tempfile.TemporaryDirectory() as cache:
        with Server(
            str(program), Path(root), libraries=libraries, cache=cache
        ) as server:
            figures = in_server(server, texts)
        files = Path(cache, "search").iterdir()
        figures["size, MB"] = sum(file.stat().st_size for file in files) / 1e6
        variables = os.environ | {
            "HOVERDOC_OFFLINE": "1",
            "HOVERDOC_CACHE_DIR": cache,
            "VIRTUAL_ENV": str(libraries),
        }

        def search(text: str) -> list[str]:
            command = [str(program), "search", text]
            ran = subprocess.run(
                command,
                cwd=root,
                env=variables,
                capture_output=True,
                text=True,
                check=False,
            )
            return [line.split()[0] for line in ran.stdout.splitlines()]

        figures |= spread("command", [milliseconds(search, text) for text in texts])
        for name, queries in tables.items():
            found = sum(
                is_found(text, search(text)[:3], queries[text]) for text in queries
            )
            figures[f"found {name}, %"] = 100 * found / len(queries)
    print_table("search", {"hoverdoc": figures})


def read_queries(path: Path) -> Queries:
    rows = (line.split("\t") for line in path.read_text().splitlines())
    return {text: endings.split() for text, endings in rows}


def in_server(server: Server, texts: list[str]) -> Figures:
    def search(text: str) -> None:
        server.request("hoverdoc/search", {"text": text}, timeout=600)

    figures = {"build, s": milliseconds(search, "dumps") / 1000}
    figures |= spread("server", [milliseconds(search, text) for text in texts])
    starts = [text[:end] for text in texts for end in range(1, len(text))]
    figures |= spread("typing", [milliseconds(search, start) for start in starts])
    status = Path(f"/proc/{server.process.pid}/status").read_text()
    [peak] = re.findall(r"VmHWM:\s*(\d+)", status)
    return figures | {
        "memory at peak, MB": int(peak) * 1024 / 1e6,
        "memory after, MB": megabytes(server.process.pid),
    }


def spread(title: str, times: list[float]) -> Figures:
    return {
        f"{title}, median ms": statistics.median(times),
        f"{title}, 95% ms": statistics.quantiles(times, n=20, method="inclusive")[-1],
        f"{title}, slowest ms": max(times),
    }


def is_found(text: str, names: list[str], endings: list[str]) -> bool:
    if any(f".{name}".endswith(f".{end}") for name in names for end in endings):
        return True
    print(f"missed `{text}`: {' '.join(names) or 'nothing'}")
    return False
