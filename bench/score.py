"""How often a hover shows the right documentation, and how clean its Markdown is.

all, and each suite  hovers that show the first words of the object's real docstring
other                hovers that answer without them, which bounds wrong answers from above
misled               the same, on a card that says that it is a guess
clean                of the right hovers, those with no raw markup, entity or escape
linked               of the right hovers, those with a web link that names the symbol

The sets:
libraries  public names, the libraries' own examples, and the inside of installed packages
projects   the code and tests of six public projects, whose misses guide hoverdoc's rules
unseen     six other projects, whose misses nobody looks at
"""

import argparse
import collections
import difflib
import functools
import itertools
import json
import re
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import fixtures
from cases import Case
from lsp import SERVER_HELP, Json, Server

CODE = re.compile(r"^[ >]*(`{3,}).*?^[ >]*\1", re.DOTALL | re.MULTILINE)
GUESS = re.compile(r"\bguess\b", re.IGNORECASE)
SPAN = re.compile(r"(`+).+?\1", re.DOTALL)
DEBRIS = re.compile(
    r"&nbsp;|&[lg]t;|\\[_\[\]*]|:(py:)?(class|func|meth|attr|ref|mod|obj|exc|math|term|doc):|"
    r"^\s*:(param|type|returns?|rtype|raises)\b|^\s*\.\. [\w-]+::|^\s*>>> |%\(\w+\)s",
    re.MULTILINE,
)

Score = dict[str, tuple[float, int]]
"""Each row's percentage, and the number of cases behind it."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("servers", nargs="+", help=SERVER_HELP)
    parser.add_argument("--set", choices=fixtures.SETS, default="libraries")
    parser.add_argument(
        "--every", type=int, default=1, metavar="N", help="take every Nth case"
    )
    parser.add_argument("--misses", action="store_true", help="list each miss")
    parser.add_argument(
        "--settings", type=json.loads, help="hoverdoc's settings, as JSON"
    )


def run(arguments: argparse.Namespace) -> None:
    if arguments.misses and arguments.set == "unseen":
        sys.exit("The misses of `unseen` are not listed, so that they guide no fix.")
    chosen = fixtures.SETS[arguments.set]
    cases: list[Case] = json.loads(chosen.cases.read_text())[:: arguments.every]
    scores = {
        Path(name).name: grade(
            hovers(name, chosen, cases, arguments.settings), arguments.misses
        )
        for name in arguments.servers
    }
    first = next(iter(scores.values()))
    print(f"{'%':36}{'cases':>6}" + "".join(f"{name:>14}" for name in scores))
    qualities = ("other", "misled", "clean", "linked")
    for row in sorted(first, key=lambda row: ("/" in row, row in qualities, row)):
        count = "" if row in ("clean", "linked") else first[row][1]
        cells = (f"{score.get(row, (0, 0))[0]:14.1f}" for score in scores.values())
        print(f"{row:36}{count:>6}" + "".join(cells))


def hovers(
    name: str, chosen: fixtures.CaseSet, cases: list[Case], settings: Json | None
) -> Iterator[tuple[Case, str]]:
    """Each case with its hover, from one server for each workspace."""
    by_root = itertools.groupby(cases, lambda case: case.get("root", chosen.folder))
    for root, group in by_root:
        start = functools.partial(
            Server,
            name,
            Path(str(root)),
            libraries=chosen.environment,
            settings=settings,
        )
        yield from hovers_in_workspace(name, start, group)


def hovers_in_workspace(
    name: str, start: Callable[[], Server], cases: Iterator[Case]
) -> Iterator[tuple[Case, str]]:
    """A server that hangs or dies misses that case and starts again."""
    server = start()
    for path, group in itertools.groupby(cases, lambda case: Path(case["file"])):
        text = path.read_text()
        server.open(path, text)
        for case in group:
            try:
                hover = server.hover(
                    path, (case["line"], case["character"]), timeout=30
                )
            except (TimeoutError, EOFError) as error:
                print(f"{name}: {error} at {path}:{case['line'] + 1}", file=sys.stderr)
                server.stop()
                server, hover = start(), ""
                server.open(path, text)
            yield case, hover
        server.close(path)
    server.stop()


def grade(answers: Iterator[tuple[Case, str]], list_misses: bool) -> Score:
    tally = collections.defaultdict(list)
    for case, hover in answers:
        right = shows(hover, case["words"])
        for row in ("all", case["suite"], f"{case['suite']}/{case['library']}"):
            tally[row].append(right)
        tally["other"].append(bool(hover) and not right)
        tally["misled"].append(not right and bool(GUESS.search(hover)))
        debris = DEBRIS.search(SPAN.sub("`", CODE.sub("", hover))) if right else None
        if right:
            tally["clean"].append(not debris)
            tally["linked"].append(
                bool(re.search(r"https?://\S*" + re.escape(case["name"]), hover))
            )
        if list_misses and (debris or not right):
            why = (
                f"debris {debris[0]!r}"
                if debris
                else "wanted: " + " ".join(case["words"])
            )
            print(
                f"{case['file']}:{case['line'] + 1}:{case['character'] + 1} {case['name']}: {why}"
            )
    return {
        row: (100 * sum(hits) / len(hits), len(hits)) for row, hits in tally.items()
    }


def shows(hover: str, words: list[str]) -> bool:
    """Whether three quarters of the words stand in the hover, in order and close together."""
    text = re.sub(r"\]\([^)]*\)|&nbsp;|:(py:)?\w+:(?=`)", " ", hover.replace("\\", ""))
    tokens = re.findall(r"[a-z0-9]+", text.lower())
    for start, token in enumerate(tokens):
        if token in words[:3]:
            window = tokens[start : start + len(words) + 6]
            matcher = difflib.SequenceMatcher(None, words, window, autojunk=False)
            if sum(block.size for block in matcher.get_matching_blocks()) >= 0.75 * len(
                words
            ):
                return True
    return False
