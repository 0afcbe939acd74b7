/**
 * `npm run settings`: writes the server's settings into package.json.
 *
 * They come from settings.schema.json, which `UPDATE_EXPECT=1 cargo test --lib settings` writes.
 */

import * as fs from "node:fs";
import * as path from "node:path";

import manifest from "../package.json";
import schema from "../settings.schema.json";
import { isDisplaySetting } from "../src/settings/resolve";

interface Schema {
  type?: string | string[];
  description?: string;
  default?: unknown;
  enum?: unknown[];
  properties?: Record<string, Schema>;
  [keyword: string]: unknown;
}

/** Text that names no program, variable or address, so that a trusted workspace may set it. */
const HARMLESS_TEXT = [
  "docsVersion",
  "extraPaths",
  "hintsPath",
  "cpp.editorStandard",
  "cpp.version",
];

/** Where this editor differs from the server's own defaults. */
const OVERRIDES: Record<string, Schema> = {
  mode: {
    enum: ["auto", "full", "companion"],
    default: "auto",
    markdownDescription:
      "`companion` adds only what another language server lacks. " +
      "`auto` chooses it beside Pylance, Jedi, Pyright, ty or pyrefly.",
  },
  docScraping: { type: ["string", "boolean"] },
  "ui.style": { default: "rich" },
};

/** package.json as it should be. */
export function generateManifest(): typeof manifest {
  const generated = structuredClone(manifest);
  const groups = generated.contributes.configuration;
  const declarations = leavesOf(schema, "").map(([key, leaf]) => {
    return [`hoverdoc.${key}`, declarationOf(key, leaf)] as const;
  });
  const server = groups.find(({ id }) => id === "server") ?? {};
  Object.assign(server, { properties: Object.fromEntries(declarations) });
  generated.capabilities.untrustedWorkspaces.restrictedConfigurations = groups
    .flatMap((group) => Object.keys(group.properties))
    .filter((key) => !isDisplaySetting(key.replace("hoverdoc.", "")));
  return generated;
}

function leavesOf(group: Schema, prefix: string): [string, Schema][] {
  return Object.entries(group.properties ?? {}).flatMap(([name, it]): [string, Schema][] =>
    it.properties ? leavesOf(it, `${prefix}${name}.`) : [[prefix + name, it]],
  );
}

function declarationOf(key: string, leaf: Schema): Schema {
  const { description, ...rest } = leaf;
  delete rest["format"];
  // The settings editor has no text box for a type that may be null. The server reads "" as unset.
  const [type = "string"] = [leaf.type ?? []].flat();
  const isFreeText = !leaf.enum && ["string", "array", "object"].includes(type);
  return {
    ...rest,
    type,
    default: leaf.default ?? "",
    markdownDescription: description?.replaceAll("\n", " "),
    scope: isFreeText && !HARMLESS_TEXT.includes(key) ? "machine" : "window",
    ...OVERRIDES[key],
  };
}

if (require.main === module) {
  const text = `${JSON.stringify(generateManifest(), null, 2)}\n`;
  fs.writeFileSync(path.join(__dirname, "..", "package.json"), text);
}
