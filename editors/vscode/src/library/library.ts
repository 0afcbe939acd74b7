/** The pages that the user has saved and visited. They are kept apart from the cache. */

import * as path from "node:path";
import * as vscode from "vscode";

import type { Page, Scope } from "../protocol";
import { messageOf } from "../util";
import { type Entry, isSameEntry, Shelf } from "./shelf";

const MAX_HISTORY = 200;

export class Library implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;

  readonly saved: Shelf;
  readonly history: Shelf;

  private readonly subscription: vscode.Disposable;
  private lastWarning = "";

  constructor(folder: string) {
    const onDamage = (keptAt: string): void => {
      this.warn(`A list of pages could not be read, and starts anew. It is kept as ${keptAt}.`);
    };
    this.saved = new Shelf(path.join(folder, "saved.json"), onDamage);
    this.history = new Shelf(path.join(folder, "history.json"), onDamage);
    // Another window may have changed the files meanwhile.
    this.subscription = vscode.window.onDidChangeWindowState(
      ({ focused }) => focused && this.reload(),
    );
    void this.reload();
  }

  isSaved(page: Page, scope: Scope): boolean {
    const entry = entryOf(page, scope);
    return entry !== undefined && this.saved.entries.some((it) => isSameEntry(it, entry));
  }

  async save(page: Page, scope: Scope): Promise<void> {
    await this.putFirst(this.saved, entryOf(page, scope), Infinity);
  }

  async toggleSaved(page: Page, scope: Scope): Promise<void> {
    const entry = entryOf(page, scope);
    const isSaved = entry && this.isSaved(page, scope);
    await (isSaved ? this.remove(this.saved, entry) : this.save(page, scope));
  }

  /** A history that cannot be written does not stop the reading. */
  async noteVisit(page: Page, scope: Scope): Promise<void> {
    await this.putFirst(this.history, entryOf(page, scope), MAX_HISTORY).catch(this.warn);
  }

  async remove(shelf: Shelf, entry: Entry): Promise<void> {
    await this.change(shelf, (entries) => entries.filter((it) => !isSameEntry(it, entry)));
  }

  async clearHistory(): Promise<void> {
    await this.change(this.history, () => []);
  }

  dispose(): void {
    vscode.Disposable.from(this.changed, this.subscription).dispose();
  }

  private async putFirst(shelf: Shelf, entry: Entry | undefined, limit: number): Promise<void> {
    if (entry) {
      await this.change(shelf, (entries) =>
        [entry, ...entries.filter((it) => !isSameEntry(it, entry))].slice(0, limit),
      );
    }
  }

  private async change(shelf: Shelf, edit: (entries: Entry[]) => Entry[]): Promise<void> {
    await shelf.change(edit);
    this.changed.fire();
  }

  private async reload(): Promise<void> {
    await Promise.all([this.saved.reload(), this.history.reload()]).catch(this.warn);
    this.changed.fire();
  }

  private readonly warn = (problem: unknown): void => {
    const warning = `hoverdoc: ${messageOf(problem)}`;
    if (warning !== this.lastWarning) {
      this.lastWarning = warning;
      void vscode.window.showWarningMessage(warning);
    }
  };
}

/** Undefined for a page that only a position finds. */
function entryOf(page: Page, { textDocument }: Scope): Entry | undefined {
  const { language, name, title, kind } = page;
  if (name === null) {
    return undefined;
  }
  const top = page.breadcrumb.find((crumb) => crumb.name !== null)?.name ?? name;
  return {
    language,
    name,
    title,
    kind,
    document: textDocument?.uri,
    package: page.package ? { ...page.package, page: top } : undefined,
    time: new Date().toISOString(),
  };
}
