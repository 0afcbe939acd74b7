/** The language server's life: starting, restarting after a crash, and asking it. */

import * as readline from "node:readline";
import type { Readable } from "node:stream";
import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";

import { LANGUAGES, withoutLinks } from "../editor";
import { OPEN_PAGE, type Requests } from "../protocol";
import type { ServerSettings } from "../settings/serverSettings";
import { onDidChangeSettings, setting } from "../settings/store";
import { messageOf, Queue } from "../util";
import { withPageLinks } from "./hoverLinks";
import { pathAdvice, type Program } from "./program";

export type ServerState = "starting" | "running" | "stopped";

/** So many crashes within the period leave the server stopped. */
const MAX_CRASHES = 3;
const CRASH_PERIOD_MS = 3 * 60_000;
const VERSION_TIMEOUT_MS = 20_000;

export class Server {
  private readonly changed = new vscode.EventEmitter<void>();
  /** The state or the settings changed, so answers may differ. */
  readonly onDidChange = this.changed.event;

  state: ServerState = "starting";

  private client: Client | undefined;
  /** The setting that the server was last started with. */
  private path = "";
  private crashes: number[] = [];
  private readonly transitions = new Queue();

  constructor(
    private readonly program: Program,
    private readonly settings: ServerSettings,
    private readonly log: vscode.LogOutputChannel,
  ) {
    onDidChangeSettings(
      ["serverPath"],
      () => setting("serverPath") !== this.path && this.restart(),
    );
    settings.onDidChange(() => this.sendSettings());
  }

  restart(): Promise<void> {
    return this.transitions.run(async () => {
      this.enter("starting");
      await this.endClient();
      try {
        await this.startClient();
        this.enter("running");
      } catch (error) {
        void this.giveUp(`hoverdoc could not start: ${messageOf(error)}. ${pathAdvice()}`);
      }
    });
  }

  stop(): Promise<void> {
    return this.transitions.run(() => this.endClient());
  }

  /** Waits for a server that is starting, and fails with advice where there is none. */
  async ask<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method]["params"],
    token?: vscode.CancellationToken,
  ): Promise<Requests[Method]["result"]> {
    await this.transitions.idle();
    if (!this.client?.isRunning()) {
      throw new Error('hoverdoc is not running. Run "hoverdoc: Restart Server".');
    }
    return this.client.sendRequest(method, params, token ?? lsp.CancellationToken.None);
  }

  private async startClient(): Promise<void> {
    this.path = setting("serverPath");
    const command = this.program.locate();
    const signal = AbortSignal.timeout(VERSION_TIMEOUT_MS);
    const version = await this.program.run(["--version"], { signal });
    if (!version.output.startsWith("hoverdoc ")) {
      throw new Error(version.errors || `${command} is not hoverdoc`);
    }
    this.log.info(`Starting ${version.output} at ${command}`);
    const serverOptions = { command, transport: lsp.TransportKind.stdio };
    this.client = new Client("hoverdoc", "hoverdoc", serverOptions, this.clientOptions());
    await this.client.start();
  }

  private async endClient(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    if (client?.isRunning()) {
      await client.dispose().catch((error: unknown) => {
        this.log.warn(messageOf(error));
      });
    }
  }

  private clientOptions(): lsp.LanguageClientOptions {
    // The server's lines say their own level.
    const logLines = (input: Readable): void => {
      readline.createInterface({ input }).on("line", (line) => {
        this.log.appendLine(line);
      });
    };
    return {
      documentSelector: LANGUAGES.map((language) => ({ language })),
      initializationOptions: () => this.settings.section,
      outputChannel: this.log,
      revealOutputChannelOn: lsp.RevealOutputChannelOn.Never,
      stdioOptions: { stdout: logLines, stderr: logLines },
      errorHandler: {
        error: () => ({ action: lsp.ErrorAction.Continue, handled: true }),
        closed: () => {
          this.noteCrash();
          return { action: lsp.CloseAction.DoNotRestart, handled: true };
        },
      },
      middleware: {
        // The raw section would hold what the workspace is not allowed to set.
        workspace: {
          configuration: ({ items }) => items.map(() => this.settings.section),
          // `sendSettings` tells the server, and only of changes that concern it.
          didChangeConfiguration: () => Promise.resolve(),
        },
        provideHover: async (document, position, token, next) =>
          withPageLinks(await next(document, position, token), document, position),
      },
    };
  }

  private async sendSettings(): Promise<void> {
    await this.transitions.idle();
    if (this.client?.isRunning()) {
      const settings = { hoverdoc: this.settings.section };
      await this.client.sendNotification(lsp.DidChangeConfigurationNotification.type, { settings });
      this.changed.fire();
    }
  }

  private noteCrash(): void {
    if (this.state !== "running" || !this.client) {
      return;
    }
    this.client = undefined;
    const now = Date.now();
    this.crashes = [...this.crashes.filter((time) => now - time < CRASH_PERIOD_MS), now];
    if (this.crashes.length < MAX_CRASHES) {
      void this.restart();
      return;
    }
    this.crashes = [];
    void this.giveUp(
      "hoverdoc keeps crashing and has been stopped. Its log may say why; " +
        "if the cache is the cause, clear it and restart.",
    );
  }

  private async giveUp(message: string): Promise<void> {
    this.log.error(message);
    this.enter("stopped");
    const actions = [
      { title: "Restart", command: "hoverdoc.restart" },
      { title: "Show Logs", command: "hoverdoc.showLogs" },
      { title: "Set Path", command: "workbench.action.openSettings", of: "hoverdoc.serverPath" },
    ];
    const choice = await vscode.window.showErrorMessage(withoutLinks(message), ...actions);
    if (choice) {
      await vscode.commands.executeCommand(choice.command, choice.of);
    }
  }

  private enter(state: ServerState): void {
    this.state = state;
    this.changed.fire();
  }
}

class Client extends lsp.LanguageClient {
  protected override fillInitializeParams(params: lsp.InitializeParams): void {
    super.fillInitializeParams(params);
    params.capabilities.experimental = { commands: { commands: [OPEN_PAGE] } };
  }
}
