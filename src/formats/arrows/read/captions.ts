import type { CheckedGraph } from "../../../model/artefact.js";
import { makeNode } from "../../../model/artefact.js";
import type { Checker } from "../../../model/checks/checker.js";
import { quote } from "../../../model/results/messages.js";
import { valueText } from "../../../model/values/properties.js";
import type { ArrowsWarnings } from "./warnings.js";

/** Applies the option `captionAs`: each caption also becomes a label, or the name of a node that has none. */
export function withCaptionsAs(
  role: "name" | "label",
  graph: CheckedGraph,
  check: Checker,
  warnings: ArrowsWarnings | undefined,
): CheckedGraph {
  const nodes = graph.nodes.map((node, i) => {
    const { id, uuid, labels, properties, types, position, appearance } = node;
    const caption = appearance?.caption;
    if (caption === undefined) return node;
    check.enter("nodes", i);
    if (role === "label")
      return makeNode(id, uuid, check.labels([...labels, caption]), node, position, appearance);
    if (!Object.hasOwn(properties, "name")) {
      const values = { properties: Object.freeze({ name: caption, ...properties }), types };
      return makeNode(id, uuid, labels, values, position, appearance);
    }
    const name = valueText(properties.name);
    if (name !== caption) warnings?.add("caption_differs", `${quote(caption)} is named ${quote(name)}`);
    return node;
  });
  return { ...graph, nodes };
}
