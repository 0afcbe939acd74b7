"""Where bench/setup puts things."""

import os
from pathlib import Path

ROOT = Path(
    os.environ.get("HOVERDOC_FIXTURES") or Path.home() / ".cache/hoverdoc-fixtures"
)
LIBRARIES = ROOT / "libraries"
PEERS = ROOT / "peers"
PROJECT = ROOT / "bench-project"
CASES = PROJECT / "cases.json"
