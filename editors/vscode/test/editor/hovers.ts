import assert from "node:assert/strict";

import type { Scenarios } from "./session";
import { eventually } from "./workbench";

export const scenarios: Scenarios = {
  "an untrusted workspace has hovers with no other extension": async ({ editor }) => {
    await editor.openFile("main.py");
    const hover = await editor.hover("json.dumps", "dumps", "Serialize obj to a JSON");
    assert.doesNotMatch(await hover.innerText(), /hoverdoc show/);
    await editor.leaveHover();
    await editor.statusItem.getByText(/static · \d+ kB/).waitFor();
  },

  "once trusted, the Python extension's interpreter is followed": async ({ editor }) => {
    await editor.trust();
    await editor.statusItem.getByText("offline").waitFor();
    await editor.openFile("main.py");
    await editor.hover("glaze.mix", "mix", "From the selected interpreter.");
  },

  "a setting of the Python Hover extension applies": async ({ editor, host }) => {
    host.configure({ "python-hover.ui.showSignatures": false });
    await eventually(async () => {
      const hover = await editor.hover("json.dumps", "dumps", "Serialize obj");
      assert.doesNotMatch(await hover.innerText(), /json\.dumps\(/);
    });
    host.configure({ "python-hover.ui.showSignatures": undefined });
    await editor.leaveHover();
  },

  "companion mode comes and goes with another server": async ({ editor, host }) => {
    host.configure({ "ty.disableLanguageServices": false });
    await editor.companionMode.waitFor();
    host.configure({ "ty.disableLanguageServices": true });
    await editor.companionMode.waitFor({ state: "hidden" });
  },

  "the Python extension's Jedi is another server": async ({ editor, host }) => {
    host.configure({ "python.languageServer": "Default" });
    await editor.companionMode.waitFor();
    host.configure({ "python.languageServer": "None" });
    await editor.companionMode.waitFor({ state: "hidden" });
  },

  "the Python Environments extension's choice is followed": async ({ editor, host }) => {
    for (const name of ["other", "selected"]) {
      host.configure({ "python.useEnvironmentsExtension": name === "other" });
      await eventually(async () => {
        await editor.leaveHover();
        const hover = await editor.hover("glaze.mix", "mix", "From the");
        assert.match(await hover.innerText(), new RegExp(`From the ${name}`));
      });
    }
    await editor.leaveHover();
  },

  "a notebook's cell sees the cells above": async ({ editor }) => {
    await editor.openFile("notes.ipynb");
    await editor.hover("words.most_common", "most_common", "most common elements");
    await editor.leaveHover();
  },
};
