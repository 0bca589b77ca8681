import { SLOT } from "../formats/cypher/parallel-clause.js";
import { addTo, chunks, memoise } from "../model/collections.js";
import { sameValues } from "../model/values/values.js";
import { BATCH_SIZE, NODE } from "./bookkeeping.js";
import type { Run } from "./connection.js";
import type { Holding, Key } from "./records/holding.js";
import { NO_LABELS } from "./records/holding.js";
import type { StoredProperties, ValueReader } from "./values.js";

/** A node or relationship as the driver gave it. */
export interface DbItem {
  readonly labels: readonly string[];
  readonly raw: StoredProperties;
}

export interface DbNode extends DbItem {
  readonly key: Key;
  /** Only a node that no artefact holds yet has this. Once adopted it is found by its key. */
  readonly elementId?: string;
  /** The relationships that start here, by the node that they end at. */
  out?: Map<DbNode, DbRelationship[]>;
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

/**
 * Runs a statement for each batch of a list, where `i` counts through it, and calls `take` with each row. The rows
 * come as one list, since the driver takes longer over a record than over the values in it.
 */
export async function eachRow<T, Row extends unknown[]>(
  run: Run,
  items: readonly T[],
  parameterOf: (item: T) => unknown,
  [match, columns]: readonly [match: string, columns: string],
  take: (item: T, ...row: Row) => void,
): Promise<void> {
  for (const part of chunks(items, BATCH_SIZE)) {
    const text = `UNWIND range(0, size($batch) - 1) AS i MATCH ${match} RETURN collect([toFloat(i), ${columns}])`;
    const [[rows]] = await run(text, { batch: part.map(parameterOf) });
    for (const [i, ...row] of rows as [number, ...Row][]) take(part[i], ...(row as Row));
  }
}

/** The part of a database that an artefact concerns: some nodes, and the relationships among them. */
export class Snapshot {
  readonly nodes = new Map<Key, DbNode>();

  constructor(private readonly run: Run) {}

  async loadNodes(keys: Iterable<Key>): Promise<void> {
    const wanted = [...new Set(keys)].filter((key) => !this.nodes.has(key));
    await eachRow(
      this.run,
      wanted,
      (key) => key,
      [AT_KEY, "labels(n), properties(n)"],
      (key, labels: string[], raw: StoredProperties) => this.nodes.set(key, { key, labels, raw }),
    );
  }

  async loadRelationships(): Promise<void> {
    const all = [...this.nodes.values()];
    const held = all.filter(({ elementId }) => elementId === undefined);
    // A node that many artefacts share has relationships into each, which need not be sent.
    const among = held.length <= BATCH_SIZE ? " WHERE m.uuid IN $batch" : "";
    await eachRow(
      this.run,
      held,
      ({ key }) => key,
      [`${AT_KEY}-[r]->(m:${NODE})${among}`, "m.uuid, type(r), elementId(r), properties(r)"],
      (from, to: unknown, ...rest: Link) => link(from, this.nodes.get(keyOf(to) ?? ""), ...rest),
    );

    const foreign = new Map(all.flatMap((node) => (node.elementId ? [[node.elementId, node] as const] : [])));
    await eachRow(
      this.run,
      [...foreign.values()],
      ({ elementId }) => elementId,
      [
        `${AT_ELEMENT} MATCH (n)-[r]-(m) WHERE startNode(r) = n OR m:${NODE}`,
        `startNode(r) = n, CASE WHEN m:${NODE} THEN m.uuid END, elementId(m), type(r), elementId(r), properties(r)`,
      ],
      (node, isOut: boolean, key: unknown, elementId: string, ...rest: Link) => {
        const other = key === null ? foreign.get(elementId) : this.nodes.get(keyOf(key) ?? "");
        link(isOut ? node : other, isOut ? other : node, ...rest);
      },
    );
  }

  /** The relationships with these ends and type, oldest first. */
  bundle(from: DbNode | undefined, to: DbNode | undefined, type: string): DbRelationship[] {
    const bundle = (to && from?.out?.get(to)?.filter((each) => each.type === type)) ?? [];
    return bundle.sort(
      (a, b) => a.elementId.length - b.elementId.length || (a.elementId < b.elementId ? -1 : 1),
    );
  }

  /** For each relationship of a record, the stored one in its place, if that is still there. */
  placesOf({ nodes, relationships }: Holding, reader: ValueReader): (DbRelationship | undefined)[] {
    const ends = nodes.map(({ key }) => this.nodes.get(key));
    const bySlot = memoise((between: readonly DbRelationship[]) => {
      const places = new Map<string, DbRelationship[]>();
      const { from, to } = between[0];
      for (const type of new Set(between.map((each) => each.type))) {
        for (const each of this.bundle(from, to, type)) addTo(places, `${each.slot} ${type}`, each);
      }
      return places;
    });
    return relationships.map(({ from, to, type, slot, keys, written }) => {
      const between = ends[from]?.out?.get(ends[to] as DbNode);
      if (!between) return undefined;
      if (between.length === 1)
        return between[0].type === type && between[0].slot === slot ? between[0] : undefined;
      // Others may have added relationships beside ours, and theirs have no slot either.
      const candidates = bySlot(between).get(`${slot} ${type}`);
      return (
        candidates?.find(
          ({ raw }) => written && sameValues(written, reader.values(raw, ownKeys(raw, SLOT))),
        ) ??
        candidates?.find(({ raw }) => keys.every((key) => Object.hasOwn(raw, key))) ??
        candidates?.[0]
      );
    });
  }
}

/** The key that a stored `uuid` is, if it can be one. */
export function keyOf(uuid: unknown): Key | undefined {
  if (typeof uuid === "string") return uuid;
  return uuid !== null && !Array.isArray(uuid) && Number.isSafeInteger(Number(String(uuid)))
    ? Number(String(uuid))
    : undefined;
}

/** The keys of stored properties, without the one that is bookkeeping. */
export function ownKeys(raw: StoredProperties, hidden: "uuid" | typeof SLOT): string[] {
  return Object.keys(raw).filter((key) => key !== hidden);
}

type Link = [type: string, elementId: string, raw: StoredProperties];

function link(from: DbNode | undefined, to: DbNode | undefined, ...[type, elementId, raw]: Link): void {
  if (!from || !to) return;
  from.out ??= new Map();
  const slot = raw[SLOT] === undefined ? 0 : Number(String(raw[SLOT]));
  addTo(from.out, to, { elementId, from, to, type, slot, labels: NO_LABELS, raw });
}
