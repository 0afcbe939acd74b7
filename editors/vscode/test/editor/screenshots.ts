/** `npm run screenshots -- BINARY`: takes the manual's pictures. */

import assert from "node:assert/strict";
import * as path from "node:path";

import { FIXTURES } from "./codeServer";
import { binaryArgument, type Session, withSession } from "./session";
import { showsPage } from "./workbench";

const IMAGES = path.join(__dirname, "../../../../docs/images");

const SAMPLE = `import numpy as np

bins = np.fft.rfftfreq(256, d=0.01)
times = np.arange(256) * 0.01
signal = np.sin(40 * times)
window = np.hanning(times.size)

spectrum = np.fft.rfft(signal * window)
peak = spectrum.argmax()
`;

async function takeAll({ editor, host }: Session): Promise<void> {
  const take = async (name: string): Promise<void> => {
    await editor.page.screenshot({ path: path.join(IMAGES, name), animations: "disabled" });
  };
  const drag = async (sash: string, right: number, down: number): Promise<void> => {
    const { mouse } = editor.page;
    const box = await editor.page.locator(`${sash}:visible`).first().boundingBox();
    assert.ok(box);
    const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
    await mouse.move(x, y, { steps: 5 });
    await mouse.down();
    await mouse.move(x + right, y + down, { steps: 5 });
    await mouse.up();
  };
  host.write("workspace/spectrum.py", SAMPLE);
  host.configure({
    "hoverdoc.pythonPath": path.join(FIXTURES, "libraries"),
    "breadcrumbs.enabled": false,
    "window.title": "spectrum",
    "workbench.colorTheme": "Default Dark Modern",
  });
  await editor.trust();
  await editor.run("View: Close All Editors");
  await editor.openFile("spectrum.py");
  await editor.run("View: Close Primary Side Bar");
  await editor.page.setViewportSize({ width: 1040, height: 820 });
  await editor.hover("np.fft.rfftfreq", "rfftfreq", "sample frequencies");
  await drag(".monaco-resizable-hover > .monaco-sash.horizontal:not(.disabled)", 0, 500);
  await take("hover.png");
  await editor.leaveHover();

  await editor.page.setViewportSize({ width: 1300, height: 800 });
  await editor.click("np.hanning", "hanning");
  await editor.press("Control+Alt+h");
  await showsPage(editor.tab, "numpy.hanning");
  await drag(".part.editor .monaco-sash.vertical:not(.disabled)", -190, 0);
  await editor.tab.locator(".subtitle").click();
  await editor.tab.getByLabel("On this page").waitFor();
  await editor.tab.locator("body").evaluate(() => document.fonts.ready);
  await take("panel.png");

  host.configure({ "workbench.colorTheme": "Default Light Modern" });
  await editor.tab.getByLabel("Move to Sidebar").click();
  await editor.inspector.locator("body.vscode-light").waitFor();
  await editor.page.setViewportSize({ width: 900, height: 800 });
  await editor.click("spectrum.argmax", "argmax");
  await showsPage(editor.inspector, "numpy.ndarray.argmax");
  await editor.row("Browse", "Python");
  await take("sidebar.png");
}

void withSession(binaryArgument(), takeAll);
