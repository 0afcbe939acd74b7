/** Studio's script. */

import "katex/dist/katex.css";
import "./styles/base.css";
import "./styles/article.css";
import "./styles/code.css";
import "./styles/studio.css";

import { marked } from "marked";

import * as studio from "../src/studio/messages";
import { articleOf } from "./article";
import { element, linkButton } from "./dom";

const api = acquireVsCodeApi();
const send = (message: studio.FromStudio): void => {
  api.postMessage(message);
};

const presets = new Map<string, HTMLInputElement>();
const controls = new Map<string, HTMLElement>();
const sample = element("input", { oninput: sendSample, spellcheck: false });
const preview = element("div", { className: "preview hoverdoc widget", inert: true });

document.body.dataset["codeTheme"] = "auto";
document.body.append(
  element("h1", {}, "hoverdoc Studio"),
  element("h2", {}, "Hovers"),
  element("div", { className: "presets", role: "radiogroup" }, ...presetCards()),
  element("label", { className: "row" }, "Preview of", sample),
  preview,
  ...Object.entries(studio.GROUPS).flatMap(([title, labels]) => [
    element("h2", {}, title),
    ...Object.entries(labels).map(([key, label]) => rowFor(key, label)),
  ]),
  element("p", {}, linkButton("All settings", send.bind(null, { type: "openSettings" }))),
);

window.addEventListener("message", ({ data }: MessageEvent<studio.ToStudio>) => {
  if (data.type === "sample") {
    sample.value = data.name;
    return;
  }
  if (data.type === "preview") {
    const html = marked.parse(data.markdown, { async: false });
    preview.replaceChildren(html ? articleOf(html) : data.problem);
    return;
  }
  for (const [name, radio] of presets) {
    radio.checked = name === data.preset;
  }
  for (const [key, control] of Object.entries(data.controls)) {
    showControl(key, control);
  }
});
// The editor restores only a tab that has some state.
api.setState({});
send({ type: "ready" });

function sendSample(): void {
  send({ type: "sample", name: sample.value.trim() });
}

function presetCards(): HTMLElement[] {
  return (Object.keys(studio.PRESETS) as studio.PresetName[]).map((name) => {
    const onchange = send.bind(null, { type: "preset", name });
    const radio = element("input", { type: "radio", name: "preset", onchange });
    presets.set(name, radio);
    const description = element("small", {}, studio.PRESETS[name].description);
    return element("label", {}, radio, element("strong", {}, name), description);
  });
}

function rowFor(key: string, label: string): HTMLElement {
  const row = element("label", { className: "row" }, label);
  controls.set(key, row);
  return row;
}

/** A control is made once, so that it keeps the focus when its value comes back. */
function showControl(key: string, { value, choices }: studio.Control): void {
  const row = controls.get(key);
  const control = row?.firstElementChild ?? row?.appendChild(controlFor(key, choices));
  Object.assign(control ?? {}, choices.length > 0 ? { value } : { checked: value });
}

function controlFor(key: string, choices: string[]): HTMLElement {
  const control =
    choices.length > 0
      ? element("select", {}, ...choices.map((choice) => new Option(choice)))
      : element("input", { type: "checkbox" });
  control.onchange = () => {
    send({ type: "set", key, value: "checked" in control ? control.checked : control.value });
  };
  return control;
}
