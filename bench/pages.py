"""How long whole pages take, and what they cost the hovers meanwhile.

first      with an empty cache, the import in the helper process included
remade     with the files and the helper's answers known, but the page itself forgotten
kept       from the page cache
hover      the slowest of the hovers that were answered while the first page was being made
"""

import argparse
import statistics
import tempfile
import time
from pathlib import Path

import speed
from lsp import SERVER_HELP, Server
from meters import Figures, milliseconds, print_table, since

MEMBERS = 5000
RUNS = 9


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("server", help=SERVER_HELP)


def run(arguments: argparse.Namespace) -> None:
    names = {"numpy": "numpy", "DataFrame": "pandas.DataFrame", str(MEMBERS): "large"}
    columns = {title: measure(arguments.server, name) for title, name in names.items()}
    print_table("page", columns)


def measure(program: str, name: str) -> Figures:
    with tempfile.TemporaryDirectory() as root, Server(program, Path(root)) as server:
        Path(root, "large.py").write_text(large_module())
        script = Path(root, "script.py")
        server.open(script, speed.SCRIPT)
        server.hover(script, speed.SYMBOLS[0])

        began = time.perf_counter()
        first, hovers = server.start("hoverdoc/page", {"name": name}), []
        while first not in server.other_replies:
            server.edit(script, (0, 0), "")
            hovers.append(milliseconds(server.hover, script, speed.SYMBOLS[0]))
        figures = {"first, ms": since(began), "hover, ms": max(hovers)}

        def page() -> float:
            return milliseconds(server.request, "hoverdoc/page", {"name": name})

        def remade() -> float:
            server.request("hoverdoc/clearPages")
            return page()

        content = (server.request("hoverdoc/page", {"name": name}) or {})["content"]
        return figures | {
            "remade, ms": statistics.median(remade() for _ in range(RUNS)),
            "kept, ms": statistics.median(page() for _ in range(RUNS)),
            "table rows": content.count("<tr>"),
        }


def large_module() -> str:
    kinds = [
        'def function{0}(size: int = 1) -> int:\n    """Does job {0}."""\n',
        'class Class{0}:\n    """Holds thing {0}."""\n',
        "CONSTANT_{0} = {0}\n",
    ]
    return "".join(kinds[number % 3].format(number) for number in range(MEMBERS))
