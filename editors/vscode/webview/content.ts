/** What fills the panel: a page, or a notice in its place. */

import type { Content } from "../src/panel/messages";
import type { Page } from "../src/protocol";
import { articleOf } from "./article";
import { copyButton, element, linkButton } from "./dom";
import { send } from "./host";

export const HEADINGS = "article :is(h2, h3)[id]";

export function render(content: Content): Node[] {
  const search = (label: string, text: string): Node =>
    linkButton(label, () => {
      send({ type: "search", text });
    });
  switch (content.kind) {
    case "page":
      return renderPage(content.page);
    case "welcome":
      return notice(
        "Put the cursor on a name, or choose Read more in a hover.",
        search("Search documentation", ""),
      );
    case "missing":
      return notice(
        `There is no page for “${content.word}” here.`,
        search(`Search for “${content.word}”`, content.word),
      );
    case "failed":
      return notice(content.reason, search("Search documentation", ""));
  }
}

function notice(text: string, action: Node): Node[] {
  return [element("div", { className: "notice" }, element("p", {}, text), action)];
}

function renderPage(page: Page): Node[] {
  const article = articleOf(page.content);
  for (const block of article.querySelectorAll("pre")) {
    const text = withoutPrompts(block.textContent);
    const frame = element("div", { className: "code-block" });
    block.replaceWith(frame);
    frame.append(
      block,
      copyButton("copy", "Copy Code", () => {
        send({ type: "copy", text });
      }),
    );
  }
  for (const signature of article.querySelectorAll<HTMLElement>(".signature pre > code")) {
    signature.tabIndex = 0;
  }
  const title = element("h1", {}, page.title);
  if (page.name !== null) {
    for (const heading of [title, ...article.querySelectorAll(HEADINGS)]) {
      heading.append(
        copyButton("link", "Copy Link", () => {
          send({ type: "copyLink", anchor: heading.id });
        }),
      );
    }
  }
  const facts = [page.kind, [page.package?.name, page.package?.version].join(" ").trim()];
  const subtitle = element("p", { className: "subtitle" }, facts.filter(Boolean).join(" · "));
  const credit = page.attribution ?? "";
  const isCredited = article.textContent.includes(credit);
  const attribution = isCredited ? [] : [element("p", { className: "attribution" }, credit)];
  return [title, subtitle, article, ...attribution];
}

/** Of an interactive session, the code alone, so that it can be pasted into a file. */
function withoutPrompts(code: string): string {
  if (!code.startsWith(">>>")) {
    return code;
  }
  const statements = code.match(/^>>>.*(?:\n\.\.\.(?: .*)?$)*/gm) ?? [];
  return statements.join("\n").replace(/^(?:>>>|\.\.\.) ?/gm, "");
}
