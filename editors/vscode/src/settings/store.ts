/** Reads and writes the editor's settings. */

import * as vscode from "vscode";

import { DECLARATIONS } from "./manifest";
import { chosenValue, type Store } from "./resolve";

/** The settings that the extension itself acts on. */
export interface OwnSettings {
  autoOpenOnHelpSyntax: boolean;
  "browse.showDetails": boolean;
  "browse.sort": "natural" | "name" | "kind";
  enable: boolean;
  onlineDiscovery: boolean;
  openLinksIn: "panel" | "browser";
  "panel.codeTheme": string;
  "panel.followCursor": boolean;
  "panel.fontSize": number;
  "panel.location": "editor" | "sidebar";
  "panel.onMiss": "stay" | "showLink" | "clearPanel";
  "panel.showControls": boolean;
  "panel.showPrivate": boolean;
  serverPath: string;
  "ui.showStatusBar": boolean;
}

export function currentStore(): Store {
  const all = vscode.workspace.getConfiguration();
  return { inspect: (key) => all.inspect(key), isTrusted: vscode.workspace.isTrusted };
}

export function setting<Key extends keyof OwnSettings>(key: Key): OwnSettings[Key] {
  return valueOf(key) as OwnSettings[Key];
}

/** The chosen value, or the default where that is missing or of the wrong type. */
export function valueOf(key: string): unknown {
  const [chosen, usual] = [chosenValue(currentStore(), key), DECLARATIONS.get(key)?.default];
  return typeof chosen === typeof usual ? chosen : usual;
}

/** Writes where the value takes effect: in the workspace if that sets the key, else for the user. */
export async function changeSetting(key: string, value: unknown): Promise<void> {
  const section = vscode.workspace.getConfiguration("hoverdoc");
  const isInWorkspace = section.inspect(key)?.workspaceValue !== undefined;
  const { Workspace, Global } = vscode.ConfigurationTarget;
  await section.update(key, value, isInWorkspace ? Workspace : Global);
}

export function onDidChangeSettings(keys: string[], listener: () => unknown): vscode.Disposable {
  return vscode.workspace.onDidChangeConfiguration((change) => {
    if (keys.some((key) => change.affectsConfiguration(`hoverdoc.${key}`))) {
      listener();
    }
  });
}
