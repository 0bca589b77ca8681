import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { CheckedGraph } from "../artefact.js";
import { nodeName } from "../names.js";
import { InvalidError, OperationError, type SchemaViolation } from "../results/errors.js";
import { count, firstFew, pathTo, quote, visible } from "../results/messages.js";
import type { GraphNode, Properties, Relationship } from "../types.js";
import { getOwn, valueText } from "../values/properties.js";
import { meaningOf, type Typed } from "../values/typed.js";
import { typedAt } from "../values/values.js";
import type { GraphSchema } from "./graph-schema.js";

/** What the caller of a check knows about the graph. */
export interface CheckContext {
  readonly nameOf?: (node: GraphNode) => string;
  /** Whether the caller has just brought in this label or type, which must then be listed even in an open schema. */
  readonly isWritten?: (on: SchemaViolation["on"], name: string) => boolean;
}

type Fault = Pick<SchemaViolation, "path" | "message">;
type MustBeListed = (on: SchemaViolation["on"], name: string) => boolean;

/** Throws an error that lists every violation, if there is one. */
export function requireSchema(
  op: string,
  graph: CheckedGraph,
  schema: GraphSchema,
  context?: CheckContext,
): void {
  const violations = violationsOf(graph, schema, context);
  if (violations.length === 0) return;
  const message = `${count(violations.length, "schema violation")}: ${firstFew(violations.map(violationText), "; ")}`;
  throw new OperationError(op, "schema_violation", { violations }, message);
}

export function violationText({ name, path, message }: SchemaViolation): string {
  return visible([quote(name), path.join("."), message].filter(Boolean).join(": "));
}

/** Every way in which a graph breaks a schema: those of the nodes in order, then those of the relationships. */
export function violationsOf(
  { nodes, relationships, topology }: CheckedGraph,
  schema: GraphSchema,
  { nameOf = nodeName, isWritten }: CheckContext = {},
): SchemaViolation[] {
  const mustBeListed: MustBeListed = (on, name) => schema.closed || (isWritten?.(on, name) ?? false);
  const repeatFaults = repeatFinder(schema, nameOf);
  const violations: SchemaViolation[] = [];
  for (const node of nodes) {
    for (const fault of [...nodeFaults(node, schema, mustBeListed), ...repeatFaults(node)]) {
      violations.push({ on: "node", id: node.id, name: nameOf(node), ...fault });
    }
  }
  for (const [r, relationship] of relationships.entries()) {
    const [from, to] = [nodes[topology.from[r]], nodes[topology.to[r]]];
    for (const fault of relationshipFaults(relationship, from, to, schema, mustBeListed)) {
      const name = `${nameOf(from)} -${relationship.type}-> ${nameOf(to)}`;
      violations.push({ on: "relationship", id: relationship.id, name, ...fault });
    }
  }
  return violations;
}

function nodeFaults(
  node: GraphNode,
  { nodes = {}, closed }: GraphSchema,
  mustBeListed: MustBeListed,
): Fault[] {
  if (closed && node.labels.length === 0)
    return [{ path: [], message: "has no label, and the schema is closed" }];
  return node.labels.flatMap((label) => {
    const validator = getOwn(nodes, label);
    if (validator) return propertyFaults(validator, node.properties, pathTo("nodes", label));
    return mustBeListed("node", label)
      ? [{ path: [], message: `the label ${quote(label)} is not in the schema` }]
      : [];
  });
}

/** Given each node in turn, finds where it has the unique values of an earlier one. */
function repeatFinder({ unique = {} }: GraphSchema, nameOf: (node: GraphNode) => string) {
  const holders = new Map<string, GraphNode>();
  return (node: GraphNode): Fault[] =>
    node.labels.flatMap((label) => {
      const keys = getOwn(unique, label);
      if (!keys?.every((key) => Object.hasOwn(node.properties, key))) return [];
      const values = keys.map((key) => typedAt(node, key) as Typed);
      const identity = JSON.stringify([label, values.map(meaningOf)]);
      const holder = holders.get(identity);
      if (!holder) {
        holders.set(identity, node);
        return [];
      }
      const shared = keys.map((key, i) => `${key} ${quote(valueText(values[i].value))}`).join(" and ");
      const message = `must be unique, but the ${label} ${quote(nameOf(holder))} also has ${shared}`;
      return [{ path: keys.length === 1 ? [...keys] : [], message }];
    });
}

function relationshipFaults(
  { type, properties }: Relationship,
  from: GraphNode,
  to: GraphNode,
  { relationships = {} }: GraphSchema,
  mustBeListed: MustBeListed,
): Fault[] {
  const rule = getOwn(relationships, type);
  if (!rule) {
    return mustBeListed("relationship", type)
      ? [{ path: [], message: `the type ${quote(type)} is not in the schema` }]
      : [];
  }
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
    throw new InvalidError([`${place}: the validator is asynchronous; a schema needs synchronous ones`]);
  }
  return (outcome.issues ?? []).map(({ path = [], message }) => ({
    path: path.map((step) => String(typeof step === "object" ? step.key : step)),
    message,
  }));
}
