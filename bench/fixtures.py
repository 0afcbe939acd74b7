"""Where bench/setup puts things."""

import os
from pathlib import Path
from typing import NamedTuple

ROOT = Path(
    os.environ.get("HOVERDOC_FIXTURES") or Path.home() / ".cache/hoverdoc-fixtures"
)
LIBRARIES = ROOT / "libraries"
SEARCHED_LIBRARIES = ROOT / "searched-libraries"
PEERS = ROOT / "peers"
PROJECT = ROOT / "bench-project"
CASES = PROJECT / "cases.json"


class CaseSet(NamedTuple):
    folder: Path
    environment: Path

    @property
    def cases(self) -> Path:
        return self.folder / "cases.json"


SETS = {
    "libraries": CaseSet(PROJECT, LIBRARIES),
    "projects": CaseSet(ROOT / "bench-projects", ROOT / "project-libraries"),
    "unseen": CaseSet(ROOT / "bench-unseen", ROOT / "project-libraries"),
}
