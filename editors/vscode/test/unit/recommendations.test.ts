import assert from "node:assert/strict";
import { test } from "node:test";

import { withRecommendations } from "../../src/languages/recommendations";

const RECOMMENDED = {
  "files.associations": { "*.rpy": "renpy", "*.rpym": "renpy" },
  "python.analysis.exclude": [
    "**/node_modules",
    "**/__pycache__",
    "**/.*",
    "**/*.rpy",
    "**/*.rpym",
  ],
};

test("an empty file gets everything, once", () => {
  const text = withRecommendations("", []);
  assert.deepEqual(JSON.parse(text), RECOMMENDED);
  assert.equal(withRecommendations(text, []), text);
});

test("a workspace file gets them under its settings", () => {
  const text = withRecommendations('{"folders": []}', ["settings"]);
  assert.deepEqual(JSON.parse(text), { folders: [], settings: RECOMMENDED });
});

test("comments, indentation and the user's own choices stay", () => {
  const before = `{
\t// Mine.
\t"files.associations": {
\t\t"*.rpy": "python"
\t},
\t"python.analysis.exclude": [
\t\t"build", /* big */
\t\t"**/*.rpy"
\t],
}`;
  const after = before
    .replace('"python"', '"python",\n\t\t"*.rpym": "renpy"')
    .replace('"**/*.rpy"', '"**/*.rpy",\n\t\t"**/*.rpym"');
  assert.equal(withRecommendations(before, []), after);
});

test("a file that is not understood is refused", () => {
  assert.throws(() => withRecommendations('{\n"a": }', []), /error on line 2/);
  assert.throws(() => withRecommendations("[]", []), /does not hold an object/);
  assert.throws(() => withRecommendations('{"files.associations": 1}', []), /must be an object/);
});
