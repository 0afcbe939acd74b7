/** The commands that look after the server, and the status bar's menu of them. */

import * as vscode from "vscode";

import { registerCommands, withoutLinks } from "../editor";
import { isOnline, mayDownload, obstacle, toggleOnline } from "./downloads";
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
    toggleOnline: () => toggleOnline(server),
    fetchDocs: async () => {
      const title = "Fetching this project's documentation";
      if (await mayDownload(server, title)) {
        await run(title, "fetch");
      }
    },
    clearCache: () => run("Clearing the cache", "cache", "clear"),
    clearCacheKeepStdlib: () => run("Clearing the cache", "cache", "clear", "--keep-stdlib"),
    clearPageCache: async () => {
      await server.ask("hoverdoc/clearPages", {});
      void vscode.window.showInformationMessage("The pages in memory were forgotten.");
    },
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
  // If the program could not be run, starting the server would only say so again.
  if (outcome || server.state !== "stopped") {
    await server.restart();
  }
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
  const reasons = { untrusted: "needs a trusted workspace", variable: "HOVERDOC_OFFLINE is set" };
  const reason = obstacle();
  const description = reason ? reasons[reason] : "";
  const online = (await isOnline(server)) ? "Work Offline" : "Go Online";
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
