import { hasLastingUuid } from "../../../model/artefact.js";
import type { GraphNode } from "../../../model/types.js";
import { valuesKey } from "../../../model/values/values.js";
import { labelsKey } from "../lineage/evidence.js";
import { matchUniquely, nameAndLabels } from "../lineage/match-nodes.js";
import { isSameSpot, shifted, spotKey } from "../lineage/shift.js";
import type { Side } from "./sides.js";

/**
 * For each of our new nodes that they added too, their node: the one with its lasting uuid, or else with a name and
 * labels that no other node has, or else one that is alike in every way. An id or a spot alone says nothing, since
 * two people who each add a node get the same id, and often pick the same free spot.
 */
export function addedByBoth(ours: Side, theirs: Side): Map<number, number> {
  const twins = new Map<number, number>();
  if (!ours.origins.nodes.includes(-1) || !theirs.origins.nodes.includes(-1)) return twins;
  const taken = new Set<number>();
  const matchBy = (keyOf: KeyOf, fits: Fits) => {
    const keys = [ours, theirs].map((side) =>
      Array.from(side.graph.nodes, (node, at) => keyOf(node, side, at)),
    );
    for (const [i, j] of matchUniquely(keys[0], keys[1])) {
      const areNew = ours.origins.nodes[i] < 0 && theirs.origins.nodes[j] < 0;
      if (!areNew || twins.has(i) || taken.has(j) || !fits(i, j)) continue;
      twins.set(i, j);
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
  matchBy(nameAndLabels, mayBeOne);
  matchBy(ifNew(likeness), (i, j) => !areBothStamped(i, j));
  return twins;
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
