import type { CheckedGraph } from "../../../model/artefact.js";
import { makeNode, makeRelationship, positionsByUuid } from "../../../model/artefact.js";
import { addTo } from "../../../model/collections.js";
import type { GraphNode, Relationship } from "../../../model/types.js";
import type { Values } from "../../../model/values/values.js";
import { keysOf, NO_VALUES, sameAt, typedAt, ValuesBuilder } from "../../../model/values/values.js";
import type { Memory } from "./memory.js";

/** A source's latest version, with what it has dropped put back wherever another source still gives it. */
export function withWhatOthersGive(
  latest: CheckedGraph,
  base: Memory,
  graph: CheckedGraph,
  others: readonly Memory[],
): CheckedGraph {
  if (others.length === 0) return latest;
  const { nodes, places } = restoreNodes(latest, base, graph, others);
  return { nodes, ...restoreRelationships(latest, base, graph, others, places) };
}

/** `places` gives the index in `nodes` of each remembered node, or -1. */
function restoreNodes(latest: CheckedGraph, base: Memory, graph: CheckedGraph, others: readonly Memory[]) {
  const nodes = [...latest.nodes];
  const places = base.nodes.map((before) => {
    const at = positionsByUuid(latest).get(before.uuid) ?? -1;
    const byOthers = others.flatMap((other) => nodeIn(other, before.uuid) ?? []);
    if (byOthers.length === 0 || !nodeIn(graph, before.uuid)) return at;
    const place = at < 0 ? nodes.length : at;
    nodes[place] = keptNode(before, latest.nodes[at], nodeIn(graph, before.uuid), byOthers);
    return place;
  });
  return { nodes, places };
}

function restoreRelationships(
  latest: CheckedGraph,
  base: Memory,
  graph: CheckedGraph,
  others: readonly Memory[],
  places: readonly number[],
): Omit<CheckedGraph, "nodes"> {
  const relationships = [...latest.relationships];
  const [from, to] = [[...latest.topology.from], [...latest.topology.to]];
  const [now, drawn, ...byOthers] = [latest, graph, ...others].map(byEndsAndType);
  for (const [key, group] of byEndsAndType(base)) {
    const offered = byOthers.flatMap((groups, i) =>
      (groups.get(key) ?? []).map((r) => others[i].relationships[r]),
    );
    const staying = now.get(key) ?? [];
    // Only the merge can tell parallel relationships apart, so while the source still gives one, none is put back.
    const areParallels = staying.length > 1 || (staying.length > 0 && group.length > 1);
    if (offered.length === 0 || areParallels || !drawn.has(key)) continue;
    for (const [i, r] of group.slice(0, offered.length).entries()) {
      const before = base.relationships[r];
      const inGraph = graph.relationships[drawn.get(key)?.[i] ?? -1] as Relationship | undefined;
      const at = staying[i] ?? relationships.length;
      const { id, appearance } = (relationships[at] as Relationship | undefined) ?? before;
      const values = keptValues(before, relationships[at] ?? NO_VALUES, inGraph, offered);
      relationships[at] = makeRelationship(id, before.type, "", "", values, appearance);
      [from[at], to[at]] = [places[base.topology.from[r]], places[base.topology.to[r]]];
    }
  }
  return { relationships, topology: { from: Int32Array.from(from), to: Int32Array.from(to) } };
}

/**
 * A memory that also has what the source says for the first time, where another source has said it already. A person
 * who has since changed that has settled the matter, so it is no conflict.
 */
export function withWhatOthersSaid(
  memory: Memory,
  latest: CheckedGraph,
  graph: CheckedGraph,
  others: readonly Memory[],
): Memory {
  if (others.length === 0) return memory;
  const nodes = [...memory.nodes];
  for (const now of latest.nodes) {
    const byOthers = others.flatMap((other) => nodeIn(other, now.uuid) ?? []);
    if (byOthers.length === 0 || !nodeIn(graph, now.uuid)) continue;
    const at = positionsByUuid(memory).get(now.uuid) ?? nodes.length;
    const before = nodes[at] ?? makeNode(now.id, now.uuid, [], NO_VALUES, null);
    const values = new ValuesBuilder(before);
    for (const key of keysOf(now))
      if (!typedAt(before, key) && byOthers.some((other) => sameAt(other, now, key)))
        values.set(key, typedAt(now, key));
    const said = now.labels.filter((label) => byOthers.some(({ labels }) => labels.includes(label)));
    const labels = Object.freeze([...new Set([...before.labels, ...said])]);
    nodes[at] = makeNode(before.id, before.uuid, labels, values.build(), null, before.appearance);
  }
  return { ...memory, nodes, topology: { from: memory.topology.from, to: memory.topology.to } };
}

function nodeIn(graph: CheckedGraph, uuid: string): GraphNode | undefined {
  return graph.nodes[positionsByUuid(graph).get(uuid) ?? -1];
}

function keptNode(
  before: GraphNode,
  now: GraphNode | undefined,
  drawn: GraphNode | undefined,
  byOthers: readonly GraphNode[],
): GraphNode {
  const shared = before.labels.filter((label) => byOthers.some(({ labels }) => labels.includes(label)));
  const labels = [...new Set([...(now?.labels ?? []), ...shared])];
  const values = keptValues(before, now ?? NO_VALUES, drawn, byOthers);
  const { id, uuid, position, appearance } = now ?? before;
  return makeNode(id, uuid, Object.freeze(labels), values, position, appearance);
}

/** A dropped value becomes the other source's, unless a person has changed it. */
function keptValues(
  before: Values,
  now: Values,
  drawn: Values | undefined,
  byOthers: readonly Values[],
): Values {
  const values = new ValuesBuilder(now);
  for (const key of keysOf(before)) {
    const other = typedAt(now, key) ? undefined : byOthers.find((each) => typedAt(each, key));
    if (other) values.set(key, typedAt(drawn && sameAt(before, drawn, key) ? other : before, key));
  }
  return values.build();
}

function byEndsAndType({
  nodes,
  relationships,
  topology: { from, to },
}: CheckedGraph): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  for (let r = 0; r < relationships.length; r++)
    addTo(groups, nodes[from[r]].uuid + nodes[to[r]].uuid + relationships[r].type, r);
  return groups;
}
