import type { XmlElement } from "@rgrove/parse-xml";
import { UNTYPED } from "../../model/artefact.js";
import { checkFields, oneOf } from "../../model/checks/rules.js";
import { LIMITS } from "../../model/limits.js";
import type { InvalidError, ReadError } from "../../model/results/errors.js";
import { quote } from "../../model/results/messages.js";
import type { Result } from "../../model/results/result.js";
import { attempt } from "../../model/results/result.js";
import type { Artefact } from "../../model/types.js";
import { tooMany } from "../counts.js";
import { bareValue, labelsIn, Unflattener } from "../foreign/attributes-in.js";
import type { ParsedNode } from "../foreign/found.js";
import { addStyle, Found, keepId, keepRelationshipId, markUndirected } from "../foreign/found.js";
import type { InferringOptions } from "../foreign/settle.js";
import { infersTypes, settle } from "../foreign/settle.js";
import type { TextInput } from "../text.js";
import { readWellFormed } from "../text.js";
import type { Datum } from "./data.js";
import { DataReader } from "./data.js";
import { GraphmlDocument } from "./document.js";
import { nearestInXml } from "./escape.js";
import { lacksWeight, restoreWeight, takeColourAndPosition, takeGephiVisuals } from "./gephi.js";
import { takeEdgeLabel, takeVertexLabels } from "./tinkerpop.js";
import { childrenOf, nameOf } from "./xml.js";

/** Options of `fromGraphml`. */
export interface GraphmlOptions extends InferringOptions {
  /** Also makes each of yEd's captions the `name` of a node that has none, or a label. */
  readonly captionAs?: "name" | "label";
}

const RULES = { captionAs: oneOf(["name", "label"]) };
const TYPE_KEYS = [
  "label",
  "labelE",
  "Edge Label",
  "type",
  "TYPE",
  "relation",
  "relationship",
  "interaction",
];

/** Reads GraphML as yEd, Gephi, networkx, TinkerPop and APOC write it. A group is a node, and its members get `group`. */
export function fromGraphml(
  input: TextInput,
  options: GraphmlOptions = {},
): Result<Artefact, InvalidError | ReadError> {
  return attempt(() => {
    const { captionAs } = checkFields(RULES, options);
    const document = new GraphmlDocument(readWellFormed(input, "graphml", options));
    const reader = new Reader(document, infersTypes(options), captionAs);
    return settle(reader.read(), "graphml", options, ["inferTypes", "captionAs"]);
  });
}

class Reader {
  private readonly parsed = new Found();
  private readonly unflattener: Unflattener;
  private readonly data: DataReader;

  constructor(
    private readonly document: GraphmlDocument,
    inferTypes: boolean,
    private readonly captionAs: GraphmlOptions["captionAs"],
  ) {
    this.unflattener = new Unflattener(this.parsed, nearestInXml, inferTypes);
    this.data = new DataReader(document, this.parsed);
  }

  /** Edges may come before their nodes, so they have a pass of their own. */
  read(): Found {
    const { document, data } = this;
    const details = [...data.of(document.root, "graphml").attributes];
    for (const [g, graph] of document.graphs.entries()) {
      const own: Datum[] = [];
      for (const part of document.partsOf(g, "hasOthers")) {
        this.nodes(part, undefined, 1);
        for (const datum of data.in(part).data) own.push(datum);
        if (own.length > LIMITS.graphmlElementTags)
          throw tooMany(LIMITS.graphmlElementTags, "attribute", " of the graph");
      }
      for (const entry of data.typed(own, "graph", graph.attributes.id).attributes) details.push(entry);
    }
    this.unflattener.graph(Object.fromEntries(details.map(([key, value]) => [key, bareValue(value)])));
    const dropsWeights = this.hasOnlyGephisWeights();
    for (const [edge, isUndirected] of this.edges()) this.edge(edge, isUndirected, dropsWeights);
    return this.parsed;
  }

  private nodes(graph: XmlElement, group: string | undefined, depth: number): void {
    if (depth > LIMITS.nesting)
      this.document.fail(graph, `graphs are nested deeper than the limit of ${LIMITS.nesting} levels`);
    for (const child of childrenOf(graph)) {
      const name = nameOf(child);
      if (name === "hyperedge" || name === "locator")
        this.document.fail(child, `a <${name}> cannot be read; write its nodes and edges out`);
      if (name !== "node" && name !== "edge") continue;
      const title = name === "node" ? this.node(child, group) : group;
      for (const inner of childrenOf(child))
        if (nameOf(inner) === "graph") this.nodes(inner, title, depth + 1);
    }
  }

  /** Reads a node, and gives what its members would call it. */
  private node(element: XmlElement, group: string | undefined): string {
    const { id, labels } = element.attributes;
    if (id === undefined) this.document.fail(element, "a <node> has no id");
    if (this.parsed.find(id)) this.document.fail(element, `${quote(id)} is also the id of an earlier node`);
    const node = this.parsed.add(id);
    const { attributes, graphics } = this.data.of(element, "node");
    const vertexLabels = takeVertexLabels(attributes);
    node.labels = labelsIn(labels) ?? vertexLabels;
    if (!attributes.has("uuid")) takeColourAndPosition(attributes, graphics);
    const added =
      attributes.has("uuid") && this.data.keys.isFromGephi ? takeGephiVisuals(attributes) : undefined;
    const [caption, ...otherTexts] = graphics.texts as (string | undefined)[];
    if (caption ?? graphics.colour)
      node.appearance = { caption, style: graphics.colour && { "node-color": graphics.colour } };
    node.position = graphics.position;
    this.unflattener.node(node, attributes);
    if (added?.position) node.position = added.position;
    if (added?.colour) addStyle(node, { "node-color": added.colour });
    if (otherTexts.length > 0) node.values.setUnderFreeKey("notes", otherTexts.join("\n"));
    if (caption && this.captionAs === "label") node.labels = [...node.labels, caption];
    if (caption && this.captionAs === "name" && !node.values.properties?.name)
      node.values.set("name", caption);
    if (group !== undefined) node.values.setUnderFreeKey("group", group);
    keepId(node);
    return caption ?? String(node.values.properties?.name ?? id);
  }

  private *edges(): Generator<Edge> {
    const { document } = this;
    for (const [g, graph] of document.graphs.entries())
      for (const part of document.partsOf(g, "hasEdges")) yield* edgesIn(part, graph.attributes.edgedefault);
  }

  /** Whether a graph that went to Gephi has come back with no new weights but the default. */
  private hasOnlyGephisWeights(): boolean {
    if (!this.data.keys.isFromGephi || !this.parsed.nodes.some(({ uuid }) => uuid !== undefined))
      return false;
    const quiet = new DataReader(this.document, new Found());
    for (const [edge] of this.edges()) {
      const { attributes, hints } = quiet.of(edge, "edge");
      if (!hints.kinds?.has("weight") && !lacksWeight(attributes)) return false;
    }
    return true;
  }

  private edge(element: XmlElement, isUndirected: boolean, dropsWeights: boolean): void {
    const { id, source, target, label, sourceport, targetport } = element.attributes;
    if (source === undefined || target === undefined)
      this.document.fail(element, "an <edge> needs a source and a target");
    const { keys, isYed } = this.data;
    const { attributes, graphics, hints } = this.data.of(element, "edge");
    if (keys.isFromGephi) restoreWeight(attributes, hints);
    if (dropsWeights && !hints.kinds?.has("weight")) attributes.delete("weight");
    const [shown = label, ...otherTexts] = graphics.texts;
    const type = shown || (keys.hasEdgeLabel && attributes.has("label") ? takeEdgeLabel(attributes) : shown);
    const relationship = this.parsed.link(this.end(source).at, this.end(target).at, type || UNTYPED);
    if (bareValue(attributes.get("label")) === type) attributes.delete("label");
    this.unflattener.relationship(relationship, attributes, type ? [] : TYPE_KEYS);
    if (isUndirected) markUndirected(relationship);
    if (otherTexts.length > 0) relationship.values.setUnderFreeKey("notes", otherTexts.join("\n"));
    if (sourceport && !isYed) relationship.values.setUnderFreeKey("sourceport", sourceport);
    if (targetport && !isYed) relationship.values.setUnderFreeKey("targetport", targetport);
    keepRelationshipId(relationship, id);
  }

  private end(id: string): ParsedNode {
    const known = this.parsed.find(id);
    if (known) return known;
    this.parsed.warnings.add("unknown_end", quote(id));
    const node = this.parsed.add(id);
    keepId(node);
    return node;
  }
}

type Edge = readonly [element: XmlElement, isUndirected: boolean];

/** The edges of a graph and of the graphs in it, in the order of the file. */
function* edgesIn(graph: XmlElement, edgeDefault: string | undefined): Generator<Edge> {
  for (const child of childrenOf(graph)) {
    const name = nameOf(child);
    if (name !== "node" && name !== "edge") continue;
    const { directed } = child.attributes;
    if (name === "edge")
      yield [child, directed === undefined ? edgeDefault === "undirected" : /^(?:false|0)$/.test(directed)];
    for (const inner of childrenOf(child))
      if (nameOf(inner) === "graph") yield* edgesIn(inner, inner.attributes.edgedefault ?? edgeDefault);
  }
}
