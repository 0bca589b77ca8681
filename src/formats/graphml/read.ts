import type { XmlElement } from "@rgrove/parse-xml";
import { UNTYPED } from "../../model/artefact.js";
import { checkFields, oneOf } from "../../model/checks/rules.js";
import { LIMITS } from "../../model/limits.js";
import type { InvalidError, ReadError } from "../../model/results/errors.js";
import { quote } from "../../model/results/messages.js";
import type { Result } from "../../model/results/result.js";
import { attempt } from "../../model/results/result.js";
import type { Artefact, PropertyValue } from "../../model/types.js";
import { freeKey } from "../../model/values/properties.js";
import { Typed } from "../../model/values/typed.js";
import type { Attributes } from "../foreign/attributes-in.js";
import { labelsIn, plain, take, Unflattener } from "../foreign/attributes-in.js";
import type { FoundNode } from "../foreign/found.js";
import { Found, keepId, keepRelationshipId } from "../foreign/found.js";
import type { InferringOptions } from "../foreign/settle.js";
import { infersTypes, settle } from "../foreign/settle.js";
import { jsonList, looseValue } from "../foreign/values.js";
import type { TextInput } from "../text.js";
import { errorAt, readWellFormed } from "../text.js";
import { nearestInXml, unpadded } from "./escape.js";
import { childrenOf, descendantsOf, nameOf, offsetOf, ownText, parseGraphml } from "./xml.js";
import type { Drawn } from "./yed.js";
import { readGraphics } from "./yed.js";

/** Options of `fromGraphml`. */
export interface GraphmlOptions extends InferringOptions {
  /** Also makes each of yEd's captions the `name` of a node that has none, or a label. */
  readonly captionAs?: "name" | "label";
}

interface Key {
  readonly name: string;
  readonly kind: string | undefined;
  readonly isList: boolean;
}

const RULES = { captionAs: oneOf(["name", "label"]) };
const KINDS = new Map(
  Object.entries({
    int: "integer",
    integer: "integer",
    long: "integer",
    float: "float",
    double: "float",
    boolean: "boolean",
    string: "text",
  }),
);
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
    const reader = new Reader(readWellFormed(input, "graphml", options), infersTypes(options), captionAs);
    return settle(reader.read(), "graphml", options, ["inferTypes", "captionAs"]);
  });
}

class Reader {
  private readonly found = new Found();
  private readonly unflattener: Unflattener;
  /** By owner and id, since some tools give a node's key and an edge's the same id. */
  private readonly keys = new Map<string, Map<string, Key>>();
  private readonly defaults = new Map<string, Attributes>();
  private readonly edges: XmlElement[] = [];
  private isYed = false;

  constructor(
    private readonly text: string,
    inferTypes: boolean,
    private readonly captionAs: GraphmlOptions["captionAs"],
  ) {
    this.unflattener = new Unflattener(this.found, nearestInXml, inferTypes);
  }

  read(): Found {
    const root = parseGraphml(this.text);
    const named = (name: string) => childrenOf(root).filter((child) => nameOf(child) === name);
    this.isYed = Object.values(root.attributes).some((value) => value.includes("yworks.com"));
    for (const key of named("key")) this.declare(key);
    const graphs = named("graph");
    if (graphs.length === 0) this.fail(root, "there is no <graph>");
    const details = [root, ...graphs].flatMap((each) => [
      ...this.attributesOf(each, nameOf(each)).attributes,
    ]);
    this.unflattener.graph(Object.fromEntries(details.map(([key, value]) => [key, plain(value)])));
    for (const graph of graphs) this.graph(graph, undefined, 1);
    for (const edge of this.edges) this.edge(edge);
    return this.found;
  }

  private declare(element: XmlElement): void {
    const {
      id,
      for: owner = "all",
      "attr.name": name,
      "attr.type": type,
      "attr.list": list,
    } = element.attributes;
    const key = {
      name: name ?? id,
      kind: KINDS.get((list ?? type)?.toLowerCase()),
      isList: list !== undefined,
    };
    if (id === undefined) this.fail(element, "a <key> has no id");
    this.keys.set(id, (this.keys.get(id) ?? new Map<string, Key>()).set(owner, key));
    const fallback = childrenOf(element).find((child) => nameOf(child) === "default");
    const value =
      fallback && childrenOf(fallback).length === 0 ? this.value(fallback, key, "the default") : undefined;
    if (value === undefined) return;
    for (const each of owner === "all" ? ["node", "edge"] : [owner]) {
      const defaults = (this.defaults.get(each) ?? new Map()).set(key.name, value);
      if (defaults.size > LIMITS.defaults)
        this.fail(element, `more keys have a default than the limit of ${LIMITS.defaults}`);
      this.defaults.set(each, defaults);
    }
  }

  private graph(graph: XmlElement, group: string | undefined, depth: number): void {
    if (depth > LIMITS.nesting)
      this.fail(graph, `graphs are nested deeper than the limit of ${LIMITS.nesting} levels`);
    for (const child of childrenOf(graph)) {
      const name = nameOf(child);
      if (name === "hyperedge" || name === "locator")
        this.fail(child, `a <${name}> cannot be read; write its nodes and edges out`);
      if (name !== "node" && name !== "edge") continue;
      const title = name === "node" ? this.node(child, group) : void this.edges.push(child);
      for (const inner of childrenOf(child))
        if (nameOf(inner) === "graph") this.graph(inner, title ?? group, depth + 1);
    }
  }

  /** Reads a node, and gives what its members would call it. */
  private node(element: XmlElement, group: string | undefined): string {
    const { id, labels } = element.attributes;
    if (id === undefined) this.fail(element, "a <node> has no id");
    if (this.found.find(id)) this.fail(element, `${quote(id)} is also the id of an earlier node`);
    const node = this.found.add(id);
    const { attributes, drawn } = this.attributesOf(element, "node");
    const vertexLabel = plain(take(attributes, "labelV"));
    node.labels =
      labelsIn(labels) ??
      String(vertexLabel ?? "")
        .split("::")
        .filter(Boolean);
    if (!attributes.has("uuid")) takeGephiLook(attributes, drawn);
    const [caption, ...otherTexts] = drawn.texts as (string | undefined)[];
    if (caption ?? drawn.colour)
      node.appearance = { caption, style: drawn.colour && { "node-color": drawn.colour } };
    node.position = drawn.position;
    this.unflattener.node(node, attributes);
    if (otherTexts.length > 0) node.values.setUnderFreeKey("notes", otherTexts.join("\n"));
    if (caption && this.captionAs === "label") node.labels = [...node.labels, caption];
    if (caption && this.captionAs === "name" && !node.values.properties?.name)
      node.values.set("name", caption);
    if (group !== undefined) node.values.setUnderFreeKey("group", group);
    keepId(node);
    return caption ?? String(node.values.properties?.name ?? id);
  }

  private edge(element: XmlElement): void {
    const { id, source, target, label, sourceport, targetport } = element.attributes;
    if (source === undefined || target === undefined)
      this.fail(element, "an <edge> needs a source and a target");
    const { attributes, drawn } = this.attributesOf(element, "edge");
    const [type = label, ...otherTexts] = drawn.texts;
    const relationship = this.found.link(this.end(source).at, this.end(target).at, type || UNTYPED);
    if (plain(attributes.get("label")) === type) attributes.delete("label");
    this.unflattener.relationship(relationship, attributes, type ? [] : TYPE_KEYS);
    if (otherTexts.length > 0) relationship.values.setUnderFreeKey("notes", otherTexts.join("\n"));
    if (sourceport && !this.isYed) relationship.values.setUnderFreeKey("sourceport", sourceport);
    if (targetport && !this.isYed) relationship.values.setUnderFreeKey("targetport", targetport);
    keepRelationshipId(relationship, id);
  }

  private end(id: string): FoundNode {
    const known = this.found.find(id);
    if (known) return known;
    this.found.warnings.add("unknown_end", quote(id));
    const node = this.found.add(id);
    keepId(node);
    return node;
  }

  private attributesOf(element: XmlElement, owner: string): { attributes: Attributes; drawn: Drawn } {
    const attributes: Attributes = new Map();
    const drawn: Drawn = { texts: [] };
    for (const child of childrenOf(element)) {
      const tag = nameOf(child);
      if (tag !== "data" && tag !== "desc") continue;
      const id = tag === "desc" ? "description" : (child.attributes.key ?? "");
      const declared = this.keys.get(id);
      const key = declared?.get(owner) ??
        declared?.values().next().value ?? { name: id, kind: undefined, isList: false };
      if (childrenOf(child).length > 0 && readGraphics(child, drawn)) continue;
      const value = this.value(child, key, element.attributes.id ?? owner);
      if (value === undefined) continue;
      attributes.set(
        attributes.has(key.name) ? freeKey(Object.fromEntries(attributes), key.name) : key.name,
        value,
      );
    }
    for (const [name, value] of this.defaults.get(owner) ?? [])
      if (!attributes.has(name)) attributes.set(name, value);
    return { attributes, drawn };
  }

  private value(
    element: XmlElement,
    { name, kind, isList }: Key,
    place: string,
  ): PropertyValue | Typed | undefined {
    const whole =
      childrenOf(element).length > 0
        ? descendantsOf(element).map(ownText).join(" ").replace(/\s+/g, " ").trim()
        : ownText(element);
    const text = element.attributes["xml:space"] === "preserve" ? whole : unpadded(whole);
    // yEd writes an empty element for each value that is not set.
    if (text.trim() === "" && (this.isYed || (kind ?? "text") !== "text")) return undefined;
    if (kind === undefined) return text;
    const value = isList ? jsonList(text, kind) : looseValue(text, kind);
    if (!value) this.found.warnings.add("kind_changed", `${quote(name)} of ${quote(place)}`);
    return value ?? new Typed(text);
  }

  private fail(element: XmlElement, problem: string): never {
    throw errorAt("graphml", this.text, offsetOf(element, this.text), problem);
  }
}

/** Gephi writes each node's colour and place as attributes, with y upwards. */
function takeGephiLook(attributes: Attributes, drawn: Drawn): void {
  const keys = ["r", "g", "b", "x", "y"];
  const [r, g, b, x, y] = keys.map((key) => plain(attributes.get(key)) as number);
  if (![r, g, b].every((part) => (part & 255) === part) || typeof x !== "number" || typeof y !== "number")
    return;
  drawn.colour = `#${((r << 16) | (g << 8) | b).toString(16).padStart(6, "0")}`;
  drawn.position = { x, y: -y };
  for (const key of keys) attributes.delete(key);
}
