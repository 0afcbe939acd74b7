/** Links that lead out of the panel, and deep links that lead into it. */

import * as vscode from "vscode";

export interface DeepTarget {
  language: string;
  name: string;
  anchor: string;
}

/** `vscode://EXTENSION/page/LANGUAGE/NAME#ANCHOR` */
export function deepLink(extensionId: string, { language, name, anchor }: DeepTarget): string {
  const path = `/page/${language}/${name}`;
  const scheme = vscode.env.uriScheme;
  return vscode.Uri.from({ scheme, authority: extensionId, path, fragment: anchor }).toString();
}

export function parseDeepLink(uri: vscode.Uri): DeepTarget {
  const [, language, name] = /^\/page\/([^/]+)\/(.+)$/.exec(uri.path) ?? [];
  if (!language || !name) {
    throw new Error(`${uri.path} is not a link to a page, which is /page/LANGUAGE/NAME.`);
  }
  return { language, name, anchor: uri.fragment };
}

let openedSource: { path: string; line: number } | undefined;

/** Whether the cursor is where a page's "source" link put it, which must not replace that page. */
export function isAtOpenedSource({ document, selection }: vscode.TextEditor): boolean {
  const { line, character } = selection.active;
  return openedSource?.path === document.uri.path && openedSource.line === line && character === 0;
}

/** The editor asks before it opens a site, unless the user has marked its domain as trusted. */
export async function openAddress(address: string): Promise<void> {
  const uri = vscode.Uri.parse(address, true);
  const isWebPage = /^https?$/.test(uri.scheme);
  if (isWebPage || (uri.scheme === "file" && /\.html?$/.test(uri.path))) {
    await vscode.env.openExternal(uri);
  } else if (uri.scheme === "file") {
    const line = Math.max(Number(/^L(\d+)$/.exec(uri.fragment)?.[1] ?? 1) - 1, 0);
    openedSource = { path: uri.path, line };
    await vscode.window.showTextDocument(uri.with({ fragment: "" }), {
      selection: new vscode.Range(line, 0, line, 0),
      viewColumn: vscode.window.visibleTextEditors[0]?.viewColumn ?? vscode.ViewColumn.One,
    });
  }
}
