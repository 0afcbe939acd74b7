/** Which page is being read, and the way there. It knows nothing of where pages are shown. */

import * as vscode from "vscode";

import type { Library } from "../library/library";
import type { Page, PageParams } from "../protocol";
import type { Server } from "../server/server";
import { onDidChangeSettings, setting } from "../settings/store";
import { messageOf } from "../util";
import type { Content } from "./messages";
import { Trail } from "./trail";

/** `overtaken`: a later request came before the answer did. */
export type Arrival = "shown" | "missing" | "overtaken";

const TRAIL_KEY = "trail";
const PIN_KEY = "isPinned";

export class Reader implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;

  private readonly opened = new vscode.EventEmitter<void>();
  /** The user has asked for a page. */
  readonly onDidOpen = this.opened.event;

  readonly trail: Trail;
  content: Content = { kind: "welcome" };
  isPinned: boolean;

  private pending: vscode.CancellationTokenSource | undefined;
  private readonly subscriptions: vscode.Disposable[];

  constructor(
    private readonly server: Server,
    private readonly library: Library,
    private readonly memory: vscode.Memento,
  ) {
    this.trail = new Trail(memory.get(TRAIL_KEY));
    this.isPinned = memory.get(PIN_KEY, false);
    const refresh = (): void => {
      const isStale = this.content.kind === "page" || this.content.kind === "failed";
      if (isStale && server.state === "running" && !this.pending) {
        void this.go(0);
      }
    };
    this.subscriptions = [
      server.onDidChange(refresh),
      onDidChangeSettings(["panel.showPrivate"], refresh),
    ];
  }

  get page(): Page | undefined {
    return this.content.kind === "page" ? this.content.page : undefined;
  }

  get isLoading(): boolean {
    return this.pending !== undefined;
  }

  /** Shows the page that the user asked for. */
  async open(params: PageParams, anchor?: string): Promise<Arrival> {
    this.opened.fire();
    return this.load(params, (page) => {
      this.trail.visit(lasting(params, page), false);
      this.show({ kind: "page", page, scroll: 0, anchor });
      void this.library.noteVisit(page, params);
    });
  }

  /** Shows the page that the cursor has come to. */
  async pass(params: PageParams): Promise<Arrival> {
    return this.load(params, (page) => {
      if (page.content !== this.page?.content) {
        this.trail.visit(lasting(params, page), true);
        this.show({ kind: "page", page, scroll: 0 });
      }
    });
  }

  /** Moves along the trail; 0 steps asks for the current page anew. */
  async go(steps: number): Promise<void> {
    const isOffTrail = this.content.kind === "welcome" || this.content.kind === "missing";
    this.trail.go(isOffTrail && steps < 0 ? steps + 1 : steps);
    const stop = this.trail.current;
    if (!stop) {
      return;
    }
    try {
      const arrival = await this.load(stop.params, (page) => {
        if (steps !== 0 || page.content !== this.page?.content) {
          this.show({ kind: "page", page, scroll: stop.scroll });
        }
      });
      if (arrival === "missing") {
        this.show({ kind: "failed", reason: `${stop.params.name ?? "The page"} is gone.` });
      }
    } catch (error) {
      this.show({ kind: "failed", reason: messageOf(error) });
    }
  }

  /** After a restart of the editor, goes back to where the reading stopped. */
  async resume(): Promise<void> {
    if (this.content.kind === "welcome" && !this.pending) {
      await this.go(0);
    }
  }

  show(content: Content): void {
    this.content = content;
    this.remember();
    this.changed.fire();
  }

  noteScroll(top: number): void {
    if (this.content.kind === "page" && this.trail.current) {
      this.trail.current.scroll = this.content.scroll = top;
      this.content.anchor = undefined;
      this.remember();
    }
  }

  togglePin(): void {
    this.isPinned = !this.isPinned;
    void this.memory.update(PIN_KEY, this.isPinned);
    this.changed.fire();
  }

  dispose(): void {
    vscode.Disposable.from(this.changed, this.opened, ...this.subscriptions).dispose();
  }

  private async load(params: PageParams, arrive: (page: Page) => void): Promise<Arrival> {
    this.pending?.cancel();
    const request = (this.pending = new vscode.CancellationTokenSource());
    this.changed.fire();
    try {
      const asked = { ...params, private: setting("panel.showPrivate") };
      const page = await this.server.ask("hoverdoc/page", asked, request.token);
      if (request.token.isCancellationRequested) {
        return "overtaken";
      }
      if (page) {
        arrive(page);
      }
      return page ? "shown" : "missing";
    } catch (error) {
      if (request.token.isCancellationRequested) {
        return "overtaken";
      }
      throw error;
    } finally {
      if (this.pending === request) {
        this.pending = undefined;
        this.changed.fire();
      }
    }
  }

  private remember(): void {
    void this.memory.update(TRAIL_KEY, this.trail.toJSON());
  }
}

/** What finds a page again after its document has been edited or closed. */
function lasting(params: PageParams, { name, language }: Page): PageParams {
  const { textDocument, source } = params;
  return name === null ? params : { textDocument, language, name, source };
}
