import { UNTYPED } from "../../model/artefact.js";
import { checkValue } from "../../model/checks/check-values.js";
import type { Checker } from "../../model/checks/checker.js";
import { checked } from "../../model/checks/checker.js";
import { identityOf } from "../../model/identity.js";
import type { InvalidError, ReadError } from "../../model/results/errors.js";
import { quote } from "../../model/results/messages.js";
import type { Result } from "../../model/results/result.js";
import { attempt } from "../../model/results/result.js";
import type { Artefact } from "../../model/types.js";
import { isRecord, isUniformList } from "../../model/values/properties.js";
import { Typed } from "../../model/values/typed.js";
import type { Attributes } from "../foreign/attributes-in.js";
import { Unflattener } from "../foreign/attributes-in.js";
import type { FoundNode } from "../foreign/found.js";
import { Found, keepId, keepRelationshipId, markUndirected } from "../foreign/found.js";
import type { InferringOptions } from "../foreign/settle.js";
import { infersTypes, settle } from "../foreign/settle.js";
import { parseJson } from "../json.js";
import { NestedValue, restoreNumbers } from "../json-numbers.js";
import type { TextInput } from "../text.js";
import { isTextInput, readText } from "../text.js";

type Raw = Readonly<Record<string, unknown>>;

const TYPE_KEYS = ["type", "label", "relation", "relationship"];
const STRUCTURE = ["nodes", "graph", "attributes", "directed", "multigraph", "options"];
const HOLDS_VALUES = /^(?:nodes|edges|links),\d+(?:,attributes|,data)?$/;

/** Reads the node-link JSON of networkx or d3, or a graph that graphology exported: as text, bytes or parsed data. */
export function fromNodeLink(
  input: TextInput | object,
  options: InferringOptions = {},
): Result<Artefact, InvalidError | ReadError> {
  return attempt(() => {
    const found = new Found();
    const unflattener = new Unflattener(found, (text) => text, infersTypes(options));
    const text = isTextInput(input) ? readText(input, options) : undefined;
    const data = text === undefined ? input : parseJson(text, "node-link");
    if (text !== undefined) {
      restoreNumbers(
        text,
        data,
        false,
        (loss, path) => found.warnings.add(loss, path),
        (steps) => HOLDS_VALUES.test(steps.join()),
      );
    }
    checked((check) => new Reader(check, found, unflattener).read(data));
    return settle(found, "node_link", options, ["inferTypes"]);
  });
}

class Reader {
  /** Whether a number at the end of an edge is a position in the list of nodes, as in d3 without ids. */
  private isIndexed = true;
  private isUndirected = false;

  constructor(
    private readonly check: Checker,
    private readonly found: Found,
    private readonly unflattener: Unflattener,
  ) {}

  read(data: unknown): void {
    const { check } = this;
    if (!isRecord(data)) {
      check.expected('an object with "nodes", and "edges" or "links"', data);
      return;
    }
    const list = data.edges === undefined && data.links !== undefined ? "links" : "edges";
    const [nodes, edges] = [check.items(data.nodes, "nodes"), check.items(data[list], list)];
    if (list === "edges" && Array.isArray(data.links) && data.links.length > 0)
      check.fail('there are "edges" too; keep one list', "links");
    this.isUndirected =
      data.directed === false || (isRecord(data.options) && data.options.type === "undirected");
    const others = Object.entries(data).filter(([key]) => key !== list && !STRUCTURE.includes(key));
    const own = [data.graph, data.attributes].filter(isRecord).flatMap((part) => Object.entries(part));
    this.unflattener.graph(check.jsonObject(Object.fromEntries([...others, ...own]), "graph"));
    for (const [name, items] of [
      ["nodes", nodes],
      [list, edges],
    ] as const) {
      for (let i = 0; i < items.length; i++) {
        check.enter(name, i);
        const item = items[i];
        if (name === "nodes") this.node(isRecord(item) ? item : { id: item }, i, nodes.length);
        else if (isRecord(item)) this.edge(item, nodes.length);
        else check.expected("an object", item);
      }
      check.throwIfFailed();
    }
  }

  private node(item: Raw, index: number, count: number): void {
    const fields = fieldsOf(item);
    const idKey = "attributes" in item || !fields.has("id") ? "key" : "id";
    const id = unwrapped(fields.get(idKey) ?? fields.get("id"));
    const name = fields.get("name");
    const isNamed = typeof name === "string" && !this.found.find(name);
    const key = id === undefined ? (isNamed ? name : `n${index}`) : this.keyOf(id);
    if (typeof id === "number" && (id !== index || id >= count)) this.isIndexed = false;
    if (this.found.find(key)) this.check.fail(`${quote(key)} is also the id of an earlier node`, idKey);
    const node = this.found.add(key);
    fields.delete(idKey);
    this.unflattener.node(node, this.attributesOf(fields, item));
    if (node.uuid === undefined && identityOf(id)) node.uuid = id;
    if (id !== undefined) keepId(node, typeof id === "number" ? id : key);
  }

  private edge(item: Raw, nodeCount: number): void {
    const fields = fieldsOf(item);
    const ends = fields.has("source") || !fields.has("from") ? ["source", "target"] : ["from", "to"];
    const [from, to] = ends.map((end) => this.end(fields.get(end), end, nodeCount));
    const key = unwrapped(fields.get("key"));
    for (const field of [...ends, "key"]) fields.delete(field);
    if ("attributes" in item) fields.delete("undirected");
    if (!from || !to) return;
    const relationship = this.found.link(from.at, to.at, UNTYPED);
    this.unflattener.relationship(relationship, this.attributesOf(fields, item), TYPE_KEYS);
    if (this.isUndirected || item.undirected === true) markUndirected(relationship);
    keepRelationshipId(relationship, key === undefined ? key : this.keyOf(key));
  }

  private end(given: unknown, field: string, nodeCount: number): FoundNode | undefined {
    // A d3 simulation replaces each end by its node.
    const id = unwrapped(isRecord(given) ? (given.id ?? given.index) : given);
    if (id === undefined || id === null) return void this.check.expected("a node's id", id, field);
    const key = this.keyOf(id);
    const known = this.found.find(key);
    if (known) return known;
    if (this.isIndexed && Number.isInteger(id) && (id as number) >= 0 && (id as number) < nodeCount)
      return this.found.nodes[id as number];
    this.found.warnings.add("unknown_end", quote(key));
    const node = this.found.add(key);
    keepId(node);
    return node;
  }

  /** networkx also has tuples for ids. */
  private keyOf(id: unknown): string {
    return typeof id === "string" ? id : JSON.stringify(this.check.json(id, "id"));
  }

  private attributesOf(fields: Map<string, unknown>, item: Raw): Attributes {
    const attributes: Attributes = new Map();
    const add = (key: string, value: unknown) => {
      if (value === null || value === undefined) return;
      const isNested =
        value instanceof NestedValue || isRecord(value) || (Array.isArray(value) && !isUniformList(value));
      if (isNested) this.found.warnings.add("nested_value", this.check.path("", key));
      const json = () =>
        value instanceof NestedValue ? value.json : JSON.stringify(this.check.json(value, "", [key]));
      attributes.set(
        attributes.has(key) ? `${key}2` : key,
        isNested ? json() : checkValue(this.check, value, key),
      );
    };
    if (isRecord(item.attributes)) {
      fields.delete("attributes");
      for (const [key, value] of Object.entries(item.attributes)) add(key, value);
    }
    for (const [key, value] of fields) add(key, value);
    return attributes;
  }
}

/** Cytoscape.js keeps an item's fields, with its id or ends, under `data`. */
function fieldsOf(item: Raw): Map<string, unknown> {
  const { data } = item;
  const isWrapped = isRecord(data) && item.id === undefined && item.source === undefined;
  return new Map(Object.entries(isWrapped ? { ...item, data: undefined, ...data } : item));
}

function unwrapped(value: unknown): unknown {
  return value instanceof Typed ? value.value : value instanceof NestedValue ? value.json : value;
}
