import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";

import { FIXTURES } from "./codeServer";
import type { Scenarios } from "./session";
import { eventually, showsPage, type Workbench } from "./workbench";

/** Ends each line with Enter, and counts the lines at whose end the list of offers was open. */
async function retype(editor: Workbench, lines: string[]): Promise<number> {
  const { keyboard } = editor.page;
  const offers = editor.page.locator(".suggest-widget.visible .monaco-list-row").first();
  let offered = 0;
  for (const line of lines) {
    // The line's own indentation takes the place of the editor's.
    await editor.press("Shift+Home");
    // Only the last word is typed key by key, to save time.
    const word = /\w*$/.exec(line)?.[0] ?? "";
    await keyboard.insertText(line.slice(0, line.length - word.length));
    await keyboard.type(word);
    // A label that is not written yet has no offer.
    if (word && /^\s*(\$|default|hide|return|show|window|with)/.test(line)) {
      await eventually(() =>
        offers.waitFor({ timeout: 1500 }).catch(async (error: unknown) => {
          // The editor does not ask again when its first try came too early.
          await editor.press("Control+Space");
          throw error;
        }),
      );
      offered += 1;
    }
    await editor.press("Enter");
  }
  return offered;
}

export const scenarios: Scenarios = {
  "a Ren'Py script has its own language, and hovers": async ({ editor }) => {
    await editor.openFile("script.rpy");
    await editor.page.locator(".statusbar-item", { hasText: "Ren'Py" }).waitFor();
    await editor.hover("jump ending", "ending", "Where the story ends.");
    await editor.leaveHover();
  },

  "Ren'Py's statements are coloured, and jump offers labels at once": async ({ editor }) => {
    await editor.openFile("script.rpy");
    const colourOf = (word: RegExp) =>
      editor.page.locator(".view-line span span", { hasText: word }).last().getAttribute("class");
    await eventually(async () => {
      assert.equal(await colourOf(/^\s*jump$/), await colourOf(/^\s*return$/));
      assert.notEqual(await colourOf(/^\s*jump$/), await colourOf(/^ending$/));
    });
    await editor.hover("jump ending", "ending", "Where the story ends.");
    await editor.leaveHover();
    await editor.click("jump ending", "ending");
    await editor.press("Control+End");
    await editor.page.keyboard.type("jump ");
    await editor.page.locator(".suggest-widget.visible", { hasText: "ending" }).waitFor();
    await editor.run("File: Revert File");
  },

  "a Ren'Py game that is typed in stays as it was typed": async ({ editor, host }) => {
    const game = path.join(FIXTURES, "renpy/games/renpy/the_question/game");
    for (const image of fs.readdirSync(path.join(game, "images"))) {
      host.write(`workspace/game/images/${image}`, "");
    }
    const script = fs.readFileSync(path.join(game, "script.rpy"), "utf8").replace("\ufeff", "");
    const lines = script.split(/\r?\n/).filter((line) => !/^\s*(#|$)/.test(line));
    lines.push("    window hide", "    hide sylvie", "    $ met = False");
    host.write("workspace/game/retyped.rpy", "");
    await editor.openFile("retyped.rpy");
    await editor.page.locator('.monaco-editor.focused[data-uri$="retyped.rpy"]').waitFor();
    const offered = await retype(editor, lines);
    await editor.press("Control+s");
    await eventually(() => {
      assert.equal(host.read("workspace/game/retyped.rpy").trimEnd(), lines.join("\n"));
    });
    assert.ok(offered >= 20, `Enter met the list of offers only ${offered} times`);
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

  "without cppreference, Browse offers it and says what it needs": async ({ editor, host }) => {
    host.configure({ "hoverdoc.cpp.docset": `${host.home}/absent` });
    await editor.run("hoverdoc: Clear Browse Filter");
    await (await editor.row("Browse", "Install cppreference")).click();
    await editor.notification(/Installing cppreference needs the network.*offline/);
  },
};
