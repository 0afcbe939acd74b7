"""How soon a large Ren'Py game is indexed, and how hovers fare meanwhile.

first, ms      opening a script to the first hover, on a character that the script defines
indexed, ms    opening it to a hover on a label that no file has, which waits for the whole index
CPU, ms        the processor time used until then
meanwhile, ms  the slowest of the hovers in between, in a second run
other, ms      then a hover on a label in another file
edit, ms       a keystroke to the next hover
"""

import argparse
import tempfile
import time
from pathlib import Path

from lsp import SERVER_HELP, Server
from meters import (
    Figures,
    cpu_milliseconds,
    megabytes,
    milliseconds,
    print_table,
    since,
)

SCENE = """\
# Scene {0}.
default seen_{0} = False
image view {0} = "view{0}.png"
init python:
    def score_{0}(points, bonus=1):
        "Adds up."
        return points * bonus
screen panel_{0}(title):
    vbox xalign 0.5:
        textbutton "[title]" action Jump("scene_{0}")
label scene_{0}:
    scene view {0} with dissolve
    $ seen_{0} = True
    keeper "The tide turns at six, and the boats come in {{b}}long{{/b}} before that."
    "Nobody on the pier says anything for a while. A gull lands on the rail."
    menu:
        "Wait for the boats":
            keeper "Then take this coat, [player]. It will be a cold evening."
        "Go home" if persistent.went_home:
            jump scene_0
"""
SCENES_IN_A_FILE = 50
SCRIPT = """\
define keeper = Character("Keeper")
label start:
    keeper "Hello."
    jump scene_0
    jump nowhere
"""
SPEAKER, KEYWORD, OTHER_FILE, NOWHERE = (2, 4), (3, 4), (3, 9), (4, 9)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("server", help=SERVER_HELP)
    parser.add_argument("--lines", type=int, default=500_000, help="of the game")


def run(arguments: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory() as root:
        game = Path(root, "game")
        game.mkdir()
        (game / "script.rpy").write_text(SCRIPT)
        for start in range(0, arguments.lines // SCENE.count("\n"), SCENES_IN_A_FILE):
            scenes = map(SCENE.format, range(start, start + SCENES_IN_A_FILE))
            (game / f"part{start}.rpy").write_text("".join(scenes))
        figures = indexing(arguments.server, game)
        figures["meanwhile, ms"] = slowest(
            arguments.server, game, figures["indexed, ms"]
        )
        print_table("lines in the game", {str(arguments.lines): figures})


def indexing(name: str, game: Path) -> Figures:
    script = game / "script.rpy"
    with Server(name, game.parent) as server:
        began = time.perf_counter()
        server.open(script, SCRIPT)
        assert "Keeper" in server.hover(script, SPEAKER)
        figures: Figures = {"first, ms": since(began)}
        assert not server.hover(script, NOWHERE)
        figures["indexed, ms"] = since(began)
        figures["CPU, ms"] = cpu_milliseconds(server.process.pid)
        began = time.perf_counter()
        assert "label scene_0" in server.hover(script, OTHER_FILE)
        figures["other, ms"] = since(began)
        server.edit(script, (2, 12), "a")
        figures["edit, ms"] = milliseconds(server.hover, script, SPEAKER)
        figures["MB"] = megabytes(server.process.pid)
        return figures


def slowest(name: str, game: Path, duration: float) -> float:
    script = game / "script.rpy"
    with Server(name, game.parent) as server:
        began = time.perf_counter()
        server.open(script, SCRIPT)
        server.hover(script, SPEAKER)
        times = [0.0]
        while since(began) < duration:
            server.edit(script, (2, 12), "a", replacing=1)
            times += [
                milliseconds(server.hover, script, at) for at in (SPEAKER, KEYWORD)
            ]
            time.sleep(0.005)
        return max(times)
