/** What other extensions are here, and what they have been told. */

import * as vscode from "vscode";

import { codeEditor } from "../editor";

/** Each extension that has hovers for Python, and the setting that turns them off. */
const OTHER_SERVERS = [
  { id: "ms-python.vscode-pylance", key: "python.languageServer", off: "None" },
  // Without Pylance, the Python extension starts Jedi, but only in a trusted workspace.
  { id: "ms-python.python", key: "python.languageServer", off: "None", needsTrust: true },
  { id: "ms-pyright.pyright", key: "pyright.disableLanguageServices", off: true },
  { id: "detachhead.basedpyright", key: "basedpyright.disableLanguageServices", off: true },
  { id: "anysphere.cursorpyright", key: "cursorpyright.disableLanguageServices", off: true },
  { id: "astral-sh.ty", key: "ty.disableLanguageServices", off: true },
  { id: "meta.pyrefly", key: "python.pyrefly.disableLanguageServices", off: true },
];

export function hasOtherPythonServer(): boolean {
  const all = vscode.workspace.getConfiguration();
  return OTHER_SERVERS.some(
    ({ id, key, off, needsTrust }) =>
      vscode.extensions.getExtension(id) &&
      all.get(key) !== off &&
      (vscode.workspace.isTrusted || !needsTrust),
  );
}

/** What the C/C++ extension is set to. */
export function cppStandard(): string | undefined {
  const scope = codeEditor()?.document.uri;
  const value = vscode.workspace.getConfiguration("C_Cpp", scope).get("default.cppStandard");
  return typeof value === "string" ? value : undefined;
}
