import type { CheckedGraph } from "../../../model/artefact.js";
import { sameRelationship } from "../../../model/artefact.js";
import { FreeIds } from "../../../model/graph/ids.js";
import type { GraphNode } from "../../../model/types.js";
import type { Lineage } from "../lineage.js";
import { descendants, lineageOf } from "../lineage.js";

/** One side of a merge, and how it descends from the base. */
export interface Side {
  readonly name: "ours" | "theirs";
  readonly graph: CheckedGraph;
  readonly origins: Lineage;
  /** For each item of the base, its position here, or -1. */
  readonly kept: Lineage;
  /** For each node, its position in the result, or -1. */
  readonly slots: Int32Array;
}

export function sideOf(name: Side["name"], base: CheckedGraph, graph: CheckedGraph): Side {
  const origins = lineageOf(base, graph);
  const kept = {
    nodes: descendants(origins.nodes, base.nodes.length),
    relationships: descendants(origins.relationships, base.relationships.length),
  };
  return { name, graph, origins, kept, slots: new Int32Array(graph.nodes.length).fill(-1) };
}

export function isDerived({ graph }: Side, node: GraphNode): boolean {
  return graph.topology.derived?.has(node.uuid) ?? false;
}

/** Lets each newcomer keep its id unless that is taken. */
export function idGiver(
  prefix: "n" | "r",
  present: readonly { id: string }[],
  coming: readonly { id: string }[],
) {
  const taken = new Set(present.map(({ id }) => id));
  const free = new FreeIds(prefix, [...present, ...coming]);
  return (id: string) => (taken.has(id) ? free.take() : id);
}

export function isNewOrChanged(base: CheckedGraph, { graph, origins }: Side, r: number): boolean {
  const origin = origins.relationships[r];
  return origin < 0 || !sameRelationship(base.relationships[origin], graph.relationships[r]);
}
