import assert from "node:assert/strict";
import * as fs from "node:fs";

import type { Scenarios } from "./session";
import { eventually, type Workbench } from "./workbench";

/** The trace is at the report's top, and the report has nothing to save. */
async function reports(editor: Workbench, answer: RegExp): Promise<void> {
  const tab = editor.page.locator(".tab.active", { hasText: "hoverdoc doctor" });
  await tab.waitFor();
  await editor.page.locator(".view-line:visible", { hasText: answer }).waitFor();
  assert.doesNotMatch((await tab.getAttribute("class")) ?? "", /dirty/);
}

export const scenarios: Scenarios = {
  "the status bar's menu diagnoses the symbol at the cursor": async ({ editor }) => {
    await editor.openFile("main.py");
    await editor.click("glaze.mix", "mix");
    await editor.statusItem.click();
    await editor.pick("Diagnose");
    await reports(editor, /Answer.*glaze\.mix/);
    await editor.page.locator(".view-line", { hasText: "selected/bin/python" }).first().waitFor();
    await editor.run("View: Close Editor");
  },

  "Diagnose traces unsaved text and notebooks": async ({ editor }) => {
    await editor.openFile("main.py");
    await editor.click("glaze.mix", "mix");
    await editor.press("Control+End");
    await editor.page.keyboard.insertText("kiln._vent");
    await editor.run("hoverdoc: Diagnose Symbol at Cursor");
    await reports(editor, /Answer.*Kiln\._vent/);
    await editor.run("View: Close Editor");
    await editor.openFile("main.py");
    await editor.run("File: Revert File");
    await editor.openFile("notes.ipynb");
    // By the time that a hover has come, the cells have stopped moving.
    await editor.hover("words.most_common", "most_common", "most common elements");
    await editor.leaveHover();
    await editor.click("words.most_common", "most_common");
    await editor.run("hoverdoc: Diagnose Symbol at Cursor");
    await reports(editor, /Answer.*Counter\.most_common/);
    await editor.run("View: Close Editor");
    await editor.openFile("main.py");
  },

  "what cannot go online says why": async ({ editor }) => {
    await editor.statusItem.click();
    await editor.pick("Go Online");
    await editor.notification(/stays offline.*HOVERDOC_OFFLINE/);
    await editor.run("hoverdoc: Fetch This Project's Documentation");
    await editor.notification(/needs the network.*HOVERDOC_OFFLINE/);
  },

  "a missing server says what to do": async ({ editor, host }) => {
    host.configure({ "hoverdoc.serverPath": `${host.home}/absent` });
    await editor.notification(/could not start.*absent does not exist.*hoverdoc\.serverPath/);
    await editor.statusItem.getByText("stopped").waitFor();
    await editor.run("hoverdoc: Clear Cache");
    await editor.notification(/Clearing the cache failed.*absent.*Correct hoverdoc\.serverPath/);
  },

  "a server that crashes is restarted, but not for ever": async ({ editor, host, binary }) => {
    const script = `#!/bin/sh\n[ "$1" = --stdio ] && echo $$ >"$0.pid"\nexec "${binary}" "$@"\n`;
    const wrapper = host.write("wrapper", script);
    fs.chmodSync(wrapper, 0o755);
    host.configure({ "hoverdoc.serverPath": wrapper });
    for (let crashes = 0; crashes < 3; crashes += 1) {
      await eventually(() => {
        assert.match(host.read("wrapper.pid"), /^\d+\n/);
      });
      await editor.hover("json.dumps", "dumps", "Serialize obj");
      const pid = Number(host.read("wrapper.pid"));
      fs.rmSync(`${wrapper}.pid`);
      process.kill(pid, "SIGKILL");
    }
    await editor.notification("keeps crashing");
  },
};
