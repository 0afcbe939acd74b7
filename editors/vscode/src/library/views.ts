/** The activity bar's Saved Docs, History and Recent Packages. */

import * as vscode from "vscode";

import { iconOf, registerCommands } from "../editor";
import { OPEN_PAGE, type PageParams } from "../protocol";
import type { Library } from "./library";
import type { Entry } from "./shelf";

export function registerLibraryViews(library: Library): vscode.Disposable {
  const list = (
    view: string,
    entries: () => Entry[],
    getTreeItem: (entry: Entry) => vscode.TreeItem,
  ): vscode.Disposable =>
    vscode.window.registerTreeDataProvider<Entry>(`hoverdoc.${view}`, {
      onDidChangeTreeData: library.onDidChange,
      getChildren: (parent) => (parent ? [] : entries()),
      getTreeItem,
    });
  return vscode.Disposable.from(
    list("saved", () => library.saved.entries, pageItem),
    list("history", () => library.history.entries, pageItem),
    list("packages", () => latestOfEachPackage(library.history.entries), packageItem),
    registerCommands({
      removeSaved: (entry: Entry) => library.remove(library.saved, entry),
      removeFromHistory: (entry: Entry) => library.remove(library.history, entry),
      clearHistory: () => clearHistory(library),
    }),
  );
}

export function openCommand(params: PageParams): vscode.Command {
  return { title: "Open", command: OPEN_PAGE, arguments: [params] };
}

async function clearHistory(library: Library): Promise<void> {
  const count = library.history.entries.length;
  const pages = count === 1 ? "1 page" : `${count} pages`;
  const detail = "Recent Packages is emptied too. Saved Docs stay. This cannot be undone.";
  const question = `Remove ${pages} from History?`;
  const options = { modal: true, detail };
  if (count > 0 && (await vscode.window.showWarningMessage(question, options, "Clear History"))) {
    await library.clearHistory();
  }
}

function latestOfEachPackage(history: Entry[]): Entry[] {
  const seen = new Set<string>();
  return history.filter(({ package: it }) => it && !seen.has(it.name) && seen.add(it.name));
}

function pageItem(entry: Entry): vscode.TreeItem {
  return {
    label: entry.title,
    description: entry.package?.name ?? "",
    tooltip: `${entry.title}\n${new Date(entry.time).toLocaleString()}`,
    iconPath: iconOf(entry.kind),
    command: openCommand(paramsOf(entry)),
  };
}

function packageItem(entry: Entry): vscode.TreeItem {
  const name = entry.package?.page ?? entry.name;
  return {
    label: entry.package?.name ?? name,
    description: entry.package?.version ?? "",
    tooltip: `Open ${name}`,
    iconPath: new vscode.ThemeIcon("package"),
    command: openCommand({ ...paramsOf(entry), name }),
  };
}

function paramsOf({ document, language, name }: Entry): PageParams {
  return { textDocument: document ? { uri: document } : undefined, language, name };
}
