/** Makes elements. The panel's own have no ids, so that a page's ids never clash with them. */

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function iconButton(icon: string, label: string, onclick: () => void): HTMLButtonElement {
  const button = element("button", { onclick });
  dress(button, icon, label);
  return button;
}

export function dress(button: HTMLButtonElement, icon: string, label: string): void {
  button.className = `icon codicon codicon-${icon}`;
  button.title = button.ariaLabel = label;
}

export function linkButton(text: string, onclick: () => void): HTMLButtonElement {
  return element("button", { className: "link", onclick }, text);
}

/** A button that shows a tick for a moment after it has copied. */
export function copyButton(icon: string, label: string, copy: () => void): HTMLButtonElement {
  const button = iconButton(icon, label, () => {
    copy();
    dress(button, "check", "Copied");
    setTimeout(dress, 1500, button, icon, label);
  });
  return button;
}
