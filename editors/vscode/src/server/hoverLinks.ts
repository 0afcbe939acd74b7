/** Adds "Read more" and "Save" to a hover. */

import * as vscode from "vscode";

import { pageAt } from "../editor";
import { OPEN_PAGE, SAVE_PAGE } from "../protocol";
import { withoutHint } from "../util";
import { splitAfterSummary } from "./summary";

export function withPageLinks(
  hover: vscode.Hover | null | undefined,
  document: vscode.TextDocument,
  position: vscode.Position,
): vscode.Hover | undefined {
  if (!hover) {
    return undefined;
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
  const [card] = hover.contents;
  if (!(card instanceof vscode.MarkdownString)) {
    return hover;
  }
  // A hover shows about twelve lines without scrolling: the answer comes first, then the links.
  const [answer, rest] = splitAfterSummary(withoutHint(card.value));
  const part = (markdown: string): vscode.MarkdownString[] =>
    markdown.trim() ? [new vscode.MarkdownString(markdown)] : [];
  return new vscode.Hover([...part(answer), links, ...part(rest)], hover.range);
}

function escapeCharacter(character: string): string {
  return `%${character.charCodeAt(0).toString(16)}`;
}
