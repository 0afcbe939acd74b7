/** A list of pages in a versioned file, which several windows may share. See docs/panel.md. */

import { randomUUID } from "node:crypto";
import * as fs from "node:fs/promises";
import * as path from "node:path";

import { isRecord, Queue } from "../util";

export interface Entry {
  language: string;
  name: string;
  title: string;
  kind: string;
  /** The document whose environment and project found the page. */
  document?: string | undefined;
  /** `page` is the name of the package's own page. */
  package?: { name: string; version: string | null; page: string } | undefined;
  /** ISO 8601. */
  time: string;
}

interface Contents {
  version: number;
  entries: unknown[];
}

const VERSION = 1;

export class Shelf {
  /** As the file was when it was last read. */
  entries: Entry[] = [];

  private readonly queue = new Queue();

  /** `onDamage` is told where an unreadable file has been kept. */
  constructor(
    private readonly file: string,
    private readonly onDamage: (keptAt: string) => void,
  ) {}

  reload(): Promise<void> {
    return this.queue.run(async () => {
      this.entries = (await this.read()).entries.filter(isEntry);
    });
  }

  /** Edits what the file holds now. Keys and entries that this release does not know are kept. */
  change(edit: (entries: Entry[]) => Entry[]): Promise<void> {
    return this.queue.run(async () => {
      const contents = await this.read();
      if (contents.version > VERSION) {
        throw new Error(
          `${this.file} is from a newer hoverdoc. Update the extension to change it.`,
        );
      }
      const entries = edit(contents.entries.filter(isEntry));
      const unknown = contents.entries.filter((entry) => !isEntry(entry));
      await this.write({ ...contents, entries: [...entries, ...unknown] });
      this.entries = entries;
    });
  }

  private async read(): Promise<Contents> {
    const empty = { version: VERSION, entries: [] };
    const text = await fs.readFile(this.file, "utf8").catch((error: unknown) => {
      if (!isRecord(error) || error["code"] !== "ENOENT") {
        throw error;
      }
    });
    if (text === undefined) {
      return empty;
    }
    const contents = parse(text);
    if (!contents) {
      const keptAt = `${this.file}.damaged-${Date.now()}`;
      await fs.rename(this.file, keptAt);
      this.onDamage(keptAt);
    }
    return contents ?? empty;
  }

  /** In one step, so that neither a crash nor another window meets half a file. */
  private async write(contents: Contents): Promise<void> {
    const draft = `${this.file}.${randomUUID()}`;
    await fs.mkdir(path.dirname(this.file), { recursive: true });
    await fs.writeFile(draft, `${JSON.stringify(contents, null, 2)}\n`);
    await fs.rename(draft, this.file);
  }
}

/** A name outside any package means different things in different projects. */
export function isSameEntry(left: Entry, right: Entry): boolean {
  const home = (entry: Entry): string | undefined => entry.package?.name ?? entry.document;
  return left.language === right.language && left.name === right.name && home(left) === home(right);
}

function parse(text: string): Contents | undefined {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return undefined;
  }
  if (!isRecord(value) || typeof value["version"] !== "number") {
    return undefined;
  }
  const { version, entries } = value;
  if (Array.isArray(entries)) {
    return { ...value, version, entries };
  }
  return version > VERSION ? { version, entries: [] } : undefined;
}

function isEntry(value: unknown): value is Entry {
  const required = ["language", "name", "title", "kind", "time"];
  return isRecord(value) && required.every((key) => typeof value[key] === "string");
}
