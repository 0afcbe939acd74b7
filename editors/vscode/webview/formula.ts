/** Typesets a docstring's LaTeX, which was written for Sphinx and MathJax, with KaTeX. */

import type { KatexOptions } from "katex";

/** What MathJax or a project's own configuration defines, and KaTeX does not. */
const MACROS = {
  "\\mbox": "\\text{#1}",
  "\\Tr": "\\operatorname{Tr}",
  "\\tr": "\\operatorname{tr}",
  "\\label": "\\@firstoftwo{}{#1}",
  "\\eqref": "\\text{(#1)}",
};

/** Gives `render` the spellings of a formula until one throws nothing. False if none did. */
export function typesetWith(
  render: (latex: string, options: KatexOptions) => unknown,
  source: string,
  displayMode: boolean,
): boolean {
  const latex = forKatex(source);
  // Sphinx aligns the lines of a formula that has no environment of its own.
  const aligned = `\\begin{aligned}${latex}\\end{aligned}`;
  const isBare = displayMode && /\\\\/.test(latex) && !latex.includes("\\begin");
  return (isBare ? [aligned, latex] : [latex, aligned]).some((attempt) => {
    try {
      // A copy, since a formula's own definitions are written into it.
      render(attempt, { displayMode, strict: "ignore", maxSize: 50, macros: { ...MACROS } });
      return true;
    } catch {
      return false;
    }
  });
}

/** MathJax takes an underscore in text as it stands, and a script with no braces around it. */
function forKatex(latex: string): string {
  return latex
    .replace(/\\(?:text[a-z]*|mbox)\{[^{}$]*\}/g, (text) => text.replace(/(?<!\\)_/g, "\\_"))
    .replace(/([_^])(\\(?:underline|overline|bar|hat|tilde) +\w)/g, "$1{$2}")
    .replace(/\\(begin|end)\{eqnarray\*?\}/g, "\\$1{aligned}");
}
