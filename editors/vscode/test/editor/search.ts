import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import * as path from "node:path";
import { promisify } from "node:util";
import { deflateSync } from "node:zlib";

import type { Scenarios, Session } from "./session";
import { showsPage } from "./workbench";

const INVENTORY = Buffer.concat([
  Buffer.from("# Sphinx inventory version 2\n# Project: p\n# Version: 1\n# zlib\n"),
  deflateSync("wheelworks.Wheel.centre_lump py:method 1 wheel.html#$ -\n"),
]);

/** Has the command download an inventory into the editor's cache. Its site is gone afterwards. */
async function download({ host, binary }: Session): Promise<object[]> {
  const site = createServer((_, response) => response.end(INVENTORY)).listen(0, "127.0.0.1");
  await once(site, "listening");
  const baseUrl = `http://127.0.0.1:${(site.address() as AddressInfo).port}/`;
  const customLibraries = [{ name: "wheelworks", baseUrl }];
  const env = {
    PATH: process.env["PATH"],
    HOVERDOC_CACHE_DIR: path.join(host.home, "hoverdoc"),
    HOVERDOC_CONFIG: path.join(host.home, "no-config.toml"),
    HOVERDOC_SETTINGS: JSON.stringify({ customLibraries }),
  };
  try {
    await promisify(execFile)(binary, ["fetch", "wheelworks"], { cwd: host.home, env });
  } finally {
    site.close();
  }
  return customLibraries;
}

export const scenarios: Scenarios = {
  "with no inventory, search finds methods and plain words": async ({ editor }) => {
    await editor.openFile("main.py");
    await editor.search("list append", "list.append", "Append object to the end");
    await editor.search("heat the pieces", "pottery.Kiln.fire", "This project");
    await editor.search("recursively delete a directory", "shutil.rmtree", "Python 3.");
    await editor.press("Enter");
    await showsPage(editor.tab, "shutil.rmtree");
  },

  "search finds what only a downloaded inventory lists": async (session) => {
    const { editor, host } = session;
    host.configure({ "hoverdoc.customLibraries": await download(session) });
    await editor.search("Wheel centre", "Wheel.centre_lump");
    await editor.search("list append", "list.append", "Append object to the end");
    await editor.search("centre_lump", "wheelworks.Wheel.centre_lump");
    await editor.press("Enter");
    await showsPage(editor.tab, "wheelworks.Wheel.centre_lump");
    host.configure({ "hoverdoc.customLibraries": undefined });
  },

  "Browse's matches have their summaries": async ({ editor }) => {
    await editor.row("Browse", "Python");
    await editor.filterBrowse("Counter most common");
    const row = await editor.row("Browse", "collections.Counter.most_common");
    assert.match(await row.innerText(), /List the n most common elements/);
    await editor.run("hoverdoc: Clear Browse Filter");
  },
};
