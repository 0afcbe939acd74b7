/** Adds the recommended settings to the text of a settings file, and keeps all that is there. */

import * as jsonc from "jsonc-parser";

import { isRecord } from "../util";

const ASSOCIATIONS = { "*.rpy": "renpy", "*.rpym": "renpy" };
const EXCLUDED = ["**/*.rpy", "**/*.rpym"];
/** Pylance drops its own exclusions once the setting has any. */
const EXCLUDED_BY_DEFAULT = ["**/node_modules", "**/__pycache__", "**/.*"];

/** `root` is the path of the object that holds the settings. */
export function withRecommendations(text: string, root: string[]): string {
  const settings = settingsIn(text, root);
  const associations = settings["files.associations"] ?? {};
  const excluded = settings["python.analysis.exclude"];
  if (!isRecord(associations) || (excluded !== undefined && !Array.isArray(excluded))) {
    throw new Error("files.associations must be an object, and python.analysis.exclude a list.");
  }
  const formattingOptions = {
    insertSpaces: !/^\t/m.test(text),
    tabSize: /^ +/m.exec(text)?.[0].length ?? 4,
  };
  let edited = text;
  const set = (path: jsonc.JSONPath, value: unknown): void => {
    const edits = jsonc.modify(edited, [...root, ...path], value, { formattingOptions });
    edited = jsonc.applyEdits(edited, edits);
  };
  for (const [pattern, language] of Object.entries(ASSOCIATIONS)) {
    if (!(pattern in associations)) {
      set(["files.associations", pattern], language);
    }
  }
  for (const pattern of excluded ? EXCLUDED : [...EXCLUDED_BY_DEFAULT, ...EXCLUDED]) {
    if (!excluded?.includes(pattern)) {
      set(["python.analysis.exclude", -1], pattern);
    }
  }
  return edited;
}

function settingsIn(text: string, root: string[]): Record<string, unknown> {
  const errors: jsonc.ParseError[] = [];
  const options = { allowTrailingComma: true, allowEmptyContent: true };
  const whole: unknown = jsonc.parse(text, errors, options);
  if (errors[0]) {
    const line = text.slice(0, errors[0].offset).split("\n").length;
    throw new Error(`The settings file has an error on line ${line}. Mend it, then try again.`);
  }
  const settings = root.reduce((at, key) => (isRecord(at) ? at[key] : at), whole) ?? {};
  if (!isRecord(settings)) {
    throw new Error("The settings file does not hold an object. Mend it, then try again.");
  }
  return settings;
}
