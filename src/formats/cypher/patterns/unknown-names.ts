import { lazily, once } from "../../../model/collections.js";
import { firstFew, quote } from "../../../model/results/messages.js";
import type { WarningOptions } from "../../../model/results/warnings.js";
import type { Artefact } from "../../../model/types.js";
import type { Values } from "../../../model/values/values.js";
import { databaseBaseLabel } from "../labels.js";
import type { NameRole } from "../read/parse/scope.js";
import { nearest } from "./nearest.js";
import type { Pattern } from "./parse-pattern.js";

const CAUSES: Readonly<Record<NameRole, readonly [code: string, start: string]>> = {
  label: ["unknown_label", "No node has the label"],
  type: ["unknown_type", "No relationship has the type"],
  "node key": ["unknown_key", "No node has the key"],
  "relationship key": ["unknown_key", "No relationship has the key"],
};
const SHOWN = 5;

/** Warns of what a pattern names and the graph lacks. A misspelt name finds nothing, and so passes any rule. */
export function warnOfUnknownNames(
  artefact: Artefact,
  { names }: Pattern,
  { onWarning }: WarningOptions,
): void {
  if (!onWarning) return;
  for (const [role, wanted] of names) {
    const known = namesIn(artefact)[role]();
    const unknown = [...wanted].filter((name) => !known.has(name));
    if (unknown.length === 0) continue;
    const shown = unknown.slice(0, SHOWN).map((name) => {
      const other = nearest(name, known);
      return other === undefined ? quote(name) : `${quote(name)} (the nearest is ${quote(other)})`;
    });
    const [code, start] = CAUSES[role];
    onWarning({ code, message: `${start} ${firstFew(shown, " or ", unknown.length)}.` });
  }
}

const namesIn = lazily(
  ({ graph: { nodes, relationships }, baseLabel }: Artefact): Record<NameRole, () => Set<string>> => ({
    label: once(() => {
      const labels = new Set<string>();
      for (const node of nodes) for (const label of node.labels) labels.add(label);
      const base = databaseBaseLabel(baseLabel);
      return base === null ? labels : labels.add(base);
    }),
    type: once(() => new Set(relationships.map(({ type }) => type))),
    "node key": once(() => keysIn(nodes).add("uuid")),
    "relationship key": once(() => keysIn(relationships)),
  }),
);

function keysIn(items: readonly Values[]): Set<string> {
  const keys = new Set<string>();
  for (const { properties } of items) for (const key in properties) keys.add(key);
  return keys;
}
