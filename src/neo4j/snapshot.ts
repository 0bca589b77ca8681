import { SLOT } from "../formats/cypher/parallel-clause.js";
import { makeNode } from "../model/artefact.js";
import { addTo, chunks, lazily, memoise } from "../model/collections.js";
import type { Artefact, GraphNode, Mutable } from "../model/types.js";
import { isEmpty, NO_PROPERTIES } from "../model/values/properties.js";
import { sameValues } from "../model/values/values.js";
import { BATCH_SIZE, NODE } from "./bookkeeping.js";
import type { Run } from "./connection.js";
import { fillInLongValues } from "./records/long-values.js";
import type { ArtefactRecord, Key } from "./records/record.js";
import { NO_LABELS } from "./records/record.js";
import type { StoredProperties, ValueReader } from "./values.js";

/** A node or relationship as the driver gave it. */
export interface DbItem {
  readonly labels: readonly string[];
  readonly raw: StoredProperties;
}

export interface DbNode extends DbItem {
  readonly key: Key;
  /** Only a node that no artefact holds yet has this, or one that has lost its uuid. Others are found by their keys. */
  readonly elementId?: string;
  /** The relationships that start here. */
  readonly out: DbRelationship[];
}

export interface DbRelationship extends DbItem {
  readonly elementId: string;
  readonly from: DbNode;
  readonly to: DbNode;
  readonly type: string;
  readonly slot: number;
}

export const AT_KEY = `(n:${NODE} {uuid: $batch[i]})`;
export const AT_ELEMENT = "(n) WHERE elementId(n) = $batch[i]";

/** Runs a statement for each batch of a list, where `i` counts through it, and calls `take` with each row. */
export async function eachRow<T, Row extends unknown[]>(
  run: Run,
  items: readonly T[],
  parameterOf: (item: T) => unknown,
  [match, columns]: readonly [match: string, columns: string],
  take: (item: T, ...row: Row) => void,
): Promise<void> {
  const text = `UNWIND range(0, size($batch) - 1) AS i MATCH ${match} RETURN i, ${columns}`;
  const ask = (part: readonly T[] | undefined) => part && run(text, { batch: part.map(parameterOf) });
  const parts = chunks(items, BATCH_SIZE);
  let coming = ask(parts[0]);
  for (const [at, part] of parts.entries()) {
    const rows = (await coming) as [unknown, ...Row][];
    // The server works on the next batch while this one is taken.
    coming = ask(parts[at + 1]);
    coming?.catch(() => {});
    for (const row of rows) take(part[Number(row.shift())], ...(row as unknown[] as Row));
  }
}

/** The part of a database that an artefact concerns: some nodes, and the relationships among them. */
export class Snapshot {
  readonly nodes = new Map<Key, DbNode>();

  private readonly withoutLinks: DbNode[] = [];
  /** Relationships to nodes that were not among these when they came. */
  private readonly unlinked: [DbNode, OutLink][] = [];
  private readonly sharedType = memoise((type: string) => type);

  constructor(private readonly run: Run) {}

  async loadNodes(keys: Iterable<Key>): Promise<void> {
    const { nodes } = this;
    // Each has its place before it comes, so that a relationship is linked at once and what it came in can go.
    const wanted: Mutable<DbNode>[] = [];
    for (const key of keys) {
      if (nodes.has(key)) continue;
      wanted.push({ key, labels: NO_LABELS, raw: NO_PROPERTIES, out: [] });
      nodes.set(key, wanted[wanted.length - 1]);
    }
    // Finding each of many nodes once, and not again for its relationships, saves a third of the time.
    const links = wanted.length > BATCH_SIZE ? outLinks("") : "null";
    const shared = memoise((labels: string) => labels.split("\0"));
    await eachRow(
      this.run,
      wanted,
      ({ key }) => key,
      [AT_KEY, `labels(n), properties(n), ${links}`],
      (node, labels: string[], raw: StoredProperties, out: OutLink[] | null) => {
        node.labels = shared(labels.join("\0"));
        node.raw = raw;
        if (out) this.linkOut(node, out);
      },
    );
    for (const node of wanted) {
      if (node.labels === NO_LABELS) nodes.delete(node.key);
      else if (wanted.length <= BATCH_SIZE) this.withoutLinks.push(node);
    }
  }

  async loadRelationships(): Promise<void> {
    for (const [from, out] of this.unlinked.splice(0)) this.linkOut(from, [out]);
    // A node that many artefacts share has relationships into each, which need not be sent.
    const among = this.nodes.size <= BATCH_SIZE ? " WHERE m.uuid IN $batch" : "";
    await eachRow(
      this.run,
      this.withoutLinks,
      ({ key }) => key,
      [AT_KEY, outLinks(among)],
      (node, out: OutLink[]) => this.linkOut(node, out),
    );

    const foreign = new Map<string, DbNode>();
    for (const node of this.nodes.values()) if (node.elementId) foreign.set(node.elementId, node);
    await eachRow(
      this.run,
      [...foreign.values()],
      ({ elementId }) => elementId,
      [
        `${AT_ELEMENT} MATCH (n)-[r]-(m) WHERE startNode(r) = n OR (m:${NODE} AND m.uuid IS NOT NULL)`,
        `startNode(r) = n, CASE WHEN m:${NODE} THEN m.uuid END, elementId(m), type(r), properties(r), elementId(r)`,
      ],
      (node, isOut: boolean, key: unknown, elementId: string, ...rest: Link) => {
        const other = key === null ? foreign.get(elementId) : this.nodes.get(keyOf(key) ?? "");
        link(isOut ? node : other, isOut ? other : node, ...rest);
      },
    );
  }

  /** Gives a record its long values back, where the artefact or the database still has them. */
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

  /** The relationships with these ends and type, oldest first. */
  bundle(from: DbNode | undefined, to: DbNode | undefined, type: string): readonly DbRelationship[] {
    if (!from || !to) return [];
    if (from.out.length > FEW) return this.bundles(from).get(to)?.get(type) ?? [];
    const found = from.out.filter((each) => each.to === to && each.type === type);
    return found.length > 1 ? found.sort(byAge) : found;
  }

  /** For each relationship of a record, the stored one in its place, if that is still there. */
  placesOf({ nodes, relationships }: ArtefactRecord, reader: ValueReader): (DbRelationship | undefined)[] {
    const ends = nodes.map(({ key }) => this.nodes.get(key));
    const bySlot = lazily((bundle: readonly DbRelationship[]) => {
      const slots = new Map<number, DbRelationship[]>();
      for (const each of bundle) addTo(slots, each.slot, each);
      return slots;
    });
    return relationships.map((held) => {
      const bundle = this.bundle(ends[held.from], ends[held.to], held.type);
      if (bundle.length <= 1) return bundle[0]?.slot === held.slot ? bundle[0] : undefined;
      // Others may have added relationships beside ours, and theirs have no slot either.
      const candidates = bySlot(bundle).get(held.slot);
      const { keys, written } = held;
      return (
        candidates?.find(
          ({ raw }) => written && sameValues(written, reader.values(raw, ownKeys(raw, SLOT))),
        ) ??
        candidates?.find(({ raw }) => keys.every((key) => Object.hasOwn(raw, key))) ??
        candidates?.[0]
      );
    });
  }

  private linkOut(from: DbNode, out: readonly OutLink[]): void {
    for (const each of out) {
      const to = this.nodes.get(keyOf(each[0]) ?? "");
      if (to) link(from, to, this.sharedType(each[1]), isEmpty(each[2]) ? NO_PROPERTIES : each[2], each[3]);
      else this.unlinked.push([from, each]);
    }
  }

  private readonly bundles = memoise((from: DbNode) => {
    const byEnd = new Map<DbNode, Map<string, DbRelationship[]>>();
    for (const each of from.out.toSorted(byAge)) {
      const byType = byEnd.get(each.to) ?? new Map();
      byEnd.set(each.to, byType);
      addTo(byType, each.type, each);
    }
    return byEnd;
  });
}

/** Up to this many relationships of a node are searched one by one, which takes less memory than an index. */
const FEW = 8;

function byAge({ elementId: a }: DbRelationship, { elementId: b }: DbRelationship): number {
  return a.length - b.length || (a < b ? -1 : 1);
}

function outLinks(condition: string): string {
  return `[(n)-[r]->(m:${NODE})${condition} | [m.uuid, type(r), properties(r), elementId(r)]]`;
}

/** The key that a stored `uuid` is, if it can be one. */
export function keyOf(uuid: unknown): Key | undefined {
  if (typeof uuid === "string") return uuid;
  return uuid !== null && !Array.isArray(uuid) && Number.isSafeInteger(Number(String(uuid)))
    ? Number(String(uuid))
    : undefined;
}

/** A stored node with all its labels and values but our bookkeeping, to show to a person. */
export function nodeAsStored(
  { key, labels, raw }: Pick<DbNode, "key" | "labels" | "raw">,
  reader: ValueReader,
): GraphNode {
  const own = labels.filter((label) => label !== NODE);
  return makeNode(
    String(key) || `(${own.join(", ")})`,
    String(key),
    own,
    reader.values(raw, ownKeys(raw, "uuid")),
    null,
  );
}

/** The keys of stored properties, without the one that is bookkeeping. */
export function ownKeys(raw: StoredProperties, hidden: "uuid" | typeof SLOT): string[] {
  return Object.keys(raw).filter((key) => key !== hidden);
}

type Link = [type: string, raw: StoredProperties, elementId: string];
type OutLink = [to: unknown, ...Link];

function link(
  from: DbNode | undefined,
  to: DbNode | undefined,
  type: string,
  raw: StoredProperties,
  elementId: string,
): void {
  if (!from || !to) return;
  const slot = raw[SLOT] === undefined ? 0 : Number(String(raw[SLOT]));
  from.out.push({ elementId, from, to, type, slot, labels: NO_LABELS, raw });
}
