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

/**
 * The value of a stored node's property `uuid`, by which the store finds it. That is the artefact's uuid for the node,
 * unless the node was adopted and already had a `uuid`, which may be any text or an integer.
 */
export type StoredUuid = string | number;

/** The labels and keys that someone owns on a node or relationship. */
export interface OwnedParts {
  readonly labels: readonly string[];
  readonly keys: readonly string[];
}

/** What an artefact wrote on a node or relationship. Its `labels` include the artefact's base label. */
export interface Ownership extends OwnedParts {
  /** The values as they were written. A record without a name only has them for items with a typed value. */
  readonly written?: Values;
  /** What an adopted item had before its adoption. That is left in place when the last artefact drops the item. */
  readonly prior?: OwnedParts;
  readonly id: string;
  readonly appearance?: Appearance;
}

export interface RecordedNode extends Ownership {
  readonly uuid: string;
  readonly storedUuid: StoredUuid;
  /** The labels that the node has in the artefact, without the base label. */
  readonly ownLabels: readonly string[];
  readonly position: Position | null;
}

export interface RecordedRelationship extends Ownership {
  /** The indexes of its ends in the record's `nodes`. */
  readonly from: number;
  readonly to: number;
  readonly type: string;
  readonly slot: number;
}

/** What the database remembers of an artefact. It is stored in one unconnected node. */
export interface ArtefactRecord {
  /** The artefact's uuid, unless another record already has that as its id. */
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

/**
 * What a record remembers of earlier applies. It is stored as JSON, so the names of its fields, and of theirs, must
 * not change. A release that does not know the notes can use the record without them.
 */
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
  /** The node's stored uuid. */
  readonly key: StoredUuid;
  readonly uuid: string;
  readonly name: string;
}

export const NO_LABELS: readonly string[] = [];

export function leftoverUuids(record: ArtefactRecord | undefined): StoredUuid[] {
  return record?.notes.leftovers?.map(({ key }) => key) ?? [];
}

/** Returns a function that adds the base label to a node's labels, as the database has them. */
export function storedLabels(baseLabel: string | null): (labels: readonly string[]) => readonly string[] {
  const base = databaseBaseLabel(baseLabel);
  return memoise((labels) => (base === null || labels.includes(base) ? labels : [...labels, base]));
}

/** Identifies a stored relationship in every record that holds it. The history hashes this, so it must not change. */
export function relationshipId(from: StoredUuid, to: StoredUuid, type: string, slot: number): string {
  return JSON.stringify([from, to, type, slot]);
}

/**
 * Builds the artefact that a record describes. `nodeOf` and `valuesOf` supply the values of each item, or undefined to
 * leave it out. The relationships in `more` are added at the end.
 */
export function artefactFromRecord(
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
  return artefactFromRecord(record, written, written);
}
