import { chosenSettings, isDefaultSetting } from "../../../drawing/app-style.js";
import type { CheckedGraph } from "../../../model/artefact.js";
import { hasLastingUuid, positionsByUuid } from "../../../model/artefact.js";
import { addTo, once } from "../../../model/collections.js";
import { relationshipsAt } from "../../../model/graph/adjacency.js";
import { subgraph } from "../../../model/graph/subgraph.js";
import type { GraphNode, JsonObject } from "../../../model/types.js";
import { isEmpty } from "../../../model/values/properties.js";
import type { Lineage } from "./lineage.js";
import { withEarlierUuids } from "./lineage.js";
import { matchNodes, nameAndLabels } from "./match-nodes.js";
import { isSameSpot, NO_SHIFT } from "./shift.js";

// arrows.app changes a drawing in ways that no one asked for. The functions here keep those changes from counting as
// edits. "Import" and "Duplicate" are the app's own commands.

/** The ids that Import gives. `n0` is the blank node that was on the canvas already. */
const IMPORTED_ID = /^n[1-9]\d*$/;

/** A graph without the blank node of a new canvas, and those of earlier canvases that came in with the drawing. */
export function withoutBlankNodes(graph: CheckedGraph): CheckedGraph {
  const { nodes, topology } = graph;
  const isBlank = (i: number) => {
    const { labels, properties, appearance } = nodes[i];
    const isBare = labels.length === 0 && isEmpty(properties) && !appearance;
    return isBare && !hasLastingUuid(graph, i) && relationshipsAt(graph, i).length === 0;
  };
  if (nodes[0]?.id !== "n0" || !isSameSpot(NO_SHIFT, nodes[0].position) || !isBlank(0)) return graph;
  const firstDrawn = nodes.findIndex((_, i) => !isBlank(i));
  const rest = subgraph(graph, (i) => i >= Math.max(firstDrawn, 1));
  const dropped = new Set(nodes.slice(0, nodes.length - rest.nodes.length).map(({ uuid }) => uuid));
  const unstamped = [...(topology.derived ?? [])].filter(([uuid]) => !dropped.has(uuid));
  const derived = unstamped.length > 0 ? new Map(unstamped) : undefined;
  return { ...rest, topology: { ...rest.topology, derived, isNamespaced: topology.isNamespaced } };
}

/**
 * A version's style as people left it. The app's defaults count as not set, and Import drops the whole style, so
 * after Import each setting that no one has chosen since is the base's.
 */
export function styleAsEdited(
  base: JsonObject = {},
  style: JsonObject = {},
  version: CheckedGraph,
  lineage: Lineage,
): JsonObject {
  const chosen = chosenSettings(style);
  const isReset = isEmpty(chosen) && !isEmpty(style);
  const wasImported =
    (lineage.isRenumbered || lineage.shift !== NO_SHIFT || isReset) &&
    version.nodes.every(({ id }, j) => lineage.origins.nodes[j] < 0 || IMPORTED_ID.test(id));
  const lasting = Object.entries(base).filter(([key, value]) => wasImported || isDefaultSetting(key, value));
  return { ...Object.fromEntries(lasting), ...chosen };
}

/**
 * A version in which copies have their own uuids. Duplicate copies a node's hidden uuid, and a tab that stays open
 * never learns of the one that the copy was given since. So once the original is deleted there, the copy passes for
 * it. It is known by having both the name and the place of a node of the base that is otherwise missing.
 */
export function withUuidsOfCopies(base: CheckedGraph, version: CheckedGraph): CheckedGraph {
  const present = positionsByUuid(version);
  const missing = new Map<string | undefined, number[]>();
  for (const [i, node] of base.nodes.entries())
    if (node.position && version.nodes[i]?.uuid !== node.uuid && !present.has(node.uuid))
      addTo(missing, nameAndLabels(node), i);
  if (missing.size === 0) return version;

  const shift = once(() => matchNodes(base, version).shift);
  const origins = Int32Array.from(version.nodes, (node, j) => {
    const original = hasLastingUuid(version, j) && base.nodes[positionsByUuid(base).get(node.uuid) ?? -1];
    const namesakes = original && missing.get(nameAndLabels(node));
    const isAt = ({ position }: GraphNode) => isSameSpot(position, node.position, shift());
    if (!namesakes || isAt(original)) return -1;
    const at = namesakes.findIndex((i) => isAt(base.nodes[i]));
    return at < 0 ? -1 : namesakes.splice(at, 1)[0];
  });
  return withEarlierUuids(base, version, origins, () => true);
}
