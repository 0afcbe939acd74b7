/** Opens the page of a code lens as soon as its line has been typed. */

import * as vscode from "vscode";

import { isServed, scopeOf } from "../editor";
import type { Server } from "../server/server";
import { setting } from "../settings/store";
import { Debouncer } from "../util";
import type { Panel } from "./panel";

/** A pause in typing, so that `x?` does not open on the way to `x??`. */
const DELAY_MS = 400;

export function openOnHelpSyntax(server: Server, panel: Panel): vscode.Disposable {
  const debouncer = new Debouncer(DELAY_MS);

  const openOn = async (document: vscode.TextDocument, line: number): Promise<void> => {
    const lenses = await server.ask("textDocument/codeLens", scopeOf(document));
    const lens = lenses?.find(({ range }) => range.start.line <= line && line <= range.end.line);
    const params = lens?.command?.arguments?.[0];
    if (params) {
      await panel.openIfFound(params);
    }
  };

  const listener = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    const line = contentChanges[0]?.range.start.line;
    const isTyped = line !== undefined && document === vscode.window.activeTextEditor?.document;
    if (isTyped && isServed(document) && setting("autoOpenOnHelpSyntax")) {
      // Nobody asked, so nobody is told of a failure.
      debouncer.schedule(() => openOn(document, line).catch(() => undefined));
    }
  });
  return vscode.Disposable.from(debouncer, listener);
}
