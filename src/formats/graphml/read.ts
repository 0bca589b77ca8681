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
import type { Attributes } from "../foreign/attributes-in.js";
import { bareValue, labelsIn, Unflattener } from "../foreign/attributes-in.js";
import type { InferringOptions } from "../foreign/build-artefact.js";
import { buildArtefact, infersTypes } from "../foreign/build-artefact.js";
import type { ParsedItem, ParsedNode } from "../foreign/parsed-graph.js";
import {
  addStyle,
  addUnknownEnd,
  keepId,
  keepRelationshipId,
  markUndirected,
  ParsedGraph,
} from "../foreign/parsed-graph.js";
import type { TextInput } from "../text.js";
import { readWellFormed } from "../text.js";
import type { Datum } from "./data.js";
import { DataReader } from "./data.js";
import { GraphmlDocument } from "./document.js";
import { nearestInXml } from "./escape.js";
import { lacksWeight, restoreWeight, takeColourAndPosition, takeGephiVisuals } from "./gephi.js";
import { takeEdgeLabel, takeVertexLabels } from "./tinkerpop.js";
import { childrenOf, isGraph, nameOf } from "./xml.js";
import type { Graphics } from "./yed.js";

/** The options of `fromGraphml`. */
export interface GraphmlOptions extends InferringOptions {
  /**
   * Says what else the text on a yEd node is, besides its caption. With `"name"` it becomes the `name` of a node that has
   * none, and with `"label"` it becomes a label.
   */
  readonly captionAs?: "name" | "label";
}

const RULES = { captionAs: oneOf(["name", "label"]) };
/** A guess at the characters for each node. With room made for them, ids such as `n12` are found without hashing. */
const USUAL_NODE_LENGTH = 128;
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

/**
 * Reads GraphML, as yEd, Gephi, networkx, TinkerPop and APOC write it.
 *
 * Values get the types that their keys declare. Labels, relationship types, positions and colours are found wherever
 * those tools put them. A group becomes a node, and its members get the property `group`.
 *
 * @example
 * ```ts
 * import { fromGraphml } from "artefact-graph/graphml";
 *
 * const { graph } = fromGraphml(`<graphml>
 *   <key id="d0" for="node" attr.name="age" attr.type="int"/>
 *   <graph><node id="Ada"><data key="d0">36</data></node></graph>
 * </graphml>`).unwrap();
 * console.log(graph.nodes[0].properties); // => { age: 36, name: 'Ada' }
 * ```
 */
export function fromGraphml(
  input: TextInput,
  options: GraphmlOptions = {},
): Result<Artefact, InvalidError | ReadError> {
  return attempt(() => {
    const { captionAs } = checkFields(RULES, options);
    const document = new GraphmlDocument(readWellFormed(input, "graphml", options));
    const reader = new Reader(document, infersTypes(options), captionAs);
    return buildArtefact(reader.read(), "graphml", options, ["inferTypes", "captionAs"]);
  });
}

class Reader {
  private readonly parsed: ParsedGraph;
  private readonly unflattener: Unflattener;
  private readonly data: DataReader;

  constructor(
    private readonly document: GraphmlDocument,
    inferTypes: boolean,
    private readonly captionAs: GraphmlOptions["captionAs"],
  ) {
    this.parsed = new ParsedGraph(Math.floor(document.text.length / USUAL_NODE_LENGTH));
    this.unflattener = new Unflattener(this.parsed, nearestInXml, inferTypes);
    this.data = new DataReader(document, this.parsed);
  }

  /** Edges may come before their nodes, so they have a pass of their own. */
  read(): ParsedGraph {
    const { document, data } = this;
    const details = [...data.of(document.root, "graphml").attributes];
    for (const [g, graph] of document.graphs.entries()) {
      const own = this.nodesAndDataOf(g);
      for (const entry of data.typed(own, "graph", graph.attributes.id).attributes) details.push(entry);
    }
    this.unflattener.graph(Object.fromEntries(details.map(([key, value]) => [key, bareValue(value)])));
    const dropsWeights = this.hasOnlyGephisWeights();
    for (const [edge, isUndirected] of this.edges()) this.edge(edge, isUndirected, dropsWeights);
    return this.parsed;
  }

  /** Reads the nodes of a top-level graph, and gives the graph's own data, which may stand anywhere among them. */
  private nodesAndDataOf(graph: number): Datum[] {
    const own: Datum[] = [];
    for (const part of this.document.partsOf(graph, "hasOthers")) {
      this.nodes(part, undefined, 1);
      for (const datum of this.data.in(part).data) own.push(datum);
      if (own.length > LIMITS.graphmlElementTags)
        throw tooMany(LIMITS.graphmlElementTags, "attribute", " of the graph");
    }
    return own;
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
      for (const inner of child.children) if (isGraph(inner)) this.nodes(inner, title, depth + 1);
    }
  }

  /** Reads a node, and gives the `group` that any nodes inside it get. */
  private node(element: XmlElement, group: string | undefined): string {
    const { id, labels } = element.attributes;
    if (id === undefined) this.document.fail(element, "a <node> has no id");
    if (this.parsed.find(id)) this.document.fail(element, `${quote(id)} is also the id of an earlier node`);
    const node = this.parsed.add(id);
    const { attributes, graphics } = this.data.of(element, "node");
    const vertexLabels = takeVertexLabels(attributes);
    node.labels = labelsIn(labels) ?? vertexLabels;
    this.setValuesAndLook(node, attributes, graphics);
    keepNotes(node, graphics);
    const caption = graphics.texts.at(0);
    if (caption && this.captionAs === "label") node.labels = [...node.labels, caption];
    if (caption && this.captionAs === "name" && !node.values.properties?.name)
      node.values.set("name", caption);
    if (group !== undefined) node.values.setUnderFreeKey("group", group);
    keepId(node);
    return caption ?? String(node.values.properties?.name ?? id);
  }

  /**
   * A node with a uuid was written by this library, so its embedded metadata has its look. If it has been through Gephi
   * since, Gephi's position and colour replace those.
   */
  private setValuesAndLook(node: ParsedNode, attributes: Attributes, graphics: Graphics): void {
    const isOwn = attributes.has("uuid");
    if (!isOwn) takeColourAndPosition(attributes, graphics);
    const fromGephi = isOwn && this.data.keys.isFromGephi ? takeGephiVisuals(attributes) : undefined;
    const caption = graphics.texts.at(0);
    if (caption ?? graphics.colour)
      node.appearance = { caption, style: graphics.colour && { "node-color": graphics.colour } };
    node.position = graphics.position;
    this.unflattener.node(node, attributes);
    if (fromGephi?.position) node.position = fromGephi.position;
    if (fromGephi?.colour) addStyle(node, { "node-color": fromGephi.colour });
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
    // This reader has a graph of its own, so that its warnings are not given twice.
    const quiet = new DataReader(this.document, new ParsedGraph());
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
    const shown = graphics.texts.at(0) ?? label;
    const type = shown || (keys.hasEdgeLabel && attributes.has("label") ? takeEdgeLabel(attributes) : shown);
    const relationship = this.parsed.link(this.end(source).at, this.end(target).at, type || UNTYPED);
    if (bareValue(attributes.get("label")) === type) attributes.delete("label");
    this.unflattener.relationship(relationship, attributes, type ? [] : TYPE_KEYS);
    if (isUndirected) markUndirected(relationship);
    keepNotes(relationship, graphics);
    if (sourceport && !isYed) relationship.values.setUnderFreeKey("sourceport", sourceport);
    if (targetport && !isYed) relationship.values.setUnderFreeKey("targetport", targetport);
    keepRelationshipId(relationship, id);
  }

  private end(id: string): ParsedNode {
    return this.parsed.find(id) ?? addUnknownEnd(this.parsed, id);
  }
}

/** The first text on a node or edge is its caption or type. Any others become the property `notes`. */
function keepNotes({ values }: ParsedItem, { texts }: Graphics): void {
  if (texts.length > 1) values.setUnderFreeKey("notes", texts.slice(1).join("\n"));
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
    for (const inner of child.children)
      if (isGraph(inner)) yield* edgesIn(inner, inner.attributes.edgedefault ?? edgeDefault);
  }
}
