/** The floating controls: zoom and the theme of code. */

import type { PanelState } from "../src/panel/messages";
import { element, iconButton } from "./dom";
import { doing, send } from "./host";

export class Controls {
  readonly element = element("div", { className: "controls widget", role: "toolbar" });

  private readonly zoom = element("button", { title: "Reset Zoom", onclick: doing("resetZoom") });
  private readonly themes = element("select", { title: "Code Theme", ariaLabel: "Code Theme" });
  private readonly stylesheet = element("link", { rel: "stylesheet" });

  constructor() {
    this.themes.onchange = () => {
      send({ type: "codeTheme", name: this.themes.value });
    };
    this.element.hidden = true;
    this.element.append(
      iconButton("zoom-out", "Zoom Out", doing("zoomOut")),
      this.zoom,
      iconButton("zoom-in", "Zoom In", doing("zoomIn")),
      this.themes,
      iconButton("close", "Hide These Controls", doing("toggleControls")),
    );
  }

  showState({ showsControls, zoom, fontSize, codeTheme, codeThemes }: PanelState): void {
    this.element.hidden = !showsControls;
    this.zoom.textContent = `${zoom}%`;
    const size = fontSize > 0 ? `${fontSize}px` : "var(--vscode-font-size)";
    document.body.style.setProperty("--page-font-size", `calc(${size} * ${zoom / 100})`);

    if (this.themes.length === 0) {
      this.themes.append(...codeThemes.map((name) => new Option(name)));
    }
    const theme = codeThemes.includes(codeTheme) ? codeTheme : "auto";
    if (document.body.dataset["codeTheme"] !== theme) {
      document.body.dataset["codeTheme"] = this.themes.value = theme;
      this.stylesheet.remove();
      if (theme !== "auto") {
        this.stylesheet.href = `${document.body.dataset["themes"] ?? ""}/${theme}.css`;
        document.head.append(this.stylesheet);
      }
    }
  }
}
