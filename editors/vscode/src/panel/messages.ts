/** What the extension and the panel's webview say to each other. */

import type { Page } from "../protocol";

export type Content =
  | { kind: "page"; page: Page; scroll: number; anchor?: string | undefined }
  | { kind: "welcome" }
  | { kind: "missing"; word: string }
  | { kind: "failed"; reason: string };

export interface PanelState {
  canGoBack: boolean;
  canGoForward: boolean;
  isLoading: boolean;
  isInTab: boolean;
  isPinned: boolean;
  isSaved: boolean;
  followsCursor: boolean;
  showsPrivate: boolean;
  showsControls: boolean;
  /** In pixels; 0 for the editor's own. */
  fontSize: number;
  /** In percent. */
  zoom: number;
  codeTheme: string;
  codeThemes: string[];
}

export type ToView =
  { type: "content"; content: Content } | { type: "state"; state: PanelState } | { type: "find" };

/** The `hoverdoc.…` commands that the webview may run. */
export const ACTIONS = [
  "goBack",
  "goForward",
  "moveToEditor",
  "moveToSidebar",
  "openInBrowser",
  "resetZoom",
  "toggleControls",
  "togglePin",
  "togglePrivate",
  "toggleSaved",
  "zoomIn",
  "zoomOut",
] as const;

export type Action = (typeof ACTIONS)[number];

export type FromView =
  | { type: "ready" }
  | { type: "action"; action: Action }
  | { type: "openSymbol"; name: string; href: string | undefined }
  | { type: "openLink"; href: string }
  | { type: "search"; text: string }
  | { type: "copy"; text: string }
  | { type: "copyLink"; anchor: string }
  | { type: "codeTheme"; name: string }
  | { type: "scrolled"; top: number };
