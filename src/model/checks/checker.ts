import { isUuidV7 } from "../identity.js";
import { LIMITS } from "../limits.js";
import { ArtefactError, InvalidError } from "../results/errors.js";
import { describe, pathTo, visible } from "../results/messages.js";
import { hint, type Message, worded } from "../results/wording.js";
import type { Appearance, JsonObject, JsonValue, Mutable, Position } from "../types.js";
import { isEmpty, isObject, isRecord, NO_PROPERTIES, setOwn } from "../values/properties.js";

const NO_LABELS: readonly string[] = Object.freeze([]);
const POSITION_FIELDS = ["x", "y"];
const APPEARANCE_FIELDS = ["caption", "style", "extra"];
/** A reason takes a hundred times the memory of the value that it is about. */
const MOST_REASONS = 1_000_000;
const ILL_FORMED = "is not well-formed Unicode (it holds half of a surrogate pair)";

interface LabelTree {
  readonly next: Map<string, LabelTree>;
  labels?: readonly string[];
}

/**
 * The model's rules for single values. Each method returns a frozen copy of what it is given, and notes
 * what is wrong with it. Paths are only built on failure, since this runs for every value of a graph.
 */
export class Checker {
  readonly reasons: Message[] = [];
  private list = "";
  private item: string | number | undefined;
  private readonly labelTree: LabelTree = { next: new Map() };

  /** Says which item of which list the next values belong to; with no arguments, the top level. */
  enter(list = "", item?: string | number): void {
    this.list = list;
    this.item = item;
  }

  /** The path of a field of the current item. */
  path(field = "", key?: string | number): string {
    const base = this.item === undefined ? this.list : pathTo(this.list, this.item);
    const path = base !== "" && field !== "" ? `${base}.${field}` : base + field;
    return key === undefined ? path : pathTo(path, key);
  }

  fail(problem: Message, field = "", key?: string | number): void {
    const reason = worded`${this.path(field, key) || "input"}: ${problem}`;
    this.reasons.push(reason.forProgram === reason.forCommand ? reason.forProgram : reason);
    if (this.reasons.length >= MOST_REASONS) this.throwIfFailed();
  }

  expected(what: Message, found: unknown, field = "", key?: string | number): void {
    this.fail(worded`expected ${what}, found ${describe(found)}`, field, key);
  }

  throwIfFailed(): void {
    if (this.reasons.length > 0) throw new InvalidError(this.reasons);
  }

  /** An object with no fields but the known ones: a misspelt field would otherwise be lost. */
  fields(value: unknown, known: readonly string[], field = ""): value is Readonly<Record<string, unknown>> {
    if (isRecord(value)) return this.instanceFields(value, known, field);
    this.expected("an object", value, field);
    return false;
  }

  /** As `fields`, for what is only read and never stored, and so may be an instance of a class. */
  instanceFields(
    value: unknown,
    known: readonly string[],
    field = "",
  ): value is Readonly<Record<string, unknown>> {
    if (!isObject(value)) {
      this.expected("an object", value, field);
      return false;
    }
    for (const key in value) {
      if (!known.includes(key) && value[key] !== undefined) {
        this.fail(`is not a known field; use ${known.join(", ")}`, field, key);
      }
    }
    return true;
  }

  items(value: unknown, field: string): readonly unknown[] {
    if (Array.isArray(value)) return value;
    this.expected("a list", value, field);
    return [];
  }

  text(value: unknown, field: string, key?: string | number): string {
    if (typeof value !== "string") {
      this.expected("a string", value, field, key);
      return "";
    }
    if (!value.isWellFormed()) this.fail(ILL_FORMED, field, key);
    return value;
  }

  /** An id, label, type or key. */
  name(value: unknown, field: string, key?: string | number): string {
    const name = this.text(value, field, key);
    if (value === "") this.fail("must not be empty", field, key);
    else if (name.length > LIMITS.nameLength) {
      this.fail(`is longer than the limit of ${LIMITS.nameLength} characters for a name`, field, key);
    } else if (name.includes("\0")) this.fail("a name must not hold a NUL character", field, key);
    return name;
  }

  uuid(value: unknown, field = "uuid"): string {
    if (isUuidV7(value)) return value;
    this.expected(
      worded`a lower-case UUIDv7${hint(" (uuidV7() and uuidFromName(name) make them)", "")}`,
      value,
      field,
    );
    return "";
  }

  /** Labels without repeats. Equal lists become one array, which saves memory and work downstream. */
  labels(value: unknown): readonly string[] {
    const given = this.items(value, "labels");
    if (given.length === 0) return NO_LABELS;
    const failures = this.reasons.length;
    let tree = this.labelTree;
    for (let i = 0; i < given.length; i++) {
      const label = given[i] as string;
      let next = tree.next.get(label);
      if (!next) {
        this.name(label, "labels", i);
        if (this.reasons.length > failures) continue;
        next = { next: new Map() };
        tree.next.set(label, next);
      }
      tree = next;
    }
    if (this.reasons.length > failures) return NO_LABELS;
    tree.labels ??= Object.freeze([...new Set(given as string[])]);
    return tree.labels;
  }

  position(value: unknown): Position | null {
    if (value === null || !this.fields(value, POSITION_FIELDS, "position")) return null;
    return Object.freeze({ x: this.coordinate(value.x, "x"), y: this.coordinate(value.y, "y") });
  }

  /** An appearance without its empty parts, so that each has one spelling in every format. */
  appearance(value: unknown): Appearance | undefined {
    if (value === undefined || value === null || !this.fields(value, APPEARANCE_FIELDS, "appearance")) {
      return undefined;
    }
    return this.appearanceFrom(value.caption, value.style, value.extra, "appearance.");
  }

  appearanceFrom(caption: unknown, style: unknown, extra: unknown, prefix = ""): Appearance | undefined {
    const isBlank = (part: unknown) =>
      part === undefined || part === null || (isRecord(part) && isEmpty(part));
    const hasCaption = caption !== undefined && caption !== null && caption !== "";
    if (!hasCaption && isBlank(style) && isBlank(extra)) return undefined;
    const appearance: Mutable<Appearance> = {};
    if (hasCaption) appearance.caption = this.text(caption, `${prefix}caption`);
    if (!isBlank(style)) appearance.style = this.jsonObject(style, `${prefix}style`);
    if (!isBlank(extra)) appearance.extra = this.jsonObject(extra, `${prefix}extra`);
    return Object.freeze(appearance);
  }

  jsonObject(value: unknown, field: string): JsonObject {
    if (isRecord(value)) return this.json(value, field) as JsonObject;
    this.expected("an object", value, field);
    return NO_PROPERTIES;
  }

  json(value: unknown, field: string, steps: (string | number)[] = []): JsonValue {
    if (typeof value === "boolean" || value === null) return value;
    if (typeof value === "string" && value.isWellFormed()) return value;
    if (typeof value === "number" && Number.isFinite(value)) return value + 0;
    if (!Array.isArray(value) && !isRecord(value)) {
      const problem = worded`expected a JSON value, found ${describe(value)}${hintFor(value)}`;
      this.fail(typeof value === "string" ? ILL_FORMED : problem, steps.reduce<string>(pathTo, field));
      return null;
    }
    if (steps.length >= LIMITS.nesting) {
      // Stopping at once matters: a value that holds itself twice would take 2^64 steps.
      this.fail(`is nested deeper than the limit of ${LIMITS.nesting} levels, or holds itself`, field);
      this.throwIfFailed();
    }
    const inner = (item: unknown, step: string | number) => {
      steps.push(step);
      const copy = this.json(item, field, steps);
      steps.pop();
      return copy;
    };
    if (Array.isArray(value)) return Object.freeze(Array.from(value, inner));
    const copy: Record<string, JsonValue> = {};
    for (const key in value) {
      if (value[key] !== undefined) setOwn(copy, this.text(key, field, key), inner(value[key], key));
    }
    return Object.freeze(copy);
  }

  private coordinate(value: unknown, axis: string): number {
    if (typeof value === "number" && Number.isFinite(value)) return value + 0;
    this.expected("a finite number", value, "position", axis);
    return 0;
  }
}

/** Runs `read` over a caller's data, and throws an InvalidError with all that was wrong with it. */
export function checked<T>(read: (check: Checker) => T): T {
  const check = new Checker();
  let value: T | undefined;
  try {
    value = read(check);
  } catch (error) {
    if (error instanceof ArtefactError) throw error;
    // A getter or a proxy in the data threw.
    check.fail(`cannot be read (${error instanceof Error ? visible(error.message) : describe(error)})`);
  }
  check.throwIfFailed();
  return value as T;
}

export function hintFor(value: unknown): Message {
  if (value instanceof Date) return "; use toISOString()";
  if (typeof value === "bigint") return "; use Number() or String()";
  if (Array.isArray(value))
    return worded` whose items are mixed, nested or missing${hint("; use JSON.stringify()", "")}`;
  if (isRecord(value)) return hint("; use JSON.stringify(), or make it a node", "");
  return "";
}
