import { chosenSettings } from "../../../drawing/app-style.js";
import type { CheckedGraph } from "../../../model/artefact.js";
import type { GraphNode } from "../../../model/types.js";
import { sameJson } from "../../../model/values/properties.js";
import type { Values } from "../../../model/values/values.js";
import { keysOf, sameValues } from "../../../model/values/values.js";
import { styleAsEdited } from "../../../operations/compare/lineage/app-changes.js";
import type { Lineage } from "../../../operations/compare/lineage/lineage.js";
import { isSameSpot, NO_SHIFT, shifted } from "../../../operations/compare/lineage/shift.js";
import type { Ancestor, Restoring } from "./state.js";

/**
 * Gives back what changes a file's text but not its graph: the style, history, positions, ids and order of keys. `drawn`
 * is the graph that the ancestor was compared with.
 */
export function restoreLayout(state: Restoring, drawn: CheckedGraph, ancestor: Ancestor): Restoring {
  const { artefact: earlier, lineage } = ancestor;
  const { header } = state;
  const style = styleAsEdited(earlier.appearance?.style, header.appearance?.style, drawn, lineage);
  const undone = [...state.undone];
  if (lineage.shift !== NO_SHIFT) undone.push("shift");
  if (!sameJson(chosenSettings(style), chosenSettings(header.appearance?.style))) undone.push("style");
  return {
    header: {
      ...header,
      metadata: { ...header.metadata, provenance: earlier.metadata.provenance },
      appearance: { ...header.appearance, style },
    },
    graph: withEarlierLayout(state.graph, ancestor.graph, lineage),
    undone,
  };
}

/** Moves the nodes back by the app's shift, and gives relationships their earlier ids and keys their earlier order. */
function withEarlierLayout(
  graph: CheckedGraph,
  base: CheckedGraph,
  { origins, shift }: Lineage,
): CheckedGraph {
  const nodes = graph.nodes.map((node, j) => {
    const before = base.nodes[origins.nodes[j]] as GraphNode | undefined;
    const hasStayed = before && isSameSpot(before.position, node.position, shift);
    const moved = node.position && shift !== NO_SHIFT ? shifted(node.position, shift) : node.position;
    return Object.freeze({ ...inEarlierOrder(node, before), position: hasStayed ? before.position : moved });
  });
  const relationships = graph.relationships.map((relationship, r) => {
    const before = base.relationships[origins.relationships[r]];
    return Object.freeze({ ...inEarlierOrder(relationship, before), id: before?.id ?? `new ${r}` });
  });
  return { ...graph, nodes, relationships };
}

/** The VS Code extension sorts keys. If that is all that has happened to an item's values, this undoes it. */
function inEarlierOrder<T extends Values>(item: T, before: Values | undefined): T {
  const keys = keysOf(item).filter((key) => key !== "name");
  const isSorted = keys.every((key, i) => i === 0 || keys[i - 1].localeCompare(key) < 0 || keys[i - 1] < key);
  if (!before || !isSorted || !sameValues(item, before)) return item;
  return {
    ...item,
    properties: Object.freeze(Object.fromEntries(keysOf(before).map((key) => [key, item.properties[key]]))),
  };
}
