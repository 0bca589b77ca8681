import { labelledName, nodeName } from "../../../drawing/names.js";
import type { CheckedGraph } from "../../../model/artefact.js";
import { positionsByUuid } from "../../../model/artefact.js";
import { history } from "../../../model/history.js";
import { derivedUuid } from "../../../model/identity.js";
import { OperationError } from "../../../model/results/errors.js";
import { firstFew, quote } from "../../../model/results/messages.js";
import { hint, worded } from "../../../model/results/wording.js";
import type { Artefact, GraphNode } from "../../../model/types.js";
import type { MatchOn } from "../../join/match.js";
import type { Memory } from "./memory.js";
import type { IndexedNode } from "./namesakes.js";
import { indexedNodesWhere, keyOf, pairNamesakes } from "./namesakes.js";

/** The graph that is imported into, with what it remembers of this source and of the others. */
interface Target {
  readonly graph: CheckedGraph;
  readonly memory: Memory;
  readonly others: readonly Memory[];
}

/** A memory whose nodes have the uuids that joins have since given them. */
export function afterJoins(memory: Memory, drawing: Artefact, graph: CheckedGraph): Memory {
  const drops = history(drawing).flatMap(({ droppedUuids = [] }) => droppedUuids);
  if (drops.length === 0) return memory;
  const successors = new Map(drops.map(({ dropped, kept }) => [dropped, kept]));
  const taken = new Set(memory.nodes.map(({ uuid }) => uuid));
  const nodes = memory.nodes.map((node) => {
    let uuid: string | undefined = node.uuid;
    for (let step = 0; uuid && !positionsByUuid(graph).has(uuid) && step <= drops.length; step++)
      uuid = successors.get(uuid);
    if (!uuid || taken.has(uuid)) return node;
    taken.add(uuid);
    return { ...node, uuid };
  });
  return { ...memory, nodes, topology: { from: memory.topology.from, to: memory.topology.to } };
}

/**
 * The uuid that each node of a source has, or will have, in the graph. `origins` gives its index in the memory. A node
 * that has none there binds to a node of the graph by its uuid, or else by its name or the keys of `matchOn`.
 */
export function bindNodes(
  source: CheckedGraph,
  origins: Int32Array,
  target: Target,
  matchOn: MatchOn | undefined,
): string[] {
  const { graph, memory, others } = target;
  const placeOf = ({ uuid }: GraphNode) => positionsByUuid(graph).get(uuid) ?? -1;
  const uuids = Array.from(origins, (origin) => memory.nodes[origin]?.uuid as string | undefined);
  if (!origins.includes(-1)) return uuids as string[];

  const isBound = boundNodes(origins, target, matchOn);
  for (const [at, node] of indexedNodesWhere(source.nodes, (each) => origins[each] < 0)) {
    if (placeOf(node) < 0 || isBound[placeOf(node)]) continue;
    isBound[placeOf(node)] = 1;
    uuids[at] = node.uuid;
  }
  // A node that was renamed by hand is still found by the name that another source has for it.
  const asOthersKnowThem = others.flatMap(({ nodes }) =>
    nodes.map((node): IndexedNode => [placeOf(node), node]),
  );
  const free = [...graph.nodes.entries(), ...asOthersKnowThem].filter(([at]) => at >= 0 && !isBound[at]);
  const unbound = indexedNodesWhere(source.nodes, (at) => uuids[at] === undefined);
  const { pairs, ambiguous } = pairNamesakes(unbound, free, matchOn);
  if (ambiguous) throw ambiguity(ambiguous);

  const taken = {
    has: (uuid: string) => positionsByUuid(graph).has(uuid) || positionsByUuid(memory).has(uuid),
  };
  for (const [at, { uuid }] of unbound) {
    const own = taken.has(uuid) ? derivedUuid(uuid, "imported", taken) : uuid;
    uuids[at] = graph.nodes[pairs.get(at) ?? -1]?.uuid ?? own;
  }
  return uuids as string[];
}

/**
 * For each node of the graph, whether it stands for a remembered one. A node that the source has dropped is free if
 * the graph has renamed it, since the source may have renamed it too.
 */
function boundNodes(
  origins: Int32Array,
  { graph, memory }: Target,
  matchOn: MatchOn | undefined,
): Uint8Array {
  const isGiven = new Uint8Array(memory.nodes.length);
  for (const origin of origins) if (origin >= 0) isGiven[origin] = 1;
  const isBound = new Uint8Array(graph.nodes.length);
  for (const [origin, node] of memory.nodes.entries()) {
    const at = positionsByUuid(graph).get(node.uuid);
    if (at !== undefined && (isGiven[origin] || keyOf(node, matchOn) === keyOf(graph.nodes[at], matchOn)))
      isBound[at] = 1;
  }
  return isBound;
}

function ambiguity([inSource, inGraph]: readonly (readonly GraphNode[])[]): Error {
  const candidates = [inGraph, inSource].flatMap((nodes, side) =>
    nodes.map((node) => ({ side, uuid: node.uuid, name: nodeName(node) })),
  );
  const listed = (nodes: readonly GraphNode[]) =>
    firstFew(
      nodes.slice(0, 5).map((node) => quote(labelledName(node))),
      ", ",
      nodes.length,
    );
  return new OperationError(
    "importInto",
    "ambiguous_binding",
    { candidates },
    worded`It is not certain which node is which: the source has ${listed(inSource)}, and the graph ${listed(inGraph)}. Rename one, or match on more keys ${hint("(matchOn)", "(--match-on name,email)")}.`,
  );
}
