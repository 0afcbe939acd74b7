/** Finds where a card's summary ends. */

/** A fenced block of code, or else lines up to a blank one or a fence. */
const BLOCK = /^(`{3,})\w*\n[^]*?\n\1$|^.+(?:\n(?!```).+)*/gm;

/** The one-line notices that may stand between a heading and its summary. */
const NOTICE = /^(?:\*\*(?:Deprecated|A guess|Incomplete)|May also be )/;

/** A card's Markdown up to the end of its summary, and the rest. */
export function splitAfterSummary(card: string): [string, string] {
  const blocks = [...card.matchAll(BLOCK)];
  // An argument's card has its own text above the heading, and the callable's summary below it.
  const isArgument = card.startsWith("**`");
  const heading = blocks.findIndex((block) => block[0].startsWith("```"));
  const start = heading === 0 || isArgument ? heading + 1 : 0;
  const last = blocks
    .slice(start)
    .find(([text]) => text.startsWith("---") || !(NOTICE.test(text) || text.endsWith(":")));
  if (!last) {
    return [card, ""];
  }
  const end = last.index + (last[0].startsWith("---") ? 0 : last[0].length);
  return [card.slice(0, end).trimEnd(), card.slice(end).replace(/^\s*(?:---\n)?/, "")];
}
