import { LIMITS } from "../../../model/limits.js";
import { refuseManyItems, refuseManyValues } from "../../counts.js";
import { Budget } from "./budget.js";
import { alive, Graph } from "./graph.js";
import { NodeIndex } from "./node-index.js";
import type { Entity, Value } from "./values.js";
import { Link, Node, refuse, storable } from "./values.js";

const TOO_MANY_STEPS = "this takes far more steps than the script's length explains, which is past the limit";

/** The graph that a script builds. */
export class ScriptGraph extends Graph {
  readonly links = new Set<Link>();
  /** While a SET runs: what it has changed so far. */
  written: Map<Entity, Set<string>> | undefined;
  private serial = 0;
  private valueCount = 0;

  constructor(steps: number) {
    super(new NodeIndex(), new Budget(steps, TOO_MANY_STEPS));
  }

  addNode(): Node {
    this.spend(8);
    const node = new Node(this.nextSerial());
    this.index.all.add(node);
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
      this.index.all.delete(entity);
    }
    entity.isDeleted = true;
  }

  label(node: Node, label: string, isOn: boolean): void {
    if (isOn && !node.labels.has(label)) refuseManyValues(++this.valueCount);
    alive(node).labels[isOn ? "add" : "delete"](label);
    this.index.label(node, label, isOn);
  }

  set(entity: Entity, key: string, given: Value): void {
    const value =
      given === null || typeof given === "string" || typeof given === "bigint" ? given : storable(given);
    this.spend(Array.isArray(value) ? value.length + 1 : 1);
    const { properties } = alive(entity);
    if (!properties.has(key)) this.valueCount += Array.isArray(value) ? value.length + 1 : 1;
    refuseManyValues(this.valueCount);
    if (entity instanceof Node) this.index.set(entity, key, value, this.spend);
    if (value === null) properties.delete(key);
    else properties.set(key, value);
    this.written?.set(entity, (this.written.get(entity) ?? new Set<string>()).add(key));
  }

  protected override readable(value: Value, key?: string): Entity {
    const entity = super.readable(value);
    const written = this.written?.get(entity);
    // Whether Neo4j sees the old value or the new depends on its plan.
    if (written && (key === undefined || written.has(key)))
      refuse("one SET reads a value that it also sets; use two");
    return entity;
  }
}
