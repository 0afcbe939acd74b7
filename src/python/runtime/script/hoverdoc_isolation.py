"""Shuts the helper process off from the server's pipe and from the user's own code."""

from __future__ import annotations

import contextlib
import json
import os
import queue
import site
import sys
import threading
import warnings
import zlib
from importlib.machinery import ModuleSpec, SourceFileLoader
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from types import ModuleType


class Pipe:
    """The line to the server, moved off the standard streams."""

    def __init__(self, marker: str) -> None:
        self.marker = marker
        self.incoming = os.dup(0)
        self.outgoing = os.dup(1)
        self.lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        nowhere = os.open(os.devnull, os.O_RDWR)
        for standard in (0, 1, 2):
            os.dup2(nowhere, standard)
        if sys.platform != "win32":
            # A package's fork must not answer too.
            os.register_at_fork(
                after_in_child=lambda: os.dup2(nowhere, self.outgoing, False)
            )
        threading.Thread(target=self.listen, daemon=True).start()

    def listen(self) -> None:
        """Ends the process when the server goes away, even during an import."""
        try:
            for line in os.fdopen(self.incoming, "rb"):
                self.lines.put(line)
        finally:
            os._exit(0)

    def receive(self) -> dict[str, Any]:
        request: dict[str, Any] = json.loads(self.lines.get())
        return request

    def send(self, message: object) -> None:
        line = f"\n{self.marker}{json.dumps(message, ensure_ascii=False)}\n"
        unsent = line.encode("utf-8", "replace")
        while unsent:
            unsent = unsent[os.write(self.outgoing, unsent) :]


class Gate:
    """An import hook that admits only the standard library and installed packages."""

    def __init__(self, libraries: Sequence[str], refused: Sequence[str]) -> None:
        self.libraries = [*libraries, *map(os.path.realpath, libraries)]
        self.refused = refused
        self.own_folders: set[str] = set()
        self.searching: set[str] = set()

    def keep_out(self, folders: Iterable[str]) -> None:
        self.own_folders.update(map(os.path.realpath, folders))

    def is_library(self, path: str) -> bool:
        return path in self.libraries or is_under(os.path.abspath(path), self.libraries)

    def admits(self, path: str) -> bool:
        if not self.is_library(path):
            return False
        # A link may lead from a library's folder into the user's.
        real = os.path.realpath(path)
        return is_under(real, self.libraries) or not is_under(real, self.own_folders)

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        # The search below comes back here, since it asks every hook.
        if name in self.searching:
            return None
        if name.split(".")[0] in self.refused or name.endswith(".__main__"):
            raise ImportError(f"{name} acts when imported", name=name)
        if path is None:
            sys.path[:] = [entry for entry in sys.path if self.is_library(entry)]
        self.searching.add(name)
        try:
            finders = (
                finder for finder in sys.meta_path if hasattr(finder, "find_spec")
            )
            specs = (finder.find_spec(name, path, target) for finder in finders)
            spec = next(filter(None, specs), None)
        finally:
            self.searching.discard(name)
        if (
            spec is not None
            and spec.has_location
            and not self.admits(spec.origin or "")
        ):
            raise ModuleNotFoundError(f"No module named {name!r}", name=name)
        return spec


def is_under(path: str, folders: Iterable[str]) -> bool:
    path = os.path.normcase(path) + os.sep
    return any(
        path.startswith(os.path.normcase(os.path.join(folder, "")))
        for folder in folders
    )


def isolate(config: dict[str, Any]) -> Gate:
    """Does the harmless part of what `site` would have done. No `.pth` line is run."""
    warnings.simplefilter("ignore")
    limit_resources(config["memory"])
    keep_bytecode_in(config["bytecode"])
    sys.argv = [""]
    sys.prefix = sys.exec_prefix = config["prefix"]
    site.PREFIXES[:] = [sys.prefix]
    site.setquit()
    site.sethelper()
    site.setcopyright()
    sys.path.extend(config["sites"])
    gate = Gate(sys.path, config["refused"])
    gate.keep_out(editable_projects(config["sites"]))
    sys.meta_path.insert(0, gate)
    return gate


def limit_resources(memory: int) -> None:
    if sys.platform == "win32":
        return
    import resource

    for kind, limit in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_DATA, memory)):
        with contextlib.suppress(OSError, ValueError):
            resource.setrlimit(kind, (limit, limit))


def editable_projects(sites: Iterable[str]) -> Iterable[str]:
    """The folders that installers recorded as editable, however they were linked in."""
    for folder in sites:
        for name in os.listdir(folder):
            with contextlib.suppress(OSError, ValueError, LookupError, TypeError):
                with open(os.path.join(folder, name, "direct_url.json"), "rb") as file:
                    record = json.load(file)
                if record["dir_info"]["editable"]:
                    from urllib.parse import unquote, urlparse

                    path = unquote(urlparse(record["url"]).path)
                    yield path.lstrip("/") if sys.platform == "win32" else path


def keep_bytecode_in(cache: str) -> None:
    """Reads a package's own `.pyc` files, and keeps those it lacks in the cache."""
    read = SourceFileLoader.get_data

    def cached(path: str) -> str:
        folder, name = os.path.split(path)
        return os.path.join(cache, f"{zlib.crc32(os.fsencode(folder)):08x}", name)

    def checksum(path: str, data: bytes) -> bytes:
        return zlib.crc32(data, zlib.crc32(os.fsencode(path))).to_bytes(4, "little")

    def get_data(self: SourceFileLoader, path: str) -> bytes:
        if str(path).endswith(".pyc"):
            with contextlib.suppress(OSError):
                entry = read(self, cached(path))
                if entry[4:] and entry[:4] == checksum(path, entry[4:]):
                    return entry[4:]
        return read(self, path)

    def set_data(self: SourceFileLoader, path: str, data: bytes, **_: int) -> None:
        # In place, since a kill would leave a draft for ever. The checksum tells a cut file.
        with contextlib.suppress(OSError):
            os.makedirs(os.path.dirname(cached(path)), exist_ok=True)
            with open(cached(path), "wb") as file:
                file.write(checksum(path, data) + data)

    for replacement in (get_data, set_data):
        setattr(SourceFileLoader, replacement.__name__, replacement)
    sys.dont_write_bytecode = False
