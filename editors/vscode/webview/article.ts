/** Turns the server's HTML into elements that are safe to show, with coloured code and formulas. */

import DOMPurify from "dompurify";
import hljs from "highlight.js/lib/common";
import katex, { type KatexOptions } from "katex";

import { typesetWith } from "./formula";

/** The server has sanitised the page already. This holds even if it were to fail at that. */
const PURIFY = {
  USE_PROFILES: { html: true },
  FORBID_TAGS: ["style", "form", "input", "button", "img", "picture", "audio", "video", "dialog"],
  FORBID_ATTR: ["style", "name", "background"],
  ALLOWED_URI_REGEXP: /^(?:https?:|file:|[^:]*$)/i,
  // With no forms, images or names, an id such as `attributes` can shadow nothing.
  SANITIZE_DOM: false,
};

/** Colouring more than this would hold up the page. */
const MAX_HIGHLIGHTED_LENGTH = 100_000;

hljs.registerAliases("renpy", { languageName: "python" });

export function articleOf(html: string): DocumentFragment {
  const article = new DocumentFragment();
  article.append(DOMPurify.sanitize(html, { ...PURIFY, RETURN_DOM_FRAGMENT: true }) ?? "");
  article.querySelectorAll<HTMLElement>("pre > code").forEach(highlight);
  article.querySelectorAll<HTMLElement>(".math").forEach(typeset);
  // The editor would itself open any address that is clicked in a webview.
  for (const link of article.querySelectorAll("a")) {
    const href = link.getAttribute("href");
    if (href) {
      link.dataset["href"] = href;
    }
    link.title = link.dataset["symbol"] ?? href ?? "";
    if (link.title) {
      link.href = "#";
    }
  }
  return article;
}

function highlight(code: HTMLElement): void {
  const text = code.textContent;
  const named = /\blanguage-(\S+)/.exec(code.className)?.[1] ?? "text";
  const language = text.startsWith(">>>") ? "python-repl" : named;
  const hasLinks = code.querySelector("a") !== null;
  code.classList.add("hljs");
  if (hljs.getLanguage(language) && !hasLinks && text.length <= MAX_HIGHLIGHTED_LENGTH) {
    code.innerHTML = hljs.highlight(text, { language, ignoreIllegals: true }).value;
  }
}

function typeset(formula: HTMLElement): void {
  const source = formula.textContent;
  const render = (latex: string, options: KatexOptions): void => {
    katex.render(latex, formula, options);
  };
  if (!typesetWith(render, source, formula.tagName === "DIV")) {
    formula.replaceChildren(source);
    formula.classList.add("unparsed");
  }
}
