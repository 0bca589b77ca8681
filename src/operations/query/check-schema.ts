import type { StandardSchemaV1 } from "@standard-schema/spec";
import * as z from "zod/mini";
import { nodeName, relationshipName } from "../../drawing/names.js";
import { graphOf } from "../../model/artefact.js";
import { parseShape } from "../../model/checks/shape.js";
import { trusted } from "../../model/checks/validate.js";
import { InvalidError, OperationError, type SchemaViolation } from "../../model/results/errors.js";
import { count, firstFew, pathTo, quote, visible } from "../../model/results/messages.js";
import { attempt, type Result } from "../../model/results/result.js";
import type { Artefact, GraphNode, Properties, Relationship } from "../../model/types.js";
import { getOwn, isRecord } from "../../model/values/properties.js";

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
  /** Refuses labels and types that the schema does not list, and nodes without a label. */
  readonly closed?: boolean;
}

declare const checkedBy: unique symbol;

/** An artefact that has passed a schema. It is the same object; only its type remembers, for `findNodes`. */
export type CheckedArtefact<Schema> = Artefact & { readonly [checkedBy]?: Schema };

/** A node with a label of a schema. Its properties are as they were checked, before any transform of the validator's. */
export type CheckedNode<Schema, Label extends string> = Schema extends {
  readonly nodes: { readonly [L in Label]: StandardSchemaV1 };
}
  ? GraphNode & { readonly properties: Readonly<StandardSchemaV1.InferInput<Schema["nodes"][Label]>> }
  : GraphNode;

type Fault = Pick<SchemaViolation, "path" | "message">;

const record = z.optional(z.custom<Readonly<Record<string, unknown>>>(isRecord, "expected an object"));
const schemaShape = z.strictObject({ nodes: record, relationships: record, closed: z.optional(z.boolean()) });
const validatorShape = z.custom(
  (value) => typeof (value as StandardSchemaV1 | undefined)?.["~standard"]?.validate === "function",
  "expected a Standard Schema validator, such as z.object({ … })",
);
const ruleShape = z.strictObject({
  between: z.optional(z.array(z.tuple([z.string(), z.string()], "expected a pair of labels"))),
  properties: z.optional(validatorShape),
});

/** Checks an artefact against a schema. Gives the artefact back, or an error that lists every violation. */
export function checkSchema<Schema extends GraphSchema>(
  artefact: Artefact,
  schema: Schema,
): Result<CheckedArtefact<Schema>, InvalidError | OperationError<"schema_violation">> {
  return attempt(() => {
    const source = trusted(artefact);
    checkShape(schema);
    const { nodes, relationships, topology } = graphOf(source);
    const violations: SchemaViolation[] = [];
    for (const node of nodes) {
      for (const fault of nodeFaults(node, schema)) {
        violations.push({ on: "node", id: node.id, name: nodeName(node), ...fault });
      }
    }
    for (const [r, relationship] of relationships.entries()) {
      const [from, to] = [nodes[topology.from[r]], nodes[topology.to[r]]];
      for (const fault of relationshipFaults(relationship, from, to, schema)) {
        const name = relationshipName(from, relationship.type, to);
        violations.push({ on: "relationship", id: relationship.id, name, ...fault });
      }
    }
    if (violations.length === 0) return source;
    const lines = violations.map(({ name, path, message }) =>
      visible([quote(name), path.join("."), message].filter(Boolean).join(": ")),
    );
    const message = `${count(violations.length, "schema violation")}: ${firstFew(lines, "; ")}`;
    throw new OperationError("checkSchema", "schema_violation", { violations }, message);
  });
}

function checkShape(schema: unknown): void {
  const { nodes = {}, relationships = {} } = parseShape(schemaShape, schema);
  for (const label in nodes) parseShape(validatorShape, nodes[label], pathTo("nodes", label));
  for (const type in relationships) parseShape(ruleShape, relationships[type], pathTo("relationships", type));
}

function nodeFaults({ labels, properties }: GraphNode, { nodes = {}, closed }: GraphSchema): Fault[] {
  if (closed && labels.length === 0) return [{ path: [], message: "has no label, and the schema is closed" }];
  return labels.flatMap((label) => {
    const validator = getOwn(nodes, label);
    if (validator) return propertyFaults(validator, properties, pathTo("nodes", label));
    return closed ? [{ path: [], message: `the label ${quote(label)} is not in the schema` }] : [];
  });
}

function relationshipFaults(
  { type, properties }: Relationship,
  from: GraphNode,
  to: GraphNode,
  { relationships = {}, closed }: GraphSchema,
): Fault[] {
  const rule = getOwn(relationships, type);
  if (!rule) return closed ? [{ path: [], message: `the type ${quote(type)} is not in the schema` }] : [];
  const faults = rule.properties
    ? propertyFaults(rule.properties, properties, pathTo("relationships", type))
    : [];
  if (
    rule.between &&
    !rule.between.some(([start, end]) => from.labels.includes(start) && to.labels.includes(end))
  ) {
    const allowed = rule.between.map((pair) => pair.join(" to ")).join(", or ") || "nowhere";
    const found = [from, to].map(({ labels }) => labels.join(":") || "no label").join(" to ");
    faults.unshift({ path: [], message: `goes from ${found}, but may only go from ${allowed}` });
  }
  return faults;
}

function propertyFaults(validator: StandardSchemaV1, properties: Properties, place: string): Fault[] {
  // A copy, since some validators write defaults into what they are given.
  const outcome = validator["~standard"].validate(structuredClone(properties));
  if (outcome instanceof Promise) {
    outcome.catch(() => {});
    throw new InvalidError([`${place}: the validator is asynchronous; checkSchema needs a synchronous one`]);
  }
  return (outcome.issues ?? []).map(({ path = [], message }) => ({
    path: path.map((step) => String(typeof step === "object" ? step.key : step)),
    message,
  }));
}
