import type { CheckedGraph } from "../../../model/artefact.js";
import type { Appearance } from "../../../model/types.js";
import { NodeMerge } from "./nodes.js";
import { RelationshipMerge } from "./relationships.js";
import type { MergeResolver } from "./resolver.js";
import type { Side } from "./sides.js";

interface GraphMergeOptions {
  /** The look of the result. */
  readonly drawing?: Appearance;
  /** Whether a relationship that each side added with the same ends and type is one, though its values differ. */
  readonly joinsAdded?: boolean;
}

/** Merges the nodes, and then the relationships, of two sides. */
export function mergeGraphs(
  base: CheckedGraph,
  ours: Side,
  theirs: Side,
  resolver: MergeResolver,
  { drawing, joinsAdded }: GraphMergeOptions = {},
): CheckedGraph {
  const { nodes, derived } = new NodeMerge(base, ours, theirs, resolver).run(drawing);
  const { relationships, from, to } = new RelationshipMerge(
    base,
    ours,
    theirs,
    resolver,
    nodes,
    joinsAdded,
  ).run();
  return { nodes, relationships, topology: { from, to, derived: derived.size > 0 ? derived : undefined } };
}
