import { UuidTable } from "./graph/uuid-table.js";
import type { Appearance, Artefact, Graph, GraphNode, Mutable, Position, Relationship } from "./types.js";
import type { Values } from "./values/values.js";
import { sameValues } from "./values/values.js";

/**
 * The shape of a graph in integers, kept beside each artefact so that nothing has to look ids up again. Here, and in
 * the code that uses it, the "position" of a node or relationship is its index in the graph's list.
 */
export interface Topology {
  /** For each relationship, the positions of its two ends among the nodes. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** The uuids that a reader derived because the file had none, each with its node's id there. An edit may change them. */
  readonly derived?: ReadonlyMap<string, string>;
  /** Whether those uuids come from a namespace and ids alone, so that another version may give one to another node. */
  readonly isNamespaced?: boolean;
  /** The rest are filled in when first needed. */
  byUuid?: UuidTable;
  nextNodeNumber?: number;
  nextRelationshipNumber?: number;
}

/** A graph that is known to be valid, on its way into an artefact. */
export interface CheckedGraph {
  readonly nodes: readonly GraphNode[];
  readonly relationships: readonly Relationship[];
  readonly topology: Topology;
}

/** Everything in an artefact but its graph. */
export type Header = Omit<Artefact, "graph">;

/** The type of a relationship that was drawn without one, as arrows.app's own Cypher has it. */
export const UNTYPED = "_RELATED";

/** The artefacts that this library has checked and frozen, each with its topology. */
const sealed = new WeakMap<object, Topology>();

/** Freezes checked parts into an artefact, and remembers that it needs no further check. */
export function seal(header: Header, { nodes, relationships, topology }: CheckedGraph): Artefact {
  const { uuid, title, description, baseLabel, style, metadata, appearance } = header;
  const graph = Object.freeze({ nodes: Object.freeze(nodes), relationships: Object.freeze(relationships) });
  const artefact: Mutable<Artefact> = { uuid, title, description, baseLabel, style, graph, metadata };
  if (appearance) artefact.appearance = appearance;
  sealed.set(artefact, topology);
  return Object.freeze(artefact);
}

export function isSealed(value: unknown): value is Artefact {
  return sealed.has(value as object);
}

/** The graph of a sealed artefact, with its topology. */
export function graphOf(artefact: Artefact): CheckedGraph {
  const { nodes, relationships } = artefact.graph;
  return { nodes, relationships, topology: sealed.get(artefact) as Topology };
}

/** Whether this node's uuid is stored in its file or was given by a caller, as opposed to derived by a reader. */
export function hasLastingUuid({ nodes, topology }: CheckedGraph, at: number): boolean {
  return !topology.derived?.has(nodes[at].uuid);
}

export function positionsByUuid({ nodes, topology }: CheckedGraph): UuidTable {
  if (!topology.byUuid) {
    topology.byUuid = new UuidTable(nodes.length);
    for (let i = 0; i < nodes.length; i++) topology.byUuid.add(nodes[i].uuid, i);
  }
  return topology.byUuid;
}

export function makeNode(
  id: string,
  uuid: string,
  labels: readonly string[],
  { properties, types }: Values,
  position: Position | null,
  appearance?: Appearance,
): GraphNode {
  // A literal for each shape: fields that are added later take more memory.
  if (types) {
    return Object.freeze({
      id,
      uuid,
      labels,
      properties,
      types,
      position,
      ...(appearance && { appearance }),
    });
  }
  return Object.freeze(
    appearance
      ? { id, uuid, labels, properties, position, appearance }
      : { id, uuid, labels, properties, position },
  );
}

export function makeRelationship(
  id: string,
  type: string,
  fromId: string,
  toId: string,
  { properties, types }: Values,
  appearance?: Appearance,
): Relationship {
  if (types)
    return Object.freeze({ id, type, fromId, toId, properties, types, ...(appearance && { appearance }) });
  return Object.freeze(
    appearance ? { id, type, fromId, toId, properties, appearance } : { id, type, fromId, toId, properties },
  );
}

/** Whether any value has a type, which version 1 of the stored formats cannot hold. */
export function hasTypes({ nodes, relationships }: Graph): boolean {
  // On a frozen array, a loop is several times as fast as some().
  for (let i = 0; i < nodes.length; i++) if (nodes[i].types) return true;
  for (let r = 0; r < relationships.length; r++) if (relationships[r].types) return true;
  return false;
}

/** Whether two relationships have the same type, caption and values, whatever their ends. */
export function sameRelationship(a: Relationship, b: Relationship): boolean {
  return a.type === b.type && a.appearance?.caption === b.appearance?.caption && sameValues(a, b);
}
