import { nameKey } from "../../drawing/names.js";
import { UNTYPED } from "../../model/artefact.js";
import type { Checker } from "../../model/checks/checker.js";
import { memoise, once } from "../../model/collections.js";
import { identityOf } from "../../model/identity.js";
import { quote } from "../../model/results/messages.js";
import type { Properties, PropertyValue } from "../../model/types.js";
import { getOwn, isRecord } from "../../model/values/properties.js";
import { meaningOf, Typed } from "../../model/values/typed.js";
import { labelsIn } from "../foreign/attributes-in.js";
import type { ParsedGraph, ParsedNode, ParsedRelationship } from "../foreign/parsed-graph.js";
import { keepId, keepRelationshipId } from "../foreign/parsed-graph.js";
import { inferred } from "../value-text.js";
import type { Structure } from "./structure.js";
import { itemsIn } from "./structure.js";
import { keyOf, propertyValue, unwrapped } from "./values.js";
import type { Raw } from "./words.js";
import { declaredKind, endFieldsOf, WORDS } from "./words.js";

type Fields = Map<string, unknown>;
type Value = [key: string, value: PropertyValue | Typed];

/** Reads nodes with labels and relationships with types, as APOC, LangChain, LightRAG and the MCP memory server write them. */
export class PropertyItems {
  private readonly labelKeys: readonly string[];
  /** Language models give nodes ids, and then use their names for ends. A name that several share stands for none. */
  private readonly byName = once(() => {
    const nodes = new Map<unknown, ParsedNode | undefined>();
    for (const node of this.parsed.nodes) {
      const name = node.values.properties?.name;
      nodes.set(name, nodes.has(name) ? undefined : node);
    }
    return nodes;
  });

  /** What has been said so far of a node that is repeated. */
  private readonly seenFor = memoise((node: ParsedNode) => {
    const labels = [...node.labels];
    const values = Object.keys(node.values.properties ?? {}).map((key) =>
      valueSignature(key, node.values.get(key) as Typed),
    );
    if (node.uuid !== undefined) values.push(valueSignature("uuid", node.uuid as PropertyValue | Typed));
    node.labels = labels;
    return { labels, signatures: new Set([...labels.map((label) => `:${label}`), ...values]) };
  });

  constructor(
    private readonly check: Checker,
    private readonly parsed: ParsedGraph,
    private readonly inferTypes: boolean,
    structure: Structure,
  ) {
    this.labelKeys = isLabelAKind(structure) ? [...WORDS.labels, "label"] : WORDS.labels;
  }

  node(item: Raw, at?: string | number): ParsedNode {
    const fields = fieldsOf(item);
    if (isTypeOnlyNode(item)) fields.delete("type");
    const id = unwrapped(take(fields, "id")) ?? (typeof at === "string" ? at : undefined);
    const labels = this.takeLabels(fields);
    const values = this.valuesOf(withName(fields));
    const name = values.find(([key]) => key === "name")?.[1];
    const key = keyOf(this.check, id ?? unwrapped(name) ?? `n${this.parsed.nodes.length}`);
    const earlier = this.parsed.find(key);
    if (earlier) return this.merge(earlier, labels, values);
    const node = this.parsed.add(key);
    node.labels = labels;
    for (const [property, value] of values) keepValue(node, property, value);
    if (node.uuid === undefined && identityOf(id)) node.uuid = id;
    if (id !== undefined && !isDatabaseId(item)) keepId(node, typeof id === "number" ? id : key);
    return node;
  }

  edge(item: Raw): ParsedRelationship | undefined {
    const fields = fieldsOf(item);
    const ends = endFieldsOf(item) ?? (fields.has("start") ? ["start", "end"] : ["source", "target"]);
    const [from, to] = ends.map((end) => this.end(take(fields, end), end));
    if (!from || !to) return undefined;
    const typeKeys = WORDS.type.filter((word) => typeof fields.get(word) === "string");
    const declaresKind = declaredKind(item) === "edge" && typeKeys.length > 1;
    if (declaresKind) fields.delete("type");
    const typeKey = typeKeys.find((word) => fields.has(word));
    const type = typeKey && (take(fields, typeKey) as string);
    const id = unwrapped(take(fields, "id"));
    const relationship = this.parsed.link(from.at, to.at, type || UNTYPED);
    for (const [key, value] of this.valuesOf(fields)) relationship.values.setUnderFreeKey(key, value);
    keepRelationshipId(relationship, id === undefined ? id : keyOf(this.check, id));
    return relationship;
  }

  /** An end is an id, a name, or a copy of its node. */
  private end(given: unknown, field: string): ParsedNode | undefined {
    const id = unwrapped(isRecord(given) ? (given.id ?? given.name) : given);
    if (id === undefined || id === null) return void this.check.expected("a node's id", id, field);
    const key = keyOf(this.check, id);
    const known = this.parsed.find(key) ?? this.byName().get(id);
    if (known) return known;
    this.parsed.warnings.add("unknown_end", quote(key));
    return this.node(isRecord(given) ? given : { id });
  }

  /** A node is given again for each text that mentions it. */
  private merge(node: ParsedNode, labels: readonly string[], values: readonly Value[]): ParsedNode {
    const given = this.seenFor(node);
    const isNew = (signature: string) => given.signatures.size < given.signatures.add(signature).size;
    const added = labels.filter((label) => isNew(`:${label}`));
    let differs = added.length > 0 && given.labels.length > 0;
    for (const label of added) given.labels.push(label);
    for (const [key, value] of values) {
      if (!isNew(valueSignature(key, value))) continue;
      differs ||= node.values.get(key) !== undefined;
      keepValue(node, key, value);
    }
    if (differs) this.parsed.warnings.add("repeated_node", quote(node.key));
    return node;
  }

  private takeLabels(fields: Fields): readonly string[] {
    for (const key of this.labelKeys) {
      const given = fields.get(key);
      const labels = labelsIn(given) ?? (typeof given === "string" ? [given].filter(Boolean) : undefined);
      if (labels && fields.delete(key)) return labels;
    }
    return [];
  }

  private valuesOf(fields: Fields): Value[] {
    const holder = ["properties", "attributes"].find((key) => isRecord(fields.get(key)));
    const inner = holder === undefined ? [] : Object.entries(take(fields, holder) as Raw);
    for (const [key, value] of inner) if (fields.get(key) === value) fields.delete(key);
    return [...inner, ...fields]
      .filter(([, value]) => value !== null && value !== undefined)
      .map(([key, given]) => {
        const value = propertyValue(this.check, this.parsed, key, given);
        return [key, (this.inferTypes && typeof given === "string" && inferred(given)) || value];
      });
  }
}

function keepValue(node: ParsedNode, key: string, value: PropertyValue | Typed): void {
  if (key === "uuid" && node.uuid === undefined) node.uuid = value;
  else node.values.setUnderFreeKey(key === "uuid" ? "sourceUuid" : key, value);
}

function valueSignature(key: string, value: PropertyValue | Typed): string {
  return JSON.stringify(key) + meaningOf(value instanceof Typed ? value : new Typed(value));
}

function fieldsOf(item: Raw): Fields {
  return new Map(Object.entries(item).filter(([, value]) => value !== null && value !== undefined));
}

function take(fields: Fields, key: string): unknown {
  const value = fields.get(key);
  fields.delete(key);
  return value;
}

/** The fields, with the one that names the node as `name`. */
function withName(fields: Fields): Fields {
  const properties = fields.get("properties");
  if (isRecord(properties) && getOwn(properties, "name") !== undefined) return fields;
  const key = [...WORDS.name, "label"].find((word) => fields.has(word));
  return new Map(Array.from(fields, ([each, value]) => [each === key ? "name" : each, value]));
}

/** Whether a node's `type` only says that it is a node. Alone, `"entity"` may well be the type that it was given. */
function isTypeOnlyNode(item: Raw): boolean {
  return (
    item.type === "node" || (item.type === "entity" && (item.entityType ?? item.entity_type) !== undefined)
  );
}

/** APOC's ids are the database's own numbers, which say nothing. */
function isDatabaseId({ type, id, labels, properties }: Raw): boolean {
  return (
    type === "node" && (labels ?? properties) !== undefined && typeof id === "string" && /^\d+$/.test(id)
  );
}

/** Whether `label` says what kind of thing each node is, and not what it is called: nodes share one, or have other names. */
function isLabelAKind({ nodes }: Structure): boolean {
  const seen = new Set<unknown>();
  let areAllNamed = true;
  for (const [item] of itemsIn(nodes)) {
    if (!isRecord(item) || typeof item.label !== "string") continue;
    const { label, properties, ...fields } = item;
    const texts = Object.entries({ ...fields, ...(isRecord(properties) && properties) }).filter(
      ([, value]) => typeof value === "string" && value !== label,
    );
    areAllNamed &&= nameKey({ properties: Object.fromEntries(texts) as Properties }) !== undefined;
    if (seen.size === seen.add(label).size) return true;
  }
  return areAllNamed;
}
