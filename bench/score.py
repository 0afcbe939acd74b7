"""How often a hover shows the right documentation, and how clean its Markdown is.

all, names, scripts, apps  hovers that show the first words of the object's real docstring
other                      hovers that answer without them, which bounds wrong answers from above
clean                      of the right hovers, those with no raw markup, entity or escape
linked                     of the right hovers, those with a web link that names the symbol
"""

import argparse
import collections
import difflib
import itertools
import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path

import fixtures
from cases import Case
from lsp import SERVER_HELP, Json, Server

CODE = re.compile(r"^[ >]*(`{3,}).*?^[ >]*\1", re.DOTALL | re.MULTILINE)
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
    parser.add_argument(
        "--every", type=int, default=1, metavar="N", help="take every Nth case"
    )
    parser.add_argument("--misses", action="store_true", help="list each miss")
    parser.add_argument(
        "--settings", type=json.loads, help="hoverdoc's settings, as JSON"
    )


def run(arguments: argparse.Namespace) -> None:
    cases: list[Case] = json.loads(fixtures.CASES.read_text())[:: arguments.every]
    scores = {
        Path(name).name: grade(
            hovers(name, cases, arguments.settings), arguments.misses
        )
        for name in arguments.servers
    }
    first = next(iter(scores.values()))
    print(f"{'%':22}{'cases':>6}" + "".join(f"{name:>14}" for name in scores))
    for row in sorted(
        first, key=lambda row: ("/" in row, row in ("other", "clean", "linked"), row)
    ):
        count = "" if row in ("clean", "linked") else first[row][1]
        cells = (f"{score.get(row, (0, 0))[0]:14.1f}" for score in scores.values())
        print(f"{row:22}{count:>6}" + "".join(cells))


def hovers(
    name: str, cases: list[Case], settings: Json | None
) -> Iterator[tuple[Case, str]]:
    """Each case with its hover. A server that hangs or dies misses that case and starts again."""
    server = Server(name, settings=settings)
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
                server, hover = Server(name, settings=settings), ""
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
