import assert from "node:assert/strict";

import type { Scenarios } from "./session";
import { eventually, showsPage } from "./workbench";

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

  "the panel follows the cursor through a C++ file": async ({ editor, host }) => {
    host.configure({ "hoverdoc.panel.onMiss": "showLink", "C_Cpp.default.cppStandard": "gnu++14" });
    // Python's companion mode must not cost C++ its synopsis.
    host.configure({ "ty.disableLanguageServices": false });
    await editor.companionMode.waitFor();
    await editor.openFile("main.cpp");
    const hover = await editor.hover("std::sort", "sort", "Sorts the elements");
    assert.match(await hover.innerText(), /void\ssort/);
    host.configure({ "ty.disableLanguageServices": true });
    await editor.leaveHover();
    await editor.click("std::sort", "sort");
    await showsPage(editor.tab, "std::sort");
    await editor.tab.locator(".attribution", { hasText: "CC BY-SA" }).waitFor();
    await editor.click("int glazes", "glazes");
    await editor.tab.getByText("Search for “glazes”").waitFor();
    await editor.click("cones.emplace_back", "emplace_back");
    await showsPage(editor.tab, "std::vector::emplace_back");
  },

  "the standard and the colours change with no reload": async ({ editor, host }) => {
    const synopsis = editor.tab.locator(".signature");
    await synopsis.filter({ hasText: "void emplace_back" }).waitFor();
    await editor.run("hoverdoc: Set C++ Standard");
    await editor.pick("c++17");
    await synopsis.filter({ hasText: "reference emplace_back" }).waitFor();
    assert.doesNotMatch(await synopsis.innerText(), /void emplace_back/);

    host.configure({ "hoverdoc.cpp.pageColors": "cppreference" });
    await eventually(async () => {
      const link = editor.tab.locator("main a").first();
      assert.equal(await link.evaluate((it) => getComputedStyle(it).color), "rgb(6, 69, 173)");
    });
  },

  "without cppreference, Browse offers it and reports a failure": async ({ editor, host }) => {
    host.configure({ "hoverdoc.cpp.docset": `${host.home}/absent` });
    await editor.run("hoverdoc: Clear Browse Filter");
    await (await editor.row("Browse", "Install cppreference")).click();
    await editor.notification(/Installing cppreference failed.*offline/i);
  },
};
