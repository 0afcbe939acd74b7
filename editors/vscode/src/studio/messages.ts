/** What Studio offers, and what its webview and the extension say to each other. */

/** Each preset sets the same keys, so that none leaves a trace of another. */
export const PRESETS = {
  compact: {
    description: "The signature and a few lines",
    settings: hover({ length: 200, parameters: 0, extras: false, keywords: false }),
  },
  standard: {
    description: "What most calls need",
    settings: hover({ length: 800, parameters: 6, extras: true, keywords: true }),
  },
  learner: {
    description: "Longer text, every parameter",
    settings: hover({ length: 2400, parameters: 30, extras: true, keywords: true }),
  },
};

export type PresetName = keyof typeof PRESETS;

/** The settings that have a control of their own, under their headings. */
export const GROUPS: Record<string, Record<string, string>> = {
  Links: {
    openLinksIn: "Open links in",
    "panel.location": "Place of the panel",
    "panel.followCursor": "Follow the cursor",
  },
  Browsing: {
    "browse.sort": "Order in Browse",
    "browse.showDetails": "Details in Browse",
    "panel.showPrivate": "Private names on pages",
  },
};

export interface Control {
  value: unknown;
  /** Empty for a switch. */
  choices: string[];
}

export type ToStudio =
  | { type: "sample"; name: string }
  | { type: "settings"; preset: PresetName | undefined; controls: Record<string, Control> }
  | { type: "preview"; markdown: string; problem: string };

export type FromStudio =
  | { type: "ready" }
  | { type: "sample"; name: string }
  | { type: "preset"; name: PresetName }
  | { type: "set"; key: string; value: unknown }
  | { type: "openSettings" };

function hover(it: {
  length: number;
  parameters: number;
  extras: boolean;
  keywords: boolean;
}): Record<string, unknown> {
  return {
    keywords: it.keywords,
    showPracticalExamples: it.extras,
    "ui.maxContentLength": it.length,
    "ui.maxParameters": it.parameters,
    "ui.showParameters": it.parameters > 0,
    "ui.showSeeAlso": it.extras,
    "ui.showSignatures": true,
  };
}
