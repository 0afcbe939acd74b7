import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { type TestContext, test } from "node:test";

import { type Entry, isSameEntry, Shelf } from "../../src/library/shelf";

/** As the first release wrote it. Every later one must read it. */
const VERSION_1 = `{"version": 1, "entries": [{
  "language": "python", "name": "json.dumps", "title": "json.dumps", "kind": "function",
  "document": "file:///app/main.py", "time": "2026-12-21T07:00:00.000Z",
  "package": {"name": "Python", "version": "3.12", "page": "json"}
}]}`;

function entry(name: string, more: Partial<Entry> = {}): Entry {
  return { language: "python", name, title: name, kind: "class", time: "2026-12-21", ...more };
}

function shelfOf(context: TestContext, text?: string) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "hoverdoc-shelf-"));
  context.after(() => {
    fs.rmSync(folder, { recursive: true });
  });
  const file = path.join(folder, text === undefined ? "new" : "", "saved.json");
  if (text !== undefined) {
    fs.writeFileSync(file, text);
  }
  const damaged: string[] = [];
  const open = () => new Shelf(file, (keptAt) => damaged.push(keptAt));
  return { shelf: open(), open, damaged, text: () => fs.readFileSync(file, "utf8") };
}

const add = (shelf: Shelf, name: string) => shelf.change((entries) => [...entries, entry(name)]);
const names = (shelf: Shelf) => shelf.entries.map(({ name }) => name);

test("the first format is read", async (context) => {
  const { shelf } = shelfOf(context, VERSION_1);
  await shelf.reload();
  assert.deepEqual(names(shelf), ["json.dumps"]);
  assert.equal(shelf.entries[0]?.package?.page, "json");
});

test("changes made at once, and by another window, are all kept", async (context) => {
  const { shelf, open } = shelfOf(context);
  await Promise.all([add(shelf, "a"), add(shelf, "b")]);
  await add(open(), "c");
  await add(shelf, "d");
  assert.deepEqual(names(shelf), ["a", "b", "c", "d"]);
});

test("unknown keys and entries survive a change", async (context) => {
  const known = { ...entry("a"), note: "mine" };
  const before = { version: 1, folders: ["work"], entries: [known, { folder: "work" }] };
  const { shelf, text } = shelfOf(context, JSON.stringify(before));
  await add(shelf, "b");
  const entries = [known, entry("b"), { folder: "work" }];
  assert.deepEqual(JSON.parse(text()), { ...before, entries });
});

test("a newer format is never overwritten", async (context) => {
  const newer = '{"version": 2, "pages": {}}';
  const { shelf, text } = shelfOf(context, newer);
  await assert.rejects(add(shelf, "a"), /from a newer hoverdoc/);
  assert.equal(text(), newer);
});

test("a damaged file is kept aside", async (context) => {
  for (const broken of [VERSION_1.slice(0, 80), "", "[]", '{"version": 1}']) {
    const { shelf, damaged } = shelfOf(context, broken);
    await add(shelf, "a");
    assert.deepEqual(names(shelf), ["a"]);
    assert.deepEqual(
      damaged.map((file) => fs.readFileSync(file, "utf8")),
      [broken],
    );
  }
});

test("a package's page is one entry, whichever file it was reached from", () => {
  const json = { name: "Python", version: null, page: "json" };
  const from = (document: string, more = {}) => entry("load", { document, ...more });
  assert.ok(isSameEntry(from("a", { package: json }), from("b", { package: json })));
  assert.ok(!isSameEntry(from("a"), from("b")));
});

test("what release 0.1.0 wrote opens whole, and stays whole", async (context) => {
  for (const name of ["saved.json", "history.json"]) {
    const written = fs.readFileSync(
      path.join(__dirname, "../../../../tests/released", name),
      "utf8",
    );
    const { entries } = JSON.parse(written) as { entries: Entry[] };
    const { shelf, open, damaged } = shelfOf(context, written);
    await shelf.reload();
    assert.deepEqual(shelf.entries, entries);
    await add(shelf, "more");
    const later = open();
    await later.reload();
    assert.deepEqual(later.entries, [...entries, entry("more")]);
    assert.deepEqual(damaged, []);
  }
});
