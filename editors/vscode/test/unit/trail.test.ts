import assert from "node:assert/strict";
import { test } from "node:test";

import { Trail } from "../../src/panel/trail";

/** A word visits that page, `~word` passes it, and `<` and `>` go back and forward. */
function walk(steps: string): Trail {
  const trail = new Trail();
  for (const step of steps.split(" ")) {
    if (step === "<" || step === ">") {
      trail.go(step === "<" ? -1 : 1);
    } else {
      trail.visit({ language: "python", name: step.replace("~", "") }, step.startsWith("~"));
    }
  }
  return trail;
}

function check(steps: string, expected: string) {
  const trail = new Trail(JSON.parse(JSON.stringify(walk(steps))));
  const current = trail.current;
  while (trail.canGo(-1)) {
    trail.go(-1);
  }
  const names = [];
  for (let more = true; more;) {
    names.push(`${trail.current === current ? "*" : ""}${trail.current?.params.name ?? ""}`);
    more = trail.canGo(1);
    trail.go(1);
  }
  assert.equal(names.join(" "), expected);
}

test("back and forward stop at the ends", () => {
  check("a b c < < <", "*a b c");
  check("a b < > >", "a *b");
});

test("a visit drops what lay ahead, unless it is to the same page", () => {
  check("a b c < < d", "a *d");
  check("a b c < b", "a *b c");
});

test("following the cursor leaves one stop, which a visit makes lasting", () => {
  check("a ~b ~c ~d", "a *d");
  check("~a a ~b", "a *b");
  check("a ~a ~b", "a *b");
});

test("the trail is bounded", () => {
  const trail = walk(Array.from({ length: 150 }, (_, index) => `page${index}`).join(" "));
  assert.deepEqual([trail.canGo(-99), trail.canGo(-100)], [true, false]);
});

test("an unknown format gives an empty trail", () => {
  assert.equal(new Trail({ version: 2, stops: [{}], index: 0 }).current, undefined);
});
