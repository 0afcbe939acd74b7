"""Hover latency as a person meets it: real projects, names in random order, an empty cache.

Each file is opened, looked at for half a second, and hovered in up to six places, 20 ms apart.

p50, p95, p99, max  milliseconds for a hover, any wait for the Python helper included
over50              the share of hovers that took longer than 50 ms, in %
cpu                 processor seconds of the server and its children
MB, allMB           the most resident memory at the end of a project: the server, and with its children
"""

import argparse
import json
import random
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import fixtures
from cases import ProjectCase
from lsp import SERVER_HELP, Server
from meters import (
    Figures,
    cpu_milliseconds,
    family,
    megabytes,
    milliseconds,
    print_table,
)

HOVERS_IN_A_FILE = 6
LOOK_SECONDS, PAUSE_SECONDS = 0.5, 0.02
SLOW_MILLISECONDS = 50

Route = dict[str, list[list[ProjectCase]]]
"""For each project's folder, the places to hover in each of its files."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("servers", nargs="+", help=SERVER_HELP)
    parser.add_argument("--set", choices=("projects", "unseen"), default="projects")
    parser.add_argument("--files", type=int, default=60)
    parser.add_argument(
        "--seed", type=int, default=1, help="another seed gives another route"
    )
    parser.add_argument(
        "--slowest", type=int, default=0, metavar="N", help="list the N slowest hovers"
    )


def run(arguments: argparse.Namespace) -> None:
    chosen = fixtures.SETS[arguments.set]
    cases = json.loads(chosen.cases.read_text())
    route = plan(cases, arguments.files, random.Random(arguments.seed))
    print_table(
        f"seed {arguments.seed}",
        {
            Path(name).name: walk(name, route, chosen.environment, arguments.slowest)
            for name in arguments.servers
        },
    )


def plan(cases: list[ProjectCase], files: int, chance: random.Random) -> Route:
    by_file = defaultdict(list)
    for case in cases:
        by_file[case["file"]].append(case)
    route: Route = defaultdict(list)
    for own in chance.sample(list(by_file.values()), min(files, len(by_file))):
        route[own[0]["root"]].append(
            chance.sample(own, min(HOVERS_IN_A_FILE, len(own)))
        )
    return route


def walk(name: str, route: Route, libraries: Path, slowest: int) -> Figures:
    hovers: list[tuple[float, str]] = []
    use = {"cpu": 0.0, "MB": 0.0, "allMB": 0.0}
    with tempfile.TemporaryDirectory() as cache:
        for root, files in route.items():
            with Server(name, Path(root), libraries=libraries, cache=cache) as server:
                for places in files:
                    hovers += visit(server, places)
                processes = family(server.process.pid)
                use["cpu"] += sum(map(cpu_milliseconds, processes)) / 1000
                use["MB"] = max(use["MB"], megabytes(server.process.pid))
                use["allMB"] = max(use["allMB"], megabytes(*processes))
    for took, place in sorted(hovers, reverse=True)[:slowest]:
        print(f"{Path(name).name} {took:8.1f} ms  {place}", file=sys.stderr)
    times = sorted(took for took, _ in hovers)
    shares = {"p50": 0.5, "p95": 0.95, "p99": 0.99, "max": 1.0}
    figures = {row: times[int((len(times) - 1) * at)] for row, at in shares.items()}
    slow = sum(took > SLOW_MILLISECONDS for took in times)
    return figures | {"over50": 100 * slow / len(times)} | use


def visit(server: Server, places: list[ProjectCase]) -> list[tuple[float, str]]:
    """The time of each hover in one file, with its place."""
    path = Path(places[0]["file"])
    server.open(path, path.read_text())
    server.idle(LOOK_SECONDS)
    hovers = []
    for place in places:
        took = milliseconds(server.hover, path, (place["line"], place["character"]))
        hovers.append((took, f"{path}:{place['line'] + 1} {place['name']}"))
        server.idle(PAUSE_SECONDS)
    server.close(path)
    return hovers
