import { graphOf } from "../../model/artefact.js";
import { trusted } from "../../model/checks/validate.js";
import type { Artefact, GraphNode, Relationship } from "../../model/types.js";
import { setOwn } from "../../model/values/properties.js";
import type { FormatRules } from "../foreign/attributes-out.js";
import { EMBEDDED_KEY, embeddedDetails, embeddedJson, Flattener } from "../foreign/attributes-out.js";

type Raw = Record<string, unknown>;

const RESERVED = {
  node: /^(?:id|key|labels?|attributes|data|__proto__)$/,
  relationship: /^(?:source|target|key|type|attributes|data|__proto__)$/,
};

const RULES: FormatRules = {
  isReserved: (key, on) => RESERVED[on].test(key),
  // JSON spells a large float as it would an integer.
  isNative: (value, type) =>
    type === undefined && (typeof value === "object" ? !value.some(isHuge) : !isHuge(value)),
  nearest: (text) => text,
};

/** The JSON that networkx's `node_link_graph` and d3 take. A node's id is its uuid. */
export function toNodeLink(artefact: Artefact): string {
  const source = trusted(artefact);
  const { nodes, relationships, topology } = graphOf(source);
  const fill = filler();
  return JSON.stringify({
    directed: true,
    multigraph: true,
    graph: graphAttributes(source),
    nodes: Array.from(nodes, (node) => fill({ id: node.uuid, labels: node.labels }, node)),
    edges: Array.from(relationships, (each, r) =>
      fill(
        { source: nodes[topology.from[r]].uuid, target: nodes[topology.to[r]].uuid, type: each.type },
        each,
      ),
    ),
  });
}

/** The JSON that graphology's `Graph.from` takes, once parsed. A node's key is its uuid. */
export function toGraphology(artefact: Artefact): string {
  const source = trusted(artefact);
  const { nodes, relationships, topology } = graphOf(source);
  const fill = filler();
  return JSON.stringify({
    options: { type: "directed", multi: true, allowSelfLoops: true },
    attributes: graphAttributes(source),
    nodes: Array.from(nodes, (node) => ({ key: node.uuid, attributes: fill({ labels: node.labels }, node) })),
    edges: Array.from(relationships, (each, r) => ({
      key: `r${r}`,
      source: nodes[topology.from[r]].uuid,
      target: nodes[topology.to[r]].uuid,
      attributes: fill({ type: each.type }, each),
    })),
  });
}

function filler(): (attributes: Raw, item: GraphNode | Relationship) => Raw {
  const flattener = new Flattener(RULES);
  let current: Raw;
  const write = (name: string, value: unknown) => setOwn(current, name, value);
  return (attributes, item) => {
    current = attributes;
    flattener.properties(item, write);
    const embedded = flattener.finish(item);
    // As text, it also survives being passed on to GraphML.
    if (embedded) attributes[EMBEDDED_KEY] = embedded;
    return attributes;
  };
}

function graphAttributes(artefact: Artefact): Raw {
  return { name: artefact.title ?? undefined, [EMBEDDED_KEY]: embeddedJson(embeddedDetails(artefact)) };
}

function isHuge(value: unknown): boolean {
  return typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER;
}
