import { nameOrLabels } from "../../drawing/names.js";
import { graphOf } from "../../model/artefact.js";
import { trusted } from "../../model/checks/validate.js";
import { memoise } from "../../model/collections.js";
import type { Artefact, GraphNode, PropertyValue, Relationship, ValueType } from "../../model/types.js";
import { areAllUndirected } from "../../model/undirected.js";
import { Clauses } from "../clauses.js";
import {
  EMBEDDED_KEY,
  embeddedDetails,
  embeddedJson,
  Flattener,
  labelsText,
} from "../foreign/attributes-out.js";
import { asDrawn } from "../value-text.js";
import { inAttribute, inElement, nearestInXml } from "./escape.js";
import { GEPHI_VISUALS, isBlank, survivesAsWeight } from "./gephi.js";
import type { Owner } from "./key-ids.js";
import { KeyIds } from "./key-ids.js";
import { vertexLabel } from "./tinkerpop.js";

const RESERVED = { node: /^(?:labels|label[VE])$/i, relationship: /^(?:key|label[VE])$/i };

/** Unlike the rest of Gephi's attributes, `weight` means the same to everyone, so it keeps its name. */
function isReserved(key: string, on: "node" | "relationship"): boolean {
  return key !== "weight" && (RESERVED[on].test(key) || GEPHI_VISUALS[on].test(key));
}

/** GraphML with typed keys, and labels as APOC and TinkerPop write them. */
export function toGraphml(artefact: Artefact): string {
  const source = trusted(artefact);
  const first = written(source, new Set());
  // TinkerPop gives all values of a key one type, so where they have several, each must have its kind noted.
  return first.mixed.size === 0 ? first.text : written(source, first.mixed).text;
}

/** The text, and the names that have values of several types. `noted` names those whose kinds go in the rider. */
function written(source: Artefact, noted: ReadonlySet<string>): { text: string; mixed: Set<string> } {
  const { nodes, relationships, topology } = graphOf(source);
  const isUndirected = areAllUndirected(relationships);
  const keys: string[] = [];
  const ids = new KeyIds();
  const mixed = new Set<string>();
  const opener = (owner: Owner) => {
    const names = new Set<string>();
    return memoise((type: string) =>
      memoise((name: string) => {
        const id = ids.take(owner, name, type);
        (names.has(name) ? mixed : names).add(name);
        keys.push(`  <key id="${id}" for="${owner}" attr.name="${inAttribute(name)}" attr.type="${type}"/>`);
        return `<data key="${id}">`;
      }),
    );
  };
  const openers = { graph: opener("graph"), node: opener("node"), edge: opener("edge") };
  const data = (owner: Owner, name: string, text: string, type = "string") =>
    `${openers[owner](type)(name)}${inElement(text)}</data>`;

  const rester = (owner: Owner, flattener: Flattener) => {
    let text = "";
    const write = (name: string, value: PropertyValue, type: ValueType | undefined) => {
      const drawn = asDrawn(value, type);
      // networkx 2 drops an empty element, which an empty list would be.
      const nearest = typeof value === "object" ? nearestInXml(drawn) || " " : undefined;
      const isPlain = typeof value === "number" || typeof value === "boolean";
      text += `${openers[owner](attributeType(value, type))(name)}${isPlain ? drawn : inElement(flattener.text(name, drawn, nearest))}</data>`;
      const isSpoiled = owner === "edge" && name === "weight" ? !survivesAsWeight(value) : isBlank(value);
      if (isSpoiled) flattener.keepExact(name, drawn);
    };
    return (item: GraphNode | Relationship) => {
      text = "";
      flattener.properties(item, write);
      const embedded = flattener.finish(item, isUndirected && owner === "edge");
      return embedded ? `${text}${openers[owner]("string")(EMBEDDED_KEY)}${embedded}</data>` : text;
    };
  };
  // Gephi makes every weight a float, and gives one to each edge that has none.
  const [ofNodes, ofEdges] = [flattenerNoting(noted), flattenerNoting(new Set([...noted, "weight"]))];
  const [restOfNode, restOfEdge] = [rester("node", ofNodes), rester("edge", ofEdges)];
  const typeData = memoise((type: string) => data("edge", "label", type));
  const labelsData = memoise((labels: string) => data("node", "labels", labels));

  const lines = new Clauses("\n");
  if (source.title) lines.add(`    ${data("graph", "name", nearestInXml(source.title))}`);
  lines.add(`    ${data("graph", EMBEDDED_KEY, embeddedJson(embeddedDetails(source)))}`);
  const labelsOf = memoise(labelsText);
  const vertexLabelData = memoise((labels: readonly string[]) => {
    const text = nearestInXml(vertexLabel(labels));
    return text && data("node", "labelV", text);
  });
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    const labels = node.labels.length > 0 ? labelsData(ofNodes.text("labels", labelsOf(node.labels))) : "";
    const shown = data("node", "label", nearestInXml(nameOrLabels(node)));
    lines.add(
      `    <node id="n${i}">${data("node", "uuid", node.uuid)}${labels}${vertexLabelData(node.labels)}${shown}${restOfNode(node)}</node>`,
    );
  }
  for (let r = 0; r < relationships.length; r++) {
    const type = typeData(ofEdges.text("label", relationships[r].type));
    lines.add(
      `    <edge source="n${topology.from[r]}" target="n${topology.to[r]}">${type}${restOfEdge(relationships[r])}</edge>`,
    );
  }
  const text = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
    keys.join("\n"),
    // networkx refuses a graph with both kinds of edge, so there the rider says which are undirected.
    `  <graph edgedefault="${isUndirected ? "undirected" : "directed"}">`,
    lines,
    "  </graph>\n</graphml>",
  ].join("\n");
  return { text, mixed };
}

function flattenerNoting(names: ReadonlySet<string>): Flattener {
  const isNative = (value: PropertyValue, type: ValueType | undefined, name: string) =>
    typeof value !== "object" &&
    (type === undefined || type === "float" || type === "integer") &&
    !names.has(name) &&
    !isBlank(value);
  return new Flattener({ isReserved, isNative, nearest: nearestInXml }, inElement);
}

function attributeType(value: PropertyValue, type: ValueType | undefined): string {
  if (typeof value === "boolean") return "boolean";
  if (typeof value === "number") return type === undefined && Number.isSafeInteger(value) ? "long" : "double";
  return type === "integer" && typeof value === "string" ? "long" : "string";
}
