/** Finds the hoverdoc binary and runs its commands. */

import { execFile } from "node:child_process";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import * as readline from "node:readline";
import * as vscode from "vscode";

import { codeEditor, withoutLinks } from "../editor";
import type { ServerSettings } from "../settings/serverSettings";
import { setting } from "../settings/store";
import { messageOf } from "../util";

export interface Outcome {
  /** 0 found, 1 nothing found, 2 failed. */
  status: number;
  output: string;
  errors: string;
}

interface RunOptions {
  signal?: AbortSignal;
  onNote?: (line: string) => void;
  /** For its standard input. */
  input?: string | undefined;
}

const FILE_NAME = process.platform === "win32" ? "hoverdoc.exe" : "hoverdoc";
const MAX_OUTPUT_BYTES = 64 << 20;
const CAUSES: Record<string, string> = { ENOENT: "does not exist", EACCES: "is not executable" };

export class Program {
  constructor(
    private readonly extensionPath: string,
    private readonly settings: ServerSettings,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  /** The setting, else the bundled binary, else the one on PATH. Never one in the workspace. */
  locate(): string {
    const chosen = setting("serverPath").replace(/^~(?=[/\\])/, os.homedir());
    if (path.isAbsolute(chosen)) {
      return chosen;
    }
    const bundled = path.join(this.extensionPath, "server", FILE_NAME);
    if (!chosen && fs.existsSync(bundled)) {
      makeExecutable(bundled);
      return bundled;
    }
    const name = chosen || FILE_NAME;
    const folders = (process.env["PATH"] ?? "")
      .split(path.delimiter)
      .filter((it) => path.isAbsolute(it));
    const candidates = folders.flatMap((it) => [path.join(it, name), path.join(it, `${name}.exe`)]);
    const found = candidates.find((candidate) => fs.existsSync(candidate));
    if (!found) {
      throw new Error(`${name} is not on PATH`);
    }
    return found;
  }

  /** Runs a command in the workspace, with the settings that the server has. */
  async run(words: string[], { signal, onNote, input }: RunOptions = {}): Promise<Outcome> {
    const file = this.locate();
    const env = { ...process.env, HOVERDOC_SETTINGS: JSON.stringify(this.settings.section) };
    const options = { cwd: workingFolder(), env, signal, maxBuffer: MAX_OUTPUT_BYTES };
    return new Promise((resolve, reject) => {
      const { stdin, stderr } = execFile(file, words, options, (error, output, errors) => {
        const status = error ? error.code : 0;
        if (typeof status === "number") {
          resolve({ status, output: output.trim(), errors: errors.trim() });
        } else {
          const cause = status && CAUSES[status];
          reject(new Error(cause ? `${file} ${cause}` : error?.message));
        }
      });
      // A command that fails early reads nothing, and says why itself.
      stdin?.on("error", () => undefined).end(input);
      if (stderr && onNote) {
        readline.createInterface(stderr).on("line", onNote);
      }
    });
  }

  /** The same under a notification that can cancel it. Undefined if it was cancelled or did not run. */
  async runVisibly(title: string, words: string[], input?: string): Promise<Outcome | undefined> {
    const location = vscode.ProgressLocation.Notification;
    return vscode.window.withProgress(
      { title, location, cancellable: true },
      async (progress, token) => {
        const cancelled = new AbortController();
        token.onCancellationRequested(() => {
          cancelled.abort();
        });
        try {
          const onNote = (line: string): void => {
            progress.report({ message: withoutLinks(line.replace(/^hoverdoc: /, "")) });
          };
          const outcome = await this.run(words, { signal: cancelled.signal, onNote, input });
          const lines = [`hoverdoc ${words.join(" ")}`, outcome.output, outcome.errors];
          this.log.info(lines.filter(Boolean).join("\n"));
          return outcome;
        } catch (error) {
          if (!cancelled.signal.aborted) {
            void reportNotRun(title, error);
          }
          return undefined;
        }
      },
    );
  }
}

/** What to do about a binary that does not run. */
export function pathAdvice(): string {
  const build = `the extension's build for ${process.platform}-${process.arch}`;
  return setting("serverPath")
    ? "Correct hoverdoc.serverPath, or empty it to use the bundled server."
    : `Install ${build}, or set hoverdoc.serverPath to a hoverdoc binary.`;
}

async function reportNotRun(title: string, error: unknown): Promise<void> {
  const message = `${title} failed: ${messageOf(error)}. ${pathAdvice()}`;
  if (await vscode.window.showErrorMessage(withoutLinks(message), "Set Path")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "hoverdoc.serverPath");
  }
}

function workingFolder(): string {
  const document = codeEditor()?.document.uri;
  const own = document && vscode.workspace.getWorkspaceFolder(document);
  const folder = (own ?? vscode.workspace.workspaceFolders?.[0])?.uri;
  if (folder?.scheme === "file") {
    return folder.fsPath;
  }
  return document?.scheme === "file" ? path.dirname(document.fsPath) : os.tmpdir();
}

/** A VSIX that was packed on Windows carries no file modes. */
function makeExecutable(file: string): void {
  try {
    fs.accessSync(file, fs.constants.X_OK);
  } catch {
    fs.chmodSync(file, 0o755);
  }
}
