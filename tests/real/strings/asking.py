"""Asks the test that started this process for hoverdoc's reading of a string."""

import itertools
import json
import random
import sys
import warnings

warnings.simplefilter("ignore")


def read_source(language, source, flags=""):
    print(json.dumps([language, source, flags, sys.version_info[:2]]), flush=True)
    return json.loads(sys.stdin.readline())


def read(language, value, flags=""):
    return read_source(language, ascii(value), flags)


def is_valid(reading):
    return reading is not None and reading["fault"] is None


def attempt(function, *arguments, **keywords):
    """The result, or None where the real implementation refuses."""
    try:
        return function(*arguments, **keywords)
    except Exception:  # noqa: BLE001
        return None


def combinations(*choices):
    return ["".join(parts) for parts in itertools.product(*choices)]


def mixtures(pieces, count, longest):
    """Random strings of the pieces, the same in each run."""
    chance = random.Random(18)
    drawn = (chance.choices(pieces, k=chance.randint(1, longest)) for _ in range(count))
    return sorted({"".join(parts) for parts in drawn})


class Differences:
    """Collects what differs from the real implementation, and counts the examples checked."""

    def __init__(self, least_examples):
        self.found, self.examples, self.least_examples = [], 0, least_examples

    def __enter__(self):
        return self

    def __exit__(self, error, *_):
        if error is None:
            assert not self.found, f"{len(self.found)} differ:\n" + "\n".join(self.found[:25])
            assert self.examples >= self.least_examples, f"only {self.examples} examples"
            print(f"{self.examples} examples agree", file=sys.stderr)

    def compare(self, text, ours, theirs):
        if ours != theirs:
            self.found.append(f"{text!r:.200}: {ours!r:.200}, not {theirs!r:.200}")

    def examples_of(self, reading):
        examples = reading["examples"] if reading else []
        self.examples += len(examples)
        return examples
