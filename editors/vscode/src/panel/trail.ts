/** The panel's way back and forward. */

import { isDeepStrictEqual } from "node:util";

import type { PageParams } from "../protocol";
import { isRecord } from "../util";

export interface Stop {
  params: PageParams;
  scroll: number;
  /** Reached by following the cursor. The next such stop takes its place. */
  isPassing: boolean;
}

const VERSION = 1;
const MAX_STOPS = 100;

export class Trail {
  private stops: Stop[] = [];
  private index = -1;

  /** Takes what `toJSON` gave; anything else makes an empty trail. */
  constructor(stored?: unknown) {
    if (isRecord(stored) && stored["version"] === VERSION && Array.isArray(stored["stops"])) {
      this.stops = stored["stops"] as Stop[];
      this.index = Math.min(Number(stored["index"]), this.stops.length - 1);
    }
  }

  get current(): Stop | undefined {
    return this.stops[this.index];
  }

  canGo(steps: number): boolean {
    return this.stops[this.index + steps] !== undefined;
  }

  go(steps: number): void {
    if (this.canGo(steps)) {
      this.index += steps;
    }
  }

  visit(params: PageParams, isPassing: boolean): void {
    const current = this.current;
    const stop = { params, scroll: 0, isPassing };
    if (current && isSamePage(current.params, params)) {
      this.stops[this.index] = { ...stop, isPassing: isPassing && current.isPassing };
      return;
    }
    const kept = isPassing && current?.isPassing ? this.index : this.index + 1;
    this.stops = [...this.stops.slice(0, kept), stop].slice(-MAX_STOPS);
    this.index = this.stops.length - 1;
  }

  toJSON(): object {
    return { version: VERSION, stops: this.stops, index: this.index };
  }
}

function isSamePage(left: PageParams, right: PageParams): boolean {
  if (left.name === undefined) {
    return isDeepStrictEqual(left, right);
  }
  return left.name === right.name && left.language === right.language;
}
