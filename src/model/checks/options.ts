import { quote } from "../results/messages.js";
import type { Warning } from "../results/warnings.js";
import { isRecord } from "../values/properties.js";

/**
 * Warns of options that a function does not have, and would ignore. If `onWarning` is the one that is
 * misspelt, the function under the misspelt name gets the warnings, since there is no other way to give them.
 */
export function warnOfUnknownOptions(options: unknown, known: readonly string[]): void {
  if (!isRecord(options)) return;
  const names = [...known, "onWarning"];
  const unknown = Object.keys(options).filter((key) => options[key] !== undefined && !names.includes(key));
  if (unknown.length === 0) return;
  const listener = options.onWarning ?? options[unknown.find((key) => distance(key, "onWarning") <= 2) ?? ""];
  if (typeof listener !== "function") return;
  for (const key of unknown) {
    const nearest = names.reduce((best, name) => (distance(key, name) < distance(key, best) ? name : best));
    const message = `There is no option ${quote(key)}, so it was ignored. The nearest is ${quote(nearest)}.`;
    listener({ code: "unknown_option", message } satisfies Warning);
  }
}

/** How many letters must be added, dropped or changed to get from one name to the other, in any case. */
function distance(given: string, name: string): number {
  const wanted = name.toLowerCase();
  let row = Array.from({ length: wanted.length + 1 }, (_, i) => i);
  for (const letter of given.slice(0, 100).toLowerCase()) {
    const next = [row[0] + 1];
    for (let i = 0; i < wanted.length; i++) {
      next.push(Math.min(next[i] + 1, row[i + 1] + 1, row[i] + (letter === wanted[i] ? 0 : 1)));
    }
    row = next;
  }
  return row[wanted.length];
}
