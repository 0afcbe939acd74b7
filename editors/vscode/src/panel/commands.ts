/** The panel's commands. */

import * as vscode from "vscode";

import { codeEditor, pageAt, registerCommands, scopeOf, withoutLinks } from "../editor";
import type { Library } from "../library/library";
import type { PageParams } from "../protocol";
import type { Server } from "../server/server";
import { changeSetting, setting } from "../settings/store";
import { openAddress } from "./links";
import type { Panel } from "./panel";
import type { Reader } from "./reader";
import { pickPage } from "./search";

interface Parts {
  panel: Panel;
  reader: Reader;
  server: Server;
  library: Library;
}

const ZOOM_STEP = 10;

export function registerPanelCommands(parts: Parts): vscode.Disposable {
  const { panel, reader, server } = parts;
  return registerCommands({
    openPage: (params: PageParams) => openPage(parts, params),
    savePage: (params: PageParams) => savePage(parts, params),
    openHelp: () => {
      const editor = codeEditor();
      return editor
        ? panel.open(pageAt(editor.document, editor.selection.active))
        : vscode.commands.executeCommand("hoverdoc.search");
    },
    search: async (text: unknown) => {
      const params = await pickPage(server, scopeOf(), typeof text === "string" ? text : "");
      if (params) {
        await panel.open(params);
      }
    },
    goBack: () => reader.go(-1),
    goForward: () => reader.go(1),
    find: async () => {
      await panel.surfaces.reveal(false);
      panel.surfaces.post({ type: "find" });
    },
    openInBrowser: () => openInBrowser(reader),
    toggleSaved: () => toggleSaved(parts),
    togglePin: () => {
      reader.togglePin();
    },
    toggleFollowCursor: () => toggle("panel.followCursor"),
    togglePrivate: () => toggle("panel.showPrivate"),
    toggleControls: () => toggle("panel.showControls"),
    zoomIn: () => panel.zoomBy(ZOOM_STEP),
    zoomOut: () => panel.zoomBy(-ZOOM_STEP),
    resetZoom: () => panel.zoomBy(),
    moveToEditor: async () => {
      panel.surfaces.moveToEditor();
      await changeSetting("panel.location", "editor");
    },
    moveToSidebar: async () => {
      await panel.surfaces.moveToSidebar();
      await changeSetting("panel.location", "sidebar");
    },
  });
}

/** Where hovers, code lenses and the activity bar's lists lead. */
async function openPage({ panel, server }: Parts, params: PageParams): Promise<void> {
  const wantsBrowser = setting("openLinksIn") === "browser" && !params.source;
  const url = wantsBrowser && (await server.ask("hoverdoc/page", params))?.url;
  await (url ? openAddress(url) : panel.open(params));
}

async function savePage({ server, library }: Parts, params: PageParams): Promise<void> {
  const page = await server.ask("hoverdoc/page", params);
  if (!page?.name) {
    // The editor shows no error of a command that a hover's link ran.
    void vscode.window.showInformationMessage(
      "This has no name by which it could be found again, so it cannot be saved.",
    );
    return;
  }
  await library.save(page, params);
  void vscode.window.showInformationMessage(`${withoutLinks(page.title)} is in Saved Docs.`);
}

async function toggleSaved({ reader, library }: Parts): Promise<void> {
  const { page, trail } = reader;
  if (page && trail.current) {
    await library.toggleSaved(page, trail.current.params);
  }
}

async function openInBrowser({ page }: Reader): Promise<void> {
  if (page?.url) {
    await openAddress(page.url);
  } else {
    void vscode.window.showInformationMessage(
      "No official page is known for what the panel shows.",
    );
  }
}

function toggle(key: `panel.${"followCursor" | "showPrivate" | "showControls"}`): Promise<void> {
  return changeSetting(key, !setting(key));
}
