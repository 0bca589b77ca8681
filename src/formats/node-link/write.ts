import { graphOf } from "../../model/artefact.js";
import { requireArtefact } from "../../model/checks/validate.js";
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

/**
 * Writes a graph as the JSON text that d3 and networkx's `node_link_graph` take, and that `fromNodeLink` reads back.
 * Each node's id is its uuid.
 *
 * @example
 * ```ts
 * import { fromCypher, toNodeLink } from "artefact-graph";
 *
 * const team = fromCypher("CREATE ({name: 'Ada'})-[:KNOWS]->({name: 'Bo'})").unwrap();
 * const { nodes, edges } = JSON.parse(toNodeLink(team));
 * console.log(nodes[0].name, edges[0].type, edges[0].source === nodes[0].id); // => Ada KNOWS true
 * ```
 */
export function toNodeLink(artefact: Artefact): string {
  const source = requireArtefact(artefact);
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

/**
 * Writes a graph as JSON text for graphology, which loads it with `Graph.from(JSON.parse(text))`. Each node's key is its
 * uuid. `fromNodeLink` reads it back.
 *
 * @example
 * ```ts
 * import { fromCypher, toGraphology } from "artefact-graph";
 *
 * const team = fromCypher("CREATE (:Person {name: 'Ada'})").unwrap();
 * const { nodes } = JSON.parse(toGraphology(team));
 * console.log(nodes[0].attributes); // => { labels: [ 'Person' ], name: 'Ada' }
 * ```
 */
export function toGraphology(artefact: Artefact): string {
  const source = requireArtefact(artefact);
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

/** Makes a function that adds an item's properties and embedded metadata to its attributes. */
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
