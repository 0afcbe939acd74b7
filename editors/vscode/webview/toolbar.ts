/** The bar above the page: back and forward, the breadcrumb, and what can be done with the page. */

import type { PanelState } from "../src/panel/messages";
import type { Page } from "../src/protocol";
import { dress, element, iconButton, linkButton } from "./dom";
import { doing, leave } from "./host";

export class Toolbar {
  readonly element = element("header", { className: "toolbar" });

  private readonly back = iconButton("arrow-left", "Back (Alt+Left)", doing("goBack"));
  private readonly forward = iconButton("arrow-right", "Forward (Alt+Right)", doing("goForward"));
  private readonly crumbs = element("nav", { className: "breadcrumb", ariaLabel: "Breadcrumb" });
  private readonly private = element("button", { onclick: doing("togglePrivate") });
  private readonly pin = element("button", { onclick: doing("togglePin") });
  private readonly save = element("button", { onclick: doing("toggleSaved") });
  private readonly browser = iconButton("globe", "Open in Browser", doing("openInBrowser"));
  private readonly move = element("button");

  constructor(find: () => void) {
    const search = iconButton("search", "Find (Ctrl+F)", find);
    const actions = [this.private, this.pin, this.save, search, this.browser, this.move];
    this.element.append(this.back, this.forward, this.crumbs, ...actions);
  }

  showPage(page: Page | undefined, hasMembers: boolean): void {
    const above = (page?.breadcrumb ?? []).map(({ label, name }) =>
      name === null
        ? element("span", {}, label)
        : linkButton(label, () => {
            leave({ type: "openSymbol", name, href: undefined });
          }),
    );
    const chevron = (): Node => element("i", { className: "codicon codicon-chevron-right" });
    const own = element("span", { ariaCurrent: "page" }, page ? ownLabel(page) : "");
    this.crumbs.replaceChildren(...above.flatMap((crumb) => [crumb, chevron()]), own);
    this.crumbs.scrollLeft = this.crumbs.scrollWidth;
    this.private.hidden = !hasMembers;
    this.save.disabled = !page?.name;
    this.browser.disabled = !page?.url;
  }

  showState(state: PanelState): void {
    const { showsPrivate, isPinned, isSaved, isInTab } = state;
    this.element.ariaBusy = String(state.isLoading);
    this.back.disabled = !state.canGoBack;
    this.forward.disabled = !state.canGoForward;
    this.pin.hidden = !state.followsCursor;
    dressSwitch(this.private, showsPrivate ? "eye" : "eye-closed", "Private Names", showsPrivate);
    dressSwitch(this.pin, isPinned ? "pinned" : "pin", "Pin This Page", isPinned);
    dressSwitch(this.save, isSaved ? "star-full" : "star-empty", "Save This Page", isSaved);
    if (isInTab) {
      dress(this.move, "layout-sidebar-left", "Move to Sidebar");
    } else {
      dress(this.move, "go-to-file", "Move to Editor Tab");
    }
    this.move.onclick = doing(isInTab ? "moveToSidebar" : "moveToEditor");
  }
}

function dressSwitch(button: HTMLButtonElement, icon: string, label: string, isOn: boolean): void {
  dress(button, icon, label);
  button.ariaPressed = String(isOn);
}

/** The title, less what the crumb before it has said. */
function ownLabel({ title, breadcrumb }: Page): string {
  const { name, label } = breadcrumb.at(-1) ?? {};
  const parent = [name, label].find((it) => it && title.startsWith(it));
  const rest = parent ? title.slice(parent.length) : "";
  return /^[.:]+(.+)$/.exec(rest)?.[1] ?? title;
}
