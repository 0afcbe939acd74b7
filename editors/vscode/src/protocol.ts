/** The shapes of the `hoverdoc/…` requests, as docs/protocol.md gives them. */

export interface Scope {
  textDocument?: { uri: string } | undefined;
}

export interface PageParams extends Scope {
  position?: { line: number; character: number };
  name?: string;
  language?: string;
  private?: boolean;
  source?: boolean | undefined;
}

export interface Page {
  language: string;
  name: string | null;
  title: string;
  kind: string;
  breadcrumb: { label: string; name: string | null }[];
  content: string;
  url: string | null;
  source: { uri: string; line: number } | null;
  package: { name: string; version: string | null } | null;
  attribution: string | null;
}

export interface Listing {
  language: string;
  label: string;
  name: string | null;
  kind: string | null;
  detail: string | null;
  summary: string | null;
  branch: string | null;
}

export interface Status {
  online: boolean;
  cache: { path: string; bytes: number; pages: number };
  interpreter: { path: string | null; version: string | null } | null;
  docsets: { language: string; name: string; version: string | null }[];
}

export interface Requests {
  "hoverdoc/page": { params: PageParams; result: Page | null };
  "hoverdoc/search": { params: Scope & { text: string; limit?: number }; result: Listing[] };
  "hoverdoc/tree": { params: Scope & { language?: string; branch?: string }; result: Listing[] };
  "hoverdoc/status": { params: Scope; result: Status };
  "hoverdoc/clearPages": { params: Scope; result: null };
  "textDocument/codeLens": { params: Scope; result: HelpLens[] | null };
}

export interface HelpLens {
  range: { start: { line: number }; end: { line: number } };
  command?: { command: string; arguments?: PageParams[] };
}

/** The command of the server's code lenses. Its argument is a `PageParams`. */
export const OPEN_PAGE = "hoverdoc.openPage";
export const SAVE_PAGE = "hoverdoc.savePage";
