import katex from "katex";
import assert from "node:assert/strict";
import { test } from "node:test";

import { typesetWith } from "../../webview/formula";

/** The characters that a formula shows, or undefined if it stays raw. */
function shown(source: string): string | undefined {
  let html: string | undefined;
  typesetWith(
    (latex, options) => (html = katex.renderToString(latex, { ...options, output: "html" })),
    source,
    true,
  );
  return html?.replace(/<[^>]*>|\u200b/g, "").replace(/\s/g, " ");
}

test("what MathJax takes is typeset", () => {
  for (const [source, wanted] of [
    [String.raw`\max_y \ & b y \\ \mbox{given that} \ & y \leq 1`, "given that"],
    [String.raw`k_{\text{peak_cone}}`, "peak_cone"],
    [String.raw`\text{if top\_shelf}`, "if top_shelf"],
    [String.raw`\text{at $t_0$}`, "at t0"],
    [String.raw`t^\underline k`, "tk"],
    [String.raw`\Tr{M}`, "TrM"],
    [String.raw`a \label{first} b`, "ab"],
    [String.raw`\begin{eqnarray} a &=& b \end{eqnarray}`, "a=b"],
  ] as const) {
    assert.ok(shown(source)?.includes(wanted), `${source}: ${String(shown(source))}`);
  }
});

test("a broken formula stays raw, and no definition outlives its formula", () => {
  assert.equal(shown(String.raw`\frac{1`), undefined);
  assert.equal(shown(String.raw`\gdef\mine{m}\mine`), "m");
  assert.equal(shown(String.raw`\mine`), undefined);
});
