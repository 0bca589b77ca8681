import { nameKey } from "../../drawing/names.js";
import { makeRelationship } from "../../model/artefact.js";
import { Checker } from "../../model/checks/checker.js";
import type { HeaderDefaults } from "../../model/checks/details.js";
import { IdTable } from "../../model/graph/ids.js";
import { LIMITS } from "../../model/limits.js";
import { quote } from "../../model/results/messages.js";
import { Warnings } from "../../model/results/warnings.js";
import type { Appearance, Mutable, Properties, Relationship } from "../../model/types.js";
import { UNDIRECTED } from "../../model/undirected.js";
import { isRecord } from "../../model/values/properties.js";
import type { Values } from "../../model/values/values.js";
import { NO_VALUES, ValuesBuilder } from "../../model/values/values.js";
import { refuseManyItems, refuseManyValues } from "../counts.js";
import { NUMBER_LOSSES } from "../json-numbers.js";

const WARNINGS = {
  ...NUMBER_LOSSES,
  source_uuid: 'Values of "uuid" that are no UUIDv7, or are repeated, moved to "sourceUuid"',
  nested_value: "Values that Neo4j cannot store (objects, mixed lists) became JSON text",
  kind_changed: "Values that do not fit their declared type were kept as text",
  empty_key: 'Values without a key were kept under "unnamed"',
  unknown_end: "Relationships refer to ids that no node has, so a node was created for each",
  repeated_node:
    "Nodes with the same id became one, with all their labels, and with numbered keys for values that differ",
  infinite_number: "Infinite numbers, which a property cannot hold, were kept as text",
  styling_ignored: "Styling is not kept",
  no_match: "A MATCH found nothing, for all or some of its rows, so what follows it was not done for those",
  changing_value: "The clock and randomUUID() give other values on each reading",
};

/** Ids that a tool made up, which say nothing. */
const GENERATED_ID = /^n\d+(?:::n\d+)*$/;

/** What nodes and relationships have in common while they are being read. */
export interface ParsedItem {
  readonly values: ValuesBuilder;
  appearance?: unknown;
}

export interface ParsedNode extends ParsedItem {
  /** Its id in the file, from which its uuid is derived if it has none. */
  readonly key: string;
  /** Its position in the list of nodes. */
  readonly at: number;
  uuid?: unknown;
  labels: readonly string[];
  position?: unknown;
}

export interface ParsedRelationship extends ParsedItem {
  readonly from: number;
  readonly to: number;
  type: string;
}

/** Finished relationships, with the positions of their ends. */
export interface FinishedRelationships {
  readonly relationships: Relationship[];
  readonly from: number[];
  readonly to: number[];
}

const NO_LABELS: readonly string[] = [];

/** A graph as a reader finds it in another tool's file, before it is checked and given identity. */
export class ParsedGraph {
  readonly nodes: ParsedNode[] = [];
  readonly check = new Checker();
  readonly warnings = new Warnings(WARNINGS);
  header: Mutable<HeaderDefaults> = {};
  private readonly byKey: IdTable;
  /** The nodes' ids in the artefact. */
  readonly ids: string[] = [];
  private readonly finished: FinishedRelationships = { relationships: [], from: [], to: [] };
  private current: ParsedRelationship | undefined;
  private readonly checkedNames = new Set<string>();
  private valueCount = 0;

  constructor(expectedNodes = 0) {
    this.byKey = new IdTable(Math.min(expectedNodes, LIMITS.items));
  }

  find(key: string): ParsedNode | undefined {
    const at = this.positionOf(key);
    return at < 0 ? undefined : this.nodes[at];
  }

  /** Where a node is in the list, or -1. */
  positionOf(key: string): number {
    return this.byKey.get(key);
  }

  add(key: string): ParsedNode {
    // A reader fills a node in after adding it, so each is counted when the next is added.
    const last = this.nodes[this.nodes.length - 1] as ParsedNode | undefined;
    this.count(last?.values.properties, last?.labels.length);
    const node = {
      key,
      at: this.nodes.length,
      uuid: undefined,
      labels: NO_LABELS,
      values: new ValuesBuilder(),
    };
    this.nodes.push(node);
    const id = `n${node.at}`;
    this.ids.push(id === key ? key : id);
    this.byKey.add(key, node.at);
    return node;
  }

  /**
   * Starts a relationship between the nodes at two positions. It can be changed only until the next is started, because
   * holding them all open would slow a large file.
   */
  link(from: number, to: number, type: string): ParsedRelationship {
    this.finishRelationships();
    this.current = { from, to, type, values: new ValuesBuilder(), appearance: undefined };
    return this.current;
  }

  /** Adds a whole relationship, whose keys and values need no check. */
  linkPlain(from: number, to: number, type: string, properties: Properties | undefined): void {
    this.finishRelationships();
    this.enter(type);
    this.keep(from, to, type, properties ? { properties: Object.freeze(properties) } : NO_VALUES);
  }

  /** Checks and keeps the relationship that is still open, and gives all of them. */
  finishRelationships(): FinishedRelationships {
    if (!this.current) return this.finished;
    const { from, to, type, values, appearance } = this.current;
    this.current = undefined;
    this.enter(type);
    const look = appearance === UNDIRECTED ? UNDIRECTED : this.check.appearance(appearance);
    this.keep(from, to, type, this.checked(values), look);
    return this.finished;
  }

  /** Counts one more item with its values, and refuses a graph that is over the limits. */
  private count(properties: Properties | undefined, labels = 0): void {
    this.valueCount += labels;
    for (const key in properties) {
      const value = properties[key];
      // One long default can be given to every node, and each use takes time, so long text counts for more.
      this.valueCount +=
        1 + (typeof value === "object" ? value.length : typeof value === "string" ? value.length >> 8 : 0);
    }
    refuseManyValues(this.valueCount);
    refuseManyItems(this.nodes.length + this.finished.relationships.length + 1);
  }

  private enter(type: string): void {
    this.check.enter("relationships", this.finished.relationships.length);
    if (!this.checkedNames.has(type)) this.checkedNames.add(this.check.name(type, "type"));
  }

  private keep(from: number, to: number, type: string, values: Values, appearance?: Appearance): void {
    const { finished, ids } = this;
    this.count(values.properties);
    finished.relationships.push(
      makeRelationship(`r${finished.relationships.length}`, type, ids[from], ids[to], values, appearance),
    );
    finished.from.push(from);
    finished.to.push(to);
  }

  /** Readers make only valid kinds of value, which leaves keys and text to check. */
  checked(values: ValuesBuilder): Values {
    const { check, checkedNames } = this;
    const { properties } = values;
    if (!properties) return NO_VALUES;
    if (properties[""] !== undefined) {
      this.warnings.add("empty_key", check.path());
      values.rename("", "unnamed");
    }
    for (const key in properties) {
      if (!checkedNames.has(key)) checkedNames.add(check.name(key, "properties", key));
      const value = properties[key];
      if (typeof value === "string") check.text(value, "properties", key);
      else if (typeof value === "object") {
        for (const item of Object.freeze(value))
          if (typeof item === "string") check.text(item, "properties", key);
      }
    }
    return values.build();
  }
}

/** Adds settings to the style that an item has so far. An appearance that is no object is left for its check to refuse. */
export function addStyle(item: Pick<ParsedItem, "appearance">, settings: object | undefined): void {
  const appearance = item.appearance ?? {};
  if (!isRecord(appearance)) return;
  const style = appearance.style ?? {};
  if (isRecord(style)) item.appearance = { ...appearance, style: { ...style, ...settings } };
}

export function markUndirected(relationship: ParsedRelationship): void {
  if (relationship.appearance === undefined) relationship.appearance = UNDIRECTED;
  else addStyle(relationship, UNDIRECTED.style);
}

/** Adds a node for an end that is no node's id, with a warning. */
export function addUnknownEnd(parsed: ParsedGraph, id: string): ParsedNode {
  parsed.warnings.add("unknown_end", quote(id));
  const node = parsed.add(id);
  keepId(node);
  return node;
}

/** Keeps what a node's id says: as its `name` if nothing else names it, and otherwise as `id`. */
export function keepId(node: ParsedNode, id: string | number = node.key): void {
  if (node.uuid !== undefined && GENERATED_ID.test(node.key)) return;
  const properties = node.values.properties ?? {};
  const key = nameKey({ properties });
  const isNamed =
    key !== undefined || Boolean((node.appearance as { caption?: string } | undefined)?.caption);
  if (id === node.uuid || (GENERATED_ID.test(node.key) && (isNamed || node.labels.length > 0))) return;
  if (!isNamed && !Object.hasOwn(properties, "name")) node.values.set("name", String(id));
  else if (properties.id !== id && (key === undefined || properties[key] !== id))
    node.values.setUnderFreeKey("id", id);
}

/** Keeps a relationship's id as a property, unless a tool made it up. */
export function keepRelationshipId({ values }: ParsedRelationship, id: string | undefined): void {
  if (id && !/^(?:n\d+::)*(?:[er]|geid_\d+_)?\d+$/.test(id) && values.properties?.id !== id)
    values.setUnderFreeKey("id", id);
}
