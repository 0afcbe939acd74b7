import assert from "node:assert/strict";

import type { Scenarios } from "./session";
import { eventually } from "./workbench";

export const scenarios: Scenarios = {
  "a Ren'Py script has its own language, and hovers": async ({ editor }) => {
    await editor.openFile("script.rpy");
    await editor.page.locator(".statusbar-item", { hasText: "Ren'Py" }).waitFor();
    await editor.hover("jump ending", "ending", "Where the story ends.");
    await editor.leaveHover();
  },

  "the recommended settings join the workspace's own": async ({ editor, host }) => {
    await editor.run("hoverdoc: Apply Recommended Workspace Settings");
    await editor.notification("The recommended settings were added");
    await eventually(() => {
      const text = host.read("workspace/.vscode/settings.json");
      assert.match(text, /\/\/ A workspace cannot[^]*"\*\.rpy": "renpy"[^]*"\*\*\/\*\.rpym"/);
    });
  },
};
