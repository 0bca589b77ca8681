import { nameOrLabels } from "../../drawing/names.js";
import { graphOf } from "../../model/artefact.js";
import { requireArtefact } from "../../model/checks/validate.js";
import { memoise } from "../../model/collections.js";
import type { Artefact } from "../../model/types.js";
import { areAllUndirected } from "../../model/undirected.js";
import { Clauses } from "../clauses.js";
import { EMBEDDED_KEY, embeddedDetails, embeddedJson, labelsText } from "../foreign/attributes-out.js";
import { DataWriter } from "./data-writer.js";
import { nearestInXml } from "./escape.js";
import { KeyDeclarations } from "./key-declarations.js";
import { vertexLabel } from "./tinkerpop.js";

/**
 * Writes a graph as GraphML, which Gephi, yEd, networkx, TinkerPop and APOC can read, and `fromGraphml` reads back.
 *
 * Keys have types, and labels are written in both APOC's way and TinkerPop's. Whatever GraphML has no place for goes
 * in the attribute `artefact`. Only the history is left out.
 *
 * @example
 * ```ts
 * import { createArtefact } from "artefact-graph";
 * import { toGraphml } from "artefact-graph/graphml";
 *
 * const team = createArtefact({ nodes: [{ key: "ada", properties: { name: "Ada", age: 36 } }] }).unwrap();
 * const keys = toGraphml(team).match(/<key .+/g);
 * console.log(keys?.at(-1)); // => <key id="age" for="node" attr.name="age" attr.type="long"/>
 * ```
 */
export function toGraphml(artefact: Artefact): string {
  const source = requireArtefact(artefact);
  const keys = new KeyDeclarations();
  const text = write(source, keys, new Set());
  // TinkerPop gives all values of a key one type. So where they have several, write again and record each one's kind.
  return keys.mixedNames.size === 0 ? text : write(source, new KeyDeclarations(), keys.mixedNames);
}

/** `recordKinds` names the attributes whose kinds must go in the embedded metadata. */
function write(source: Artefact, keys: KeyDeclarations, recordKinds: ReadonlySet<string>): string {
  const { nodes, relationships, topology } = graphOf(source);
  const isUndirected = areAllUndirected(relationships);
  const ids = Array.from(nodes, (_, i) => `n${i}`);
  const lines = new Clauses("\n");

  const ofGraph = new DataWriter("graph", keys, recordKinds);
  if (source.title) lines.add(`    ${ofGraph.text("name", nearestInXml(source.title))}`);
  lines.add(`    ${ofGraph.text(EMBEDDED_KEY, embeddedJson(embeddedDetails(source)))}`);

  const ofNodes = new DataWriter("node", keys, recordKinds);
  const labelsOf = memoise(labelsText);
  const labelsData = ofNodes.repeatedText("labels");
  const vertexLabelOf = memoise((labels: readonly string[]) => nearestInXml(vertexLabel(labels)));
  const vertexLabelData = ofNodes.repeatedText("labelV");
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    const labels = node.labels.length > 0 ? labelsData(labelsOf(node.labels)) : "";
    const shown = ofNodes.text("label", nearestInXml(nameOrLabels(node)));
    const uuid = ofNodes.text("uuid", node.uuid);
    const vertex = vertexLabelOf(node.labels);
    lines.add(
      `    <node id="${ids[i]}">${uuid}${labels}${vertex && vertexLabelData(vertex)}${shown}${ofNodes.values(node)}</node>`,
    );
  }

  // Gephi makes every weight a float, and gives one to each edge that has none.
  const ofEdges = new DataWriter("edge", keys, new Set([...recordKinds, "weight"]));
  const typeData = ofEdges.repeatedText("label");
  for (let r = 0; r < relationships.length; r++) {
    const data = typeData(relationships[r].type) + ofEdges.values(relationships[r], isUndirected);
    lines.add(`    <edge source="${ids[topology.from[r]]}" target="${ids[topology.to[r]]}">${data}</edge>`);
  }

  lines.add("  </graph>\n</graphml>");
  return lines.toString(
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
    keys.lines.join("\n"),
    // networkx refuses a graph with both kinds of edge. In such a graph, the embedded metadata marks the undirected ones.
    `  <graph edgedefault="${isUndirected ? "undirected" : "directed"}">`,
  );
}
