/** Follows the interpreter that is selected in the Python extensions. */

import * as vscode from "vscode";

import { codeEditor } from "../editor";
import { mayName, type SelectedInterpreter } from "./resolve";

/** One extension's knowledge of the selection. */
export interface Selector {
  extension: string;
  pathFor(file: vscode.Uri | undefined): Promise<string | undefined>;
  onDidChange: vscode.Event<unknown>;
}

/** The part of the Python Environments extension's API that is used. */
interface EnvironmentsApi {
  getEnvironment(
    scope: vscode.Uri | undefined,
  ): Promise<{ environmentPath: vscode.Uri } | undefined>;
  onDidChangeEnvironment: vscode.Event<unknown>;
}

/** The part of the Python extension's API that is used. */
interface PythonApi {
  environments?: {
    getActiveEnvironmentPath(resource?: vscode.Uri): { id: string; path: string };
    onDidChangeActiveEnvironmentPath: vscode.Event<unknown>;
  };
}

/** Undefined where neither extension is installed. */
export async function findSelector(): Promise<Selector | undefined> {
  return (await environmentsExtension()) ?? (await pythonExtension());
}

/** Where it is in use, the Python extension's own API does not follow the selection. */
async function environmentsExtension(): Promise<Selector | undefined> {
  if (!vscode.workspace.getConfiguration("python").get("useEnvironmentsExtension")) {
    return undefined;
  }
  const id = "ms-python.vscode-python-envs";
  const api = await vscode.extensions.getExtension<EnvironmentsApi | undefined>(id)?.activate();
  return (
    api && {
      extension: id,
      pathFor: async (file) => (await api.getEnvironment(file))?.environmentPath.fsPath,
      onDidChange: api.onDidChangeEnvironment,
    }
  );
}

async function pythonExtension(): Promise<Selector | undefined> {
  const id = "ms-python.python";
  const extension = vscode.extensions.getExtension<PythonApi | undefined>(id);
  const api = (await extension?.activate())?.environments;
  return (
    api && {
      extension: id,
      pathFor: (file) => {
        const active = api.getActiveEnvironmentPath(file);
        const isUnselected = active.id === "DEFAULT_PYTHON" || active.path === "python";
        return Promise.resolve(isUnselected ? undefined : active.path);
      },
      onDidChange: api.onDidChangeActiveEnvironmentPath,
    }
  );
}

/** The interpreter selected for the code being worked on. */
export async function selectedInterpreter(
  selector: Selector,
): Promise<SelectedInterpreter | undefined> {
  // A notebook's cell has the path of its file, under a scheme of its own.
  const file = codeEditor()?.document.uri.with({ scheme: "file" });
  const path = await selector.pathFor(file);
  if (!path) {
    return undefined;
  }
  const named = vscode.workspace.getConfiguration("python", file).inspect("defaultInterpreterPath");
  const values = [named?.workspaceFolderValue, named?.workspaceValue];
  return { path, isNamedByWorkspace: values.some((value) => mayName(value, path)) };
}
