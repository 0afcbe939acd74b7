/** The panel's script: shows what the extension sends, and tells it what the user does. */

import "@vscode/codicons/dist/codicon.css";
import "katex/dist/katex.css";
import "./styles/base.css";
import "./styles/article.css";
import "./styles/code.css";
import "./styles/panel.css";

import type { Content, ToView } from "../src/panel/messages";
import { HEADINGS, render } from "./content";
import { Contents, goTo } from "./contents";
import { Controls } from "./controls";
import { element } from "./dom";
import { Find } from "./find";
import { doing, leave, send } from "./host";
import { Toolbar } from "./toolbar";

const main = element("main", { tabIndex: -1 });
const find = new Find(main);
const toolbar = new Toolbar(find.open.bind(find));
const contents = new Contents();
const controls = new Controls();

const columns = element("div", { className: "columns" }, main, contents.element);
document.body.append(toolbar.element, find.element, columns, controls.element);

main.addEventListener("click", followLink);
document.addEventListener("keydown", obeyKey);
document.addEventListener("scrollend", () => {
  send({ type: "scrolled", top: window.scrollY });
});
window.addEventListener("message", ({ data }: MessageEvent<ToView>) => {
  if (data.type === "content") {
    show(data.content);
  } else if (data.type === "state") {
    document.body.dataset["place"] = data.state.isInTab ? "editor" : "sidebar";
    toolbar.showState(data.state);
    controls.showState(data.state);
  } else {
    find.open();
  }
});
send({ type: "ready" });

function show(content: Content): void {
  const hadFocus = document.hasFocus() && columns.contains(document.activeElement);
  const shown = content.kind === "page" ? content : undefined;
  main.replaceChildren(...render(content));
  document.body.dataset["content"] = content.kind;
  toolbar.showPage(shown?.page, main.querySelector(".members") !== null);
  window.scrollTo(0, shown?.scroll ?? 0);
  if (hadFocus) {
    (shown?.scroll ? (firstLinkInSight() ?? main) : main).focus({ preventScroll: true });
  }
  goToAnchor(shown?.anchor ?? "");
  contents.list([...main.querySelectorAll<HTMLElement>(HEADINGS)]);
  find.refresh();
}

/** Where Tab goes on from, on a page that one comes back to. */
function firstLinkInSight(): HTMLElement | undefined {
  const top = toolbar.element.getBoundingClientRect().bottom;
  return [...main.querySelectorAll("a")].find((link) => link.getBoundingClientRect().top >= top);
}

function goToAnchor(id: string): void {
  const target = document.getElementById(id);
  if (target) {
    goTo(target);
  }
}

function followLink(event: MouseEvent): void {
  const link = (event.target as Element).closest("a");
  if (!link) {
    return;
  }
  keepFromEditor(event);
  const { symbol, href } = link.dataset;
  if (symbol) {
    leave({ type: "openSymbol", name: symbol, href });
  } else if (href?.startsWith("#")) {
    goToAnchor(href.slice(1));
  } else if (href) {
    send({ type: "openLink", href });
  }
}

function obeyKey(event: KeyboardEvent): void {
  const action = actionOf(event);
  if (action) {
    keepFromEditor(event);
    action();
  }
}

function actionOf(event: KeyboardEvent): (() => void) | undefined {
  const { key, altKey, ctrlKey, metaKey, shiftKey, target } = event;
  const isCommand = ctrlKey || metaKey;
  if (isCommand && !altKey && !shiftKey && key.toLowerCase() === "f") {
    return find.open.bind(find);
  }
  if (key === "Escape" && !find.element.hidden) {
    return find.close.bind(find);
  }
  // In a text box, macOS moves by words with these.
  if (altKey && !isCommand && !shiftKey && !(target instanceof HTMLInputElement)) {
    return { ArrowLeft: doing("goBack"), ArrowRight: doing("goForward") }[key];
  }
  return undefined;
}

/** The editor listens on the body and the window, and would act on the event too. */
function keepFromEditor(event: Event): void {
  event.preventDefault();
  event.stopPropagation();
}
