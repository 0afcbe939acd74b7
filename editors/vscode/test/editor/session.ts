/** One editor with the extension installed, on the sample workspace. */

import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";

import { makeVsix } from "../../scripts/package";
import { CodeServer } from "./codeServer";
import { launchBrowser, Workbench } from "./workbench";
import { WORKSPACE } from "./workspace";

export interface Session {
  editor: Workbench;
  host: CodeServer;
  binary: string;
}

/** Scenarios by name. They run in order, and each starts from what the last one left. */
export type Scenarios = Record<string, (session: Session) => Promise<void>>;

export function binaryArgument(): string {
  const binary = process.argv[2];
  if (!binary) {
    throw new Error("Name the hoverdoc binary after `--`.");
  }
  return path.resolve(process.env["INIT_CWD"] ?? ".", binary);
}

export async function withSession(
  binary: string,
  work: (session: Session) => Promise<void>,
): Promise<void> {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), "hoverdoc-editor-"));
  const host = new CodeServer(home);
  const browser = await launchBrowser();
  try {
    // The space and the sign test that addresses are escaped.
    const workspace = path.join(home, "my 100% project");
    fs.mkdirSync(workspace);
    fs.symlinkSync(workspace, path.join(home, "workspace"));
    for (const [file, text] of Object.entries(WORKSPACE)) {
      host.write(`workspace/${file}`, text);
    }
    addNeighbours(host);
    await makeVsix(binary, path.join(home, "hoverdoc.vsix"));
    host.install(path.join(home, "hoverdoc.vsix"));
    const address = await host.start();
    const page = await browser.newPage({
      viewport: { width: 1300, height: 800 },
      permissions: ["clipboard-read", "clipboard-write"],
    });
    await page.goto(`${address}/?folder=${encodeURIComponent(workspace)}`);
    await page.locator(".explorer-item").first().waitFor({ timeout: 120_000 });
    await work({ editor: new Workbench(page), host, binary });
  } finally {
    await browser.close();
    host.stop();
    fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** Makes an environment that nothing else leads to, and returns its interpreter. */
function makeEnvironment(host: CodeServer, name: string): string {
  const environment = path.join(host.home, name);
  execFileSync("python3", ["-m", "venv", "--without-pip", environment]);
  const [python = ""] = fs.readdirSync(path.join(environment, "lib"));
  const module = `def mix():\n    "From the ${name} interpreter."\n`;
  host.write(`${name}/lib/${python}/site-packages/glaze.py`, module);
  return `${environment}/bin/python`;
}

/**
 * Stand-ins for ty, the Python extension and the Python Environments extension. Like the real
 * ones, they are off until the workspace is trusted.
 */
function addNeighbours(host: CodeServer): void {
  const add = (publisher: string, name: string, api: string): void => {
    const manifest = { publisher, name, version: "1.0.0", engines: { vscode: "^1.91.0" } };
    const folder = `extensions/${publisher}.${name}-1.0.0`;
    const runnable = { ...manifest, main: "main.js", activationEvents: [] };
    host.write(`${folder}/package.json`, JSON.stringify(runnable));
    host.write(`${folder}/main.js`, `exports.activate = () => (${api});`);
  };
  const selected = JSON.stringify({ id: "selected", path: makeEnvironment(host, "selected") });
  const environments = `{
    getActiveEnvironmentPath: () => (${selected}),
    onDidChangeActiveEnvironmentPath: () => ({ dispose() {} }),
  }`;
  add("ms-python", "python", `{ environments: ${environments} }`);
  const other = JSON.stringify({ environmentPath: { fsPath: makeEnvironment(host, "other") } });
  const newer = `{
    getEnvironment: async () => (${other}),
    onDidChangeEnvironment: () => ({ dispose() {} }),
  }`;
  add("ms-python", "vscode-python-envs", newer);
  add("astral-sh", "ty", "undefined");
  host.configure({ "ty.disableLanguageServices": true, "python.languageServer": "None" });
}
