/** The status bar item: the server's state and the cache's size. */

import * as vscode from "vscode";

import { scopeOf } from "../editor";
import type { Status } from "../protocol";
import type { ServerSettings } from "../settings/serverSettings";
import { setting } from "../settings/store";
import { Debouncer } from "../util";
import type { Server } from "./server";

/** Downloads and imports fill the cache unannounced. */
const REFRESH_PERIOD_MS = 30_000;

export class StatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem(vscode.StatusBarAlignment.Right);
  private readonly debouncer = new Debouncer(300);
  private readonly timer: NodeJS.Timeout;
  private readonly subscriptions: vscode.Disposable[];

  constructor(
    private readonly server: Server,
    private readonly settings: ServerSettings,
  ) {
    this.item.name = "hoverdoc";
    this.item.command = "hoverdoc.showMenu";
    const refreshSoon = (): void => {
      this.debouncer.schedule(() => this.refresh());
    };
    this.timer = setInterval(() => {
      if (vscode.window.state.focused) {
        refreshSoon();
      }
    }, REFRESH_PERIOD_MS);
    this.subscriptions = [
      server.onDidChange(refreshSoon),
      vscode.workspace.onDidChangeConfiguration(refreshSoon),
      vscode.window.onDidChangeActiveTextEditor(refreshSoon),
    ];
    void this.refresh();
  }

  dispose(): void {
    clearInterval(this.timer);
    vscode.Disposable.from(this.item, this.debouncer, ...this.subscriptions).dispose();
  }

  private async refresh(): Promise<void> {
    if (!setting("ui.showStatusBar")) {
      this.item.hide();
      return;
    }
    const status =
      this.server.state === "running"
        ? await this.server.ask("hoverdoc/status", scopeOf()).catch(() => undefined)
        : undefined;
    const isStopped = this.server.state === "stopped";
    this.item.text = this.label(status);
    this.item.tooltip = status ? this.details(status) : `hoverdoc is ${this.server.state}`;
    this.item.backgroundColor = isStopped
      ? new vscode.ThemeColor("statusBarItem.errorBackground")
      : undefined;
    this.item.show();
  }

  private label(status: Status | undefined): string {
    if (this.server.state === "stopped") {
      return "$(error) hoverdoc stopped";
    }
    if (this.server.state === "starting") {
      return "$(loading~spin) hoverdoc";
    }
    if (!setting("enable")) {
      return "$(circle-slash) hoverdoc off";
    }
    const state = vscode.workspace.isTrusted ? status?.online === false && "offline" : "static";
    const words = ["$(book) hoverdoc", state, status && `· ${size(status.cache.bytes)}`];
    return words.filter(Boolean).join(" ");
  }

  private details({ interpreter, cache, online }: Status): string {
    const lines = [
      `Interpreter: ${interpreter?.path ?? "none found"}`,
      `Cache: ${size(cache.bytes)} in ${cache.path}`,
      `Downloads: ${online ? "on" : "off"}`,
      this.settings.section["mode"] === "companion" && "Companion mode, beside another server",
      !vscode.workspace.isTrusted && "Untrusted workspace: files are read, and nothing is run",
    ];
    return lines.filter(Boolean).join("\n");
  }
}

function size(bytes: number): string {
  return bytes < 1e6 ? `${Math.round(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}
