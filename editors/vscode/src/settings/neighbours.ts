/** What other extensions are here, and what they have been told. */

import * as vscode from "vscode";

import { codeEditor } from "../editor";

/** The part of the Python extension's API that is used. */
export interface PythonEnvironments {
  getActiveEnvironmentPath(resource?: vscode.Uri): { id: string; path: string };
  onDidChangeActiveEnvironmentPath: vscode.Event<unknown>;
}

/** Each extension that has hovers for Python, and the setting that turns them off. */
const OTHER_SERVERS = [
  { id: "ms-python.vscode-pylance", key: "python.languageServer", off: "None" },
  { id: "ms-pyright.pyright", key: "pyright.disableLanguageServices", off: true },
  { id: "detachhead.basedpyright", key: "basedpyright.disableLanguageServices", off: true },
  { id: "anysphere.cursorpyright", key: "cursorpyright.disableLanguageServices", off: true },
  { id: "astral-sh.ty", key: "ty.disableLanguageServices", off: true },
  { id: "meta.pyrefly", key: "python.pyrefly.disableLanguageServices", off: true },
];

export function hasOtherPythonServer(): boolean {
  const all = vscode.workspace.getConfiguration();
  return OTHER_SERVERS.some(
    ({ id, key, off }) => vscode.extensions.getExtension(id) && all.get(key) !== off,
  );
}

/** What the C/C++ extension is set to. */
export function cppStandard(): string | undefined {
  const scope = codeEditor()?.document.uri;
  const value = vscode.workspace.getConfiguration("C_Cpp", scope).get("default.cppStandard");
  return typeof value === "string" ? value : undefined;
}

/** Undefined where the Python extension is not installed. */
export async function pythonEnvironments(): Promise<PythonEnvironments | undefined> {
  type Api = { environments?: PythonEnvironments } | undefined;
  const api = await vscode.extensions.getExtension<Api>("ms-python.python")?.activate();
  return api?.environments;
}

/** The interpreter selected for the code being worked on. */
export function selectedInterpreter(environments: PythonEnvironments): string | undefined {
  const document = codeEditor()?.document.uri;
  // A notebook's cell has the path of its file, under a scheme of its own.
  const { id, path } = environments.getActiveEnvironmentPath(document?.with({ scheme: "file" }));
  const isUnselected = id === "DEFAULT_PYTHON" || path === "python";
  return isUnselected ? undefined : path;
}
