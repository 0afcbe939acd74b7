import assert from "node:assert/strict";
import * as fs from "node:fs";

import type { Scenarios } from "./session";
import { eventually } from "./workbench";

export const scenarios: Scenarios = {
  "the status bar's menu diagnoses the symbol at the cursor": async ({ editor }) => {
    await editor.openFile("main.py");
    await editor.click("glaze.mix", "mix");
    await editor.statusItem.click();
    await editor.pick("Diagnose");
    await editor.page.locator(".view-line", { hasText: "selected/bin/python" }).first().waitFor();
    await editor.run("View: Revert and Close Editor");
  },

  "a missing server says what to do": async ({ editor, host }) => {
    host.configure({ "hoverdoc.serverPath": `${host.home}/absent` });
    await editor.notification(/could not start.*absent.*set hoverdoc\.serverPath/);
    await editor.statusItem.getByText("stopped").waitFor();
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
