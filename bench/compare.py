"""Shows how two builds' hovers differ, over thousands of real places.

Use it on a change that should alter no answer, or to read all that a change does alter. The places
are the cases of `score`. The exit status is 1 if any hover differs.
"""

import argparse
import difflib
import itertools
import json
import sys

import fixtures
from cases import Case
from score import hovers


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("old", help="the path of a hoverdoc binary")
    parser.add_argument("new", help="the path of another")
    parser.add_argument("--set", choices=("libraries", "projects"), default="libraries")
    parser.add_argument(
        "--every", type=int, default=1, metavar="N", help="take every Nth case"
    )
    parser.add_argument(
        "--settings", type=json.loads, help="hoverdoc's settings, as JSON"
    )


def run(arguments: argparse.Namespace) -> None:
    chosen = fixtures.SETS[arguments.set]
    cases: list[Case] = json.loads(chosen.cases.read_text())[:: arguments.every]
    old, new = (
        [hover for _, hover in hovers(binary, chosen, cases, arguments.settings)]
        for binary in (arguments.old, arguments.new)
    )
    changed = [row for row in zip(cases, old, new, strict=True) if row[1] != row[2]]
    for case, before, after in changed:
        print(f"{case['file']}:{case['line'] + 1}:{case['character'] + 1}")
        lines = difflib.unified_diff(before.splitlines(), after.splitlines(), n=0)
        for line in itertools.islice(lines, 2, None):
            if not line.startswith("@@"):
                print(f"    {line}")
    print(f"{len(changed)} of {len(cases)} hovers differ")
    sys.exit(bool(changed))
