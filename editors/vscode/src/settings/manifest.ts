/** What package.json says about each setting. */

import { contributes } from "../../package.json";

export interface Declaration {
  default?: unknown;
  scope?: string;
  enum?: unknown[];
}

/** By key, without `hoverdoc.` before it. */
export const DECLARATIONS = declaredIn(() => true);

/** The keys that the server reads. */
export const SERVER_KEYS = [...declaredIn((id) => id === "server").keys()];

export function choicesOf(key: string): string[] {
  const choices = DECLARATIONS.get(key)?.enum ?? [];
  return choices.filter((choice) => typeof choice === "string");
}

function declaredIn(isWanted: (group: string) => boolean): Map<string, Declaration> {
  const groups = contributes.configuration.filter((group) => isWanted(group.id));
  const entries = groups.flatMap((group) => Object.entries(group.properties as object));
  return new Map(entries.map(([key, it]) => [key.replace("hoverdoc.", ""), it as Declaration]));
}
