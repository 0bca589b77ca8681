import { isRecord } from "../../model/values/properties.js";
import { jsonIn } from "../json.js";

/** Whether a text is JSON with nodes and edges, as networkx, d3 and graphology write it, and so no Arrows drawing. */
export function isNodeLink(text: string): boolean {
  const data = /^\s*\{/.test(text) && /"(?:edges|links)"\s*:\s*\[/.test(text) ? jsonIn(text) : undefined;
  if (!isRecord(data) || !Array.isArray(data.nodes) || data.relationships !== undefined) return false;
  const edges = data.edges ?? data.links;
  return Array.isArray(edges) && (edges.some(isRecord) || "directed" in data || "options" in data);
}
