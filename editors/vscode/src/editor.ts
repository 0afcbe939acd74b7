/** Small conveniences over the editor's API. */

import * as vscode from "vscode";

import type { PageParams, Scope } from "./protocol";

/** The language ids whose documents the server is given. */
export const LANGUAGES = ["python", "renpy", "c", "cpp"];

export function isServed(document: vscode.TextDocument): boolean {
  return LANGUAGES.includes(document.languageId);
}

/** The editor of the code being worked on, even while the panel has the focus. */
export function codeEditor(): vscode.TextEditor | undefined {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  return editors.find((editor) => editor && isServed(editor.document));
}

/** Says whose environment and project a request means. */
export function scopeOf(document = codeEditor()?.document): Scope {
  return { textDocument: document && { uri: document.uri.toString() } };
}

export function pageAt(document: vscode.TextDocument, at: vscode.Position): PageParams {
  return { ...scopeOf(document), position: { line: at.line, character: at.character } };
}

/** Registers each function as the command `hoverdoc.KEY`. */
export function registerCommands(
  commands: Record<string, (...parameters: never[]) => unknown>,
): vscode.Disposable {
  const registered = Object.entries(commands).map(([name, run]) =>
    vscode.commands.registerCommand(`hoverdoc.${name}`, run),
  );
  return vscode.Disposable.from(...registered);
}

export function setContext(key: string, value: boolean): void {
  void vscode.commands.executeCommand("setContext", `hoverdoc.${key}`, value);
}

/** Shows text from elsewhere in a notification, where Markdown links could run commands. */
export function withoutLinks(text: string): string {
  return text.replaceAll("](", "] (");
}

const ICONS: Record<string, string> = {
  module: "symbol-module",
  class: "symbol-class",
  function: "symbol-function",
  method: "symbol-method",
  property: "symbol-property",
  attribute: "symbol-field",
  variable: "symbol-variable",
  constant: "symbol-constant",
  keyword: "symbol-keyword",
  operator: "symbol-operator",
};

/** What has no kind is a docset, a package or a category. */
export function iconOf(kind: string | null): vscode.ThemeIcon {
  return new vscode.ThemeIcon(kind === null ? "library" : (ICONS[kind] ?? "symbol-misc"));
}
