/** The commands that look after the server, and the status bar's menu of them. */

import * as vscode from "vscode";

import { codeEditor, registerCommands, scopeOf, withoutLinks } from "../editor";
import { changeSetting, setting } from "../settings/store";
import type { Program } from "./program";
import type { Server } from "./server";

export function registerServerActions(
  server: Server,
  program: Program,
  log: vscode.LogOutputChannel,
): vscode.Disposable {
  const run = (title: string, ...words: string[]): Promise<void> =>
    runAndRestart(server, program, title, words);
  return registerCommands({
    showMenu: () => showMenu(server),
    showLogs: () => {
      log.show();
    },
    restart: () => server.restart(),
    toggleOnline: () => changeSetting("onlineDiscovery", !setting("onlineDiscovery")),
    fetchDocs: () => run("Fetching this project's documentation", "fetch"),
    clearCache: () => run("Clearing the cache", "cache", "clear"),
    clearCacheKeepStdlib: () => run("Clearing the cache", "cache", "clear", "--keep-stdlib"),
    clearPageCache: async () => {
      await server.ask("hoverdoc/clearPages", {});
      void vscode.window.showInformationMessage("The pages in memory were forgotten.");
    },
    diagnose: () => diagnose(program),
  });
}

/** Runs a command that changes what is on disk, of which the server keeps parts in memory. */
export async function runAndRestart(
  server: Server,
  program: Program,
  title: string,
  words: string[],
): Promise<void> {
  const outcome = await program.runVisibly(title, words);
  await server.restart();
  if (outcome?.status === 0) {
    void vscode.window.showInformationMessage(withoutLinks(outcome.output || "Done."));
  } else if (outcome) {
    const reasons = withoutLinks(outcome.errors.split("\n").slice(-3).join(" "));
    void vscode.window
      .showErrorMessage(`${title} failed. ${reasons}`, "Show Logs")
      .then((choice) => choice && vscode.commands.executeCommand("hoverdoc.showLogs"));
  }
}

async function showMenu(server: Server): Promise<void> {
  const status =
    server.state === "running" ? await server.ask("hoverdoc/status", scopeOf()) : undefined;
  const isOverridden = setting("onlineDiscovery") && status?.online === false;
  const description = isOverridden ? "downloads are already off outside these settings" : "";
  const online = setting("onlineDiscovery") ? "Work Offline" : "Go Online";
  const choice = await vscode.window.showQuickPick(
    [
      { label: "$(search) Search Documentation", command: "search" },
      { label: "$(pulse) Diagnose Symbol at Cursor", command: "diagnose" },
      { label: `$(globe) ${online}`, description, command: "toggleOnline" },
      { label: "$(cloud-download) Fetch This Project's Documentation", command: "fetchDocs" },
      { label: "$(trash) Clear Cache", command: "clearCache" },
      { label: "$(trash) Clear Cache, Keep Standard Library", command: "clearCacheKeepStdlib" },
      { label: "$(settings) Open Studio", command: "openStudio" },
      { label: "$(output) Show Logs", command: "showLogs" },
      { label: "$(debug-restart) Restart Server", command: "restart" },
    ],
    { title: "hoverdoc" },
  );
  if (choice) {
    await vscode.commands.executeCommand(`hoverdoc.${choice.command}`);
  }
}

async function diagnose(program: Program): Promise<void> {
  const place = placeOnDisk();
  const outcome = await program.runVisibly("Diagnosing", place ? ["doctor", place] : ["doctor"]);
  if (!outcome) {
    return;
  }
  const note =
    !place && "To trace a symbol too, put the cursor on it in a saved file that is no notebook.";
  const content = ["hoverdoc doctor", outcome.output, outcome.errors, note]
    .filter(Boolean)
    .join("\n\n");
  const report = await vscode.workspace.openTextDocument({ content, language: "plaintext" });
  await vscode.window.showTextDocument(report, vscode.ViewColumn.Beside);
}

/** The cursor as `FILE:LINE:COLUMN`, where the file holds what the editor shows. */
function placeOnDisk(): string | undefined {
  const editor = codeEditor();
  if (editor?.document.uri.scheme !== "file" || editor.document.isDirty) {
    return undefined;
  }
  const { line, character } = editor.selection.active;
  const before = editor.document.lineAt(line).text.slice(0, character);
  return `${editor.document.uri.fsPath}:${line + 1}:${Array.from(before).length + 1}`;
}
