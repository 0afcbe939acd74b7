/** Keeps the server's settings current, whatever changes them. */

import { isDeepStrictEqual } from "node:util";
import * as vscode from "vscode";

import { messageOf } from "../util";
import { findSelector, selectedInterpreter } from "./interpreter";
import * as neighbours from "./neighbours";
import { serverSection, type SelectedInterpreter } from "./resolve";
import { currentStore } from "./store";

export class ServerSettings implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;

  /** By dotted key. */
  section: Record<string, unknown> = {};

  private readonly followed = new Set<string>();
  private interpreter: SelectedInterpreter | undefined;
  /** Counts the questions about the selection, so that a late answer to an old one is dropped. */
  private questions = 0;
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
    this.followInterpreter().catch((error: unknown) => {
      this.log.warn(`The Python extension's interpreter is not followed: ${messageOf(error)}`);
    });
    this.publish();
  };

  private publish(): void {
    const section = serverSection(currentStore(), {
      hasOtherPythonServer: neighbours.hasOtherPythonServer(),
      interpreter: this.interpreter,
      cppStandard: neighbours.cppStandard(),
    });
    if (!isDeepStrictEqual(section, this.section)) {
      this.section = section;
      this.changed.fire();
    }
  }

  /** Those extensions take seconds to start, so nothing waits, and only Python files start them. */
  private async followInterpreter(): Promise<void> {
    const hasPython = vscode.workspace.textDocuments.some((it) => it.languageId === "python");
    if (!hasPython || !vscode.workspace.isTrusted) {
      return;
    }
    const question = ++this.questions;
    const selector = await findSelector();
    if (selector && !this.followed.has(selector.extension)) {
      this.followed.add(selector.extension);
      this.subscriptions.push(selector.onDidChange(this.refresh));
    }
    const interpreter = selector && (await selectedInterpreter(selector));
    if (question === this.questions) {
      this.interpreter = interpreter;
      this.publish();
    }
  }
}
