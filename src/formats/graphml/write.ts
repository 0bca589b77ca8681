import { graphOf } from "../../model/artefact.js";
import { trusted } from "../../model/checks/validate.js";
import { memoise } from "../../model/collections.js";
import type { Artefact, GraphNode, PropertyValue, Relationship, ValueType } from "../../model/types.js";
import { Clauses } from "../clauses.js";
import type { Limits } from "../foreign/attributes-out.js";
import {
  detailsRider,
  displayLabel,
  Flattener,
  labelsText,
  RIDER,
  riderText,
} from "../foreign/attributes-out.js";
import { asDrawn } from "../value-text.js";
import { inAttribute, inElement, nearestInXml } from "./escape.js";

type Owner = "graph" | "node" | "edge";

const RESERVED = { node: /^(?:labels?|labelV)$/, relationship: /^(?:label|key)$/ };

const LIMITS: Limits = {
  isReserved: (key, on) => RESERVED[on].test(key),
  isNative: (value, type) =>
    typeof value !== "object" && (type === undefined || type === "float" || type === "integer"),
  nearest: nearestInXml,
};

/** GraphML with typed keys, and labels as APOC writes them. */
export function toGraphml(artefact: Artefact): string {
  const source = trusted(artefact);
  const { nodes, relationships, topology } = graphOf(source);
  const keys: string[] = [];
  const opener = (owner: Owner) =>
    memoise((type: string) =>
      memoise((name: string) => {
        const id = `d${keys.length}`;
        keys.push(`  <key id="${id}" for="${owner}" attr.name="${inAttribute(name)}" attr.type="${type}"/>`);
        return `<data key="${id}">`;
      }),
    );
  const openers = { graph: opener("graph"), node: opener("node"), edge: opener("edge") };
  const data = (owner: Owner, name: string, text: string, type = "string") =>
    `${openers[owner](type)(name)}${inElement(text)}</data>`;

  const flattener = new Flattener(LIMITS, inElement);
  const rester = (owner: Owner) => {
    let text = "";
    const write = (name: string, value: PropertyValue, type: ValueType | undefined) => {
      const drawn = asDrawn(value, type);
      // networkx 2 drops an empty element, which an empty list would be.
      const nearest = typeof value === "object" ? nearestInXml(drawn) || " " : undefined;
      const isPlain = typeof value === "number" || typeof value === "boolean";
      text += `${openers[owner](attributeType(value, type))(name)}${isPlain ? drawn : inElement(flattener.text(name, drawn, nearest))}</data>`;
    };
    return (item: GraphNode | Relationship) => {
      text = "";
      flattener.properties(item, write);
      const rider = flattener.finish(item);
      return rider ? `${text}${openers[owner]("string")(RIDER)}${rider}</data>` : text;
    };
  };
  const [restOfNode, restOfEdge] = [rester("node"), rester("edge")];
  const typeData = memoise((type: string) => data("edge", "label", type));
  const labelsData = memoise((labels: string) => data("node", "labels", labels));

  const lines = new Clauses("\n");
  if (source.title) lines.add(`    ${data("graph", "name", nearestInXml(source.title))}`);
  lines.add(`    ${data("graph", RIDER, riderText(detailsRider(source)))}`);
  const labelsOf = memoise(labelsText);
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    const labels = node.labels.length > 0 ? labelsData(flattener.text("labels", labelsOf(node.labels))) : "";
    const shown = data("node", "label", nearestInXml(displayLabel(node)));
    lines.add(
      `    <node id="n${i}">${data("node", "uuid", node.uuid)}${labels}${shown}${restOfNode(node)}</node>`,
    );
  }
  for (let r = 0; r < relationships.length; r++) {
    const type = typeData(flattener.text("label", relationships[r].type));
    lines.add(
      `    <edge source="n${topology.from[r]}" target="n${topology.to[r]}">${type}${restOfEdge(relationships[r])}</edge>`,
    );
  }
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
    keys.join("\n"),
    '  <graph edgedefault="directed">',
    lines,
    "  </graph>\n</graphml>",
  ].join("\n");
}

function attributeType(value: PropertyValue, type: ValueType | undefined): string {
  if (typeof value === "boolean") return "boolean";
  if (typeof value === "number") return type === undefined && Number.isSafeInteger(value) ? "long" : "double";
  return type === "integer" && typeof value === "string" ? "long" : "string";
}
