import type { CheckedGraph } from "../../../model/artefact.js";
import { hasLastingUuid } from "../../../model/artefact.js";
import { derivedUuid } from "../../../model/identity.js";
import type { NodeMatches } from "./match-nodes.js";
import { matchNodes } from "./match-nodes.js";
import { matchRelationships } from "./match-relationships.js";

/** For each node and relationship of one version, its index in another version, or -1. */
export interface Places {
  readonly nodes: Int32Array;
  readonly relationships: Int32Array;
}

/** How a version descends from its base. Merging, diffs, `fmt` and `apply` all decide by this which node is which. */
export interface Lineage extends Omit<NodeMatches, "origins"> {
  /** Where each item of the version is in the base. */
  readonly origins: Places;
  /** Where each item of the base is in the version. */
  readonly kept: Places;
}

export function lineageOf(
  base: CheckedGraph,
  version: CheckedGraph,
  matches = matchNodes(base, version),
): Lineage {
  const nodes = matches.origins;
  const relationships = matchRelationships(
    { relationships: base.relationships, from: base.topology.from, to: base.topology.to },
    {
      relationships: version.relationships,
      from: version.topology.from.map((at) => nodes[at]),
      to: version.topology.to.map((at) => nodes[at]),
    },
    matches.isRenumbered,
  );
  const kept = {
    nodes: inverse(nodes, base.nodes.length),
    relationships: inverse(relationships, base.relationships.length),
  };
  return { ...matches, origins: { nodes, relationships }, kept };
}

/** Whether two graphs are versions of one, and not two graphs that happen to have a few names in common. */
export function isSameGraph(base: CheckedGraph, version: CheckedGraph, origins: Int32Array): boolean {
  if (origins.some((i, j) => i >= 0 && base.nodes[i].uuid === version.nodes[j].uuid)) return true;
  const matched = origins.filter((i) => i >= 0).length;
  return matched * 2 > base.nodes.length || base.nodes.length === 0;
}

/**
 * A version in which each node that lacks a lasting uuid has the one that it had in the base. `isReplaceable` may
 * let a lasting one give way too. The uuid lasts if it did in the base.
 */
export function withEarlierUuids(
  base: CheckedGraph,
  version: CheckedGraph,
  origins: Int32Array,
  isReplaceable = (j: number) => !hasLastingUuid(version, j),
): CheckedGraph {
  const inherits = (j: number) => origins[j] >= 0 && isReplaceable(j);
  const inherited = new Set(
    version.nodes.flatMap((_, j) => (inherits(j) ? base.nodes[origins[j]].uuid : [])),
  );
  if (inherited.size === 0) return version;
  const derived = new Map<string, string>();
  const nodes = version.nodes.map((node, j) => {
    const own = inherited.has(node.uuid) ? derivedUuid(node.uuid, node.id, inherited) : node.uuid;
    const uuid = inherits(j) ? base.nodes[origins[j]].uuid : own;
    const isLasting = inherits(j) ? hasLastingUuid(base, origins[j]) : hasLastingUuid(version, j);
    if (!isLasting) derived.set(uuid, version.topology.derived?.get(node.uuid) ?? node.id);
    return uuid === node.uuid ? node : Object.freeze({ ...node, uuid });
  });
  const { from, to } = version.topology;
  return { ...version, nodes, topology: { from, to, derived: derived.size > 0 ? derived : undefined } };
}

function inverse(origins: Int32Array, baseSize: number): Int32Array {
  const found = new Int32Array(baseSize).fill(-1);
  for (let i = 0; i < origins.length; i++) if (origins[i] >= 0) found[origins[i]] = i;
  return found;
}
