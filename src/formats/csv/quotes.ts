/**
 * Changes what a pattern matches. A match that ends in a quote runs on to the quote that closes it, which a
 * pattern could not do for a cell of megabytes without overflowing the stack.
 */
export function replaceWithQuoted(text: string, start: RegExp, change: (match: string) => string): string {
  let result = "";
  let kept = 0;
  start.lastIndex = 0;
  for (let match = start.exec(text); match; match = start.exec(text)) {
    const end = match[0].endsWith('"') ? afterClosingQuote(text, start.lastIndex) : start.lastIndex;
    if (end < 0) continue;
    const whole = text.slice(match.index, end);
    const changed = change(whole);
    if (changed !== whole) {
      result += text.slice(kept, match.index) + changed;
      kept = end;
    }
    start.lastIndex = end;
  }
  return result + text.slice(kept);
}

function afterClosingQuote(text: string, from: number): number {
  let at = text.indexOf('"', from);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at < 0 ? -1 : at + 1;
}
