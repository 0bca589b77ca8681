import { hasLastingUuid } from "../../../model/artefact.js";
import type { GraphNode } from "../../../model/types.js";
import { valuesKey } from "../../../model/values/values.js";
import { labelsKey } from "../lineage/evidence.js";
import { matchUniquely, nameAndLabels } from "../lineage/match-nodes.js";
import { isSameSpot, shifted, spotKey } from "../lineage/shift.js";
import type { Side } from "./sides.js";

/**
 * Maps the index of each node that both sides added, in ours, to its index in theirs. Two new nodes are one if they have
 * the same stored uuid, or else a name and labels that no other node has, or else are alike in every way.
 * An id or a position alone says nothing, since two people who each add a node get the same id, and often pick the
 * same free spot.
 */
export function nodesAddedByBoth(ours: Side, theirs: Side): Map<number, number> {
  const pairs = new Map<number, number>();
  if (!ours.origins.nodes.includes(-1) || !theirs.origins.nodes.includes(-1)) return pairs;
  const taken = new Set<number>();
  const uniquePairs = (keyOf: KeyOf) => {
    const keysOf = (side: Side) => side.graph.nodes.map((node, at) => keyOf(node, side, at));
    return matchUniquely(keysOf(ours), keysOf(theirs));
  };
  const matchBy = (keyOf: KeyOf, fits: Fits) => {
    for (const [i, j] of uniquePairs(keyOf)) {
      const areNew = ours.origins.nodes[i] < 0 && theirs.origins.nodes[j] < 0;
      if (!areNew || pairs.has(i) || taken.has(j) || !fits(i, j)) continue;
      pairs.set(i, j);
      taken.add(j);
    }
  };
  const areBothStamped: Fits = (i, j) => hasLastingUuid(ours.graph, i) && hasLastingUuid(theirs.graph, j);
  // One drawn node that was stamped on each side has two uuids, but still one spot.
  const mayBeOne: Fits = (i, j) => {
    const [here, there] = [ours.graph.nodes[i].position, theirs.graph.nodes[j].position];
    return (
      !areBothStamped(i, j) || (there !== null && isSameSpot(here, shifted(there, theirs.shift, ours.shift)))
    );
  };

  matchBy(
    ifNew(({ uuid }) => uuid),
    areBothStamped,
  );
  // Naming every node is a third of a large merge's time, and is only needed if two new nodes share a name.
  if (uniquePairs(ifNew(nameAndLabels)).length > 0) matchBy(nameAndLabels, mayBeOne);
  matchBy(ifNew(likeness), (i, j) => !areBothStamped(i, j));
  return pairs;
}

type KeyOf = (node: GraphNode, side: Side, at: number) => string | undefined;
type Fits = (ourNode: number, theirNode: number) => boolean;

function ifNew(keyOf: KeyOf): KeyOf {
  return (node, side, at) => (side.origins.nodes[at] < 0 ? keyOf(node, side, at) : undefined);
}

function likeness(node: GraphNode, { shift }: Side): string {
  const place = node.position ? spotKey(node.position, shift) : node.id;
  return JSON.stringify([place, labelsKey(node), node.appearance?.caption, valuesKey(node)]);
}
