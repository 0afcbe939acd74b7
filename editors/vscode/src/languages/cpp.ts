/** The commands for cppreference: installing it, and choosing the standard that it shows. */

import * as vscode from "vscode";

import { registerCommands } from "../editor";
import type { Listing } from "../protocol";
import { runAndRestart } from "../server/actions";
import { mayDownload } from "../server/downloads";
import type { Program } from "../server/program";
import type { Server } from "../server/server";
import { choicesOf } from "../settings/manifest";
import { changeSetting, valueOf } from "../settings/store";

export const INSTALL_DOCSET_ITEM: vscode.TreeItem = {
  label: "Install cppreference",
  description: "for C and C++",
  iconPath: new vscode.ThemeIcon("cloud-download"),
  command: { title: "Install", command: "hoverdoc.installCppreference" },
};

export function lacksDocset(top: Listing[]): boolean {
  return top.every(({ language }) => language !== "cpp");
}

export function registerCppCommands(server: Server, program: Program): vscode.Disposable {
  const install = ["docset", "install", "cppreference"];
  return registerCommands({
    installCppreference: async () => {
      const title = "Installing cppreference";
      if (await mayDownload(server, title)) {
        await runAndRestart(server, program, title, install);
      }
    },
    setCppStandard,
  });
}

async function setCppStandard(): Promise<void> {
  const current = valueOf("cpp.standard");
  const items = choicesOf("cpp.standard").map((label) => ({
    label,
    description: label === current ? "current" : "",
  }));
  const placeHolder = "Hide what does not belong to this standard";
  const choice = await vscode.window.showQuickPick(items, { placeHolder });
  if (choice) {
    await changeSetting("cpp.standard", choice.label);
  }
}
