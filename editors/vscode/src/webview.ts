/** The document that every webview starts from. */

import { randomUUID } from "node:crypto";
import * as vscode from "vscode";

/** Loads one of the bundles in `dist/webview`, and lets nothing else be loaded or run. */
export function loadWebview(
  webview: vscode.Webview,
  extension: vscode.Uri,
  bundle: "page" | "studio",
): void {
  const folder = vscode.Uri.joinPath(extension, "dist", "webview");
  const address = (file: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(folder, file)).toString();
  const nonce = randomUUID();
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src ${webview.cspSource}`,
    `font-src ${webview.cspSource}`,
  ];
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [folder] };
  webview.html = `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <link rel="stylesheet" href="${address(`${bundle}.css`)}">
  </head>
  <body data-themes="${address("themes")}">
    <script nonce="${nonce}" src="${address(`${bundle}.js`)}"></script>
  </body>
</html>`;
}
