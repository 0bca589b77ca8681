import { UNTYPED } from "../../model/artefact.js";
import type { Checker } from "../../model/checks/checker.js";
import { identityOf } from "../../model/identity.js";
import { quote } from "../../model/results/messages.js";
import { isRecord } from "../../model/values/properties.js";
import type { Attributes, Unflattener } from "../foreign/attributes-in.js";
import type { ParsedGraph, ParsedNode, ParsedRelationship } from "../foreign/parsed-graph.js";
import { addUnknownEnd, keepId, keepRelationshipId } from "../foreign/parsed-graph.js";
import { openElement } from "./cytoscape.js";
import type { Structure } from "./structure.js";
import { keyOf, propertyValue, unwrapped } from "./values.js";
import type { Raw } from "./words.js";
import { endFieldsOf } from "./words.js";

const TYPE_KEYS = ["type", "label", "relation", "relationship"];
const CYTOSCAPE_TYPE_KEYS = [...TYPE_KEYS, "interaction"];

/** Reads nodes and edges whose fields are attributes, as networkx, d3, graphology and Cytoscape write them. */
export class AttributedItems {
  private readonly isCytoscape: boolean;
  /** In d3, an end may be a position in the list of nodes. Numbers below this one are read in that way. */
  private positions: number;

  constructor(
    private readonly check: Checker,
    private readonly parsed: ParsedGraph,
    private readonly unflattener: Unflattener,
    { dialect, nodes }: Structure,
  ) {
    this.isCytoscape = dialect === "cytoscape";
    this.positions = this.isCytoscape ? 0 : nodes[0].items.length;
  }

  node(given: Raw, at: string | number): void {
    const { item, position } = this.isCytoscape ? openElement(given) : { item: given, position: undefined };
    const fields = fieldsOf(item);
    const idKey = "attributes" in item || !fields.has("id") ? "key" : "id";
    const id = unwrapped(
      fields.get(idKey) ?? (fields.has("id") || typeof at === "number" ? fields.get("id") : at),
    );
    const name = fields.get("name");
    const isNamed = typeof name === "string" && !this.parsed.find(name);
    const key = id === undefined ? (isNamed ? name : `n${at}`) : keyOf(this.check, id);
    if (typeof id === "number" && id !== at) this.positions = 0;
    if (this.parsed.find(key)) this.check.fail(`${quote(key)} is also the id of an earlier node`, idKey);
    const node = this.parsed.add(key);
    fields.delete(idKey);
    this.unflattener.node(node, this.attributesOf(fields, item));
    if (position) node.position = position;
    if (node.uuid === undefined && identityOf(id)) node.uuid = id;
    if (id !== undefined) keepId(node, typeof id === "number" ? id : key);
  }

  edge(given: Raw): ParsedRelationship | undefined {
    const item = this.isCytoscape ? openElement(given).item : given;
    const fields = fieldsOf(item);
    const ends = endFields(fields);
    const [from, to] = ends.map((end) => this.end(fields.get(end), end));
    const idKey = this.isCytoscape && !fields.has("key") ? "id" : "key";
    const id = unwrapped(fields.get(idKey));
    for (const field of [...ends, idKey]) fields.delete(field);
    if ("attributes" in item) fields.delete("undirected");
    if (!from || !to) return undefined;
    const relationship = this.parsed.link(from.at, to.at, UNTYPED);
    const typeKeys = this.isCytoscape ? CYTOSCAPE_TYPE_KEYS : TYPE_KEYS;
    this.unflattener.relationship(relationship, this.attributesOf(fields, item), typeKeys);
    keepRelationshipId(relationship, id === undefined ? id : keyOf(this.check, id));
    return relationship;
  }

  private end(given: unknown, field: string): ParsedNode | undefined {
    // A d3 simulation replaces each end by its node.
    const id = unwrapped(isRecord(given) ? (given.id ?? given.index) : given);
    if (id === undefined || id === null) return void this.check.expected("a node's id", id, field);
    const key = keyOf(this.check, id);
    const known = this.parsed.find(key);
    if (known) return known;
    if (Number.isInteger(id) && (id as number) >= 0 && (id as number) < this.positions)
      return this.parsed.nodes[id as number];
    return addUnknownEnd(this.parsed, key);
  }

  private attributesOf(fields: Map<string, unknown>, item: Raw): Attributes {
    const attributes: Attributes = new Map();
    const add = (key: string, value: unknown) => {
      if (value === null || value === undefined) return;
      attributes.set(
        attributes.has(key) ? `${key}2` : key,
        propertyValue(this.check, this.parsed, key, value),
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

function endFields(fields: ReadonlyMap<string, unknown>): readonly string[] {
  if (fields.has("source") && fields.has("target")) return ["source", "target"];
  return (
    endFieldsOf(Object.fromEntries(fields)) ?? (fields.has("from") ? ["from", "to"] : ["source", "target"])
  );
}
