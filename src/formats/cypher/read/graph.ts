import { LIMITS } from "../../../model/limits.js";
import { refuseManyItems, refuseManyValues } from "../../counts.js";
import type { Value } from "./values.js";
import { Entity, isMap, kindOfValue, Link, Node, refuse, storable, valueKey } from "./values.js";

type Index = Map<string, Set<Node>>;

const NO_NODES: ReadonlySet<Node> = new Set();

/** The graph that a script builds, indexed by label, and by each key that something has been looked up by. */
export class Graph {
  readonly nodes = new Set<Node>();
  readonly links = new Set<Link>();
  /** Whether Neo4j would have been free to take something in another order. */
  hasChosenOrder = false;
  /** While a SET runs: what it has changed so far. */
  written: Map<Entity, Set<string>> | undefined;
  private readonly byLabel: Index = new Map();
  private readonly byKey = new Map<string, Index>();
  private serial = 0;
  private valueCount = 0;

  constructor(
    private steps: number,
    private readonly isReversed: boolean,
  ) {}

  /** Counts work, so that no script can run for long. */
  readonly spend = (steps: number): void => {
    this.steps -= steps;
    if (this.steps < 0)
      refuse("this takes far more steps than the script's length explains, which is past the limit");
  };

  inAnyOrder<T>(items: T[]): T[] {
    if (items.length > 1) this.hasChosenOrder = true;
    return this.isReversed ? items.reverse() : items;
  }

  addNode(): Node {
    this.spend(8);
    const node = new Node(this.nextSerial());
    this.nodes.add(node);
    return node;
  }

  addLink(from: Node, type: string, to: Node): Link {
    this.spend(4);
    const link = new Link(this.nextSerial(), alive(from), type, alive(to));
    for (const links of [this.links, from.links, to.links]) links.add(link);
    return link;
  }

  private nextSerial(): number {
    refuseManyItems(this.serial + 1, LIMITS.cypherItems);
    return this.serial++;
  }

  /** A node's relationships stay until they too are deleted. */
  delete(entity: Entity): void {
    if (entity.isDeleted) return;
    if (entity instanceof Link)
      for (const links of [this.links, entity.from.links, entity.to.links]) links.delete(entity);
    if (entity instanceof Node) {
      for (const label of [...entity.labels]) this.label(entity, label, false);
      for (const key of [...entity.properties.keys()]) this.set(entity, key, null);
      this.nodes.delete(entity);
    }
    entity.isDeleted = true;
  }

  label(node: Node, label: string, isOn: boolean): void {
    if (isOn && !node.labels.has(label)) refuseManyValues(++this.valueCount);
    alive(node).labels[isOn ? "add" : "delete"](label);
    if (isOn) enter(this.byLabel, label, node);
    else this.byLabel.get(label)?.delete(node);
  }

  set(entity: Entity, key: string, given: Value): void {
    const value =
      given === null || typeof given === "string" || typeof given === "bigint" ? given : storable(given);
    this.spend(Array.isArray(value) ? value.length + 1 : 1);
    const { properties } = alive(entity);
    if (!properties.has(key)) this.valueCount += Array.isArray(value) ? value.length + 1 : 1;
    refuseManyValues(this.valueCount);
    const index = entity instanceof Node && this.byKey.get(key);
    if (index) {
      index.get(valueKey(properties.get(key) ?? null, this.spend))?.delete(entity);
      if (value !== null) enter(index, valueKey(value, this.spend), entity);
    }
    if (value === null) properties.delete(key);
    else properties.set(key, value);
    this.written?.set(entity, (this.written.get(entity) ?? new Set<string>()).add(key));
  }

  /** A map, or the properties of a node or relationship. `key` is the one that is wanted, if only one is. */
  mapOf(value: Value, key?: string): ReadonlyMap<string, Value> {
    if (isMap(value)) return value;
    if (!(value instanceof Entity)) return refuse(`the keys of a ${kindOfValue(value)} cannot be read`);
    const written = this.written?.get(value);
    // Whether Neo4j sees the old value or the new depends on its plan.
    if (written && (key === undefined || written.has(key)))
      refuse("one SET reads a value that it also sets; use two");
    return alive(value).properties;
  }

  withLabel(label: string): ReadonlySet<Node> {
    return this.byLabel.get(label) ?? NO_NODES;
  }

  withValue(key: string, value: Value): ReadonlySet<Node> {
    let index = this.byKey.get(key);
    if (!index) {
      index = new Map();
      this.byKey.set(key, index);
      this.spend(this.nodes.size);
      for (const node of this.nodes) {
        const own = node.properties.get(key);
        if (own !== undefined) enter(index, valueKey(own, this.spend), node);
      }
    }
    return index.get(valueKey(value, this.spend)) ?? NO_NODES;
  }
}

function enter(index: Index, key: string, node: Node): void {
  index.set(key, (index.get(key) ?? new Set<Node>()).add(node));
}

export function alive<T extends Entity>(entity: T): T {
  return entity.isDeleted ? refuse(`a ${kindOfValue(entity)} is used after it was deleted`) : entity;
}
