import { databaseBaseLabel } from "../../formats/cypher/labels.js";
import type { Header } from "../../model/artefact.js";
import { trusted } from "../../model/checks/validate.js";
import { memoise } from "../../model/collections.js";
import type { Appearance, Artefact, GraphNode, Position, Relationship } from "../../model/types.js";
import type { Values } from "../../model/values/values.js";

/** The value of a stored node's property `uuid`. It is the artefact's uuid for it, unless the node had its own. */
export type Key = string | number;

/** The labels and keys that someone holds on a node or relationship. */
export interface Share {
  readonly labels: readonly string[];
  readonly keys: readonly string[];
}

/** What an artefact wrote on a node or relationship. Its labels are as stored, with the base label. */
export interface Claim extends Share {
  /** The values as they were written: all of them under a name, and otherwise only where some have a type. */
  readonly written?: Values;
  /** What was there before any artefact came, and is left when the last one goes. */
  readonly prior?: Share;
  readonly id: string;
  readonly appearance?: Appearance;
}

export interface HeldNode extends Claim {
  readonly uuid: string;
  readonly key: Key;
  readonly ownLabels: readonly string[];
  readonly position: Position | null;
}

export interface HeldRelationship extends Claim {
  /** Positions among the nodes. */
  readonly from: number;
  readonly to: number;
  readonly type: string;
  readonly slot: number;
}

/** All that a record remembers of an artefact. */
export interface Holding {
  /** The record's own uuid: the artefact's, unless another record has that. */
  readonly record: string;
  readonly name?: string;
  readonly header: Header;
  readonly nodes: readonly HeldNode[];
  readonly relationships: readonly HeldRelationship[];
}

export const NO_LABELS: readonly string[] = [];

/** Gives the labels that the database holds for a node's own. */
export function storedLabels(baseLabel: string | null): (labels: readonly string[]) => readonly string[] {
  const base = databaseBaseLabel(baseLabel);
  return memoise((labels) => (base === null || labels.includes(base) ? labels : [...labels, base]));
}

/** Names one relationship of the database, in every artefact that holds it. */
export function placeOf(from: Key, to: Key, type: string, slot: number): string {
  return JSON.stringify([from, to, type, slot]);
}

/** The artefact that a record describes, with the labels and values that these give for each item, if any. */
export function artefactOf(
  { header, nodes, relationships }: Holding,
  nodeOf: (node: HeldNode, i: number) => (Values & Partial<GraphNode>) | undefined,
  valuesOf: (relationship: HeldRelationship, r: number) => Values | undefined,
  more: readonly Relationship[] = [],
): Artefact {
  const graph = { nodes: [] as object[], relationships: [] as object[] };
  for (const [i, node] of nodes.entries()) {
    const now = nodeOf(node, i);
    if (!now) continue;
    const { labels = node.ownLabels, properties, types, appearance = node.appearance } = now;
    graph.nodes.push({
      id: node.id,
      uuid: node.uuid,
      labels,
      properties,
      types,
      position: node.position,
      appearance,
    });
  }
  for (const [r, relationship] of relationships.entries()) {
    const now = valuesOf(relationship, r);
    if (!now) continue;
    const { id, type, from, to, appearance } = relationship;
    const { properties, types } = now;
    graph.relationships.push({
      id,
      type,
      fromId: nodes[from].id,
      toId: nodes[to].id,
      properties,
      types,
      appearance,
    });
  }
  for (const relationship of more) graph.relationships.push(relationship);
  return trusted({ ...header, graph });
}
