import { chosenSettings, isDefaultSetting } from "../../../drawing/app-style.js";
import type { CheckedGraph } from "../../../model/artefact.js";
import { hasLastingUuid } from "../../../model/artefact.js";
import { relationshipsAt } from "../../../model/graph/adjacency.js";
import { subgraph } from "../../../model/graph/subgraph.js";
import type { JsonObject } from "../../../model/types.js";
import { isEmpty } from "../../../model/values/properties.js";
import type { Lineage } from "./lineage.js";
import { isSameSpot, NO_SHIFT } from "./shift.js";

// What arrows.app does to a drawing by itself, which is no one's edit.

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
