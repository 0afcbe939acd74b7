"""Hover latency and memory, side by side: medians over alternating rounds.

first      process start to a hover on `df.groupby` with its parameters, with an empty cache
again      the same in a second process, with the first one's disk cache
new50/95   hovers on symbols not asked for before, in random order with no pause, in that process
newMean    the mean of those
repeat     a hover asked for before
keyword    a hover on `for`
edit       one typed character to the next hover, in a file of 10,000 lines
MB, allMB  resident memory after all that: the server, and with its children
"""

import argparse
import math
import random
import re
import statistics
import tempfile
import time
from pathlib import Path

import fixtures
from lsp import SERVER_HELP, Server, position
from meters import Figures, family, megabytes, milliseconds, print_table, since

SCRIPT = """import asyncio, itertools, json, os, re
from pathlib import Path
import httpx, numpy as np, pandas as pd, requests
from flask import Flask
from sklearn.linear_model import Ridge

df = pd.DataFrame({"category": ["a"], "price": [1.0]})
df.groupby("category").agg("sum")
for name in os.listdir("."):
    Path(name).read_text().splitlines()
df.merge(df).dropna().sort_values("price").head().describe()
np.einsum("ij,jk->ik", np.eye(2), np.eye(2)), np.linspace(0, 1), np.linalg.solve
requests.get("u").raise_for_status(), httpx.Client().post("u").json()
json.dumps({}), re.compile("a").findall("a"), asyncio.timeout(1), itertools.chain()
Flask("a").route("/"), Ridge().predict([[1]]), sorted([1])
"""
UNIT = '''class Store{0}:
    """Keeps rows."""

    def add(self, row: dict, limit: int = {0}) -> str:
        """Adds one row."""
        keys = [key.strip() for key in row if key]
        if len(keys) > limit:
            raise ValueError(f"too many: {{keys}}")
        return json.dumps(keys)

'''
LOOP = SCRIPT.index("for name")
SYMBOLS = [
    position(SCRIPT, found.start(1))
    for found in re.compile(r"\.([a-z_]\w+)").finditer(SCRIPT, LOOP)
]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("servers", nargs="+", help=SERVER_HELP)
    parser.add_argument("--rounds", type=int, default=3)


def run(arguments: argparse.Namespace) -> None:
    rounds: dict[str, list[Figures]] = {name: [] for name in arguments.servers}
    for seed in range(arguments.rounds):
        for name, own in rounds.items():
            own.append(one_round(name, seed))
    medians = {
        Path(name).name: {
            row: statistics.median(figures[row] for figures in own) for row in own[0]
        }
        for name, own in rounds.items()
    }
    print_table("ms", medians)


def one_round(name: str, seed: int) -> Figures:
    path, long_path = (
        fixtures.PROJECT / "speed_script.py",
        fixtures.PROJECT / "speed_big.py",
    )
    path.write_text(SCRIPT)
    long_path.write_text(long_text(10_000))
    symbols = random.Random(seed).sample(SYMBOLS, len(SYMBOLS))
    figures = {}
    with tempfile.TemporaryDirectory() as cache:
        server, figures["first"] = start(name, path, cache)
        with server:
            for symbol in symbols:
                server.hover(path, symbol)
        server, figures["again"] = start(name, path, cache)
        with server:
            new = [milliseconds(server.hover, path, symbol) for symbol in symbols]
            figures["new50"], figures["new95"] = percentiles(new)
            figures["newMean"] = statistics.mean(new)
            for row, places in (
                ("repeat", symbols * 3),
                ("keyword", [position(SCRIPT, LOOP)] * 50),
            ):
                times = [milliseconds(server.hover, path, place) for place in places]
                figures[row] = statistics.median(times)
            server.open(long_path, long_text(10_000))
            server.hover(long_path, dumps_in(10_000))
            figures["edit"] = keystroke_to_hover(server, long_path, 10_000)
            figures["MB"] = megabytes(server.process.pid)
            figures["allMB"] = megabytes(*family(server.process.pid))
    return figures


def percentiles(times: list[float]) -> tuple[float, float]:
    return statistics.median(times), sorted(times)[int(len(times) * 0.95)]


def start(name: str, path: Path, cache: str | None = None) -> tuple[Server, float]:
    """A new server in the script's folder, and its time to a full answer: infinite after 8 s."""
    began = time.perf_counter()
    server = Server(name, path.parent, cache=cache)
    server.open(path, SCRIPT)
    while (
        "as_index"
        not in server.hover(path, position(SCRIPT, SCRIPT.index("groupby"))).lower()
    ):
        if since(began) > 8000:
            return server, math.inf
        time.sleep(0.002)
    return server, since(began)


def long_text(lines: int) -> str:
    return "import json\n" + "".join(
        UNIT.format(number) for number in range(lines // 10)
    )


def dumps_in(lines: int) -> tuple[int, int]:
    """The `dumps` in the middle of a long text."""
    return lines // 20 * 10 + 9, 22


def keystroke_to_hover(server: Server, path: Path, lines: int) -> float:
    """The median of ten edits in the middle of an open long text. A wrong answer is infinite."""
    line, column = dumps_in(lines)
    times = []
    for _ in range(10):
        began = time.perf_counter()
        server.edit(path, (line - 3, 9), "x")
        answer = server.hover(path, (line, column))
        times.append(since(began) if "dumps" in answer or "obj" in answer else math.inf)
    return statistics.median(times)
