/** The table of contents, which marks the part being read. */

import { element, linkButton } from "./dom";

/** A heading counts as reached once it is this near the top, in pixels. */
const READING_LINE = 80;

export class Contents {
  readonly element = element("nav", { className: "contents", ariaLabel: "On this page" });
  private rows: { heading: HTMLElement; link: HTMLElement }[] = [];

  constructor() {
    window.addEventListener("scroll", this.markCurrent.bind(this), { passive: true });
  }

  list(headings: HTMLElement[]): void {
    this.rows = headings.map((heading) => {
      const link = linkButton(heading.textContent, () => {
        goTo(heading);
      });
      link.classList.toggle("inner", heading.tagName !== "H2");
      return { heading, link };
    });
    this.element.hidden = headings.length < 2;
    const title = element("p", {}, "On this page");
    this.element.replaceChildren(title, ...this.rows.map(({ link }) => link));
    this.markCurrent();
  }

  private markCurrent(): void {
    const { scrollY, innerHeight } = window;
    const isAtEnd = scrollY > 0 && scrollY + innerHeight >= document.body.scrollHeight - 1;
    const line = isAtEnd ? innerHeight : READING_LINE;
    const current = this.rows.findLast(({ heading }) => heading.getBoundingClientRect().top < line);
    for (const row of this.rows) {
      row.link.ariaCurrent = row === current ? "location" : null;
    }
  }
}

/** The focus goes along, so that Tab continues from there. */
export function goTo(target: HTMLElement): void {
  target.scrollIntoView();
  if (document.hasFocus()) {
    target.tabIndex = -1;
    target.focus({ preventScroll: true });
  }
}
