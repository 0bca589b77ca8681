import type {
  Appearance,
  Artefact,
  GraphNode,
  Mutable,
  Position,
  Properties,
  Relationship,
} from "./types.js";

/** The shape of a graph in integers, kept beside each artefact so that nothing has to look ids up again. */
export interface Topology {
  /** For each relationship, the positions of its two ends among the nodes. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** The rest are filled in when first needed. */
  byUuid?: Map<string, number>;
  nextNodeNumber?: number;
  nextRelationshipNumber?: number;
}

/** A graph that is known to be valid, on its way into an artefact. */
export interface CheckedGraph {
  readonly nodes: readonly GraphNode[];
  readonly relationships: readonly Relationship[];
  readonly topology: Topology;
}

export type Header = Omit<Artefact, "graph">;

/** The type of a relationship that was drawn without one, as arrows.app's own Cypher has it. */
export const UNTYPED = "_RELATED";

const made = new WeakMap<object, Topology>();

/** Freezes checked parts into an artefact, and remembers that it needs no further check. */
export function seal(header: Header, { nodes, relationships, topology }: CheckedGraph): Artefact {
  const { uuid, title, description, baseLabel, style, metadata, appearance } = header;
  const graph = Object.freeze({ nodes: Object.freeze(nodes), relationships: Object.freeze(relationships) });
  const artefact: Mutable<Artefact> = { uuid, title, description, baseLabel, style, graph, metadata };
  if (appearance) artefact.appearance = appearance;
  made.set(artefact, topology);
  return Object.freeze(artefact);
}

export function isSealed(value: unknown): value is Artefact {
  return made.has(value as object);
}

/** The graph of a sealed artefact, with its topology. */
export function graphOf(artefact: Artefact): CheckedGraph {
  const { nodes, relationships } = artefact.graph;
  return { nodes, relationships, topology: made.get(artefact) as Topology };
}

export function positionsByUuid({ nodes, topology }: CheckedGraph): ReadonlyMap<string, number> {
  if (!topology.byUuid) {
    topology.byUuid = new Map();
    for (let i = 0; i < nodes.length; i++) topology.byUuid.set(nodes[i].uuid, i);
  }
  return topology.byUuid;
}

export function makeNode(
  id: string,
  uuid: string,
  labels: readonly string[],
  properties: Properties,
  position: Position | null,
  appearance?: Appearance,
): GraphNode {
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
  properties: Properties,
  appearance?: Appearance,
): Relationship {
  return Object.freeze(
    appearance ? { id, type, fromId, toId, properties, appearance } : { id, type, fromId, toId, properties },
  );
}
