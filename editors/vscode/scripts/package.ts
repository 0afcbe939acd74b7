/** `npm run package -- --binary PATH [--target PLATFORM] [--out FILE]`: makes the VSIX. */

import { createVSIX } from "@vscode/vsce";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { parseArgs } from "node:util";

import { name, version } from "../package.json";
import { messageOf } from "../src/util";
import { build, ROOT } from "./build";

const OWN_FILES = ["package.json", "README.md", "media", "renpy"];
const PROJECT_FILES = ["LICENSE", "NOTICE", "licenses"];

/** `target` is one of VS Code's platforms, such as `linux-x64`. */
export async function makeVsix(binary: string, out: string, target?: string): Promise<void> {
  if (!fs.statSync(binary, { throwIfNoEntry: false })?.isFile()) {
    throw new Error(`there is no binary at ${binary}`);
  }
  const stage = fs.mkdtempSync(path.join(os.tmpdir(), "hoverdoc-vsix-"));
  const copy = (source: string, ...destination: string[]): void => {
    fs.cpSync(source, path.join(stage, ...destination), { recursive: true, dereference: true });
  };
  try {
    await build(path.join(stage, "dist"));
    for (const file of [...OWN_FILES, ...PROJECT_FILES.map((it) => `../../${it}`)]) {
      copy(path.join(ROOT, file), path.basename(file));
    }
    const isForWindows = (target ?? process.platform).startsWith("win32");
    copy(binary, "server", isForWindows ? "hoverdoc.exe" : "hoverdoc");
    fs.writeFileSync(path.join(stage, ".vscodeignore"), "");
    fs.mkdirSync(path.dirname(out), { recursive: true });
    await createVSIX({
      cwd: stage,
      packagePath: out,
      dependencies: false,
      allowMissingRepository: true,
      ...(target && { target }),
    });
  } finally {
    fs.rmSync(stage, { recursive: true, force: true });
  }
}

async function main(): Promise<void> {
  const text = { type: "string" } as const;
  const { values } = parseArgs({ options: { binary: text, target: text, out: text } });
  if (!values.binary) {
    throw new Error("usage: npm run package -- --binary PATH [--target PLATFORM] [--out FILE]");
  }
  // npm runs scripts in this package's folder, wherever it was called from.
  const given = (file: string): string => path.resolve(process.env["INIT_CWD"] ?? ".", file);
  const usual = `${[name, values.target, version].filter(Boolean).join("-")}.vsix`;
  await makeVsix(given(values.binary), given(values.out ?? path.join(ROOT, usual)), values.target);
}

if (require.main === module) {
  main().catch((error: unknown) => {
    console.error(messageOf(error));
    process.exitCode = 2;
  });
}
