import { quote } from "../../model/results/messages.js";
import { nearest } from "../../model/results/nearest.js";
import type { GraphSchema } from "../../model/schema/graph-schema.js";
import type { Artefact } from "../../model/types.js";

/**
 * Finds likely typos: names in a schema that no file uses, but that resemble one that a file does. A rule under such a
 * name checks nothing, and no compiler looks at a schema in JavaScript.
 */
export function schemaTypos(schema: GraphSchema, artefacts: readonly Artefact[]): string[] {
  const nodes = artefacts.flatMap(({ graph }) => graph.nodes);
  const types = artefacts.flatMap(({ graph }) => graph.relationships.map(({ type }) => type));
  const keysOf = (label: string) =>
    nodes.flatMap(({ labels, properties }) => (labels.includes(label) ? Object.keys(properties) : []));
  return [
    ...typos(
      "label",
      Object.keys({ ...schema.nodes, ...schema.unique }),
      nodes.flatMap(({ labels }) => labels),
    ),
    ...typos("type", Object.keys(schema.relationships ?? {}), types),
    ...Object.entries(schema.unique ?? {}).flatMap(([label, keys = []]) =>
      typos("unique key", keys, keysOf(label)),
    ),
  ];
}

function typos(role: string, listed: readonly string[], used: readonly string[]): string[] {
  const names = new Set(used);
  const unlisted = [...names].filter((name) => !listed.includes(name));
  const advice = role === "unique key" ? "" : " If they are two names, list both in the schema.";
  return listed.flatMap((name) => {
    const other = names.has(name) ? undefined : nearest(name, unlisted);
    return other?.isClose
      ? `the schema has the ${role} ${quote(name)}, but the files have ${quote(other.name)}.${advice}`
      : [];
  });
}
