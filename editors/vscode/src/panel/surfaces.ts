/** The two places where the panel can be: an editor tab, or else the Inspector in the sidebar. */

import * as vscode from "vscode";

import { setting } from "../settings/store";
import { loadWebview } from "../webview";
import type { Content, FromView, PanelState, ToView } from "./messages";

const TAB_TYPE = "hoverdoc.page";
const INSPECTOR = "hoverdoc.inspector";

export class Surfaces implements vscode.Disposable {
  private readonly received = new vscode.EventEmitter<FromView>();
  readonly onDidReceive = this.received.event;

  private readonly moved = new vscode.EventEmitter<void>();
  readonly onDidMove = this.moved.event;

  private tab: vscode.WebviewPanel | undefined;
  private inspector: vscode.WebviewView | undefined;
  /** A page can be megabytes, so it is sent to a webview only once. */
  private readonly delivered = new WeakMap<vscode.Webview, Content>();
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly extension: vscode.Uri) {
    this.subscriptions = [
      vscode.window.registerWebviewPanelSerializer(TAB_TYPE, {
        deserializeWebviewPanel: (tab) => {
          this.adoptTab(tab);
          return Promise.resolve();
        },
      }),
      vscode.window.registerWebviewViewProvider(
        INSPECTOR,
        { resolveWebviewView: this.adoptInspector.bind(this) },
        { webviewOptions: { retainContextWhenHidden: true } },
      ),
    ];
  }

  get isInTab(): boolean {
    return this.tab !== undefined;
  }

  get isVisible(): boolean {
    return (this.tab ?? this.inspector)?.visible ?? false;
  }

  /** Shows the panel where it already is, or else where the setting puts it. */
  async reveal(preserveFocus: boolean): Promise<void> {
    if (this.tab || (!this.isVisible && setting("panel.location") === "editor")) {
      this.moveToEditor(preserveFocus);
    } else {
      await this.moveToSidebar(preserveFocus);
    }
  }

  moveToEditor(preserveFocus = false): void {
    if (this.tab) {
      this.tab.reveal(this.tab.viewColumn, preserveFocus);
      return;
    }
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus };
    const options = { retainContextWhenHidden: true };
    const tab = vscode.window.createWebviewPanel(TAB_TYPE, "Documentation", place, options);
    this.adoptTab(tab);
    lockWhenAlone(tab);
  }

  async moveToSidebar(preserveFocus = false): Promise<void> {
    this.tab?.dispose();
    await showInspector(true);
    await vscode.commands.executeCommand(`${INSPECTOR}.focus`, { preserveFocus });
  }

  update(content: Content, state: PanelState): void {
    if (this.tab) {
      this.tab.title = content.kind === "page" ? content.page.title : "Documentation";
      this.deliver(this.tab.webview, content, state);
    } else if (this.inspector) {
      this.deliver(this.inspector.webview, content, state);
    }
  }

  post(message: ToView): void {
    void (this.tab ?? this.inspector)?.webview.postMessage(message);
  }

  dispose(): void {
    vscode.Disposable.from(this.received, this.moved, ...this.subscriptions).dispose();
  }

  private deliver(webview: vscode.Webview, content: Content, state: PanelState): void {
    void webview.postMessage({ type: "state", state } satisfies ToView);
    if (this.delivered.get(webview) !== content) {
      this.delivered.set(webview, content);
      void webview.postMessage({ type: "content", content } satisfies ToView);
    }
  }

  private adoptTab(tab: vscode.WebviewPanel): void {
    // A tab from before a restart wakes only when it is shown, perhaps after another was opened.
    this.tab?.dispose();
    this.tab = tab;
    void showInspector(false);
    tab.iconPath = {
      light: vscode.Uri.joinPath(this.extension, "media", "book-light.svg"),
      dark: vscode.Uri.joinPath(this.extension, "media", "book-dark.svg"),
    };
    tab.onDidDispose(() => {
      this.tab = undefined;
      void showInspector(true);
      this.moved.fire();
    });
    this.connect(tab.webview);
  }

  private adoptInspector(view: vscode.WebviewView): void {
    this.inspector = view;
    view.onDidDispose(() => this.inspector === view && (this.inspector = undefined));
    this.connect(view.webview);
  }

  private connect(webview: vscode.Webview): void {
    webview.onDidReceiveMessage((message: FromView) => {
      if (message.type === "ready") {
        this.delivered.delete(webview);
      }
      const isBystander = this.tab !== undefined && this.tab.webview !== webview;
      if (!(isBystander && message.type === "scrolled")) {
        this.received.fire(message);
      }
    });
    loadWebview(webview, this.extension, "page");
  }
}

/** While the page is in a tab, the Inspector leaves the sidebar to the lists. */
async function showInspector(isShown: boolean): Promise<void> {
  await vscode.commands.executeCommand("setContext", "hoverdoc.panelIsInTab", !isShown);
}

/** Locks the tab's own group, so that the next file opens beside the page and not over it. */
function lockWhenAlone(tab: vscode.WebviewPanel): void {
  const listener = vscode.window.tabGroups.onDidChangeTabs(lock);
  const onFocus = tab.onDidChangeViewState(lock);
  const stop = (): void => {
    vscode.Disposable.from(listener, onFocus).dispose();
  };
  tab.onDidDispose(stop);

  function lock(): void {
    const { tabs } = vscode.window.tabGroups.activeTabGroup;
    const input = tabs.length === 1 ? tabs[0]?.input : undefined;
    if (input instanceof vscode.TabInputWebview && input.viewType.endsWith(TAB_TYPE)) {
      stop();
      void vscode.commands.executeCommand("workbench.action.lockEditorGroup");
    }
  }
}
