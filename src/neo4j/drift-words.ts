import type { Drift } from "../model/results/errors.js";
import { quote } from "../model/results/messages.js";
import { Typed } from "../model/values/typed.js";
import { show } from "../operations/compare/diff-report.js";

/** Whether a drift is a node that has left the artefact, and stays because the database has added to it. */
export function isLeftover({ artefact, what, conflict }: Drift): boolean {
  return what === "deletion" && artefact === "deleted" && !conflict;
}

/** One change in the database, by name. */
export function driftInWords(drift: Drift): string {
  const { what, key = "", conflict } = drift;
  const name = quote(drift.name);
  if (isLeftover(drift)) return `${name} was deleted here, but the database has added to it`;
  if (what === "label") return `${name} has lost the label ${quote(key)} in the database`;
  if (what === "deletion")
    return `${name} was ${drift.database} in the database${conflict ? `, and ${drift.artefact} here` : ""}`;
  const [applied, artefact, database] = (["applied", "artefact", "database"] as const).map((side) => {
    const value = drift[side];
    return show(value === undefined ? value : new Typed(value, drift.types?.[side]));
  });
  return `${quote(key)} of ${name} was applied as ${applied}, and is ${database} in the database${conflict ? ` and ${artefact} here` : ""}`;
}
