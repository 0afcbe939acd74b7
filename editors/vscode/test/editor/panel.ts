import assert from "node:assert/strict";

import type { Scenarios } from "./session";
import { eventually, showsPage, type Workbench } from "./workbench";

const clipboard = (editor: Workbench) => editor.page.evaluate(() => navigator.clipboard.readText());

export const scenarios: Scenarios = {
  "the lens of x?? in a notebook opens the page with its source": async ({ editor }) => {
    await editor.page.locator(".codelens-decoration a").first().click();
    await showsPage(editor.tab, "collections.Counter");
    await editor.tab.locator("section.source", { hasText: "class Counter" }).waitFor();
  },

  "Read more in a hover opens the page": async ({ editor }) => {
    await editor.openFile("main.py");
    const hover = await editor.hover("kiln.fire", "fire", "Heats the pieces");
    await hover.getByText("Read more").click();
    await showsPage(editor.tab, "pottery.Kiln.fire");
    await editor.leaveHover();
  },

  "mathematics is typeset with the bundled fonts": async ({ editor }) => {
    await editor.tab.locator(".katex-display .mfrac").waitFor();
    await eventually(async () => {
      const loaded = await editor.tab.locator("body").evaluate(() => {
        return [...document.fonts].filter((it) => it.status === "loaded").map((it) => it.family);
      });
      assert.match(loaded.join(), /KaTeX_Main/);
    });
  },

  "a script in a docstring runs nothing": async ({ editor }) => {
    const page = editor.tab.locator("main");
    await page.getByText("<script>").first().waitFor();
    assert.equal(await page.locator('script, img, [onerror], [href^="javascript"]').count(), 0);
    // The policy holds even for markup that were to get past both sanitisers.
    const refused = await page.evaluate((main) => {
      main.insertAdjacentHTML("beforeend", `<i onclick="document.body.dataset.ran = 1"></i>`);
      return new Promise((resolve) => {
        document.addEventListener("securitypolicyviolation", (it) => {
          resolve(it.effectiveDirective);
        });
        main.querySelector<HTMLElement>("i[onclick]")?.click();
      });
    });
    assert.equal(refused, "script-src-attr");
    assert.equal(await editor.tab.locator("body").getAttribute("data-ran"), null);
  },

  "code is coloured and copied, and so is a heading's link": async ({ editor }) => {
    const example = editor.tab.locator(".examples .code-block");
    await example.locator(".hljs-number").first().waitFor();
    await example.getByLabel("Copy Code").click();
    await eventually(async () => {
      assert.match(await clipboard(editor), /^Kiln\(\)\.fire/);
    });
    await editor.tab.locator("#examples").getByLabel("Copy Link").click();
    await eventually(async () => {
      assert.match(await clipboard(editor), /hoverdoc\/page\/python\/pottery.Kiln.fire#examples$/);
    });
  },

  "a copied link leads back to its heading": async ({ editor }) => {
    const link = await clipboard(editor);
    await editor.tab.getByLabel("Breadcrumb").getByText("pottery", { exact: true }).click();
    await showsPage(editor.tab, "pottery");
    await editor.run("Developer: Open URL");
    await editor.page.locator(".quick-input-message", { hasText: "URL to open" }).waitFor();
    await editor.quickInput.fill(link);
    await editor.press("Enter");
    await editor.page.locator(".monaco-dialog-box").getByRole("button", { name: "Open" }).click();
    await showsPage(editor.tab, "pottery.Kiln.fire");
    assert.ok((await editor.tab.locator("body").evaluate(() => window.scrollY)) > 0);
  },

  "an external link asks first": async ({ editor }) => {
    await editor.tab.locator('a[title="https://pottery.example/cones"]').click();
    const dialog = editor.page.locator(".monaco-dialog-box", { hasText: "pottery.example" });
    await dialog.getByRole("button", { name: "Cancel" }).click();
  },

  "a cross-reference opens in the panel, with a way back and forward": async ({ editor }) => {
    await editor.tab.locator('main a[data-symbol="pottery.Report"]').first().click();
    await showsPage(editor.tab, "pottery.Report");
    await editor.press("Alt+ArrowLeft");
    await showsPage(editor.tab, "pottery.Kiln.fire");
    await editor.tab.getByLabel("Forward").click();
    await showsPage(editor.tab, "pottery.Report");
    await editor.tab.getByLabel("Back").click();
    await showsPage(editor.tab, "pottery.Kiln.fire");
  },

  "Ctrl+F finds text": async ({ editor }) => {
    await editor.tab.locator(".subtitle").click();
    await editor.press("Control+f");
    await editor.tab.getByLabel("Find in page").fill("SHEL");
    await editor.tab.getByText("1 of 2").waitFor();
    await editor.press("Enter");
    await editor.tab.getByText("2 of 2").waitFor();
    await editor.press("Escape");
  },

  "the breadcrumb leads up, and private names can be shown": async ({ editor }) => {
    await editor.tab.getByLabel("Breadcrumb").getByText("Kiln", { exact: true }).click();
    await showsPage(editor.tab, "pottery.Kiln");
    const secret = editor.tab.locator(".members").getByText("_vent");
    assert.equal(await secret.count(), 0);
    await editor.tab.getByLabel("Private Names").click();
    await secret.waitFor();
  },

  "the lens of x? opens the page": async ({ editor }) => {
    await editor.page.locator(".codelens-decoration a:visible").first().click();
    await showsPage(editor.tab, "json.loads");
  },

  "the source opens beside its page, which stays": async ({ editor }) => {
    await editor.page.locator(".editor-group-container.locked").waitFor();
    await editor.tab.locator("footer").getByText("source", { exact: true }).click();
    // By the time that a hover has come, the panel would have followed.
    await editor.hover("def loads", "loads", "Deserialize");
    await showsPage(editor.tab, "json.loads");
    await editor.leaveHover();
    await editor.run("View: Close Editor");
  },

  "the panel follows the cursor, unless it is pinned": async ({ editor }) => {
    await editor.click("json.dumps", "dumps");
    await showsPage(editor.tab, "json.dumps");
    assert.equal(await editor.page.locator(".monaco-editor.focused").count(), 1);
    await editor.tab.getByLabel("Pin This Page").click();
    await editor.tab.locator('[aria-label="Pin This Page"][aria-pressed="true"]').waitFor();
    await editor.click("kiln.fire", "fire");
    // By the time that a hover has come, the panel would have followed.
    await editor.hover("kiln.fire", "fire", "Heats the pieces");
    await showsPage(editor.tab, "json.dumps");
    await editor.press("Control+Alt+h");
    await showsPage(editor.tab, "pottery.Kiln.fire");
    await editor.leaveHover();
  },

  "help syntax opens by itself when that is set": async ({ editor, host }) => {
    host.configure({ "hoverdoc.autoOpenOnHelpSyntax": true, "hoverdoc.panel.fontSize": 14 });
    await editor.tab.locator('body[style*="14px"]').waitFor();
    await editor.click("json.dumps", "dumps");
    await editor.press("Control+End");
    await editor.page.keyboard.type("?len");
    await showsPage(editor.tab, "len");
    await editor.run("File: Revert File");
  },

  "search narrows to a page": async ({ editor }) => {
    await editor.search("textwrap.dede", "dedent");
    await editor.pick("dedent");
    await showsPage(editor.tab, "textwrap.dedent");
  },

  "the page, its pin, saved docs and the code theme survive a reload": async ({ editor, host }) => {
    await editor.tab.getByLabel("Save This Page").click();
    await editor.tab.getByLabel("Code Theme").selectOption("nord");
    await editor.tab.locator('[data-code-theme="nord"]').waitFor();
    const hover = await editor.hover("kiln.fire", "fire", "Heats the pieces");
    await hover.getByText("Save", { exact: true }).click();
    await editor.notification("pottery.Kiln.fire is in Saved Docs");
    await editor.run("hoverdoc: Clear Cache, Keep Standard Library");
    await editor.notification("Deleted");
    assert.match(host.read("data/User/globalStorage/hoverdoc.hoverdoc/saved.json"), /"version": 1/);

    await editor.reload();
    await showsPage(editor.tab, "textwrap.dedent");
    await editor.tab.locator('[aria-label="Pin This Page"][aria-pressed="true"]').click();
    await eventually(async () => {
      const code = editor.tab.locator("code.hljs").first();
      const background = await code.evaluate((it) => getComputedStyle(it).backgroundColor);
      assert.equal(background, "rgb(46, 52, 64)");
    });
    await editor.row("Saved Docs", "textwrap.dedent");
    await (await editor.row("Saved Docs", "pottery.Kiln.fire")).click();
    await showsPage(editor.tab, "pottery.Kiln.fire");
  },

  "the panel moves to the sidebar and back with its history": async ({ editor }) => {
    await editor.tab.getByLabel("Move to Sidebar").click();
    await showsPage(editor.inspector, "pottery.Kiln.fire");
    await editor.inspector.getByLabel("Back").click();
    await showsPage(editor.inspector, "textwrap.dedent");
    await editor.page.setViewportSize({ width: 1300, height: 420 });
    await eventually(async () => {
      const title = await editor.inspector.locator("h1").boundingBox();
      const controls = await editor.inspector.locator(".controls").boundingBox();
      assert.ok(title && controls && controls.y > title.y + title.height);
    });
    await editor.page.setViewportSize({ width: 1300, height: 800 });
    await editor.inspector.getByLabel("Move to Editor Tab").click();
    await showsPage(editor.tab, "textwrap.dedent");
    await editor.page.locator('h3:text-is("Inspector")').waitFor({ state: "hidden" });
  },

  "Browse, History and Recent Packages lead to pages": async ({ editor }) => {
    await (await editor.row("History", "json.loads")).click();
    await showsPage(editor.tab, "json.loads");
    await (await editor.row("Recent Packages", "Python")).click();
    await showsPage(editor.tab, "json");
    await (await editor.row("Browse", "Python")).locator(".monaco-tl-twistie").click();
    await editor.page.locator('.sidebar [role="treeitem"][aria-level="2"]').first().waitFor();
    await editor.filterBrowse("shutil.rmtree");
    await (await editor.row("Browse", "rmtree")).click();
    await showsPage(editor.tab, "shutil.rmtree");
  },

  "Clear History asks first": async ({ editor }) => {
    const dialog = editor.page.locator(".monaco-dialog-box", { hasText: "Recent Packages" });
    await editor.run("hoverdoc: Clear History");
    await dialog.getByRole("button", { name: "Cancel" }).click();
    const row = await editor.row("History", "json.loads");
    await editor.run("hoverdoc: Clear History");
    await dialog.getByRole("button", { name: "Clear History" }).click();
    await row.waitFor({ state: "hidden" });
  },

  "a symbol of a script that cannot be imported is saved": async ({ editor, host }) => {
    host.write(
      "workspace/my-job.py",
      'def load():\n    "Fills the kiln."\n\nload()\nload.nosuch?\n',
    );
    await editor.openFile("my-job.py");
    const hover = await editor.hover("def load", "load", "Fills the kiln.");
    await hover.getByText("Save", { exact: true }).click();
    await editor.notification("load is in Saved Docs");
    await editor.leaveHover();
    await (await editor.row("Saved Docs", /\bload\b/)).click();
    await editor.tab.getByText("Fills the kiln.").waitFor();
  },

  "a lens that leads nowhere names what it asked for": async ({ editor }) => {
    await editor.openFile("my-job.py");
    await editor.page.locator(".codelens-decoration a:visible", { hasText: "nosuch" }).click();
    await editor.notification("no documentation for load.nosuch");
  },

  "a preset in Studio writes settings and changes the preview": async ({ editor, host }) => {
    await editor.run("View: Close All Editor Groups");
    await editor.run("hoverdoc: Open Studio");
    await editor.page.locator(".tab.active", { hasText: "Studio" }).waitFor();
    const parameters = editor.tab.locator(".preview").getByText("The items to sort");
    await parameters.waitFor();
    await editor.tab.getByText("compact").click();
    await parameters.waitFor({ state: "hidden" });
    await eventually(() => {
      assert.match(host.read("data/User/settings.json"), /"hoverdoc.ui.showSeeAlso": false/);
    });
  },

  "Studio takes the code's aliases, and keeps its name over a reload": async ({ editor, host }) => {
    const preview = editor.tab.locator(".preview").getByText("common leading whitespace");
    host.write("workspace/alias.py", "import textwrap as tw\n");
    await editor.openFile("alias.py");
    await editor.run("hoverdoc: Open Studio");
    await eventually(async () => {
      await editor.tab.getByLabel("Preview of").fill("tw.dedent");
      await preview.waitFor({ timeout: 10_000 });
    });
    await editor.reload();
    await preview.waitFor();
    assert.equal(await editor.tab.getByLabel("Preview of").inputValue(), "tw.dedent");
    await editor.run("View: Close Editor");
    await editor.openFile("main.py");
    await editor.run("hoverdoc: Move Panel to Editor Tab");
    await editor.tab.locator("main").waitFor();
  },
};
