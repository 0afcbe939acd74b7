/** Decides what the server is told, from what the user set and what else the editor knows. */

import { DECLARATIONS, SERVER_KEYS } from "./manifest";

/** What is written in the settings files under one full key. */
export interface Written {
  globalValue?: unknown;
  workspaceValue?: unknown;
}

export interface Store {
  inspect(fullKey: string): Written | undefined;
  isTrusted: boolean;
}

export interface SelectedInterpreter {
  path: string;
  /** Whether the workspace's own settings may have selected it. */
  isNamedByWorkspace: boolean;
}

/** What the extensions beside this one imply. */
export interface Surroundings {
  hasOtherPythonServer: boolean;
  interpreter: SelectedInterpreter | undefined;
  cppStandard: string | undefined;
}

/** Ours, then the Python Hover extension's. */
const SECTIONS = ["hoverdoc", "python-hover"];

/** A workspace's packages and build files must not get a program run or an address asked. */
const STATIC_ONLY = {
  runtimeHelper: false,
  onlineDiscovery: false,
  "cpp.preferLanguageServer": false,
};

/** Only what somebody chose, so that the editor's defaults never hide the config files' values. */
export function serverSection(store: Store, surroundings: Surroundings): Record<string, unknown> {
  const section: Record<string, unknown> = { "ui.style": "rich" };
  if (surroundings.hasOtherPythonServer) {
    section["mode"] = "companion";
  }
  if (store.isTrusted && surroundings.interpreter) {
    // Not `pythonPath`, which is the user's own word and so is spared the server's trust checks.
    const { path, isNamedByWorkspace } = surroundings.interpreter;
    section[isNamedByWorkspace ? "workspacePythonPath" : "editorPythonPath"] = path;
  }
  if (surroundings.cppStandard) {
    section["cpp.editorStandard"] = surroundings.cppStandard;
  }
  for (const key of SERVER_KEYS) {
    const value = chosenValue(store, key);
    if (value !== undefined && !(key === "mode" && value === "auto")) {
      section[key] = value;
    }
  }
  return store.isTrusted ? section : { ...section, ...STATIC_ONLY };
}

/**
 * The editor enforces a scope only on a declared key, so not on `python-hover.pythonPath`, nor on
 * a workspace's `"hoverdoc": { "serverPath": … }`.
 */
export function chosenValue(store: Store, key: string): unknown {
  const isMachineOnly = DECLARATIONS.get(key)?.scope === "machine";
  const heedsWorkspace = !isMachineOnly && (store.isTrusted || isDisplaySetting(key));
  const values = SECTIONS.flatMap((section) => {
    const written = store.inspect(`${section}.${key}`);
    return [heedsWorkspace ? written?.workspaceValue : undefined, written?.globalValue];
  });
  return values.find((value) => value !== undefined && value !== null && value !== "");
}

/**
 * Whether a value of `python.defaultInterpreterPath` may stand for this interpreter. Only what
 * follows its last variable, `~` or `..` is compared, so that a doubt counts as yes.
 */
export function mayName(value: unknown, interpreter: string): boolean {
  if (typeof value !== "string" || /^(python[\d.]*)?$/.test(value)) {
    return false;
  }
  const parts = (text: string): string[] => text.toLowerCase().split(/[\\/]/);
  const tail = parts(value.replace(/^.*(\}|~|\.\.)/, ""));
  const folders = tail.filter((part) => !/^(\.?|python[\d.]*(\.exe)?)$/.test(part));
  return folders.every((part) => parts(interpreter).some((own) => own.includes(part)));
}

/** Whether a key changes only how documentation looks. */
export function isDisplaySetting(key: string): boolean {
  const isSimple = ["keywords", "showPracticalExamples"].includes(key);
  return isSimple || /^(ui|panel|browse)\./.test(key);
}
