/** Puts the reader's page on a surface, and does what the webview asks for. */

import * as vscode from "vscode";

import { scopeOf, withoutLinks } from "../editor";
import type { Library } from "../library/library";
import type { PageParams } from "../protocol";
import { choicesOf } from "../settings/manifest";
import { changeSetting, onDidChangeSettings, setting } from "../settings/store";
import { messageOf } from "../util";
import { deepLink, openAddress, parseDeepLink } from "./links";
import { ACTIONS, type FromView, type PanelState } from "./messages";
import type { Reader } from "./reader";
import { Surfaces } from "./surfaces";

const DOTTED_NAME = /\w+(?:(?:\.|::)\w+)*/;
const ZOOM_KEY = "zoom";
const ZOOM = { least: 50, usual: 100, most: 300 };

export class Panel implements vscode.Disposable {
  readonly surfaces: Surfaces;
  private readonly subscriptions: vscode.Disposable[];

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly reader: Reader,
    private readonly library: Library,
  ) {
    this.surfaces = new Surfaces(context.extensionUri);
    this.subscriptions = [
      this.surfaces,
      this.surfaces.onDidMove(this.update),
      this.surfaces.onDidReceive((message) => this.obey(message).catch(report)),
      reader.onDidChange(this.update),
      library.onDidChange(this.update),
      onDidChangeSettings(["panel"], this.update),
      vscode.window.registerUriHandler({ handleUri: (uri) => this.openLink(uri).catch(report) }),
    ];
  }

  /** Shows a page, or says that there is none. */
  async open(params: PageParams, anchor?: string): Promise<void> {
    const arrival = await this.reader.open(params, anchor);
    if (arrival === "shown") {
      await this.surfaces.reveal(false);
    } else if (arrival === "missing") {
      void reportMissing(params);
    }
  }

  /** Shows a page if there is one, and leaves the focus where it is. */
  async openIfFound(params: PageParams): Promise<void> {
    if ((await this.reader.open(params)) === "shown") {
      await this.surfaces.reveal(true);
    }
  }

  /** Changes the zoom by so many percent; with none, resets it. */
  async zoomBy(step?: number): Promise<void> {
    const wanted = step ? this.zoom + step : ZOOM.usual;
    const zoom = Math.min(Math.max(wanted, ZOOM.least), ZOOM.most);
    await this.context.globalState.update(ZOOM_KEY, zoom);
    this.update();
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private get zoom(): number {
    return this.context.globalState.get(ZOOM_KEY, ZOOM.usual);
  }

  private readonly update = (): void => {
    this.surfaces.update(this.reader.content, this.state());
  };

  private state(): PanelState {
    const { trail, page, isPinned, isLoading } = this.reader;
    return {
      canGoBack: trail.canGo(-1) || (!page && trail.canGo(0)),
      canGoForward: trail.canGo(1),
      isLoading,
      isInTab: this.surfaces.isInTab,
      isPinned,
      isSaved: page !== undefined && this.library.isSaved(page, trail.current?.params ?? {}),
      followsCursor: setting("panel.followCursor"),
      showsPrivate: setting("panel.showPrivate"),
      showsControls: setting("panel.showControls"),
      fontSize: setting("panel.fontSize"),
      zoom: this.zoom,
      codeTheme: setting("panel.codeTheme"),
      codeThemes: choicesOf("panel.codeTheme"),
    };
  }

  private async obey(message: FromView): Promise<void> {
    switch (message.type) {
      case "ready":
        this.update();
        return this.reader.resume();
      case "action":
        if (ACTIONS.includes(message.action)) {
          await vscode.commands.executeCommand(`hoverdoc.${message.action}`);
        }
        return;
      case "openSymbol":
        return this.openReference(message.name, message.href);
      case "openLink":
        return openAddress(message.href);
      case "search":
        return vscode.commands.executeCommand("hoverdoc.search", message.text);
      case "copy":
        return vscode.env.clipboard.writeText(message.text);
      case "copyLink":
        return this.copyLink(message.anchor);
      case "codeTheme":
        return changeSetting("panel.codeTheme", message.name);
      case "scrolled":
        this.reader.noteScroll(message.top);
    }
  }

  private async openReference(name: string, href: string | undefined): Promise<void> {
    const { page, trail } = this.reader;
    if (!page) {
      return;
    }
    if (setting("openLinksIn") === "browser" && href?.startsWith("http")) {
      return openAddress(href);
    }
    const textDocument = trail.current?.params.textDocument;
    const params = { textDocument, language: page.language, name };
    if (!href) {
      return this.open(params);
    }
    // A site may document what is not installed here.
    if ((await this.reader.open(params, href.split("#")[1])) === "missing") {
      await openAddress(href);
    }
  }

  private async copyLink(anchor: string): Promise<void> {
    const page = this.reader.page;
    if (page?.name) {
      const target = { language: page.language, name: page.name, anchor };
      await vscode.env.clipboard.writeText(deepLink(this.context.extension.id, target));
    }
  }

  private async openLink(uri: vscode.Uri): Promise<void> {
    const { language, name, anchor } = parseDeepLink(uri);
    await this.open({ ...scopeOf(), language, name }, anchor);
  }
}

/** Names what was asked about, which for a code lens is not at the cursor. */
async function reportMissing({ name, textDocument, position }: PageParams): Promise<void> {
  const document = vscode.workspace.textDocuments.find(
    ({ uri }) => uri.toString() === textDocument?.uri,
  );
  const at = position && new vscode.Position(position.line, position.character);
  const range = at && document?.getWordRangeAtPosition(at, DOTTED_NAME);
  const subject = name ?? (range && document?.getText(range));
  if (!subject) {
    await vscode.window.showInformationMessage("Put the cursor on a name to open its page.");
    return;
  }
  const why = name ? "" : " It may be misspelt, not installed, or of a type that is not known.";
  const message = `hoverdoc has no documentation for ${withoutLinks(subject)}.${why}`;
  if (await vscode.window.showInformationMessage(message, "Search")) {
    await vscode.commands.executeCommand("hoverdoc.search", /\w+$/.exec(subject)?.[0] ?? subject);
  }
}

function report(error: unknown): void {
  void vscode.window.showErrorMessage(withoutLinks(messageOf(error)));
}
