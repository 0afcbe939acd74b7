/** Keeps the server's settings current, whatever changes them. */

import { isDeepStrictEqual } from "node:util";
import * as vscode from "vscode";

import { messageOf } from "../util";
import * as neighbours from "./neighbours";
import { serverSection } from "./resolve";
import { currentStore } from "./store";

export class ServerSettings implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;

  /** By dotted key. */
  section: Record<string, unknown> = {};

  private environments: neighbours.PythonEnvironments | undefined;
  private readonly subscriptions: vscode.Disposable[] = [this.changed];

  constructor(private readonly log: vscode.LogOutputChannel) {
    this.subscriptions.push(
      vscode.workspace.onDidChangeConfiguration(this.refresh),
      vscode.workspace.onDidGrantWorkspaceTrust(this.refresh),
      vscode.extensions.onDidChange(this.refresh),
      vscode.window.onDidChangeActiveTextEditor(this.refresh),
    );
    this.refresh();
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private readonly refresh = (): void => {
    this.meetPythonExtension().catch((error: unknown) => {
      this.log.warn(`The Python extension's interpreter is not followed: ${messageOf(error)}`);
    });
    const section = serverSection(currentStore(), {
      hasOtherPythonServer: neighbours.hasOtherPythonServer(),
      interpreter: this.environments && neighbours.selectedInterpreter(this.environments),
      cppStandard: neighbours.cppStandard(),
    });
    if (!isDeepStrictEqual(section, this.section)) {
      this.section = section;
      this.changed.fire();
    }
  };

  /** It takes seconds to start, so nothing waits for it, and only Python files start it. */
  private async meetPythonExtension(): Promise<void> {
    const hasPython = vscode.workspace.textDocuments.some((it) => it.languageId === "python");
    if (this.environments || !hasPython || !vscode.workspace.isTrusted) {
      return;
    }
    this.follow(await neighbours.pythonEnvironments());
  }

  private follow(environments: neighbours.PythonEnvironments | undefined): void {
    if (environments && !this.environments) {
      this.environments = environments;
      this.subscriptions.push(environments.onDidChangeActiveEnvironmentPath(this.refresh));
      this.refresh();
    }
  }
}
