import { checkValue, checkValues, saysItsType } from "../../../model/checks/check-values.js";
import type { Checker } from "../../../model/checks/checker.js";
import { memoise } from "../../../model/collections.js";
import { describe, quote, visible } from "../../../model/results/messages.js";
import type { Warnings } from "../../../model/results/warnings.js";
import type { PropertyValue, ValueType, ValueTypes } from "../../../model/types.js";
import { getOwn, isRecord, isUniformList } from "../../../model/values/properties.js";
import { asType, isValueType, mapItems, Typed } from "../../../model/values/typed.js";
import type { Values } from "../../../model/values/values.js";
import { NO_VALUES, ValuesBuilder } from "../../../model/values/values.js";
import { NestedValue, NUMBER_LOSSES } from "../../json-numbers.js";
import { fromDrawn, inferred, parseKinds } from "../../value-text.js";

export const CAUSES = {
  ...NUMBER_LOSSES,
  stray_white_space: "Names start or end with white space, and were kept as typed",
  empty_label: "Empty labels were dropped",
  empty_key: 'Properties without a key were dropped if blank, and otherwise kept under "unnamed"',
  nested_value: "Values that Neo4j cannot store (objects, mixed lists) became JSON text",
  source_uuid: 'Values of "uuid" that are no UUIDv7, or are repeated, moved to "sourceUuid"',
  duplicate_relationship_id: "Relationships that repeat an id got a new one",
  unread_field: 'Fields outside "properties" are kept in Arrows output, but are no part of the graph',
  kind_changed: "Edited values no longer fit their kind, and were kept as they were typed",
  caption_differs: 'Captions differ from the property "name", which is what a database gets; make them agree',
  blank_node: "Blank nodes that arrows.app put on a new canvas were left out",
  details_lost:
    "The nodes that carried the drawing's uuid, title and description were all deleted, so it has none",
  pasted_details:
    "These nodes were pasted from another drawing, so this one does not take the uuid and details of",
  other_details: "Several drawings share this canvas. It has the details of the first, and not those of",
};

export type ArrowsWarnings = Warnings<keyof typeof CAUSES>;

/** How the values of a file are to be taken. */
export interface ValueRules {
  /** Text that spells a number or boolean is one. */
  readonly inferTypes?: boolean;
  /** A value that is not of its kind is an error: no one has edited it in the app, which knows no kinds. */
  readonly isStrict?: boolean;
  /** Someone else parsed the JSON, so long integers are rounded already. */
  readonly isRounded?: boolean;
}

/** Turns the names and values that people type into a drawing into ones that the model allows. */
export class Repairs {
  /** Names that have passed already. A drawing repeats a few of them many times. */
  readonly passed = new Set<unknown>();

  private readonly kindsIn = memoise(parseKinds);

  constructor(
    private readonly check: Checker,
    readonly warnings: ArrowsWarnings,
    private readonly rules: ValueRules,
  ) {}

  name(value: unknown, field: string, key?: string): string {
    if (this.passed.has(value)) return value as string;
    const failures = this.check.reasons.length;
    const name = this.check.name(value, field, key);
    if (this.check.reasons.length > failures) return name;
    if (name !== name.trim())
      this.warnings.add("stray_white_space", `${quote(name)} at ${this.check.path(field)}`);
    this.passed.add(name);
    return name;
  }

  labels(value: unknown): readonly string[] {
    if (!Array.isArray(value) || !value.includes("")) return this.check.labels(value);
    this.warnings.add("empty_label", this.check.path("labels"));
    return this.check.labels(value.filter((label) => label !== ""));
  }

  /** Values without a node's `uuid`. `sourceUuid` is a value of that key which could not be used. */
  values(
    raw: unknown,
    on: "node" | "relationship",
    ridden?: unknown,
    types?: ValueTypes,
    sourceUuid?: unknown,
  ): Values {
    if (raw === undefined || raw === null) return NO_VALUES;
    if (!isRecord(raw)) return checkValues(this.check, raw, undefined, on);
    const kinds = typeof ridden === "string" ? this.kindsIn(ridden) : undefined;
    const values = new ValuesBuilder();
    let unnamed: unknown;
    for (const key in raw) {
      const value = raw[key];
      if (value === null || value === undefined || (key === "uuid" && on === "node")) continue;
      if (key === "") {
        unnamed = value;
        continue;
      }
      const name = this.name(key, "properties", key);
      const type = types && getOwn(types, key);
      const kind = kinds?.get(key);
      if (type) values.set(name, checkValue(this.check, value, key, type));
      else if (kind !== undefined) values.set(name, this.ofKind(value, key, kind));
      else values.set(name, this.guessed(this.value(value, key)));
    }
    if (unnamed !== undefined) this.warnings.add("empty_key", this.check.path("properties"));
    if (unnamed !== undefined && unnamed !== "") values.setUnderFreeKey("unnamed", this.value(unnamed, ""));
    if (sourceUuid !== undefined) {
      this.warnings.add("source_uuid", this.check.path("properties.uuid"));
      values.setUnderFreeKey("sourceUuid", this.value(sourceUuid, "uuid"));
    }
    return values.build();
  }

  private guessed(value: PropertyValue | Typed): PropertyValue | Typed {
    return (this.rules.inferTypes && typeof value === "string" && inferred(value)) || value;
  }

  private ofKind(given: unknown, key: string, kind: string): PropertyValue | Typed {
    const value = this.value(given, key);
    const type = kind.replace("[]", "");
    if (typeof value !== "string" && !isValueType(type)) return value;
    const typed = typeof value === "string" ? fromDrawn(value, kind) : fromJson(value, type as ValueType);
    if (typed) return typed;
    if (this.rules.isStrict && isValueType(type)) return checkValue(this.check, value, key, type);
    this.warnings.add(
      "kind_changed",
      `${this.check.path("properties", key)} (${describe(given)}, was ${visible(kind)})`,
    );
    return value;
  }

  private value(value: unknown, key: string): PropertyValue | Typed {
    const { check } = this;
    if (typeof value === "string") return check.text(value, "properties", key);
    if (this.rules.isRounded && [value].flat().some(mayBeRounded)) {
      this.warnings.add("unsafe_integer", check.path("properties", key));
    }
    const isNested = Array.isArray(value) ? !isUniformList(value) && !saysItsType(value) : isRecord(value);
    if (!isNested && !(value instanceof NestedValue)) return checkValue(check, value, key);
    this.warnings.add("nested_value", check.path("properties", key));
    return value instanceof NestedValue ? value.json : JSON.stringify(check.json(value, "properties", [key]));
  }
}

/** A JSON value as one of a type. Digits that were taken for a long integer may be declared a float. */
function fromJson(given: PropertyValue | Typed, type: ValueType): Typed | undefined {
  if (!(given instanceof Typed)) return asType(given, type);
  return type === "float" && given.type === "integer" ? asType(mapItems(given.value, Number), type) : given;
}

function mayBeRounded(value: unknown): boolean {
  return typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER && Math.abs(value) <= 2 ** 63;
}
