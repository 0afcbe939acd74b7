"""The helper's main loop: imports what a question names, and answers it."""

from __future__ import annotations

import gc
import importlib
import os
import sys
from types import ModuleType
from typing import Any

from hoverdoc_describing import attempt, attribute, describe, is_a, members_of
from hoverdoc_isolation import Pipe, isolate

OUT_OF_MEMORY = 12


class ImportFailedError(Exception):
    """Importing the module in `args[0]` raised what is in `__cause__`."""


class Helper:
    def __init__(self, config: dict[str, Any]) -> None:
        self.gate = isolate(config)
        self.remedies: list[dict[str, Any]] = config["remedies"]
        self.sites = tuple(config["sites"])
        self.reported: set[str] = set()
        # Until here, an error reaches the server's log.
        self.pipe = Pipe(config["marker"])

    def serve(self) -> None:
        self.pipe.send("ready")
        while True:
            request = self.pipe.receive()
            self.gate.keep_out(request["own_folders"])
            reply = self.reply_to(request["query"])
            self.pipe.send({"loaded": attempt(self.newly_loaded) or []})
            self.pipe.send({"reply": reply})

    def newly_loaded(self) -> list[str]:
        """The top files of the installed packages imported since the last call."""
        names = sys.modules.keys() - self.reported
        self.reported |= names
        tops = (file_of(name) for name in names if not file_of(name.rpartition(".")[0]))
        return [file for file in tops if file.startswith(self.sites)]

    def reply_to(self, query: dict[str, Any]) -> object:
        try:
            thing, parent, name = self.find(
                query["path"]["module"], query["path"]["attributes"]
            )
            if query["wanted"] == "members":
                return {"members": members_of(thing)}
            return {"object": describe(thing, parent, name)}
        except ImportFailedError as failure:
            module, error = failure.args[0], failure.__cause__ or failure
        except BaseException as failure:  # noqa: BLE001
            module, error = None, failure
        if self.remedy(error):
            return self.reply_to(query)
        message = attempt(lambda: str(error)[:300].splitlines()[0]) or "no message"
        reason = f"{type(error).__name__}: {message}"
        is_absent = isinstance(error, ModuleNotFoundError) and error.name == module
        if is_absent or (module is None and isinstance(error, AttributeError)):
            return {"missing": reason}
        return {"failed": {"module": module, "reason": reason}}

    def find(self, module: str, attributes: str) -> tuple[Any, Any, str]:
        """The object, the one that it is an attribute of, and its name there."""
        parts = module.split(".")
        for length in range(1, len(parts) + 1):
            thing = self.load(".".join(parts[:length]))
        parent, name = None, ""
        for name in filter(None, attributes.split(".")):
            parent = thing
            try:
                thing = attribute(parent, name)
            except AttributeError:
                if not is_a(parent, ModuleType) or not self.has_submodule(parent, name):
                    raise
                thing = self.load(f"{parent.__name__}.{name}")
        return thing, parent, name

    def has_submodule(self, package: ModuleType, name: str) -> bool:
        path = vars(package).get("__path__")
        return path is not None and bool(
            self.gate.find_spec(f"{package.__name__}.{name}", path)
        )

    def load(self, name: str) -> ModuleType:
        if name in sys.modules:
            return sys.modules[name]
        # Should the process die now, the server knows which module to blame.
        self.pipe.send({"importing": name})
        try:
            return importlib.import_module(name)
        except MemoryError:
            os._exit(OUT_OF_MEMORY)  # Only a new process gets the memory back.
        except BaseException as error:
            raise ImportFailedError(name) from error
        finally:
            self.pipe.send("imported")

    def remedy(self, error: BaseException) -> bool:
        kind = f"{type(error).__module__}.{type(error).__name__}"
        remedy = next(
            (remedy for remedy in self.remedies if kind in remedy["errors"]), None
        )
        if remedy is None:
            return False
        self.remedies.remove(remedy)
        attempt(lambda: exec(remedy["code"], {}))  # noqa: S102
        return True


def file_of(name: str) -> str:
    """Empty for a namespace package. Wakes no module that is loaded lazily."""
    module = sys.modules.get(name)
    file = attempt(lambda: object.__getattribute__(module, "__dict__")["__file__"])
    return file if isinstance(file, str) else ""


def main(config: dict[str, Any]) -> None:
    # An import makes many objects and little garbage, so collecting often only slows it.
    gc.set_threshold(100_000)
    helper = Helper(config)
    try:
        helper.serve()
    finally:
        os._exit(1)  # Waits for no thread and runs no exit handler of a package.
