/** Studio: one page that writes ordinary settings and previews a hover under them. */

import * as vscode from "vscode";

import { registerCommands } from "../editor";
import type { Program } from "../server/program";
import { choicesOf } from "../settings/manifest";
import { changeSetting, valueOf } from "../settings/store";
import { Debouncer, messageOf, Queue, withoutHint } from "../util";
import { loadWebview } from "../webview";
import { type FromStudio, GROUPS, type PresetName, PRESETS, type ToStudio } from "./messages";

const KEYS = Object.values(GROUPS).flatMap(Object.keys);

export class Studio implements vscode.Disposable {
  private tab: vscode.WebviewPanel | undefined;
  private sample = "";
  private readonly debouncer = new Debouncer(150);
  /** A preset is several writes, which must not mix with the next one's. */
  private readonly work = new Queue();
  private readonly subscriptions: vscode.Disposable[];

  constructor(
    private readonly extension: vscode.Uri,
    private readonly program: Program,
  ) {
    this.subscriptions = [
      registerCommands({ openStudio: this.open.bind(this) }),
      vscode.workspace.onDidChangeConfiguration(this.updateSoon),
    ];
  }

  dispose(): void {
    vscode.Disposable.from(this.debouncer, ...this.subscriptions).dispose();
  }

  private open(): void {
    if (this.tab) {
      this.tab.reveal();
      return;
    }
    const column = vscode.ViewColumn.Active;
    this.tab = vscode.window.createWebviewPanel("hoverdoc.studio", "hoverdoc Studio", column);
    this.tab.onDidDispose(() => (this.tab = undefined));
    this.tab.webview.onDidReceiveMessage(async (message: FromStudio) => {
      await this.work
        .run(() => this.obey(message))
        .catch((error: unknown) => void vscode.window.showErrorMessage(messageOf(error)));
      this.updateSoon();
    });
    loadWebview(this.tab.webview, this.extension, "studio");
  }

  private async obey(message: FromStudio): Promise<void> {
    switch (message.type) {
      case "sample":
        this.sample = message.name;
        return;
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
    const shown = await this.program
      .run(["show", "--format", "markdown", "--", this.sample])
      .catch((error: unknown) => ({ output: "", errors: messageOf(error) }));
    this.post({ type: "preview", markdown: withoutHint(shown.output), problem: shown.errors });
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
