/** Says why nothing can be downloaded, and offers the way to change that. */

import * as vscode from "vscode";

import { scopeOf } from "../editor";
import { changeSetting, setting } from "../settings/store";
import type { Server } from "./server";

/** What the settings cannot change. */
export function obstacle(): "untrusted" | "variable" | undefined {
  if (!vscode.workspace.isTrusted) {
    return "untrusted";
  }
  return ["", "0"].includes(process.env["HOVERDOC_OFFLINE"] ?? "") ? undefined : "variable";
}

/** The server's word counts, since a config file may have turned downloads off too. */
export async function isOnline(server: Server): Promise<boolean> {
  const status = await server.ask("hoverdoc/status", scopeOf()).catch(() => undefined);
  return status?.online ?? (setting("onlineDiscovery") && !obstacle());
}

export async function toggleOnline(server: Server): Promise<void> {
  if (obstacle()) {
    void explainObstacle("hoverdoc stays offline");
  } else {
    await changeSetting("onlineDiscovery", !(await isOnline(server)));
  }
}

/** Whether a download may go ahead. If not, the user has been told why. */
export async function mayDownload(server: Server, title: string): Promise<boolean> {
  if (obstacle()) {
    void explainObstacle(`${title} needs the network, and hoverdoc is offline`);
    return false;
  }
  if (await isOnline(server)) {
    return true;
  }
  const message = `${title} needs the network, and hoverdoc is set to work offline.`;
  const choice = await vscode.window.showWarningMessage(message, "Go Online");
  if (choice) {
    await changeSetting("onlineDiscovery", true);
  }
  return choice !== undefined;
}

async function explainObstacle(lead: string): Promise<void> {
  if (obstacle() === "variable") {
    await vscode.window.showWarningMessage(
      `${lead}: VS Code was started with HOVERDOC_OFFLINE set. Unset it and start VS Code again.`,
    );
  } else if (
    await vscode.window.showWarningMessage(
      `${lead}: nothing is downloaded for a workspace that you have not trusted.`,
      "Manage Workspace Trust",
    )
  ) {
    await vscode.commands.executeCommand("workbench.trust.manage");
  }
}
