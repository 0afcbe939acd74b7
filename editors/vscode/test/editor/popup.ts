/** Everyday hovers answer within the popup of a laptop's screen, with default settings. */

import assert from "node:assert/strict";
import * as path from "node:path";
import type { Locator } from "playwright-core";

import { FIXTURES } from "./codeServer";
import type { Scenarios, Session } from "./session";

const IMPORTS = `import json, os, re, subprocess, numpy as np, pandas as pd, requests
import matplotlib.pyplot as plt
from dataclasses import dataclass
from pathlib import Path
from sqlalchemy.orm import relationship
df = pd.DataFrame()
`;

/** A line of code, the word that is hovered, and the words that answer. */
export const EVERYDAY: [string, string, string][] = [
  ['open("a.txt", "rb")', "open", "Open file and return a stream"],
  ['df.sort_values("a")', "sort_values", "Sort by the values along either axis"],
  ['df.sort_values("b", ascending=False)', "ascending", "Sort ascending vs. descending"],
  ['df.merge(df, how="cross")', "cross", "cartesian product"],
  ['pd.read_csv("a.csv")', "read_csv", "Read a comma-separated values"],
  ['df.groupby("a")', "groupby", "Group DataFrame using a mapper"],
  ["plt.subplots(figsize=(4, 3))", "figsize", "figure dimensions"],
  ["plt.plot([1], alpha=0.5)", "alpha", "used for blending"],
  ["np.linspace(0, 1)", "linspace", "Return evenly spaced numbers"],
  ["np.zeros(3).sum(axis=0)", "axis", "along which a sum is performed"],
  ['subprocess.run(["ls"])', "run", "Run command with arguments"],
  ["json.dumps({}, indent=2)", "indent", "pretty-printed"],
  ['requests.get("x", timeout=3)', "timeout", "How many seconds to wait"],
  ['os.environ.get("HOME")', "get", "defaults to None"],
  ['re.sub("a", "b", "c")', "sub", "Return the string obtained by replacing"],
  ['Path("a").read_text()', "read_text", "Open the file in text mode"],
  ["dataclass(frozen=True)", "frozen", "may not be assigned"],
  ['relationship("P", lazy="selectin")', "selectin", "IN clause"],
  ["sorted([2, 1])", "sorted", "Return a new list"],
  ["with df as table: pass", "with", "context manager"],
];

/** Calls `look` with the popup of each everyday hover. */
export async function visitEveryday(
  { editor, host }: Session,
  look: (hover: Locator, word: string, answer: string) => Promise<void>,
): Promise<void> {
  const size = editor.page.viewportSize();
  assert.ok(size);
  host.write("workspace/everyday.py", IMPORTS + EVERYDAY.map(([line]) => `${line}\n`).join(""));
  host.configure({ "hoverdoc.pythonPath": path.join(FIXTURES, "libraries") });
  await editor.page.setViewportSize({ width: 1366, height: 768 });
  try {
    await editor.openFile("everyday.py");
    for (const [line, word, answer] of EVERYDAY) {
      await look(await editor.hover(line, word, answer), word, answer);
    }
    await editor.leaveHover();
    await editor.run("View: Close Editor");
  } finally {
    host.configure({ "hoverdoc.pythonPath": undefined });
    await editor.page.setViewportSize(size);
  }
}

export const scenarios: Scenarios = {
  "twenty everyday hovers answer without scrolling": (session) =>
    visitEveryday(session, async (hover, word, answer) => {
      const popup = await hover.boundingBox();
      const text = await hover.locator("p", { hasText: answer }).first().boundingBox();
      const links = await hover.getByText("Read more", { exact: true }).boundingBox();
      assert.ok(popup && text && links);
      assert.ok(text.y + text.height <= popup.y + popup.height, `the answer on ${word} is cut off`);
      assert.ok(links.y > text.y, `Read more stands above the answer on ${word}`);
    }),
};
