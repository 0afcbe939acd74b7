"""A small LSP client over stdio, and the servers that it can start."""

import contextlib
import json
import os
import select
import subprocess
import tempfile
import time
from pathlib import Path
from typing import IO, Any, Self

import fixtures

Json = dict[str, Any]
Position = tuple[int, int]

PEERS = {
    "ty": ["ty", "server"],
    "pyrefly": ["pyrefly", "lsp"],
    "zuban": ["zuban", "server"],
    "basedpyright": ["basedpyright-langserver", "--stdio"],
    "jedi": ["jedi-language-server"],
}
SERVER_HELP = f"the path of a hoverdoc binary, or one of {', '.join(PEERS)}"
CAPABILITIES = {
    "workspace": {"configuration": True},
    "textDocument": {"hover": {"contentFormat": ["markdown", "plaintext"]}},
}


def position(text: str, offset: int) -> Position:
    """The line and UTF-16 column of a character offset."""
    start = text.rfind("\n", 0, offset) + 1
    return text.count("\n", 0, offset), utf16_length(text[start:offset])


def utf16_length(text: str) -> int:
    return len(text.encode("utf-16-le")) // 2


class Server:
    """One running server, in the environment `libraries`. Its cache is empty unless one is given."""

    def __init__(
        self,
        name: str,
        root: Path = fixtures.PROJECT,
        *,
        libraries: Path = fixtures.LIBRARIES,
        settings: Json | None = None,
        cache: str | None = None,
        log: IO[bytes] | int = subprocess.DEVNULL,
    ) -> None:
        self._own_cache = tempfile.TemporaryDirectory()
        cache = cache or self._own_cache.name
        environment = os.environ | {
            "HOVERDOC_CACHE_DIR": cache,
            "XDG_CACHE_HOME": cache,
            "VIRTUAL_ENV": str(libraries),
            "PATH": f"{libraries}/bin:{os.environ['PATH']}",
        }
        options: Json
        if name in PEERS:
            program, *arguments = PEERS[name]
            command = [str(fixtures.PEERS / "bin" / program), *arguments]
            python = {"pythonPath": f"{libraries}/bin/python"}
            options = python if name == "pyrefly" else {}
            self._sections = {"python": python}
        else:
            command = [str(Path(name).resolve())]
            options = {"onlineDiscovery": False, **(settings or {})}
            self._sections = {"hoverdoc": options}

        pipe = subprocess.PIPE
        self.process = subprocess.Popen(
            command, cwd=root, env=environment, stdin=pipe, stdout=pipe, stderr=log
        )
        assert self.process.stdin and self.process.stdout
        self._input, self._output = self.process.stdin, self.process.stdout.fileno()
        self._buffer, self._last_id, self._version = b"", 0, 1
        self.errors = 0
        """How many requests were answered with an error."""
        self.other_replies: set[int] = set()
        """The ids of the replies that came while another was waited for."""
        self._initialize(root, options)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def stop(self) -> None:
        try:
            self.request("shutdown", timeout=2)
            self._send({"method": "exit"})
            self._input.close()
            self.process.wait(2)
        except (OSError, EOFError, subprocess.TimeoutExpired):
            self.process.kill()
            self.process.wait()
        self._own_cache.cleanup()

    def open(self, path: Path, text: str) -> None:
        document = {
            "uri": path.as_uri(),
            "version": 1,
            "text": text,
            "languageId": "cpp" if path.suffix == ".cpp" else "python",
        }
        self._notify("textDocument/didOpen", {"textDocument": document})

    def close(self, path: Path) -> None:
        self._notify("textDocument/didClose", {"textDocument": {"uri": path.as_uri()}})

    def edit(self, path: Path, at: Position, text: str, replacing: int = 0) -> None:
        """Types `text` over that many characters of one line."""
        self._version += 1
        start = {"line": at[0], "character": at[1]}
        end = {"line": at[0], "character": at[1] + replacing}
        document = {"uri": path.as_uri(), "version": self._version}
        changes = [{"range": {"start": start, "end": end}, "text": text}]
        self._notify(
            "textDocument/didChange",
            {"textDocument": document, "contentChanges": changes},
        )

    def hover(self, path: Path, at: Position, timeout: float = 60) -> str:
        """The hover's text, or "" where there is none."""
        where = {
            "textDocument": {"uri": path.as_uri()},
            "position": {"line": at[0], "character": at[1]},
        }
        contents = (self.request("textDocument/hover", where, timeout) or {}).get(
            "contents", ""
        )
        parts = contents if isinstance(contents, list) else [contents]
        return "\n".join(
            part if isinstance(part, str) else part["value"] for part in parts
        )

    def start(self, method: str, params: Json | None = None) -> int:
        """Sends a request, and gives its id."""
        self._last_id += 1
        self._send(
            {"id": self._last_id, "method": method}
            | ({"params": params} if params else {})
        )
        return self._last_id

    def request(
        self, method: str, params: Json | None = None, timeout: float = 60
    ) -> Json | None:
        return self._reply_to(self.start(method, params), timeout)

    def idle(self, seconds: float) -> None:
        """Waits, and answers what the server asks meanwhile."""
        with contextlib.suppress(TimeoutError):
            self._reply_to(-1, seconds)

    def _reply_to(self, own_id: int, timeout: float) -> Json | None:
        deadline = time.monotonic() + timeout
        while True:
            message = self._read(deadline)
            if "method" in message and "id" in message:
                self._answer(message)
            elif message.get("id") == own_id:
                self.errors += "error" in message
                return message.get("result")
            elif "id" in message:
                self.other_replies.add(message["id"])

    def _initialize(self, root: Path, options: Json) -> None:
        params = {
            "processId": os.getpid(),
            "rootUri": root.as_uri(),
            "workspaceFolders": [{"uri": root.as_uri(), "name": "root"}],
            "initializationOptions": options,
            "capabilities": CAPABILITIES,
        }
        self.request("initialize", params)
        self._notify("initialized", {})

    def _notify(self, method: str, params: Json) -> None:
        self._send({"method": method, "params": params})

    def _answer(self, request: Json) -> None:
        result = None
        if request["method"] == "workspace/configuration":
            items = request["params"]["items"]
            result = [self._sections.get(item.get("section"), {}) for item in items]
        self._send({"id": request["id"], "result": result})

    def _send(self, message: Json) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self._input.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self._input.flush()

    def _read(self, deadline: float) -> Json:
        while True:
            head, found, rest = self._buffer.partition(b"\r\n\r\n")
            if found:
                size = int(head.lower().split(b"content-length:")[1].split(b"\r\n")[0])
                if len(rest) >= size:
                    self._buffer = rest[size:]
                    message: Json = json.loads(rest[:size])
                    return message
            if not select.select(
                [self._output], [], [], max(0, deadline - time.monotonic())
            )[0]:
                raise TimeoutError("the server did not answer")
            chunk = os.read(self._output, 1 << 20)
            if not chunk:
                raise EOFError("the server closed its output")
            self._buffer += chunk
