/** Helpers that need no editor. */

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Runs the latest task that it is given, once none has come for a while. */
export class Debouncer {
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly milliseconds: number) {}

  schedule(task: () => unknown): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(task, this.milliseconds);
  }

  dispose(): void {
    clearTimeout(this.timer);
  }
}

/** Runs tasks one after another. One that fails does not stop the next. */
export class Queue {
  private last: Promise<unknown> = Promise.resolve();

  run<T>(task: () => Promise<T>): Promise<T> {
    const result = this.last.then(task);
    this.last = result.catch(() => undefined);
    return result;
  }

  async idle(): Promise<void> {
    await this.last;
  }
}

/** A card without the command that shows all of it, which is for editors with no "Read more". */
export function withoutHint(card: string): string {
  return card.replace(/(?: · |\n+---\n)(`+) ?hoverdoc show --full [^\n]*\1\s*$/, "");
}
