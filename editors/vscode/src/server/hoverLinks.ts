/** Adds "Read more" and "Save" to a hover. */

import * as vscode from "vscode";

import { pageAt } from "../editor";
import { OPEN_PAGE, SAVE_PAGE } from "../protocol";

/** What ends a shortened hover, for editors that have no "Read more". */
const COMMAND_LINE_HINT = /(?: · |\n+---\n)(`+) ?hoverdoc show --full [^\n]*\1\s*$/;

export function withPageLinks(
  hover: vscode.Hover | null | undefined,
  document: vscode.TextDocument,
  position: vscode.Position,
): vscode.Hover | undefined {
  if (!hover) {
    return undefined;
  }
  for (const part of hover.contents) {
    if (part instanceof vscode.MarkdownString) {
      part.value = part.value.replace(COMMAND_LINE_HINT, "");
    }
  }
  const json = JSON.stringify([pageAt(document, position)]);
  // Twice, since the editor decodes a command link's query twice.
  const query = encodeURIComponent(encodeURIComponent(json)).replace(/[()]/g, escapeCharacter);
  // A part of their own, so that no text from a docstring is ever trusted.
  const links = new vscode.MarkdownString(
    `[Read more](command:${OPEN_PAGE}?${query} "Open the whole page") · ` +
      `[Save](command:${SAVE_PAGE}?${query} "Add to Saved Docs")`,
  );
  links.isTrusted = { enabledCommands: [OPEN_PAGE, SAVE_PAGE] };
  return new vscode.Hover([...hover.contents, links], hover.range);
}

function escapeCharacter(character: string): string {
  return `%${character.charCodeAt(0).toString(16)}`;
}
