/** Does in the editor what a user would, and waits for what the user would see. */

import { execFileSync } from "node:child_process";
import { setTimeout as pause } from "node:timers/promises";
import {
  type Browser,
  chromium,
  type FrameLocator,
  type Locator,
  type Page,
} from "playwright-core";

const PATIENCE_MS = 60_000;

export function launchBrowser(): Promise<Browser> {
  return chromium.launch({
    executablePath: execFileSync("sh", ["-c", "command -v chromium"]).toString().trim(),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
}

/** Repeats `attempt` until it throws nothing. */
export async function eventually(attempt: () => unknown): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      await attempt();
      return;
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
      await pause(100);
    }
  }
}

export class Workbench {
  constructor(readonly page: Page) {
    page.setDefaultTimeout(PATIENCE_MS);
  }

  get statusItem(): Locator {
    return this.page.locator(".statusbar-item", { hasText: "hoverdoc" }).first();
  }

  /** The status bar item, while it tells of companion mode. */
  get companionMode(): Locator {
    return this.statusItem.and(this.page.locator('[aria-label*="Companion"]'));
  }

  get quickInput(): Locator {
    return this.page.locator(".quick-input-box input");
  }

  /** The webview of the editor tab. */
  get tab(): FrameLocator {
    return this.webview(':not([src*="webviewView"]):not([src*="notebookRenderer"])');
  }

  get inspector(): FrameLocator {
    return this.webview('[src*="webviewView"]');
  }

  async press(keys: string): Promise<void> {
    await this.page.keyboard.press(keys);
  }

  async run(command: string): Promise<void> {
    await this.quickOpen(`>${command}`, command);
  }

  /**
   * Searches the documentation, and waits until the first row has all of `expected`. A page that
   * is still opening takes the focus and so closes the box, which is then opened again.
   */
  async search(text: string, ...expected: string[]): Promise<void> {
    const first = this.page.locator('.quick-input-list .monaco-list-row[data-index="0"]');
    const row = expected.reduce((rows, part) => rows.filter({ hasText: part }), first);
    await eventually(async () => {
      await this.fillBox("hoverdoc: Search Documentation", "Search documentation", text);
      await row.waitFor({ timeout: 5000 });
    });
  }

  async filterBrowse(text: string): Promise<void> {
    await eventually(() => this.fillBox("hoverdoc: Filter Browse", "Filter Browse", text));
    await this.press("Enter");
  }

  async reload(): Promise<void> {
    const reloaded = this.page.waitForEvent("load");
    await this.run("Developer: Reload Window");
    await reloaded;
  }

  async trust(): Promise<void> {
    await this.page.locator(".statusbar-item", { hasText: "Restricted Mode" }).click();
    await this.page
      .getByRole("button", { name: /^Trust\b/ })
      .first()
      .click();
    await this.page.getByText("You trust this folder").waitFor();
  }

  async pick(label: string | RegExp): Promise<void> {
    await this.choice(label).click();
  }

  async openFile(name: string): Promise<void> {
    await this.press("Control+1");
    await this.quickOpen(name, name);
    await this.page.locator(".tab.active", { hasText: name }).waitFor();
  }

  /** Clicks the first `word` on the line that holds `line`. */
  async click(line: string, word: string): Promise<void> {
    await this.page.mouse.click(...(await this.pointOf(line, word)));
  }

  /** A hover that was asked for too early is not asked for again, so this goes away and back. */
  async hover(line: string, word: string, expected: string): Promise<Locator> {
    const hover = this.page.locator(".monaco-hover:visible", { hasText: expected });
    await eventually(async () => {
      await this.leaveHover();
      const [x, y] = await this.pointOf(line, word);
      await this.page.mouse.move(x, y, { steps: 2 });
      await hover.waitFor({ timeout: 3000 });
    });
    return hover;
  }

  async leaveHover(): Promise<void> {
    await this.page.mouse.move(0, 0);
    await this.press("Escape");
    await this.page.locator(".monaco-editor .monaco-hover:visible").waitFor({ state: "hidden" });
  }

  async notification(text: string | RegExp): Promise<void> {
    await this.page.locator(".notification-list-item", { hasText: text }).first().waitFor();
    await this.run("Notifications: Clear All Notifications");
  }

  /** Opens one of the extension's views in the activity bar, and gives its row of that label. */
  async row(view: string, label: string | RegExp): Promise<Locator> {
    await this.run(`hoverdoc: Focus on ${view} View`);
    const pane = this.page.locator(".pane", { has: this.page.locator(`h3:text-is("${view}")`) });
    const row = pane.locator(".monaco-list-row", { hasText: label }).first();
    await row.waitFor();
    return row;
  }

  /** The box closes when anything else takes the focus, and lists only what was there to list. */
  private async quickOpen(text: string, label: string): Promise<void> {
    await eventually(async () => {
      await this.press("F1");
      await this.quickInput.fill(text, { timeout: 2000 });
      await this.choice(label)
        .click({ timeout: 8000 })
        .catch(async (error: unknown) => {
          await this.press("Escape");
          throw error;
        });
    });
  }

  private async fillBox(command: string, placeholder: string, text: string): Promise<void> {
    await this.run(command);
    await this.page.getByPlaceholder(placeholder).fill(text, { timeout: 2000 });
  }

  private choice(label: string | RegExp): Locator {
    return this.page.locator(".quick-input-list-row", { hasText: label }).first();
  }

  private webview(condition: string): FrameLocator {
    const outer = this.page.locator(`iframe.webview.ready${condition}:visible`);
    return outer.contentFrame().frameLocator("#active-frame");
  }

  private async pointOf(line: string, word: string): Promise<[number, number]> {
    const row = this.page.locator(".view-line:visible", { hasText: line }).first();
    return row.evaluate((element, word): [number, number] => {
      const text = element.textContent;
      const { x, y, width, height } = (
        element.firstElementChild ?? element
      ).getBoundingClientRect();
      const column = text.indexOf(word) + word.length / 2;
      return [x + (width * column) / text.length, y + height / 2];
    }, word);
  }
}

export async function showsPage(panel: FrameLocator, title: string): Promise<void> {
  await panel.getByRole("heading", { level: 1 }).getByText(title, { exact: true }).waitFor();
}
