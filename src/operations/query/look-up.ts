import * as z from "zod/mini";
import { type CheckedGraph, graphOf, positionsByUuid } from "../../model/artefact.js";
import { checkValues, saysItsType } from "../../model/checks/check-values.js";
import { checked } from "../../model/checks/checker.js";
import { parseShape } from "../../model/checks/shape.js";
import { trusted } from "../../model/checks/validate.js";
import { addTo, lazily, memoise } from "../../model/collections.js";
import { relationshipsAt } from "../../model/graph/adjacency.js";
import { OperationError } from "../../model/results/errors.js";
import { firstFew, quote } from "../../model/results/messages.js";
import type {
  Artefact,
  GraphNode,
  Properties,
  PropertyValue,
  Relationship,
  ValueTypes,
} from "../../model/types.js";
import { getOwn, isRecord, sameValue } from "../../model/values/properties.js";
import { sameAt } from "../../model/values/values.js";

/** Which way relationships are followed from a node. */
export type Direction = "out" | "in" | "both";

/** What a node must have to be found: all of these labels, and all of these values. */
export interface NodeQuery {
  readonly labels?: readonly string[];
  readonly properties?: Properties;
  /** Types that those values must have. A value without one here is found by its plain form. */
  readonly types?: ValueTypes;
}

/** Which of a node's relationships are wanted. By default all. */
export interface RelationshipQuery {
  readonly direction?: Direction;
  readonly type?: string;
}

export const directionSchema = z.optional(z.enum(["out", "in", "both"]));
const relationshipQuery = z.strictObject({ direction: directionSchema, type: z.optional(z.string()) });
const nodeQuery = z.strictObject({
  labels: z.optional(z.array(z.string())),
  properties: z.optional(z.custom<Properties>(isRecord, "expected an object")),
  types: z.optional(z.custom<ValueTypes>(isRecord, "expected an object")),
});

const byLabel = lazily((nodes: readonly GraphNode[]) => {
  const index = new Map<string, GraphNode[]>();
  for (const node of nodes) for (const label of node.labels) addTo(index, label, node);
  return index;
});

const byValue = lazily((nodes: readonly GraphNode[]) =>
  memoise((key: string) => {
    const index = new Map<unknown, GraphNode[]>();
    for (const node of nodes) {
      const value = getOwn(node.properties, key);
      if (value !== undefined) addTo(index, indexKey(value), node);
    }
    return index;
  }),
);

/** The node with this uuid, if there is one. */
export function getNode(artefact: Artefact, uuid: string): GraphNode | undefined {
  const graph = graphOf(trusted(artefact));
  const position = positionsByUuid(graph).get(uuid);
  return position === undefined ? undefined : graph.nodes[position];
}

/** The nodes that have all the given labels and property values, in order. */
export function findNodes(artefact: Artefact, query: NodeQuery = {}): GraphNode[] {
  const { nodes } = trusted(artefact).graph;
  const { labels = [], properties = {}, types = {} } = parseShape(nodeQuery, query);
  const isTyped = (key: string) => Object.hasOwn(types, key) || saysItsType(properties[key]);
  const entries = Object.entries(properties);
  const values = entries.filter(([key]) => !isTyped(key));
  const typed = checked((check) =>
    checkValues(check, Object.fromEntries(entries.filter(([key]) => isTyped(key))), types, "node"),
  );
  const typedKeys = Object.keys(typed.properties);
  const shortest = [
    ...labels.map((label) => byLabel(nodes).get(label) ?? []),
    ...values.map(([key, value]) => byValue(nodes)(key).get(indexKey(value)) ?? []),
  ].reduce<readonly GraphNode[]>((best, list) => (list.length < best.length ? list : best), nodes);
  return shortest.filter(
    (node) =>
      labels.every((label) => node.labels.includes(label)) &&
      typedKeys.every((key) => sameAt(node, typed, key)) &&
      values.every(([key, value]) => sameValue(getOwn(node.properties, key), value)),
  );
}

/** The relationships of the node with this uuid, in order; none if there is no such node. */
export function relationshipsOf(
  artefact: Artefact,
  uuid: string,
  query: RelationshipQuery = {},
): Relationship[] {
  const graph = graphOf(trusted(artefact));
  const { direction, type } = parseShape(relationshipQuery, query);
  const node = positionsByUuid(graph).get(uuid);
  if (node === undefined) return [];
  return Array.from(followed(graph, node, direction), (r) => graph.relationships[r]).filter(
    (relationship) => type === undefined || relationship.type === type,
  );
}

/** The positions of the relationships that lead from a node in a direction. */
export function followed(graph: CheckedGraph, node: number, direction: Direction = "both"): Int32Array {
  const all = relationshipsAt(graph, node);
  if (direction === "both") return all;
  const ends = direction === "out" ? graph.topology.from : graph.topology.to;
  return all.filter((r) => ends[r] === node);
}

/** The positions of nodes that must be there. */
export function requireNodes(op: string, graph: CheckedGraph, wanted: readonly string[]): number[] {
  const positions = positionsByUuid(graph);
  const uuids = wanted.filter((uuid) => !positions.has(uuid));
  if (uuids.length === 0) return wanted.map((uuid) => positions.get(uuid) as number);
  const message = `No node has the uuid ${firstFew(uuids.map((uuid) => quote(String(uuid))))}. findNodes finds one by its properties.`;
  throw new OperationError(op, "unknown_node", { uuids }, message);
}

function indexKey(value: PropertyValue): unknown {
  return typeof value === "object" ? JSON.stringify(value) : value;
}
