"""The small languages of NumPy, Matplotlib and pandas against those libraries."""

import itertools
import re
import string

from asking import Differences, attempt, combinations, is_valid, mixtures, read


def einsum():
    import numpy as np

    chance = np.random.default_rng(18)
    pieces = ["i", "j", "k", "I", "ij", "jk", ",", ",", "->", "...", " ", "1"]
    with Differences(least_examples=1000) as differences:
        for text in [*string.ascii_letters, *mixtures(pieces, count=6000, longest=6)]:
            inputs = text.partition("->")[0].split(",")
            shapes = [(2,) * sum(map(str.isalpha, labels)) for labels in inputs]
            operands = [chance.integers(1, 9, shape) for shape in shapes]
            real, reading = attempt(np.einsum, text, *operands), read("einsum", text)
            differences.compare(text, is_valid(reading), real is not None)
            for example in differences.examples_of(reading):
                ours = by_formula(example["result"], dict(zip("ABCDEFGH", operands, strict=False)))
                differences.compare(text, ours, real.flatten().tolist())


def by_formula(formula, operands):
    """Works out `out[i] = sum over j of A[i, j] * B[j]` with loops, for axes of length 2."""
    kept, summed, product = re.fullmatch(r"out(.*?) = (?:sum over (.*) of )?(.*)", formula).groups()
    kept, summed = re.findall(r"\w", kept), re.findall(r"\w", summed or "")
    factors = [(operands[own[0]], re.findall(r"\w", own[1:])) for own in product.split(" * ")]
    results = []
    for outer in itertools.product(range(2), repeat=len(kept)):
        results.append(0)
        for inner in itertools.product(range(2), repeat=len(summed)):
            at, term = dict(zip(kept + summed, outer + inner, strict=True)), 1
            for operand, labels in factors:
                term *= int(operand[tuple(at[label] for label in labels)])
            results[-1] += term
    return results


def plot_formats():
    from matplotlib.axes._base import _process_plot_format
    from matplotlib.colors import get_named_colors_mapping, to_rgba

    codes = [*string.ascii_letters, *string.digits, *string.punctuation, " ", "--", "-.", "C1"]
    colours = [*get_named_colors_mapping(), "#f80", "#ff880080", "#ff", "0.5", "1.5", "Red"]
    texts = codes + colours + combinations(codes, codes) + mixtures([*"rko.-:", "C2"], 600, 4)
    with Differences(least_examples=1500) as differences:
        for text in texts:
            real, reading = attempt(_process_plot_format, text), read("plot-format", text)
            differences.compare(text, is_valid(reading), real is not None)
            for example in differences.examples_of(reading if real else None):
                ours = dict(re.findall(r'(\w+)="([^"]*)"', example["result"]))
                line, marker, colour = real
                differences.compare(text, ours.get("linestyle", "-"), line or "-")
                differences.compare(text, ours.get("marker", "None"), marker or "None")
                differences.compare(text, attempt(to_rgba, ours.get("color")), attempt(to_rgba, colour))


def frequencies():
    import pandas as pd
    from pandas._libs.tslibs.offsets import prefix_mapping, to_offset

    suffixes = ["", "-MON", "-FRI", "-JAN", "-FEB", "-DEC", "-2TUE", "-5MON", "-1", "-20", "-28"]
    # The rule of a retail year is shown as it is written.
    names = [name for name in prefix_mapping if not name.startswith("RE")]
    texts = combinations(["", "2", "15", "-3"], [*names, "X"], suffixes)
    texts += ["RE-N-DEC-MON", "REQ-L-DEC-MON-1", "RE", "1h30min", "1D 6h", "1W1D", "1.5h", "1.5ME", "2"]
    texts += ["d", "b", "c", "w", "Min", "MIN", "W-mon", "90s"]
    with Differences(least_examples=200) as differences:
        for text in texts:
            reading = read("frequency", text)
            differences.compare(text, is_valid(reading), attempt(to_offset, text) is not None)
            for example in differences.examples_of(reading):
                start = example["given"]
                shown = example["result"].split(", ")
                ours = [pd.Timestamp(own if "-" in own else f"{start} {own}") for own in shown]
                differences.compare(text, ours, list(pd.date_range(start, periods=3, freq=text)))
        for text in combinations(["", "2"], [*names, "M", "Q", "Y"], ["", "-MON", "-FEB"]):
            is_accepted = attempt(pd.Period, "2031-03-09", freq=text) is not None
            differences.compare(("period", text), is_valid(read("period", text)), is_accepted)
        for old in ["M", "Q", "Y", "A", "AS", "BM", "BQ", "SM", "H", "T", "S", "L", "U", "N"]:
            present = re.search(r"written (\w+)", read("frequency", old)["pieces"][0]["note"])[1]
            is_accepted = [attempt(to_offset, name) is not None for name in (old, present)]
            differences.compare(old, [False, True], is_accepted)
