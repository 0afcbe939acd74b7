"""The standard library's small languages against Python itself."""

import ast
import datetime
import fnmatch
import glob
import gzip
import logging
import os
import re
import string
import struct
import tempfile
import time
from pathlib import Path

from asking import (
    Differences,
    attempt,
    combinations,
    is_valid,
    mixtures,
    read,
    read_source,
)

MOMENT = datetime.datetime(2031, 3, 9, 14, 5, 7, 250000, datetime.UTC)
CHARACTERS = string.ascii_letters + string.punctuation


def literals():
    pieces = [*"\\\\\\abfnrtvxuUN0147é\"{ \n", "\r\n", "\\x41", "\\u00e9", "\\U0001F525", "\\N{EM DASH}"]
    with Differences(least_examples=0) as differences:
        for content in mixtures(pieces, count=3000, longest=5):
            for prefix in ["", "r", "b", "rb"]:
                source = f"{prefix}'''{content}''' {prefix}'z'"
                value = attempt(ast.literal_eval, source)
                if value is not None:
                    value = value.decode("latin-1") if isinstance(value, bytes) else value
                    differences.compare(source, read_source("percent", source)["value"], value)


def dates():
    codes = [f"%{letter}" for letter in [*CHARACTERS, ":z"] if letter not in "EO-_^#"]
    written = [code for code in codes if MOMENT.strftime(code) != code]
    flagged = [f"%{flag}{code[1:]}" for flag in "-_0^" for code in written]
    whole = ["%Y-%m-%dT%H:%M:%S.%f%z", "%a, %d %b %Y %I:%M %p %Z", "%G-W%V-%u", "100%% %j of %y"]
    with Differences(least_examples=100) as differences:
        for code in codes:
            differences.compare(code, is_valid(read("strftime", code)), code in written)
            is_written = time.strftime(code, MOMENT.timetuple()) != code
            differences.compare(code, is_valid(read("time-strftime", code)), is_written)
        for text in written + flagged + whole:
            for example in differences.examples_of(read("strftime", text)):
                differences.compare(text, example["result"], MOMENT.strftime(text))
        # The ISO year and week are read only together.
        for text in [code for code in written if code not in ("%G", "%V")] + whole:
            reading = read("strptime", text)
            parsed = attempt(datetime.datetime.strptime, MOMENT.strftime(text), text)
            differences.compare(text, bool(reading["examples"]), parsed is not None)
            for example in differences.examples_of(reading):
                differences.compare(text, example["result"], MOMENT.strftime(text))


def format_specs():
    specs = combinations(
        ["", "<", "^", "*>", "0=", "="], ["", "+", " "], ["", "z", "#"], ["", "3", "12", "012"],
        ["", ",", "_"], ["", ".0", ".4", ".9"], ["", *"bcdeEfFgGnosxX%"],
    )  # fmt: skip
    odd = [*CHARACTERS, "-", "..2", ".", ",_", "10>", "ff", "00", "0<05", "é^9"]
    with Differences(least_examples=5000) as differences:
        for spec in specs[::3] + odd:
            reading = read("format-spec", spec)
            is_accepted = any(attempt(format, value, spec) is not None for value in [65, 1.5, "a"])
            differences.compare(spec, is_valid(reading), is_accepted)
            for example in differences.examples_of(reading):
                real = attempt(format, ast.literal_eval(example["given"]), spec)
                differences.compare(spec, example["result"], real)


class Anything:
    """Has every attribute and item, and takes every format spec."""

    def __getattr__(self, name):
        return self

    def __getitem__(self, key):
        return self

    def __format__(self, spec):
        return ""


def format_fields():
    anything = Anything()
    names = {"".join(letters): anything for letters in mixtures("a0", count=400, longest=5)}
    pieces = ["{", "{", "}", "}", "{}", "a", "0", ".", "[", "]", "[0]", "!r", "!"]
    fields = [f"{{!{letter}}}" for letter in string.ascii_letters]
    fields += ["{:>{}.{}f}", "{0:{a}}", "{a!r:^9}", "{:%Y}", "{:5} {:.2%}"]
    with Differences(least_examples=3) as differences:
        for text in fields + mixtures(pieces, count=6000, longest=5):
            reading = read("braces", text)
            try:
                text.format(*[anything] * 9, **names)
            except ValueError:
                differences.compare(text, is_valid(reading), False)
            except KeyError:
                continue
            else:
                differences.compare(text, is_valid(reading), True)
            for example in differences.examples_of(reading):
                is_date = example["given"].startswith("Sunday")
                value = MOMENT if is_date else ast.literal_eval(example["given"])
                differences.compare(text, example["result"], format(value, example["format"]))


def percent_formats():
    directives = combinations(
        ["%", "%(k)"], ["", "-", "0", "+", " ", "#", "-0", "+0#"], ["", "3", "12", "*"],
        ["", ".", ".2", ".9"], ["", "l"], "sracdiuoxXeEfFgG",
    )  # fmt: skip
    with Differences(least_examples=2000) as differences:
        for text in directives + [f"%{letter}" for letter in CHARACTERS] + ["%", "%(k", "%5%"]:
            if "(" in text and "*" in text:
                continue
            reading = read("percent", text)
            values = {"k": 65} if "(" in text else (65,) * (1 + text.count("*"))
            tries = [(text, values), (text, ()), (text.encode(), b"a")]
            is_accepted = any(attempt(own.__mod__, given) is not None for own, given in tries)
            differences.compare(text, is_valid(reading), is_accepted)
            for example in differences.examples_of(reading):
                value = ast.literal_eval(example["given"])
                real = text % ({"k": value} if "(" in text else value)
                differences.compare(text, example["result"], real)


def log_formats():
    record = logging.LogRecord(
        "shop.kiln", logging.WARNING, "/srv/shop/kiln.py", 42, "Too hot", (), None, "fire"
    )
    vars(record).update(created=MOMENT.timestamp(), msecs=250.0, relativeCreated=812.25)
    vars(record).update(process=4021, thread=140213, taskName="Task-1")
    logging.Formatter("%(asctime)s").format(record)
    styles = [
        ("logging", "%", ["%(N)s", "[%(N)-9s]", "%(N)r", "%(N)05d", "%(N).1f", "%(N).3s"]),
        ("logging-braces", "{", ["{N}", "[{N:>9}]", "{N:05d}", "{N:.1f}"]),
        ("logging-dollar", "$", ["$N $$", "${N}:"]),
    ]
    with Differences(least_examples=120) as differences:
        for language, style, forms in styles:
            for name in list(vars(record)):
                for text in (form.replace("N", name) for form in forms):
                    reading = read(language, text)
                    is_extra = reading["pieces"][0]["meaning"].startswith("the record's attribute")
                    differences.compare(text, is_extra, False)
                    for example in differences.examples_of(reading):
                        real = attempt(logging.Formatter(text, style=style).format, record)
                        differences.compare(text, example["result"], real)


def struct_formats():
    # These two are new in Python 3.14.
    codes = [code for code in CHARACTERS if code not in "FD"]
    pieces = [*"xcbB?hHiIlLqQnNefdspP<> ", "0", "3", "10"]
    texts = combinations(["", *"@=<>!"], codes)
    texts += combinations(["", "<"], mixtures(pieces, count=2000, longest=5))
    with Differences(least_examples=1000) as differences:
        for text in texts:
            reading, size = read("struct", text), attempt(struct.calcsize, text)
            differences.compare(text, is_valid(reading), size is not None)
            for example in differences.examples_of(reading):
                differences.compare(text, int(example["result"]), size)
                if size < 10_000 and not re.search(r"(?<!\d)0+p", text):
                    values = len(struct.unpack(text, bytes(size)))
                    differences.compare(text, int(example["given"]), values)


def globs():
    finders = {
        "glob": lambda pattern: glob.glob(pattern),
        "recursive-glob": lambda pattern: glob.glob(pattern, recursive=True),
        "path-glob": lambda pattern: map(str, Path().glob(pattern)),
        "path-rglob": lambda pattern: map(str, Path().rglob(pattern)),
    }
    parts = ["*", "**", "*.py", "?", "a*b", "[a-c]*", "[!x]", "[]]?", "[^a]", "[*", "src", "{a,b}*"]
    patterns = parts + combinations(parts, "/", parts)
    with Differences(least_examples=800) as differences:
        for pattern in patterns:
            for example in differences.examples_of(read("fnmatch", pattern)):
                differences.compare(pattern, True, fnmatch.fnmatchcase(example["result"], pattern))
            for example in differences.examples_of(read("path-match", pattern)):
                differences.compare(pattern, True, Path(example["result"]).match(pattern))
            for language, find in finders.items():
                for example in differences.examples_of(read(language, pattern)):
                    with tempfile.TemporaryDirectory() as folder:
                        os.chdir(folder)
                        Path(example["result"]).parent.mkdir(parents=True, exist_ok=True)
                        Path(example["result"]).touch()
                        is_found = example["result"] in list(find(pattern))
                        differences.compare((language, pattern), True, is_found)
                        os.chdir("..")


def file_modes():
    modes = [*CHARACTERS, *mixtures("rwxabt+", count=3000, longest=4)]
    with Differences(least_examples=70) as differences, tempfile.TemporaryDirectory() as folder:
        old, new = Path(folder, "old"), Path(folder, "new")
        for mode in modes:
            old.write_text("kept")
            new.unlink(missing_ok=True)
            on_old, on_new = attempt(open, old, mode), attempt(open, new, mode)
            file, reading = on_old or on_new, read("file-mode", mode)
            differences.compare(mode, is_valid(reading), file is not None)
            for example in differences.examples_of(reading):
                facts = {
                    "reads": file.readable(),
                    "writes": file.writable(),
                    "bytes": not hasattr(file, "encoding"),
                    "empties": old.stat().st_size == 0,
                    "creates": on_new is not None,
                    "FileExistsError": on_old is None,
                    "FileNotFoundError": on_new is None,
                    "at the end": file.tell() > 0 if on_old else False,
                }
                differences.compare(mode, {word: word in example["result"] for word in facts}, facts)
        for mode in ["w", "wb", "wt", "a", "at", "r", "rb", "rt"]:
            with gzip.open(new, mode) as file:
                for example in differences.examples_of(read("compressed-mode", mode)):
                    differences.compare(mode, "text" in example["result"], hasattr(file, "encoding"))
