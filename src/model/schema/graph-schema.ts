import type { StandardSchemaV1 } from "@standard-schema/spec";
import { type Checker, checked } from "../checks/checker.js";
import { isTextList } from "../checks/rules.js";
import { pathTo } from "../results/messages.js";
import { isRecord } from "../values/properties.js";

/** What relationships of one type must be like. */
export interface RelationshipRule {
  /** The pairs of labels that it may go from and to. By default any. */
  readonly between?: readonly (readonly [string, string])[];
  readonly properties?: StandardSchemaV1;
}

/** Rules by label and by type. A validator is any synchronous Standard Schema: zod, Valibot, ArkType, … */
export interface GraphSchema {
  /** For each label, a validator of the properties of nodes that have it. */
  readonly nodes?: { readonly [label: string]: StandardSchemaV1 };
  readonly relationships?: { readonly [type: string]: RelationshipRule };
  /** For each label, keys whose values no two of its nodes may all share. A node that lacks one is exempt. */
  readonly unique?: { readonly [label: string]: readonly string[] | undefined };
  /** Refuses labels and types that the schema does not list, and nodes without a label. */
  readonly closed?: boolean;
}

const SCHEMA_FIELDS = ["nodes", "relationships", "unique", "closed"];
const RULE_FIELDS = ["between", "properties"];

/** The schema itself, or an InvalidError with all that is wrong with it. `path` is where the caller gave it. */
export function usableSchema(schema: unknown, path = ""): GraphSchema {
  return checked((check) => {
    check.enter(path);
    if (!check.instanceFields(schema, SCHEMA_FIELDS)) return {};
    const labels = entriesOf(check, schema.nodes, "nodes");
    for (const [label, validator] of labels) checkValidator(check, validator, pathTo("nodes", label));
    for (const [type, rule] of entriesOf(check, schema.relationships, "relationships")) {
      checkRule(check, rule, pathTo("relationships", type));
    }
    const listed = labels.map(([label]) => label);
    for (const [label, keys] of entriesOf(check, schema.unique, "unique")) {
      if (keys !== undefined) checkUnique(check, label, keys, listed);
    }
    if (schema.closed !== undefined && typeof schema.closed !== "boolean") {
      check.expected("a boolean", schema.closed, "closed");
    }
    return schema as GraphSchema;
  });
}

function entriesOf(check: Checker, value: unknown, field: string): [string, unknown][] {
  if (isRecord(value)) return Object.entries(value);
  if (value !== undefined) check.expected("an object", value, field);
  return [];
}

function isValidator(value: unknown): boolean {
  return typeof (value as StandardSchemaV1 | undefined)?.["~standard"]?.validate === "function";
}

function checkValidator(check: Checker, value: unknown, field: string): void {
  if (!isValidator(value)) check.fail("expected a Standard Schema validator, such as z.object({ … })", field);
}

function checkRule(check: Checker, rule: unknown, field: string): void {
  if (isValidator(rule)) check.fail("is a validator; write { properties: … } around it", field);
  else if (check.instanceFields(rule, RULE_FIELDS, field)) {
    const { between = [], properties } = rule;
    for (const [i, pair] of check.items(between, `${field}.between`).entries()) {
      if (!isTextList(pair) || pair.length !== 2)
        check.fail("expected a pair of labels", `${field}.between`, i);
    }
    if (properties !== undefined) checkValidator(check, properties, `${field}.properties`);
  }
}

function checkUnique(check: Checker, label: string, keys: unknown, listed: readonly string[]): void {
  if (!isTextList(keys) || keys.length === 0)
    check.fail("expected a list of one or more keys", "unique", label);
  // No node would have a misspelt label, so its rule would always pass.
  if (listed.length > 0 && !listed.includes(label)) {
    check.fail(`is not a label of the schema; use ${listed.join(", ")}`, "unique", label);
  }
}
