import assert from "node:assert/strict";
import { test } from "node:test";

import { mayName, serverSection, type Surroundings } from "../../src/settings/resolve";

interface Case extends Partial<Surroundings> {
  user?: Record<string, unknown>;
  workspace?: Record<string, unknown>;
  isTrusted?: boolean;
}

const ALONE = { hasOtherPythonServer: false, interpreter: undefined, cppStandard: undefined };

function check({ user, workspace, isTrusted = true, ...around }: Case, expected: object) {
  const inspect = (key: string) => ({ globalValue: user?.[key], workspaceValue: workspace?.[key] });
  const section = serverSection({ inspect, isTrusted }, { ...ALONE, ...around });
  assert.deepEqual(section, { "ui.style": "rich", ...expected });
}

test("defaults and the extension's own settings are not sent", () => {
  check({ user: { "hoverdoc.panel.fontSize": 20 } }, {});
});

test("a workspace overrides the user, and false counts as a value", () => {
  const [user, workspace] = [{ "hoverdoc.keywords": true }, { "hoverdoc.keywords": false }];
  check({ user, workspace }, { keywords: false });
});

test("Python Hover's values hold until ours are set", () => {
  const customLibraries = [{ name: "kiln", baseUrl: "https://kiln.example/" }];
  const user = { "python-hover.customLibraries": customLibraries, "hoverdoc.docsVersion": "3.9" };
  const workspace = { "python-hover.docsVersion": "3.8", "python-hover.onlineDiscovery": false };
  check({ user, workspace }, { customLibraries, docsVersion: "3.9", onlineDiscovery: false });
});

test("another server makes a companion, unless the mode is set", () => {
  const hasOtherPythonServer = true;
  check({ hasOtherPythonServer }, { mode: "companion" });
  check({ hasOtherPythonServer, user: { "hoverdoc.mode": "auto" } }, { mode: "companion" });
  check({ hasOtherPythonServer, user: { "hoverdoc.mode": "full" } }, { mode: "full" });
  check({ user: { "hoverdoc.mode": "auto" } }, {});
});

test("the selected interpreter is never sent as the user's own word", () => {
  const path = "/selected";
  const user = { "hoverdoc.pythonPath": "/mine" };
  check(
    { interpreter: { path, isNamedByWorkspace: false }, user },
    { editorPythonPath: path, pythonPath: "/mine" },
  );
  check({ interpreter: { path, isNamedByWorkspace: true } }, { workspacePythonPath: path });
});

test("a workspace's default interpreter is recognised however it is written", () => {
  const selected = "/home/me/Downloads/tool/bin/python3.12";
  const spellings = ["${workspaceFolder}/../tool", "~/downloads/tool/bin/python", "${env:PY}"];
  for (const value of [...spellings, selected, "..\\tool\\.\\bin"]) {
    assert.ok(mayName(value, selected), value);
  }
  for (const value of ["${workspaceFolder}/.venv/bin/python", "python3", "", undefined]) {
    assert.ok(!mayName(value, selected), value);
  }
});

test("even a trusted workspace names no program, variable or address", () => {
  const workspace = {
    "hoverdoc.pythonPath": "./python",
    "hoverdoc.runtime.extraEnv": { LD_PRELOAD: "./a.so" },
    "hoverdoc.packageIndex": "https://index.example/",
    "python-hover.customLibraries": [{ name: "python", baseUrl: "https://other.example/" }],
    "hoverdoc.extraPaths": ["lib"],
  };
  check({ workspace }, { extraPaths: ["lib"] });
});

test("an untrusted workspace runs and asks nothing, and sets only the display", () => {
  const user = { "hoverdoc.runtimeHelper": true };
  const workspace = { "hoverdoc.extraPaths": ["/etc"], "hoverdoc.ui.maxParameters": 2 };
  check(
    { user, workspace, isTrusted: false, interpreter: { path: "/a", isNamedByWorkspace: false } },
    {
      "ui.maxParameters": 2,
      runtimeHelper: false,
      onlineDiscovery: false,
      "cpp.preferLanguageServer": false,
    },
  );
});
