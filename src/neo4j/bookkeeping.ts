import { SLOT } from "../formats/cypher/parallel-clause.js";
import { InvalidError } from "../model/results/errors.js";
import { quote } from "../model/results/messages.js";
import type { Artefact } from "../model/types.js";

/** The highest storage format that this release can read. docs/neo4j.md#storage describes the formats. */
export const FORMAT = 3;
/** The label on every node that an artefact holds. Its uniqueness constraint provides the index on `uuid`. */
export const NODE_LABEL = "_ArtefactNode";
/** The label of the record node that each stored artefact has. */
export const RECORD_LABEL = "_Artefact";
/** The property that numbers parallel relationships. The first between two nodes lacks it, and counts as slot 0. */
export { SLOT };

/** The property that the store uses on a node or on a relationship, and that is not the artefact's. */
export type BookkeepingKey = "uuid" | typeof SLOT;

/** Fails if an artefact uses a label or property key that the store needs for its bookkeeping. */
export function refuseReservedNames({ baseLabel, graph }: Artefact): void {
  const reasons: string[] = [];
  const refuse = (path: string, name: string) =>
    reasons.push(`${path}: ${quote(name)} is reserved in a database; rename it`);
  if (baseLabel === NODE_LABEL || baseLabel === RECORD_LABEL) refuse("baseLabel", baseLabel);
  for (const [i, { labels }] of graph.nodes.entries()) {
    for (const label of labels)
      if (label === NODE_LABEL || label === RECORD_LABEL) refuse(`graph.nodes[${i}].labels`, label);
  }
  for (const [i, { properties }] of graph.relationships.entries()) {
    if (Object.hasOwn(properties, SLOT)) refuse(`graph.relationships[${i}].properties`, SLOT);
  }
  if (reasons.length > 0) throw new InvalidError(reasons);
}
