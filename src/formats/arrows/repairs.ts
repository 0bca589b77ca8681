import type { Checker } from "../../model/checks/checker.js";
import { quote } from "../../model/results/messages.js";
import { Warnings } from "../../model/results/warnings.js";
import type { Properties, PropertyValue } from "../../model/types.js";
import {
  isRecord,
  isUniformList,
  NO_PROPERTIES,
  setOwn,
  setUnderFreeKey,
} from "../../model/values/properties.js";

const CAUSES = {
  stray_white_space: "Names start or end with white space, and were kept as typed",
  empty_label: "Empty labels were dropped",
  empty_key: 'Properties without a key were dropped if blank, and otherwise kept under "unnamed"',
  nested_value: "Values that Neo4j cannot store (objects, mixed lists) became JSON text",
  unsafe_integer: "Integers past 2^53 may have lost digits; write them in quotes to keep them exact",
  source_uuid: 'Values of "uuid" that are no UUIDv7, or are repeated, moved to "sourceUuid"',
  duplicate_relationship_id: "Relationships that repeat an id got a new one",
};

/** Turns the names and values that people type into a drawing into ones that the model allows. */
export class Repairs {
  readonly warnings = new Warnings(CAUSES);
  /** Names that have passed already. A drawing repeats a few of them many times. */
  private readonly passed = new Set<unknown>();

  constructor(private readonly check: Checker) {}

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

  /** Properties without a node's `uuid`. `sourceUuid` is a value of that key which could not be used. */
  properties(raw: unknown, on: "node" | "relationship", sourceUuid?: unknown): Properties {
    if (raw === undefined || raw === null) return NO_PROPERTIES;
    if (!isRecord(raw)) return this.check.properties(raw, on);
    let copy: Record<string, PropertyValue> | undefined;
    let unnamed: unknown;
    for (const key in raw) {
      const value = raw[key];
      if (value === null || value === undefined || (key === "uuid" && on === "node")) continue;
      if (key === "") {
        unnamed = value;
        continue;
      }
      copy ??= {};
      setOwn(copy, this.name(key, "properties", key), this.value(value, key));
    }
    if (unnamed !== undefined) this.warnings.add("empty_key", this.check.path("properties"));
    if (unnamed !== undefined && unnamed !== "") {
      copy ??= {};
      setUnderFreeKey(copy, "unnamed", this.value(unnamed, ""));
    }
    if (sourceUuid !== undefined) {
      this.warnings.add("source_uuid", this.check.path("properties.uuid"));
      copy ??= {};
      setUnderFreeKey(copy, "sourceUuid", this.value(sourceUuid, "uuid"));
    }
    return copy ? Object.freeze(copy) : NO_PROPERTIES;
  }

  private value(value: unknown, key: string): PropertyValue {
    const { check } = this;
    if (typeof value === "string") return check.text(value, "properties", key);
    if (Array.isArray(value) ? value.some(isUnsafeInteger) : isUnsafeInteger(value)) {
      this.warnings.add("unsafe_integer", check.path("properties", key));
    }
    if (!isRecord(value) && !(Array.isArray(value) && !isUniformList(value))) return check.value(value, key);
    this.warnings.add("nested_value", check.path("properties", key));
    return JSON.stringify(check.json(value, "properties", [key]));
  }
}

function isUnsafeInteger(value: unknown): boolean {
  return typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER;
}
