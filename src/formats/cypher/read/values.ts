import { lazily } from "../../../model/collections.js";
import type { PropertyValue, ValueType } from "../../../model/types.js";
import { asType, itemsOf, meaningOf, Typed } from "../../../model/values/typed.js";

/** An integer is a bigint, and a float a number. A `Typed` is a temporal value or a point. */
export type Value =
  | null
  | boolean
  | bigint
  | number
  | string
  | Typed
  | Entity
  | PathValue
  | readonly Value[]
  | ReadonlyMap<string, Value>;

/** Why a script or a pattern cannot be read, and the offset in it if that is known. */
export class Refusal extends Error {
  constructor(
    problem: string,
    public at?: number,
  ) {
    super(problem);
  }
}

/** Throws a `Refusal` that has no place yet. */
export function refuse(problem: string): never {
  throw new Refusal(problem);
}

/** A node or a relationship. */
export abstract class Entity {
  isDeleted = false;
  private values: Map<string, Value> | undefined;

  constructor(readonly serial: number) {}

  get properties(): Map<string, Value> {
    this.values ??= this.firstProperties();
    return this.values;
  }

  property(key: string): Value {
    return this.properties.get(key) ?? null;
  }

  protected firstProperties(): Map<string, Value> {
    return new Map();
  }
}

/** A node, with its labels and the relationships at it. */
export class Node extends Entity {
  /** The variable that it was made as. */
  variable: string | undefined;
  private linked: Set<Link> | undefined;

  constructor(
    serial: number,
    readonly labels = new Set<string>(),
  ) {
    super(serial);
  }

  get links(): Set<Link> {
    this.linked ??= this.firstLinks();
    return this.linked;
  }

  protected firstLinks(): Set<Link> {
    return new Set();
  }
}

/** A relationship. */
export class Link extends Entity {
  constructor(
    serial: number,
    readonly from: Node,
    readonly type: string,
    readonly to: Node,
  ) {
    super(serial);
  }
}

/** The value of a named path. */
export class PathValue {
  readonly nodes: readonly Node[];

  constructor(
    start: Node,
    readonly links: readonly Link[],
  ) {
    const nodes = [start];
    for (const { from, to } of links) nodes.push(from === nodes[nodes.length - 1] ? to : from);
    this.nodes = nodes;
  }

  /** What tells it from every other path. */
  get parts(): readonly Entity[] {
    return [this.nodes[0], ...this.links];
  }
}

/** Whether a value is a Cypher list. */
export function isList(value: Value): value is readonly Value[] {
  return Array.isArray(value);
}

/** Whether a value is a Cypher map. */
export function isMap(value: Value): value is ReadonlyMap<string, Value> {
  return value instanceof Map;
}

/** Whether a value is an integer or a float. */
export function isNumber(value: Value): value is bigint | number {
  return typeof value === "bigint" || typeof value === "number";
}

/** What a message calls a value's kind. */
export function kindOfValue(value: Value): string {
  if (value instanceof Typed) return value.type as string;
  if (value instanceof PathValue) return "path";
  if (value instanceof Entity) return value instanceof Node ? "node" : "relationship";
  if (typeof value === "object") return value === null ? "null" : isList(value) ? "list" : "map";
  return typeof value === "bigint" ? "integer" : typeof value === "number" ? "float" : typeof value;
}

/** Working out what a temporal value means takes as long as hundreds of steps, so it is done once. */
export const meaning = lazily(meaningOf);

/** A text that two values share exactly when they are the same to DISTINCT or an index. 5 is 5.0. */
export function valueKey(value: Value, spend: (steps: number) => void): string {
  if (typeof value === "string") {
    spend(value.length >> 4);
    return `${value.length}'${value}`;
  }
  if (typeof value !== "object" || value === null)
    return String(Number.isInteger(value) ? BigInt(value as number) : value);
  if (value instanceof Entity) return `#${value.serial}`;
  if (value instanceof Typed) return meaning(value);
  if (value instanceof PathValue) return `path${valueKey(value.parts, spend)}`;
  const items = isList(value) ? value : [...value].sort(([a], [b]) => (a < b ? -1 : 1));
  spend(items.length);
  return `${isList(value) ? "[" : "{"}${items.map((item) => valueKey(item, spend))}]`;
}

/** A value as a property holds it: in a list with a float, integers become floats. */
export function storable(value: Value): Value {
  const items = isList(value) ? value : [value];
  const kinds = new Set(items.map(kindOfValue));
  const isMixedNumbers = kinds.size === 2 && kinds.has("integer") && kinds.has("float");
  for (const kind of ["null", "list", "map", "node", "relationship", "path"])
    if (kinds.has(kind)) refuse(`a property cannot hold a ${kind}${isList(value) ? " in a list" : ""}`);
  if (kinds.size > 1 && !isMixedNumbers) refuse("a property cannot hold a list of mixed kinds");
  if (kinds.has("float") && !items.every((item) => Number.isFinite(Number(item))))
    refuse("an artefact cannot hold NaN or an infinity");
  if (kinds.has("point") && !typedOf(value)) refuse("a property cannot hold points of different systems");
  return isMixedNumbers ? items.map(Number) : value;
}

/** A value of an artefact as Neo4j would hold it. A byte array is a list of integers. */
export function fromTyped({ value, type }: Typed): Value {
  const items = itemsOf(value);
  const isWhole = type === "integer" || (type !== "float" && items.every(Number.isSafeInteger));
  const values = items.map((item) =>
    isWhole ? BigInt(item) : type !== undefined && typeof item === "string" ? new Typed(item, type) : item,
  );
  return typeof value === "object" ? values : values[0];
}

/** A stored value as an artefact holds it. */
export function typedOf(value: Value): Typed {
  if (typeof value === "string" || typeof value === "boolean") return new Typed(value);
  const plain = (item: Value) =>
    item instanceof Typed
      ? item.value
      : typeof item === "bigint"
        ? String(item)
        : typeof item === "number"
          ? item + 0
          : item;
  const kind = kindOfValue(isList(value) ? (value[0] ?? "") : value);
  const type = kind === "string" || kind === "boolean" ? undefined : (kind as ValueType);
  return asType((isList(value) ? value.map(plain) : plain(value)) as PropertyValue, type) as Typed;
}
