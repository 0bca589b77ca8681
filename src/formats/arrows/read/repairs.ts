import { checkValue, checkValues, impliesType } from "../../../model/checks/check-values.js";
import type { Checker } from "../../../model/checks/checker.js";
import { memoise } from "../../../model/collections.js";
import { describe, quote, visible } from "../../../model/results/messages.js";
import type { PropertyValue, ValueType, ValueTypes } from "../../../model/types.js";
import { getOwn, isRecord, isUniformList } from "../../../model/values/properties.js";
import { asType, isValueType, mapItems, Typed } from "../../../model/values/typed.js";
import type { Values } from "../../../model/values/values.js";
import { NO_VALUES, ValuesBuilder } from "../../../model/values/values.js";
import { NestedValue } from "../../json-numbers.js";
import { fromDrawn, inferred, parseKinds } from "../../value-text.js";
import type { ArrowsWarnings } from "./warnings.js";

/** How the values of a file are to be taken. */
export interface ValueRules {
  /** Text that spells a number or a boolean is read as one. */
  readonly inferTypes?: boolean;
  /** A value that does not fit its kind is an error. This is for files that no one can have edited in the app. */
  readonly isStrict?: boolean;
  /** The caller parsed the JSON, so long integers have been rounded already. */
  readonly isRounded?: boolean;
}

/** Turns the names and values that people type into a drawing into ones that the model allows. */
export class Repairs {
  /** The keys, labels and types that have passed their check. A drawing repeats a few of them many times. */
  readonly checkedNames = new Set<unknown>();

  private readonly kindsIn = memoise(parseKinds);

  constructor(
    private readonly check: Checker,
    readonly warnings: ArrowsWarnings,
    private readonly rules: ValueRules,
  ) {}

  name(value: unknown, field: string, key?: string): string {
    if (this.checkedNames.has(value)) return value as string;
    const failures = this.check.reasons.length;
    const name = this.check.name(value, field, key);
    if (this.check.reasons.length > failures) return name;
    if (name !== name.trim())
      this.warnings.add("stray_white_space", `${quote(name)} at ${this.check.path(field)}`);
    this.checkedNames.add(name);
    return name;
  }

  labels(value: unknown): readonly string[] {
    if (!Array.isArray(value) || !value.includes("")) return this.check.labels(value);
    this.warnings.add("empty_label", this.check.path("labels"));
    return this.check.labels(value.filter((label) => label !== ""));
  }

  /**
   * The values of an item, without a node's `uuid`. `embeddedKinds` and `types` are the two places in which a file can
   * say what a value is. `sourceUuid` is a node's `uuid` that could not serve as its identity.
   */
  values(
    raw: unknown,
    on: "node" | "relationship",
    embeddedKinds?: unknown,
    types?: ValueTypes,
    sourceUuid?: unknown,
  ): Values {
    if (raw === undefined || raw === null) return NO_VALUES;
    if (!isRecord(raw)) return checkValues(this.check, raw, undefined, on);
    const kinds = typeof embeddedKinds === "string" ? this.kindsIn(embeddedKinds) : undefined;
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
      else values.set(name, this.withInferredType(this.value(value, key)));
    }
    if (unnamed !== undefined) this.keepUnnamed(values, unnamed);
    if (sourceUuid !== undefined) this.keepSourceUuid(values, sourceUuid);
    return values.build();
  }

  private keepUnnamed(values: ValuesBuilder, value: unknown): void {
    this.warnings.add("empty_key", this.check.path("properties"));
    if (value !== "") values.setUnderFreeKey("unnamed", this.value(value, ""));
  }

  private keepSourceUuid(values: ValuesBuilder, value: unknown): void {
    this.warnings.add("source_uuid", this.check.path("properties.uuid"));
    values.setUnderFreeKey("sourceUuid", this.value(value, "uuid"));
  }

  private withInferredType(value: PropertyValue | Typed): PropertyValue | Typed {
    return (this.rules.inferTypes && typeof value === "string" && inferred(value)) || value;
  }

  /** A value as the kind that the file notes for it. One that no longer fits that kind stays as it was typed. */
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

  /** A value as it stands. One that the model cannot hold, such as an object, becomes JSON text. */
  private value(value: unknown, key: string): PropertyValue | Typed {
    const { check } = this;
    if (typeof value === "string") return check.text(value, "properties", key);
    if (this.rules.isRounded && [value].flat().some(mayBeRounded)) {
      this.warnings.add("unsafe_integer", check.path("properties", key));
    }
    const isNested = Array.isArray(value) ? !isUniformList(value) && !impliesType(value) : isRecord(value);
    if (!isNested && !(value instanceof NestedValue)) return checkValue(check, value, key);
    this.warnings.add("nested_value", check.path("properties", key));
    return value instanceof NestedValue ? value.json : JSON.stringify(check.json(value, "properties", [key]));
  }
}

/** Gives a JSON value its declared type. Digits that were first read as a long integer may turn out to be a float. */
function fromJson(given: PropertyValue | Typed, type: ValueType): Typed | undefined {
  if (!(given instanceof Typed)) return asType(given, type);
  return type === "float" && given.type === "integer" ? asType(mapItems(given.value, Number), type) : given;
}

function mayBeRounded(value: unknown): boolean {
  return typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER && Math.abs(value) <= 2 ** 63;
}
