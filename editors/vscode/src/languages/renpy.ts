/** The workspace settings that keep Python's tools off Ren'Py's files. */

import * as vscode from "vscode";

import { registerCommands } from "../editor";
import { withRecommendations } from "./recommendations";

export function registerRenpyCommands(): vscode.Disposable {
  return registerCommands({ applyWorkspaceSettings });
}

/** Edits the text, since the settings API refuses the keys of an extension that is not there. */
async function applyWorkspaceSettings(): Promise<void> {
  const workspaceFile = vscode.workspace.workspaceFile;
  const isInWorkspaceFile = workspaceFile !== undefined && workspaceFile.scheme !== "untitled";
  const folder = vscode.workspace.workspaceFolders?.[0];
  if (!folder) {
    throw new Error("Open the game's folder first: these settings are kept in the workspace.");
  }
  const file = isInWorkspaceFile
    ? workspaceFile
    : vscode.Uri.joinPath(folder.uri, ".vscode", "settings.json");
  const creation = new vscode.WorkspaceEdit();
  creation.createFile(file, { ignoreIfExists: true });
  await vscode.workspace.applyEdit(creation);

  const document = await vscode.workspace.openTextDocument(file);
  const before = document.getText();
  const after = withRecommendations(before, isInWorkspaceFile ? ["settings"] : []);
  const name = vscode.workspace.asRelativePath(file);
  if (after === before) {
    void vscode.window.showInformationMessage(`${name} has the recommended settings already.`);
    return;
  }
  const edit = new vscode.WorkspaceEdit();
  edit.replace(file, new vscode.Range(0, 0, document.lineCount, 0), after);
  if (!(await vscode.workspace.applyEdit(edit)) || !(await document.save())) {
    throw new Error(`${name} could not be written.`);
  }
  void vscode.window.showInformationMessage(`The recommended settings were added to ${name}.`);
}
