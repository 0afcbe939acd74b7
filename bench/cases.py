"""A hover case, and how its right answer is read from a live object."""

import inspect
import re
from typing import TypedDict

SIGNATURE_LINE = re.compile(r"[\w.]+\(|[\w.]+ (->|=) ")


class Site(TypedDict):
    """A name in a file. Lines and characters count from 0."""

    file: str
    line: int
    character: int
    name: str


class Case(Site):
    suite: str
    library: str
    words: list[str]


class ProjectCase(Case):
    root: str
    """The project's folder, which is opened as the workspace."""


def first_words(target: object) -> list[str]:
    """The start of an object's docstring, past any signature lines. Empty if it has no prose."""
    for paragraph in re.split(r"\n\s*\n", inspect.getdoc(target) or ""):
        lines = paragraph.strip().splitlines()
        if lines and SIGNATURE_LINE.match(lines[0]):
            ends = [
                index
                for index, line in enumerate(lines)
                if re.search(r"\)( *->.*)?$", line)
            ]
            lines = lines[ends[-1] + 1 :] if ends else []
        if not lines or lines[0].startswith((".. ", ":", ">>>", "!!!", "--")):
            continue
        if len(lines) > 1 and re.fullmatch(r"[-=~*]{3,}", lines[1].strip()):
            return []
        role = r":[\w:]+:`~?([^`<]*)[^`]*`"
        text = re.sub(role, lambda found: found[1].split(".")[-1], " ".join(lines))
        words = re.findall(
            r"[a-z0-9]+", re.sub(r"\]\([^)]*\)|\]\[[^]]*\]", "", text).lower()
        )
        return words[:12] if len(words) >= 3 else []
    return []
