/** `npm run build`: bundles the extension and its webviews into `dist`. */

import * as esbuild from "esbuild";
import * as fs from "node:fs";
import * as path from "node:path";

import { choicesOf } from "../src/settings/manifest";

export const ROOT = path.resolve(__dirname, "..");

/** KaTeX offers each font in three formats, of which every editor reads the first. */
const woff2Only: esbuild.Plugin = {
  name: "woff2-only",
  setup(build) {
    build.onLoad({ filter: /katex\.css$/ }, (file) => ({
      contents: fs.readFileSync(file.path, "utf8").replace(/, url\([^)]*\) format\([^)]*\)/g, ""),
      loader: "css",
    }));
  },
};

export async function build(dist: string): Promise<void> {
  fs.rmSync(dist, { recursive: true, force: true });
  const shared = { absWorkingDir: ROOT, bundle: true, minify: true, metafile: true } as const;
  const results = await Promise.all([
    esbuild.build({
      ...shared,
      entryPoints: ["src/extension.ts"],
      outdir: dist,
      platform: "node",
      target: "node20",
      external: ["vscode"],
      // jsonc-parser's `main` loads its parts in a way that cannot be bundled.
      mainFields: ["module", "main"],
    }),
    esbuild.build({
      ...shared,
      entryPoints: ["webview/page.ts", "webview/studio.ts"],
      outdir: path.join(dist, "webview"),
      target: "chrome122",
      loader: { ".woff2": "file", ".ttf": "file" },
      assetNames: "fonts/[name]",
      plugins: [woff2Only],
    }),
  ]);
  copyCodeThemes(path.join(dist, "webview", "themes"));
  const inputs = results.flatMap((result) => Object.keys(result.metafile.inputs));
  fs.writeFileSync(path.join(dist, "third-party-licenses.txt"), licensesOf(inputs));
}

function copyCodeThemes(folder: string): void {
  for (const theme of choicesOf("panel.codeTheme").filter((name) => name !== "auto")) {
    const source = path.join(ROOT, "node_modules", "highlight.js", "styles", `${theme}.css`);
    fs.cpSync(source, path.join(folder, `${theme}.css`));
  }
}

/** The licence files of every package that the bundles hold a part of. */
function licensesOf(inputs: string[]): string {
  const packages = inputs.flatMap((it) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(it)?.[0] ?? []);
  const texts = [...new Set(packages)].sort().flatMap((folder) => {
    const files = fs.readdirSync(path.join(ROOT, folder)).filter((it) => /^licen[sc]e/i.test(it));
    return files.map((file) => {
      const text = fs.readFileSync(path.join(ROOT, folder, file), "utf8");
      return `==== ${folder.replace(/^.*node_modules\//, "")}\n\n${text.trim()}\n`;
    });
  });
  return texts.join("\n");
}

if (require.main === module) {
  void build(path.join(ROOT, "dist"));
}
