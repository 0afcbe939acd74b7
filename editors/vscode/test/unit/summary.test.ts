import assert from "node:assert/strict";
import { test } from "node:test";

import { splitAfterSummary } from "../../src/server/summary";

const HEADING = "```python\nfire(cone=6,\n\n    vent=True)\n```\n";

function splitsAs(answer: string, gap: string, rest: string): void {
  assert.deepEqual(splitAfterSummary(answer + gap + rest), [answer, rest]);
}

void test("the links go below the summary", () => {
  splitsAs(`${HEADING}Heats.`, "\n\n", "**Parameters**\n- `cone`: How hot.");
  splitsAs(`${HEADING}Heats.`, "\n", "```python\n>>> fire()\n```");
  splitsAs("Heats.", "\n\n", "**Example**\n```python\n>>> fire()\n```");
});

void test("notices and announcements are no summary", () => {
  splitsAs(`${HEADING}**Deprecated:** Use run.\n\nFrom \`Kiln\`:\n\nHeats.`, "\n\n", "More.");
  splitsAs(`${HEADING}Heats to:\n\n- low\n- high`, "\n\n", "More.");
});

void test("an argument's text and its callable's summary stay together", () => {
  splitsAs(`**\`cone\`** \`6\`: Hot.\n\nHow hot.\n${HEADING}Heats.`, "\n\n", "More.");
});

void test("a card with no text has the links above its footer", () => {
  splitsAs(HEADING.trimEnd(), "\n\n---\n", "pottery 2.3");
  assert.deepEqual(splitAfterSummary(HEADING), [HEADING, ""]);
});
