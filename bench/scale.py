"""How time and memory grow with the file, the workspace and the length of a session.

file       opening to the first hover, a keystroke to the next hover, and memory, by lines
workspace  process start to the first hover, and memory and CPU time a second later, by files
session    memory as edits and hovers add up
idle       the CPU time that the server and its children then use when nothing is asked
"""

import argparse
import tempfile
import time
from pathlib import Path

import speed
from lsp import SERVER_HELP, Server
from meters import Figures, cpu_milliseconds, family, megabytes, print_table, since


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("server", help=SERVER_HELP)
    parser.add_argument(
        "--lines", type=int, default=100_000, help="of the longest file"
    )
    parser.add_argument(
        "--files", type=int, default=50_000, help="in the large workspace"
    )
    parser.add_argument(
        "--edits", type=int, default=100_000, help="each followed by a hover"
    )
    parser.add_argument("--idle", type=float, default=30, help="seconds to stay idle")


def run(arguments: argparse.Namespace) -> None:
    name = arguments.server
    lengths = [arguments.lines * tenths // 10 for tenths in (1, 2, 5, 10)]
    print_table(
        "lines in the file", {str(lines): long_file(name, lines) for lines in lengths}
    )
    print()
    sizes = (0, arguments.files)
    print_table(
        "files in the workspace",
        {str(files): workspace(name, files) for files in sizes},
    )
    print()
    with tempfile.TemporaryDirectory() as root, Server(name, Path(root)) as server:
        print_table("edits and hovers", session(server, Path(root), arguments.edits))
        print()
        print_table(
            "seconds idle", {f"{arguments.idle:g}": idle(server, arguments.idle)}
        )


def long_file(name: str, lines: int) -> Figures:
    text = speed.long_text(lines)
    with tempfile.TemporaryDirectory() as root, Server(name, Path(root)) as server:
        # A short file first pays for all that does not depend on the length.
        short, path = Path(root, "short.py"), Path(root, "long.py")
        server.open(short, speed.long_text(10))
        server.hover(short, speed.dumps_in(10))
        began = time.perf_counter()
        server.open(path, text)
        server.hover(path, speed.dumps_in(lines))
        return {
            "open, ms": since(began),
            "edit, ms": speed.keystroke_to_hover(server, path, lines),
            "MB": megabytes(server.process.pid),
        }


def workspace(name: str, files: int) -> Figures:
    with tempfile.TemporaryDirectory() as root:
        for number in range(files):
            package = Path(root, f"package{number // 100}")
            package.mkdir(exist_ok=True)
            module = f"module{number}.py" if number % 100 else "__init__.py"
            (package / module).write_text(speed.UNIT.format(number))
        server, first = speed.start(name, Path(root, "script.py"))
        with server:
            time.sleep(1)
            pid = server.process.pid
            return {
                "first, ms": first,
                "MB": megabytes(pid),
                "CPU, ms": cpu_milliseconds(pid),
            }


def session(server: Server, root: Path, edits: int) -> dict[str, Figures]:
    """Every edit makes a text that was not there before, so that no cache can stay as it is."""
    path = root / "script.py"
    server.open(path, speed.SCRIPT + "name_000000000 = 0\n")
    digits = (speed.SCRIPT.count("\n"), len("name_"))
    checkpoints = {edits * tenths // 10 for tenths in (1, 2, 4, 6, 8, 10)}
    memory = {}
    for count in range(1, edits + 1):
        server.edit(path, digits, f"{count:09}", replacing=9)
        places = [digits, *speed.SYMBOLS]
        server.hover(path, places[count % len(places)])
        if count in checkpoints:
            memory[str(count)] = {"MB": megabytes(server.process.pid)}
    return memory


def idle(server: Server, seconds: float) -> Figures:
    def used() -> float:
        return sum(map(cpu_milliseconds, family(server.process.pid)))

    # The background work on the opened files ends first.
    time.sleep(0.5)
    before = used()
    time.sleep(seconds)
    return {
        "CPU, ms": used() - before,
        "children left": len(family(server.process.pid)) - 1,
    }
