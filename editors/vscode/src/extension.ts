/** Wires the parts together. */

import * as vscode from "vscode";

import { registerCppCommands } from "./languages/cpp";
import { registerRenpyCommands } from "./languages/renpy";
import { BrowseView } from "./library/browse";
import { Library } from "./library/library";
import { registerLibraryViews } from "./library/views";
import { registerPanelCommands } from "./panel/commands";
import { followCursor } from "./panel/followCursor";
import { openOnHelpSyntax } from "./panel/helpSyntax";
import { Panel } from "./panel/panel";
import { Reader } from "./panel/reader";
import { registerServerActions } from "./server/actions";
import { registerDiagnose } from "./server/diagnose";
import { Program } from "./server/program";
import { Server } from "./server/server";
import { StatusBar } from "./server/statusBar";
import { ServerSettings } from "./settings/serverSettings";
import { Studio } from "./studio/studio";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("hoverdoc", { log: true });
  const settings = new ServerSettings(log);
  const program = new Program(context.extensionPath, settings, log);
  const server = new Server(program, settings, log);
  const library = new Library(context.globalStorageUri.fsPath);
  const reader = new Reader(server, library, context.workspaceState);
  const panel = new Panel(context, reader, library);
  context.subscriptions.push(
    log,
    settings,
    library,
    reader,
    panel,
    new StatusBar(server, settings),
    new BrowseView(server),
    new Studio(context, program, server),
    followCursor(panel, reader),
    openOnHelpSyntax(server, panel),
    registerPanelCommands({ panel, reader, server, library }),
    registerLibraryViews(library),
    registerServerActions(server, program, log),
    registerDiagnose(program),
    registerRenpyCommands(),
    registerCppCommands(server, program),
  );
  running = server;
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
