/** The quick pick that searches all documentation as the user types. */

import * as vscode from "vscode";

import { iconOf } from "../editor";
import type { Listing, PageParams, Scope } from "../protocol";
import type { Server } from "../server/server";
import { messageOf } from "../util";

interface Result extends vscode.QuickPickItem {
  params?: PageParams;
}

/** Undefined where the user picks nothing. */
export function pickPage(
  server: Server,
  scope: Scope,
  text: string,
): Promise<PageParams | undefined> {
  const pick = vscode.window.createQuickPick<Result>();
  // The editor would rank the server's ranking anew. The switch is not in its typings yet.
  Object.assign(pick, { sortByLabel: false });
  pick.placeholder = "Search documentation by name, or by what it does";
  pick.value = text;

  let pending: vscode.CancellationTokenSource | undefined;
  const search = async (text: string): Promise<void> => {
    pending?.cancel();
    const { token } = (pending = new vscode.CancellationTokenSource());
    pick.busy = true;
    const results = await resultsFor(server, scope, text.trim(), token);
    if (!token.isCancellationRequested) {
      pick.items = results;
      pick.busy = false;
    }
  };
  let latest = search(text);
  pick.onDidChangeValue((text) => (latest = search(text)));
  pick.show();

  return new Promise((resolve) => {
    pick.onDidAccept(async () => {
      // Enter may come before the results for what was just typed.
      const isEarly = pick.busy;
      await latest;
      const params = (isEarly ? pick.items : pick.selectedItems)[0]?.params;
      if (params) {
        resolve(params);
        pick.hide();
      }
    });
    pick.onDidHide(() => {
      resolve(undefined);
      pending?.cancel();
      pick.dispose();
    });
  });
}

async function resultsFor(
  server: Server,
  scope: Scope,
  text: string,
  token: vscode.CancellationToken,
): Promise<Result[]> {
  try {
    // An empty text finds nothing, but has the index built while the user types.
    const listings = await server.ask("hoverdoc/search", { ...scope, text }, token);
    const results = listings.flatMap((listing) => resultOf(listing, scope));
    return results.length > 0 || !text ? results : [{ label: "Nothing found", alwaysShow: true }];
  } catch (error) {
    return [{ label: `$(error) ${messageOf(error)}`, alwaysShow: true }];
  }
}

function resultOf(listing: Listing, scope: Scope): Result[] {
  const { label, name, language, kind, detail, summary } = listing;
  const item = {
    label,
    description: withoutIcons(detail ?? ""),
    ...(summary ? { detail: withoutIcons(summary) } : {}),
    iconPath: iconOf(kind),
    alwaysShow: true,
  };
  return name === null ? [] : [{ ...item, params: { ...scope, language, name } }];
}

/** A quick pick would draw `$(name)` in a docstring as an icon. */
function withoutIcons(text: string): string {
  return text.replace(/\$\([\w~-]+\)/g, "\\$&");
}
