/** Studio: one page that writes ordinary settings and previews a hover under them. */

import * as vscode from "vscode";

import { codeEditor, registerCommands, scopeOf } from "../editor";
import type { Scope } from "../protocol";
import type { Outcome, Program } from "../server/program";
import type { Server } from "../server/server";
import { choicesOf } from "../settings/manifest";
import { changeSetting, valueOf } from "../settings/store";
import { Debouncer, messageOf, Queue, withoutHint } from "../util";
import { loadWebview } from "../webview";
import { type FromStudio, GROUPS, type PresetName, PRESETS, type ToStudio } from "./messages";

const TAB_TYPE = "hoverdoc.studio";
const SAMPLE_KEY = "studioSample";
/** The code that Studio was opened from, whose imports say what `np` is. */
const SCOPE_KEY = "studioScope";
const KEYS = Object.values(GROUPS).flatMap(Object.keys);

export class Studio implements vscode.Disposable {
  private tab: vscode.WebviewPanel | undefined;
  private readonly debouncer = new Debouncer(150);
  /** A preset is several writes, which must not mix with the next one's. */
  private readonly work = new Queue();
  private readonly subscriptions: vscode.Disposable[];

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly program: Program,
    private readonly server: Server,
  ) {
    this.subscriptions = [
      registerCommands({ openStudio: this.open.bind(this) }),
      vscode.workspace.onDidChangeConfiguration(this.updateSoon),
      vscode.window.registerWebviewPanelSerializer(TAB_TYPE, {
        deserializeWebviewPanel: (tab) => {
          this.adopt(tab);
          return Promise.resolve();
        },
      }),
    ];
  }

  dispose(): void {
    vscode.Disposable.from(this.debouncer, ...this.subscriptions).dispose();
  }

  private get sample(): string {
    return this.context.workspaceState.get(SAMPLE_KEY, "sorted");
  }

  private open(): void {
    if (codeEditor()) {
      void this.context.workspaceState.update(SCOPE_KEY, scopeOf());
    }
    if (this.tab) {
      this.tab.reveal();
      return;
    }
    const column = vscode.ViewColumn.Active;
    this.adopt(vscode.window.createWebviewPanel(TAB_TYPE, "hoverdoc Studio", column));
  }

  private adopt(tab: vscode.WebviewPanel): void {
    // A tab from before a restart wakes only when it is shown, perhaps after another was opened.
    this.tab?.dispose();
    this.tab = tab;
    this.tab.onDidDispose(() => (this.tab = undefined));
    this.tab.webview.onDidReceiveMessage(async (message: FromStudio) => {
      await this.work
        .run(() => this.obey(message))
        .catch((error: unknown) => void vscode.window.showErrorMessage(messageOf(error)));
      this.updateSoon();
    });
    loadWebview(this.tab.webview, this.context.extensionUri, "studio");
  }

  private async obey(message: FromStudio): Promise<void> {
    switch (message.type) {
      case "ready":
        this.post({ type: "sample", name: this.sample });
        return;
      case "sample":
        return this.context.workspaceState.update(SAMPLE_KEY, message.name);
      case "preset":
        return applyPreset(message.name);
      case "set":
        return KEYS.includes(message.key) ? changeSetting(message.key, message.value) : undefined;
      case "openSettings":
        return vscode.commands.executeCommand("workbench.action.openSettings", "hoverdoc.");
    }
  }

  private readonly updateSoon = (): void => {
    if (this.tab) {
      this.debouncer.schedule(() => this.work.run(() => this.update()));
    }
  };

  private async update(): Promise<void> {
    const controls = Object.fromEntries(
      KEYS.map((key) => [key, { value: valueOf(key), choices: choicesOf(key) }]),
    );
    this.post({ type: "settings", preset: currentPreset(), controls });
    if (!this.sample) {
      this.post({ type: "preview", markdown: "", problem: "Type a name, such as json.dumps." });
      return;
    }
    const shown = await this.preview(this.sample).catch((error: unknown) => {
      return { output: "", errors: messageOf(error) };
    });
    this.post({ type: "preview", markdown: withoutHint(shown.output), problem: shown.errors });
  }

  private async preview(name: string): Promise<Outcome> {
    const show = (it: string): Promise<Outcome> =>
      this.program.run(["show", "--format", "markdown", "--", it]);
    const shown = await show(name);
    const fullName = shown.status === 1 && (await this.fullName(name));
    return fullName ? show(fullName) : shown;
  }

  /** What a name such as `np.zeros` stands for: in the user's code, or else as people use it. */
  private async fullName(name: string): Promise<string | null | undefined> {
    const scope = this.context.workspaceState.get<Scope>(SCOPE_KEY);
    const page = await this.server.ask("hoverdoc/page", { ...scope, name });
    if (page?.name && page.name !== name) {
      return page.name;
    }
    const [best] = await this.server.ask("hoverdoc/search", { ...scope, text: name, limit: 1 });
    const dot = name.indexOf(".");
    return dot > 0 && best?.name?.endsWith(name.slice(dot)) ? best.name : undefined;
  }

  private post(message: ToStudio): void {
    void this.tab?.webview.postMessage(message);
  }
}

async function applyPreset(name: PresetName): Promise<void> {
  for (const [key, value] of Object.entries(PRESETS[name].settings)) {
    if (valueOf(key) !== value) {
      await changeSetting(key, value);
    }
  }
}

function currentPreset(): PresetName | undefined {
  return (Object.keys(PRESETS) as PresetName[]).find((name) =>
    Object.entries(PRESETS[name].settings).every(([key, value]) => valueOf(key) === value),
  );
}
