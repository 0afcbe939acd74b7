/** Find in the page. The editor's own find box exists only in tabs, and not in the sidebar. */

import { element, iconButton } from "./dom";

const MAX_MATCHES = 2000;

export class Find {
  private readonly input = element("input", { placeholder: "Find", ariaLabel: "Find in page" });
  private readonly count = element("span", { className: "count", role: "status" });
  readonly element = element(
    "div",
    { className: "find widget", role: "search", hidden: true },
    this.input,
    this.count,
    iconButton("arrow-up", "Previous Match (Shift+Enter)", this.step.bind(this, -1)),
    iconButton("arrow-down", "Next Match (Enter)", this.step.bind(this, 1)),
    iconButton("close", "Close (Escape)", this.close.bind(this)),
  );

  private matches: Range[] = [];
  private index = 0;

  constructor(private readonly page: HTMLElement) {
    this.input.oninput = () => {
      this.refresh();
      this.step(0);
    };
    this.input.onkeydown = ({ key, shiftKey }) => {
      if (key === "Enter") {
        this.step(shiftKey ? -1 : 1);
      }
    };
  }

  open(): void {
    this.input.value = window.getSelection()?.toString().trim() || this.input.value;
    this.element.hidden = false;
    this.input.focus();
    this.input.select();
    this.refresh();
  }

  close(): void {
    this.element.hidden = true;
    this.refresh();
    this.page.focus({ preventScroll: true });
  }

  /** Looks again, as when the page has changed. */
  refresh(): void {
    const text = this.element.hidden ? "" : this.input.value;
    this.matches = text.trim() ? matchesIn(this.page, text) : [];
    const firstInView = this.matches.findIndex((match) => match.getBoundingClientRect().top >= 0);
    this.index = Math.max(firstInView, 0);
    CSS.highlights.set("match", new Highlight(...this.matches));
    this.markCurrent();
  }

  private step(steps: number): void {
    const total = this.matches.length;
    this.index = total && (this.index + steps + total) % total;
    this.markCurrent();
    const match = this.matches[this.index];
    if (match) {
      match.startContainer.parentElement?.scrollIntoView({ block: "nearest", inline: "nearest" });
      window.scrollBy(0, match.getBoundingClientRect().top - window.innerHeight / 2);
    }
  }

  private markCurrent(): void {
    const total = this.matches.length;
    const current = new Highlight(...this.matches.slice(this.index, this.index + 1));
    CSS.highlights.set("current-match", Object.assign(current, { priority: 1 }));
    const more = total === MAX_MATCHES ? "+" : "";
    this.count.textContent = total ? `${this.index + 1} of ${total}${more}` : "No results";
  }
}

/** Case is ignored, and a match may run across elements. */
function matchesIn(root: HTMLElement, wanted: string): Range[] {
  const pieces: { node: Node; start: number }[] = [];
  let text = "";
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    if (node.parentElement?.checkVisibility() && !node.parentElement.closest(".katex-mathml")) {
      pieces.push({ node, start: text.length });
      text += node.textContent ?? "";
    }
  }
  let piece = 0;
  const locate = (offset: number): [Node, number] => {
    while ((pieces[piece + 1]?.start ?? Infinity) <= offset) {
      piece += 1;
    }
    const { node, start } = pieces[piece] ?? { node: root, start: offset };
    return [node, offset - start];
  };
  const pattern = wanted.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replace(/\s+/g, "\\s+");
  const ranges: Range[] = [];
  for (const match of text.matchAll(new RegExp(pattern, "gi"))) {
    const range = new Range();
    range.setStart(...locate(match.index));
    range.setEnd(...locate(match.index + match[0].length));
    if (ranges.push(range) === MAX_MATCHES) {
      break;
    }
  }
  return ranges;
}
