/** `npm run screenshots -- BINARY`: takes the manual's pictures. */

import assert from "node:assert/strict";
import * as path from "node:path";

import { FIXTURES } from "./codeServer";
import { binaryArgument, type Session, withSession } from "./session";
import { showsPage } from "./workbench";

type Area = Record<"x" | "y" | "width" | "height", number>;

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
  const take = async (name: string, clip?: Area): Promise<void> => {
    await editor.page.screenshot({ path: path.join(IMAGES, name), animations: "disabled", clip });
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
  await editor.page.setViewportSize({ width: 1366, height: 768 });
  const hover = await editor.hover("np.fft.rfftfreq", "rfftfreq", "sample frequencies");
  const box = await hover.boundingBox();
  assert.ok(box);
  const [width, height] = [box.x + box.width - 28, box.y + box.height - 15];
  await take("hover.png", { x: 48, y: 35, width, height });
  await editor.leaveHover();

  await editor.page.setViewportSize({ width: 1300, height: 800 });
  await editor.click("np.hanning", "hanning");
  await editor.press("Control+Alt+h");
  await showsPage(editor.tab, "numpy.hanning");
  await editor.page.locator(".part.editor .monaco-sash.vertical:not(.disabled)").first().hover();
  await editor.page.mouse.down();
  await editor.page.mouse.move(480, 400);
  await editor.page.mouse.up();
  await editor.tab.locator(".subtitle").click();
  await editor.tab.getByLabel("On this page").waitFor();
  await editor.tab.locator("body").evaluate(() => document.fonts.ready);
  await take("panel.png");

  host.configure({ "workbench.colorTheme": "Default Light Modern" });
  await editor.tab.getByLabel("Move to Sidebar").click();
  await editor.inspector.locator("body.vscode-light").waitFor();
  await editor.page.setViewportSize({ width: 900, height: 800 });
  await editor.click("np.fft.rfftfreq", "rfftfreq");
  await showsPage(editor.inspector, "numpy.fft.rfftfreq");
  await editor.row("Browse", "Python");
  await take("sidebar.png", { x: 0, y: 35, width: 348, height: 743 });
}

void withSession(binaryArgument(), takeAll);
