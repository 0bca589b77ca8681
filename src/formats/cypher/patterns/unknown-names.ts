import { lazily, once } from "../../../model/collections.js";
import { quote } from "../../../model/results/messages.js";
import type { Warning } from "../../../model/results/warnings.js";
import type { Artefact } from "../../../model/types.js";
import type { Values } from "../../../model/values/values.js";
import { databaseBaseLabel } from "../labels.js";
import type { NameRole } from "../read/parse/scope.js";
import { nearest } from "./nearest.js";
import type { Pattern } from "./parse-pattern.js";

/** The labels, types and keys that something has. Each set is made only if a pattern asks about it. */
export type KnownNames = (role: NameRole) => ReadonlySet<string>;

export interface UnknownName extends Warning {
  /** Whether it is so like a known name that it is probably a slip. */
  readonly isMisspelt: boolean;
}

const CAUSES: Readonly<Record<NameRole, readonly [code: string, start: string]>> = {
  label: ["unknown_label", "No node has the label"],
  type: ["unknown_type", "No relationship has the type"],
  "node key": ["unknown_key", "No node has the key"],
  "relationship key": ["unknown_key", "No relationship has the key"],
};
/** Each is compared with every known name, so only this many of a role are reported. */
const REPORTED = 20;

/** What a pattern names and a graph lacks. A misspelt name finds nothing, and so would pass any rule. */
export function unknownNames({ names }: Pattern, knownNames: KnownNames): UnknownName[] {
  return [...names].flatMap(([role, wanted]) => {
    const known = knownNames(role);
    const [code, start] = CAUSES[role];
    const unknown = [...wanted].filter((name) => !known.has(name));
    return unknown.slice(0, REPORTED).map((name) => {
      const other = nearest(name, known);
      const message = `${start} ${quote(name)}.${other ? ` The nearest is ${quote(other.name)}.` : ""}`;
      return { code, message, isMisspelt: other?.isClose ?? false };
    });
  });
}

export function namesIn(artefact: Artefact): KnownNames {
  return (role) => namesByRole(artefact)[role]();
}

const namesByRole = lazily(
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
