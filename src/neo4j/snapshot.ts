import { addTo, lazily, memoise } from "../model/collections.js";
import type { Artefact, Mutable } from "../model/types.js";
import { isEmpty, NO_PROPERTIES } from "../model/values/properties.js";
import { sameValues } from "../model/values/values.js";
import { BATCH_SIZE, BY_ELEMENT_ID, BY_UUID, eachRow } from "./batched-queries.js";
import { NODE_LABEL, SLOT } from "./bookkeeping.js";
import type { Run } from "./connection.js";
import type { DbNode, DbRelationship } from "./db-items.js";
import { asStoredUuid, ownKeys } from "./db-items.js";
import { fillInLongValues } from "./records/long-values.js";
import type { ArtefactRecord, RecordedRelationship, StoredUuid } from "./records/record.js";
import { NO_LABELS } from "./records/record.js";
import type { StoredProperties, ValueReader } from "./values.js";
import { toNumber } from "./values.js";

type RelationshipColumns = [type: string, raw: StoredProperties, elementId: string];
type OutgoingRow = [toUuid: unknown, ...RelationshipColumns];

/** Up to this many relationships of a node are searched one by one, which takes less memory than an index. */
const MAX_UNINDEXED = 8;

/**
 * The part of a database that concerns an artefact: some nodes, and the relationships among them. Load all the nodes
 * first, and then call `loadRelationships` once.
 */
export class Snapshot {
  readonly nodes = new Map<StoredUuid, DbNode>();

  /** The nodes whose relationships have not been fetched yet. */
  private readonly awaitingRelationships: DbNode[] = [];
  /** Relationships that arrived before the node that they end at was among `nodes`. */
  private readonly awaitingEnd: [DbNode, OutgoingRow][] = [];
  /** The driver makes a new string for every type that it reads. Keeping one of each saves memory. */
  private readonly internType = memoise((type: string) => type);

  constructor(private readonly run: Run) {}

  /** Adds the nodes that have these uuids. A uuid that the database lacks is skipped. */
  async loadNodes(storedUuids: Iterable<StoredUuid>): Promise<void> {
    const wanted = this.addPlaceholders(storedUuids);
    // For many nodes, fetching their relationships in the same statement saves a third of the time.
    const withRelationships = wanted.length > BATCH_SIZE;
    const internLabels = memoise((labels: string) => labels.split("\0"));
    await eachRow(
      this.run,
      wanted,
      ({ storedUuid }) => storedUuid,
      [BY_UUID, `labels(n), properties(n), ${withRelationships ? outgoingList("") : "null"}`],
      (node, labels: string[], raw: StoredProperties, out: OutgoingRow[] | null) => {
        node.labels = internLabels(labels.join("\0"));
        node.raw = raw;
        if (out) this.addOutgoing(node, out);
      },
    );
    for (const node of wanted) {
      const wasFound = node.labels !== NO_LABELS;
      if (!wasFound) this.nodes.delete(node.storedUuid);
      else if (!withRelationships) this.awaitingRelationships.push(node);
    }
  }

  async loadRelationships(): Promise<void> {
    for (const [from, row] of this.awaitingEnd.splice(0)) this.addOutgoing(from, [row]);
    // A node that many artefacts share has relationships into each of them, which the server need not send.
    const amongOurs = this.nodes.size <= BATCH_SIZE ? " WHERE m.uuid IN $batch" : "";
    await eachRow(
      this.run,
      this.awaitingRelationships,
      ({ storedUuid }) => storedUuid,
      [BY_UUID, outgoingList(amongOurs)],
      (node, out: OutgoingRow[]) => this.addOutgoing(node, out),
    );
    await this.loadRelationshipsOfUnindexed();
  }

  /** Replaces the hashes in a record by the long values themselves, where the artefact or the database has them. */
  fillInLongValues(
    { longValues = [] }: ArtefactRecord,
    artefact: Artefact | undefined,
    reader: ValueReader,
  ): void {
    const { nodes = [], relationships = [] } = artefact?.graph ?? {};
    const rest = fillInLongValues(longValues, () => [...nodes, ...relationships]);
    const keys = new Set(rest.map(({ key }) => key));
    fillInLongValues(rest, () =>
      [...this.nodes.values()]
        .flatMap((node) => [node, ...node.out])
        .map(({ raw }) => reader.values(raw, keys)),
    );
  }

  /** The relationships with these ends and this type, oldest first. */
  between(from: DbNode | undefined, to: DbNode | undefined, type: string): readonly DbRelationship[] {
    if (!from || !to) return [];
    if (from.out.length > MAX_UNINDEXED) return this.outgoingIndex(from).get(to)?.get(type) ?? [];
    const found = from.out.filter((each) => each.to === to && each.type === type);
    return found.length > 1 ? found.sort(byAge) : found;
  }

  /** For each relationship of a record, the stored one with its ends, type and slot, if that is still there. */
  findRecordedRelationships(
    { nodes, relationships }: ArtefactRecord,
    reader: ValueReader,
  ): (DbRelationship | undefined)[] {
    const ends = nodes.map(({ storedUuid }) => this.nodes.get(storedUuid));
    const bySlot = lazily((parallel: readonly DbRelationship[]) => {
      const slots = new Map<number, DbRelationship[]>();
      for (const each of parallel) addTo(slots, each.slot, each);
      return slots;
    });
    return relationships.map((recorded) => {
      const parallel = this.between(ends[recorded.from], ends[recorded.to], recorded.type);
      if (parallel.length <= 1) return parallel[0]?.slot === recorded.slot ? parallel[0] : undefined;
      return mostAlike(recorded, bySlot(parallel).get(recorded.slot) ?? [], reader);
    });
  }

  /**
   * Adds an empty node for each new uuid. A relationship can then be attached to its end as soon as it arrives, and
   * its row need not be kept in memory.
   */
  private addPlaceholders(storedUuids: Iterable<StoredUuid>): Mutable<DbNode>[] {
    const added: Mutable<DbNode>[] = [];
    for (const storedUuid of storedUuids) {
      if (this.nodes.has(storedUuid)) continue;
      const node = { storedUuid, labels: NO_LABELS, raw: NO_PROPERTIES, out: [] };
      added.push(node);
      this.nodes.set(storedUuid, node);
    }
    return added;
  }

  /** The look-ups by uuid miss every relationship of a node that only its element id finds, in either direction. */
  private async loadRelationshipsOfUnindexed(): Promise<void> {
    const unindexed = new Map<string, DbNode>();
    for (const node of this.nodes.values()) if (node.elementId) unindexed.set(node.elementId, node);
    await eachRow(
      this.run,
      [...unindexed.values()],
      ({ elementId }) => elementId,
      [
        `${BY_ELEMENT_ID} MATCH (n)-[r]-(m) WHERE startNode(r) = n OR (m:${NODE_LABEL} AND m.uuid IS NOT NULL)`,
        `startNode(r) = n, CASE WHEN m:${NODE_LABEL} THEN m.uuid END, elementId(m), type(r), properties(r), elementId(r)`,
      ],
      (node, isOut: boolean, uuid: unknown, elementId: string, ...rest: RelationshipColumns) => {
        const other = uuid === null ? unindexed.get(elementId) : this.nodes.get(asStoredUuid(uuid) ?? "");
        if (other) addRelationship(isOut ? node : other, isOut ? other : node, ...rest);
      },
    );
  }

  private addOutgoing(from: DbNode, rows: readonly OutgoingRow[]): void {
    for (const row of rows) {
      const [toUuid, type, raw, elementId] = row;
      const to = this.nodes.get(asStoredUuid(toUuid) ?? "");
      if (to) addRelationship(from, to, this.internType(type), isEmpty(raw) ? NO_PROPERTIES : raw, elementId);
      else this.awaitingEnd.push([from, row]);
    }
  }

  /** A node's outgoing relationships, by their other end and then by type. */
  private readonly outgoingIndex = memoise((from: DbNode) => {
    const byEnd = new Map<DbNode, Map<string, DbRelationship[]>>();
    for (const each of from.out.toSorted(byAge)) {
      const byType = byEnd.get(each.to) ?? new Map();
      byEnd.set(each.to, byType);
      addTo(byType, each.type, each);
    }
    return byEnd;
  });
}

/**
 * Chooses among stored relationships in one slot. There can be several, because a relationship that plain Cypher adds
 * beside ours has no slot property, and so counts as slot 0 too.
 */
function mostAlike(
  { keys, written }: RecordedRelationship,
  candidates: readonly DbRelationship[],
  reader: ValueReader,
): DbRelationship | undefined {
  return (
    candidates.find(({ raw }) => written && sameValues(written, reader.values(raw, ownKeys(raw, SLOT)))) ??
    candidates.find(({ raw }) => keys.every((key) => Object.hasOwn(raw, key))) ??
    candidates[0]
  );
}

/** Element ids end in a counter, so a shorter one is older. */
function byAge({ elementId: a }: DbRelationship, { elementId: b }: DbRelationship): number {
  return a.length - b.length || (a < b ? -1 : 1);
}

/** The Cypher for a list with an `OutgoingRow` for each relationship from `n` to a node that some artefact holds. */
function outgoingList(condition: string): string {
  return `[(n)-[r]->(m:${NODE_LABEL})${condition} | [m.uuid, type(r), properties(r), elementId(r)]]`;
}

function addRelationship(
  from: DbNode,
  to: DbNode,
  type: string,
  raw: StoredProperties,
  elementId: string,
): void {
  const slot = raw[SLOT] === undefined ? 0 : toNumber(raw[SLOT]);
  from.out.push({ elementId, from, to, type, slot, labels: NO_LABELS, raw });
}
