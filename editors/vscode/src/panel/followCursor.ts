/** Keeps a visible panel on the symbol at the cursor. It never opens the panel or moves the focus. */

import * as vscode from "vscode";

import { isServed, pageAt } from "../editor";
import { setting } from "../settings/store";
import { Debouncer } from "../util";
import { isAtOpenedSource } from "./links";
import type { Panel } from "./panel";
import type { Reader } from "./reader";

const DELAY_MS = 150;

export function followCursor(panel: Panel, reader: Reader): vscode.Disposable {
  const debouncer = new Debouncer(DELAY_MS);
  const isFollowing = (): boolean =>
    setting("panel.followCursor") && panel.surfaces.isVisible && !reader.isPinned;

  const follow = async ({ document, selection }: vscode.TextEditor): Promise<void> => {
    // A stopped server has been reported already, and every move of the cursor need not repeat it.
    const arrival = await reader.pass(pageAt(document, selection.active)).catch(() => undefined);
    if (arrival !== "missing") {
      return;
    }
    const word = document.getWordRangeAtPosition(selection.active);
    if (setting("panel.onMiss") === "clearPanel") {
      reader.show({ kind: "welcome" });
    } else if (setting("panel.onMiss") === "showLink" && word) {
      reader.show({ kind: "missing", word: document.getText(word) });
    }
  };

  const listener = vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
    const isMoved = textEditor === vscode.window.activeTextEditor && !isAtOpenedSource(textEditor);
    if (isMoved && isServed(textEditor.document)) {
      debouncer.schedule(() => isFollowing() && follow(textEditor));
    }
  });
  // A click on a code lens or in a list must not be undone by the move that came just before it.
  const yielding = reader.onDidOpen(() => {
    debouncer.dispose();
  });
  return vscode.Disposable.from(debouncer, listener, yielding);
}
