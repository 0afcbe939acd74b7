/** The Browse view: all documentation as a tree that is loaded one level at a time. */

import * as vscode from "vscode";

import { iconOf, registerCommands, scopeOf, setContext } from "../editor";
import { INSTALL_DOCSET_ITEM, lacksDocset } from "../languages/cpp";
import type { Listing, Scope } from "../protocol";
import type { Server } from "../server/server";
import { onDidChangeSettings, setting } from "../settings/store";
import { Debouncer, messageOf } from "../util";
import { openCommand } from "./views";

/** A listing with the scope that it was found in, or a row that is no documentation. */
type Node = { listing: Listing; scope: Scope } | { item: vscode.TreeItem };

const MAX_MATCHES = 200;

export class BrowseView implements vscode.TreeDataProvider<Node>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;

  private readonly view: vscode.TreeView<Node>;
  private readonly debouncer = new Debouncer(150);
  private readonly subscriptions: vscode.Disposable[];
  private filter = "";

  constructor(private readonly server: Server) {
    const options = { treeDataProvider: this, showCollapseAll: true };
    this.view = vscode.window.createTreeView("hoverdoc.browse", options);
    this.subscriptions = [
      server.onDidChange(this.refresh),
      onDidChangeSettings(["browse"], this.refresh),
      registerCommands({
        refreshBrowse: this.refresh,
        filterBrowse: this.askForFilter.bind(this),
        clearBrowseFilter: this.setFilter.bind(this, ""),
      }),
    ];
  }

  async getChildren(parent?: Node): Promise<Node[]> {
    try {
      if (!parent) {
        return await (this.filter ? this.matches() : this.top());
      }
      if (!("listing" in parent) || parent.listing.branch === null) {
        return [];
      }
      const { language, branch } = parent.listing;
      const listings = await this.server.ask("hoverdoc/tree", {
        ...parent.scope,
        language,
        branch,
      });
      return sorted(listings).map((listing) => ({ listing, scope: parent.scope }));
    } catch (error) {
      return [{ item: { label: messageOf(error), iconPath: new vscode.ThemeIcon("error") } }];
    }
  }

  getTreeItem(node: Node): vscode.TreeItem {
    if ("item" in node) {
      return node.item;
    }
    const { label, name, language, kind, detail, summary, branch } = node.listing;
    const { None, Collapsed } = vscode.TreeItemCollapsibleState;
    const item = new vscode.TreeItem(label, branch === null ? None : Collapsed);
    // A package's version is short and comes first. A match's package matters less than its text.
    const words = (kind === null ? [detail, summary] : [summary, detail]).filter(Boolean);
    item.description = setting("browse.showDetails") && words.join(" · ");
    item.tooltip = [name ?? label, ...words].join("\n");
    item.iconPath = iconOf(kind);
    if (name !== null) {
      item.command = openCommand({ ...node.scope, language, name });
    }
    return item;
  }

  dispose(): void {
    vscode.Disposable.from(
      this.view,
      this.changed,
      this.debouncer,
      ...this.subscriptions,
    ).dispose();
  }

  private async top(): Promise<Node[]> {
    const scope = scopeOf();
    const listings = await this.server.ask("hoverdoc/tree", scope);
    const offers = lacksDocset(listings) ? [{ item: INSTALL_DOCSET_ITEM }] : [];
    return [...offers, ...listings.map((listing) => ({ listing, scope }))];
  }

  /** Most of the tree is not loaded, so the server does the filtering. */
  private async matches(): Promise<Node[]> {
    const scope = scopeOf();
    const params = { ...scope, text: this.filter, limit: MAX_MATCHES };
    const listings = await this.server.ask("hoverdoc/search", params);
    return listings.map((listing) => ({ listing, scope }));
  }

  private askForFilter(): void {
    const input = vscode.window.createInputBox();
    input.placeholder = "Filter Browse by name, or by what it does";
    input.value = this.filter;
    input.onDidChangeValue(this.setFilter.bind(this));
    input.onDidAccept(() => vscode.commands.executeCommand("hoverdoc.browse.focus"));
    input.onDidHide(input.dispose.bind(input));
    input.show();
  }

  private setFilter(text: string): void {
    this.filter = text.trim();
    this.view.description = this.filter;
    setContext("browseIsFiltered", this.filter !== "");
    this.refresh();
  }

  private readonly refresh = (): void => {
    this.debouncer.schedule(() => {
      this.changed.fire();
    });
  };
}

function sorted(listings: Listing[]): Listing[] {
  const order = setting("browse.sort");
  if (order === "natural") {
    return listings;
  }
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  const group = (listing: Listing): string => (order === "kind" ? (listing.kind ?? "") : "");
  return [...listings].sort(
    (left, right) => compare(group(left), group(right)) || compare(left.label, right.label),
  );
}
