import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { test } from "node:test";

import manifest from "../../package.json";
import { generateManifest } from "../../scripts/settings";
import { ACTIONS } from "../../src/panel/messages";
import { choicesOf, DECLARATIONS } from "../../src/settings/manifest";
import { GROUPS, PRESETS } from "../../src/studio/messages";

const read = (file: string) => fs.readFileSync(path.join(__dirname, "../../../..", file), "utf8");

test("the settings are the server's", () => {
  const advice = "package.json is behind the server: run `npm run settings` in editors/vscode.";
  assert.deepEqual(manifest, generateManifest(), advice);
});

test("the version is the server's", () => {
  assert.equal(manifest.version, /^version = "(.*)"/m.exec(read("Cargo.toml"))?.[1]);
});

test("no workspace can name a program, a variable or an address", () => {
  const keys = ["serverPath", "pythonPath", "runtime.extraEnv", "customLibraries", "packageIndex"];
  for (const key of keys) {
    assert.equal(DECLARATIONS.get(key)?.scope, "machine", key);
  }
});

test("the extension's own settings are in the manual", () => {
  const manual = read("docs/vscode.md") + read("docs/panel.md") + read("docs/settings.md");
  assert.deepEqual(
    [...DECLARATIONS.keys()].filter((key) => !manual.includes(`\`${key}\``)),
    [],
  );
});

test("the webviews use declared commands and settings", () => {
  const commands = manifest.contributes.commands.map(({ command }) => command);
  for (const action of ACTIONS) {
    assert.ok(commands.includes(`hoverdoc.${action}`), action);
  }
  for (const key of Object.values(GROUPS).flatMap(Object.keys)) {
    assert.ok(DECLARATIONS.has(key), key);
  }
});

test("the standard preset is the defaults", () => {
  for (const [key, value] of Object.entries(PRESETS.standard.settings)) {
    assert.equal(value, DECLARATIONS.get(key)?.default, key);
  }
});

test("30 code themes can be chosen, and none loads anything", () => {
  const themes = choicesOf("panel.codeTheme").filter((name) => name !== "auto");
  assert.equal(new Set(themes).size, 30);
  for (const theme of themes) {
    const styles = read(`editors/vscode/node_modules/highlight.js/styles/${theme}.css`);
    assert.doesNotMatch(styles, /url\(|@import/, theme);
  }
});
