/** `npm run test:editor -- BINARY [PATTERN]`: installs the VSIX in real VS Code and uses it. */

import * as path from "node:path";

import { messageOf } from "../../src/util";
import { scenarios as hovers } from "./hovers";
import { scenarios as languages } from "./languages";
import { scenarios as panel } from "./panel";
import { scenarios as popup } from "./popup";
import { scenarios as search } from "./search";
import { scenarios as server } from "./server";
import { binaryArgument, type Session, withSession } from "./session";

const FAILURES = path.join(__dirname, "..", "..", "failures");

/** Each scenario starts from the last one's state, so more than this would only be echoes. */
const MAX_FAILURES = 4;

async function runAll(session: Session): Promise<void> {
  const all = Object.entries({ ...hovers, ...popup, ...panel, ...search, ...languages, ...server });
  const scenarios = all.filter(([name]) => new RegExp(process.argv[3] ?? "").test(name));
  let failed = 0;
  for (const [name, run] of scenarios) {
    if (failed >= MAX_FAILURES) {
      failed += 1;
      console.log(`FAILED ${name}: not run`);
      continue;
    }
    const start = Date.now();
    try {
      await run(session);
      console.log(`ok     ${name} (${((Date.now() - start) / 1000).toFixed(1)} s)`);
    } catch (error) {
      failed += 1;
      const picture = path.join(FAILURES, `${name.replace(/\W+/g, "-")}.png`);
      await session.editor.page.screenshot({ path: picture });
      console.log(`FAILED ${name}\n${messageOf(error)}\nSee ${picture}`);
      await session.editor.press("Escape");
    }
  }
  console.log(`${scenarios.length - failed} passed, ${failed} failed`);
  process.exitCode = failed > 0 ? 1 : 0;
}

void withSession(binaryArgument(), runAll);
