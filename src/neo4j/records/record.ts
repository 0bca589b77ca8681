import { databaseBaseLabel } from "../../formats/cypher/labels.js";
import type { Header } from "../../model/artefact.js";
import { makeNode, seal } from "../../model/artefact.js";
import { checked } from "../../model/checks/checker.js";
import { GraphBuilder } from "../../model/checks/graph-builder.js";
import { checkHeader } from "../../model/checks/validate.js";
import { memoise } from "../../model/collections.js";
import type { Appearance, Artefact, GraphNode, Position, Relationship } from "../../model/types.js";
import { isEmpty } from "../../model/values/properties.js";
import type { Values } from "../../model/values/values.js";
import { NO_VALUES } from "../../model/values/values.js";
import type { LongValue } from "./long-values.js";

/** The value of a stored node's property `uuid`. It is the artefact's uuid for it, unless the node had its own. */
export type Key = string | number;

/** The labels and keys that someone owns on a node or relationship. */
export interface OwnedParts {
  readonly labels: readonly string[];
  readonly keys: readonly string[];
}

/** What an artefact wrote on a node or relationship. Its labels are as stored, with the base label. */
export interface Ownership extends OwnedParts {
  /** The values as they were written: all of them under a name, and otherwise only where some have a type. */
  readonly written?: Values;
  /** What was there before any artefact came, and is left when the last one goes. */
  readonly prior?: OwnedParts;
  readonly id: string;
  readonly appearance?: Appearance;
}

export interface RecordedNode extends Ownership {
  readonly uuid: string;
  readonly key: Key;
  readonly ownLabels: readonly string[];
  readonly position: Position | null;
}

export interface RecordedRelationship extends Ownership {
  /** Positions among the nodes. */
  readonly from: number;
  readonly to: number;
  readonly type: string;
  readonly slot: number;
}

/** All that a record remembers of an artefact. */
export interface ArtefactRecord {
  /** The record's own uuid: the artefact's, unless another record has that. */
  readonly id: string;
  readonly name?: string;
  readonly header: Header;
  readonly nodes: readonly RecordedNode[];
  readonly relationships: readonly RecordedRelationship[];
  /** The keys that belong to the database. */
  readonly ignored: readonly string[];
  readonly notes: Notes;
  /** The values in `written` that are placeholders, since the record has only their hashes. */
  readonly longValues?: readonly LongValue[];
}

/** What a record remembers of earlier applies. A release that does not know these can use the record without them. */
export interface Notes {
  readonly source?: Source;
  /** Hashes of what earlier versions said, and later ones replaced or deleted. */
  readonly replaced?: readonly string[];
  /** Hashes of the keys whose values a `write` has changed since the last apply. */
  readonly pushed?: readonly string[];
  readonly leftovers?: readonly Leftover[];
}

/** The file that the command applied. */
export interface Source {
  /** Its path within its git repository, or else its whole path. */
  readonly file: string;
  /** A hash of the machine's name and the whole path. */
  readonly checkout: string;
  /** The repository's first commit. */
  readonly repository?: string;
  readonly commit?: string;
  /** git's hashes of the files that differed from that commit. */
  readonly uncommitted?: readonly string[];
}

/** A node that has left the artefact, and stays because the database has added to it. */
export interface Leftover {
  readonly key: Key;
  readonly uuid: string;
  readonly name: string;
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
  { header, nodes, relationships }: ArtefactRecord,
  nodeOf: (node: RecordedNode, i: number) => (Values & Partial<GraphNode>) | undefined,
  valuesOf: (relationship: RecordedRelationship, r: number) => Values | undefined,
  more: readonly Relationship[] = [],
): Artefact {
  return checked((check) => {
    const builder = new GraphBuilder(check, nodes.length, relationships.length + more.length);
    for (let i = 0; i < nodes.length; i++) {
      const { id, uuid, ownLabels, position, appearance } = nodes[i];
      const now = nodeOf(nodes[i], i);
      if (!now) continue;
      check.enter("nodes", i);
      const labels = check.labels(now.labels ?? ownLabels);
      builder.addNode(
        makeNode(
          id,
          check.uuid(uuid),
          labels,
          now,
          check.position(position),
          check.appearance(now.appearance ?? appearance),
        ),
      );
    }
    for (let r = 0; r < relationships.length; r++) {
      const { id, type, from, to, appearance } = relationships[r];
      const now = valuesOf(relationships[r], r);
      check.enter("relationships", r);
      if (now)
        builder.addRelationship(id, type, nodes[from].id, nodes[to].id, now, check.appearance(appearance));
    }
    for (const each of more) builder.addRelationship(each.id, each.type, each.fromId, each.toId, each);
    const graph = builder.finish();
    return seal(checkHeader(check, header), graph);
  });
}

/** The artefact as it was applied. */
export function appliedVersion(record: ArtefactRecord): Artefact {
  const written = ({ written = NO_VALUES }: Ownership) => ({
    properties: Object.freeze({ ...written.properties }),
    types: written.types && !isEmpty(written.types) ? Object.freeze({ ...written.types }) : undefined,
  });
  return artefactOf(record, written, written);
}
