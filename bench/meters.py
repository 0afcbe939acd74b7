"""Time, and the memory and CPU use of a process as Linux reports them."""

import contextlib
import os
import time
from collections.abc import Callable, Mapping
from pathlib import Path

Figures = dict[str, float]


def milliseconds(call: Callable[..., object], *arguments: object) -> float:
    start = time.perf_counter()
    call(*arguments)
    return since(start)


def since(start: float) -> float:
    """The milliseconds since a reading of `time.perf_counter`."""
    return (time.perf_counter() - start) * 1000


def family(pid: int) -> list[int]:
    """A process and all its descendants."""
    found = [pid]
    for listing in Path(f"/proc/{pid}/task").glob("*/children"):
        found += [
            member for child in _read(listing).split() for member in family(int(child))
        ]
    return found


def megabytes(*pids: int) -> float:
    """Resident memory."""
    rows = (_read(Path(f"/proc/{pid}/statm")).split() for pid in pids)
    return sum(int(row[1]) for row in rows if row) * os.sysconf("SC_PAGE_SIZE") / 1e6


def cpu_milliseconds(pid: int) -> float:
    """User and system time so far, that of children which have ended included."""
    fields = _read(Path(f"/proc/{pid}/stat")).rpartition(")")[2].split()
    return sum(map(int, fields[11:15])) * 1000 / os.sysconf("SC_CLK_TCK")


def print_table(title: str, columns: Mapping[str, Figures]) -> None:
    print(f"{title:22}" + "".join(f"{name:>14}" for name in columns))
    for row in next(iter(columns.values())):
        print(
            f"{row:22}" + "".join(f"{column[row]:14.2f}" for column in columns.values())
        )


def _read(path: Path) -> str:
    """Empty once the process or thread has ended."""
    with contextlib.suppress(OSError):
        return path.read_text()
    return ""
