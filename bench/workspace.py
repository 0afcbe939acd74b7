"""What evidence from other files costs, in an empty workspace and in a large one.

first, ms    the first hover, on a parameter whose only caller is in another file
ready, ms    until that hover has the caller's type
slowest, ms  the slowest hover until then, and over the next two seconds
MB           the server's memory at the end
"""

import argparse
import random
import tempfile
import time
from pathlib import Path

from lsp import SERVER_HELP, Server
from meters import Figures, megabytes, print_table, since

MAIN = "def weigh(piece):\n    piece\n"
NAMES_PER_FILE = 200
PATIENCE_MS = 300_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("server", help=SERVER_HELP)
    parser.add_argument(
        "--files", type=int, default=50_000, help="in the large workspace"
    )


def run(arguments: argparse.Namespace) -> None:
    print_table(
        "files in the workspace",
        {
            str(files): measure(arguments.server, files)
            for files in (0, arguments.files)
        },
    )


def measure(name: str, files: int) -> Figures:
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        fill(root, files)
        with Server(name, root) as server:
            server.open(root / "main.py", MAIN)
            began, times, ready = time.perf_counter(), [], PATIENCE_MS + 0.0
            while since(began) < ready + 2000:
                asked = time.perf_counter()
                hover = server.hover(root / "main.py", (1, 4))
                times.append(since(asked))
                if "bytes" in hover:
                    ready = min(ready, since(began))
                time.sleep(0.05)
            return {
                "first, ms": times[0],
                "ready, ms": ready,
                "slowest, ms": max(times),
                "MB": megabytes(server.process.pid),
            }


def fill(root: Path, files: int) -> None:
    """Each file mentions about as many names as a real module does."""
    chance = random.Random(7)
    lines = [f"name_{number}()\n" for number in range(200_000)]
    for number in range(files):
        package = root / f"package{number // 100}"
        package.mkdir(exist_ok=True)
        text = "".join(chance.choices(lines, k=NAMES_PER_FILE))
        (package / f"module{number}.py").write_text(text)
    (root / "main.py").write_text(MAIN)
    (root / "caller.py").write_text("from main import weigh\nweigh(b'')\n")
