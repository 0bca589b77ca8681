import { quote } from "../results/messages.js";
import { type NearestName, nearest } from "../results/nearest.js";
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
  const listener =
    options.onWarning ?? options[unknown.find((key) => nearest(key, ["onWarning"])?.isClose) ?? ""];
  if (typeof listener !== "function") return;
  for (const key of unknown) {
    const { name } = nearest(key, names) as NearestName;
    const message = `There is no option ${quote(key)}, so it was ignored. The nearest is ${quote(name)}.`;
    listener({ code: "unknown_option", message } satisfies Warning);
  }
}
