import type { Budget } from "./budget.js";
import type { NodeIndex } from "./node-index.js";
import type { Node, Value } from "./values.js";
import { Entity, isMap, kindOfValue, refuse, valueKey } from "./values.js";

/** A graph as one run of a script, or one search for a pattern, reads it. */
export class Graph {
  readonly nodes: ReadonlySet<Node>;
  readonly spend: Budget["spend"];
  /** Whether Neo4j would have been free to take something in another order. */
  hasChosenOrder = false;
  isReversed = false;
  private readonly keysLookedUp = new Set<string>();

  constructor(
    protected readonly index: NodeIndex,
    readonly budget: Budget,
  ) {
    this.nodes = index.all;
    this.spend = budget.spend;
  }

  inAnyOrder<T>(items: T[]): T[] {
    if (items.length > 1) this.hasChosenOrder = true;
    return this.isReversed ? items.reverse() : items;
  }

  /** A map, or the properties of a node or relationship. */
  mapOf(value: Value): ReadonlyMap<string, Value> {
    return isMap(value) ? value : this.readable(value).properties;
  }

  valueAt(holder: Value, key: string): Value {
    return isMap(holder) ? (holder.get(key) ?? null) : this.readable(holder, key).property(key);
  }

  withLabel(label: string): ReadonlySet<Node> {
    return this.index.withLabel(label);
  }

  withValue(key: string, value: Value): ReadonlySet<Node> {
    // The cost is the same where an earlier search has built the index, so that a limit never depends on that.
    if (!this.keysLookedUp.has(key)) this.spend(this.nodes.size);
    this.keysLookedUp.add(key);
    return this.index.withValue(key, valueKey(value, this.spend));
  }

  /** `key` is the one that is wanted, if only one is. */
  protected readable(value: Value, _key?: string): Entity {
    return value instanceof Entity
      ? alive(value)
      : refuse(`the keys of a ${kindOfValue(value)} cannot be read`);
  }
}

/** The node or relationship, which is refused if the script has deleted it. */
export function alive<T extends Entity>(entity: T): T {
  return entity.isDeleted ? refuse(`a ${kindOfValue(entity)} is used after it was deleted`) : entity;
}
