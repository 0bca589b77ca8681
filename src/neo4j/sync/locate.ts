import { nodeName } from "../../drawing/names.js";
import { once } from "../../model/collections.js";
import { InvalidError } from "../../model/results/errors.js";
import { describe, quote } from "../../model/results/messages.js";
import type { GraphNode } from "../../model/types.js";
import { NODE_LABEL, RECORD_LABEL } from "../bookkeeping.js";
import type { Run } from "../connection.js";
import type { DbNode } from "../db-items.js";
import type { NodeWithoutUuid } from "../lost-uuids.js";
import { findLostNodes } from "../lost-uuids.js";
import { OtherOwners } from "../records/other-owners.js";
import { adoptersOf } from "../records/queries.js";
import type { ArtefactRecord, StoredUuid } from "../records/record.js";
import { leftoverUuids } from "../records/record.js";
import type { Snapshot } from "../snapshot.js";
import type { ValueReader } from "../values.js";
import { findMatches, findPulled } from "./adopt.js";
import type { Task } from "./task.js";

/** Which stored node each node of an artefact is. */
export interface LocatedNodes {
  /** For each node of the artefact, the `uuid` that it has in the database, or will have. */
  readonly storedUuids: readonly StoredUuid[];
  /** The other artefacts that have adopted some of these nodes. */
  readonly adopters: OtherOwners;
  /** Stored nodes that have lost their uuids and were not recognised. They are only sought if ours are missing. */
  readonly withoutUuid: readonly NodeWithoutUuid[];
  /** Our nodes that were pulled from a stored node which has since changed, or been replaced by another. */
  readonly unrecognised: readonly GraphNode[];
}

/**
 * Finds an artefact's nodes in the database, and adds them to the snapshot. Each step looks only for the nodes that
 * the earlier steps did not find.
 */
export async function locate(
  run: Run,
  snapshot: Snapshot,
  task: Task,
  reader: ValueReader,
): Promise<LocatedNodes> {
  const locator = new NodeLocator(run, snapshot, task, reader, await countNodes(run));
  await locator.findByUuid();
  const lost = task.previous ? await findLostNodes(run, snapshot, task.previous, task.given.graph.nodes) : [];
  await locator.findByAlias();
  const changedSincePull = await locator.findAmongForeign();
  if (task.matchOn) await locator.findByValues(task.matchOn, lost);
  await locator.loadAdoptersOfRebound();

  const { storedUuids, adopters } = locator;
  return {
    storedUuids,
    adopters,
    withoutUuid: notIn(snapshot, lost),
    unrecognised: changedSincePull.filter((i) => locator.isMissing(i)).map((i) => task.given.graph.nodes[i]),
  };
}

/** The steps of `locate`. They refer to a node of the artefact by its index. */
class NodeLocator {
  readonly storedUuids: StoredUuid[];
  readonly adopters = new OtherOwners();
  private readonly nodes: readonly GraphNode[];
  /** The stored uuid of each node in the record, by the artefact's uuid for it. */
  private readonly recorded: ReadonlyMap<string, StoredUuid>;
  private readonly takenUuids = once(() => new Set(this.storedUuids));

  constructor(
    private readonly run: Run,
    private readonly snapshot: Snapshot,
    private readonly task: Task,
    private readonly reader: ValueReader,
    private readonly counts: NodeCounts,
  ) {
    this.nodes = task.given.graph.nodes;
    this.recorded = new Map(task.previous?.nodes.map(({ uuid, storedUuid }) => [uuid, storedUuid]));
    this.storedUuids = Array.from(this.nodes, ({ uuid }) => this.recorded.get(uuid) ?? uuid);
  }

  isMissing(i: number): boolean {
    return !this.snapshot.nodes.has(this.storedUuids[i]);
  }

  /** This also loads the nodes that the artefact used to have, since they may have to be deleted. */
  async findByUuid(): Promise<void> {
    if (this.counts.held === 0) return;
    const { previous } = this.task;
    const recorded = previous?.nodes.map(({ storedUuid }) => storedUuid) ?? [];
    await this.snapshot.loadNodes(this.storedUuids.concat(recorded, leftoverUuids(previous)));
  }

  /** Another artefact may have a node with our uuid, and have bound it to a stored node with a different one. */
  async findByAlias(): Promise<void> {
    const { nodes, snapshot } = this;
    const theirNodes = (await this.loadAdopters(this.storedUuids)).flatMap((record) => record.nodes);
    const aliases = new Map(theirNodes.map(({ uuid, storedUuid }) => [uuid, storedUuid]));
    const aliasOf = (i: number) => aliases.get(nodes[i].uuid) as StoredUuid;
    const wanted = this.missing().filter((i) => this.isNew(i) && aliases.has(nodes[i].uuid));
    await snapshot.loadNodes(wanted.map(aliasOf));
    for (const i of wanted) this.bind(i, snapshot.nodes.get(aliasOf(i)));
  }

  /** Searches the nodes that no artefact holds. It returns those of ours whose original has changed since the pull. */
  async findAmongForeign(): Promise<number[]> {
    const { run, task, counts, reader } = this;
    if (counts.foreign <= 0) return [];
    const wanted = this.missing();
    const found = await findPulled(run, task.given, this.nodesAt(wanted), counts.foreign, reader);
    const changed: number[] = [];
    for (const [at, i] of wanted.entries()) {
      const node = found[at];
      if (node === "changed") changed.push(i);
      else this.bind(i, node);
    }
    return changed;
  }

  /**
   * Carries out the option `matchOn`. A node that was deleted from the database is meant to stay deleted, so a node
   * that the record has is only bound to one of the `lost` nodes, which have lost their uuids.
   */
  async findByValues(keys: readonly string[], lost: readonly NodeWithoutUuid[]): Promise<void> {
    const { run, task, snapshot, reader } = this;
    const wanted = this.missing().filter((i) => this.isNew(i) || lost.length > 0);
    const isFree = ({ storedUuid }: DbNode) => !this.takenUuids().has(storedUuid);
    const found = await findMatches(run, task.op, this.nodesAt(wanted), keys, snapshot, isFree, reader);
    for (const [at, i] of wanted.entries()) {
      const match = found[at];
      if (this.isNew(i)) this.bind(i, match);
      else if (match && lost.some(({ elementId }) => elementId === match.elementId))
        this.bind(i, { ...match, storedUuid: this.storedUuids[i] });
    }
  }

  /** A node that has just been bound to another uuid may have adopters that the search by our own uuid missed. */
  async loadAdoptersOfRebound(): Promise<void> {
    await this.loadAdopters(
      this.storedUuids.filter((uuid, i) => uuid !== this.nodes[i].uuid && this.isNew(i)),
    );
  }

  private async loadAdopters(storedUuids: readonly StoredUuid[]): Promise<ArtefactRecord[]> {
    if (!this.counts.hasAdopters || storedUuids.length === 0) return [];
    const records = await adoptersOf(this.run, storedUuids, this.task.previous?.id);
    for (const record of records) this.adopters.add(record);
    return records;
  }

  private bind(i: number, node: DbNode | undefined): void {
    if (!node) return;
    const { storedUuid } = node;
    if (storedUuid !== this.storedUuids[i] && this.sharesUuid(node)) {
      throw new InvalidError([
        `graph.nodes[${i}]: ${quote(nodeName(this.nodes[i]))} has the uuid ${describe(storedUuid)} in the database, as another node does; give each its own there`,
      ]);
    }
    this.takenUuids().add(storedUuid);
    this.storedUuids[i] = storedUuid;
    if (!this.snapshot.nodes.has(storedUuid)) this.snapshot.nodes.set(storedUuid, node);
  }

  /** Whether another node of the artefact, or another stored node, has this node's uuid. */
  private sharesUuid({ storedUuid, elementId }: DbNode): boolean {
    return (
      this.takenUuids().has(storedUuid) || (elementId !== undefined && this.snapshot.nodes.has(storedUuid))
    );
  }

  private missing(): number[] {
    return [...this.storedUuids.keys()].filter((i) => this.isMissing(i));
  }

  private isNew(i: number): boolean {
    return !this.recorded.has(this.nodes[i].uuid);
  }

  private nodesAt(indexes: readonly number[]): GraphNode[] {
    return indexes.map((i) => this.nodes[i]);
  }
}

function notIn(snapshot: Snapshot, nodes: readonly NodeWithoutUuid[]): NodeWithoutUuid[] {
  if (nodes.length === 0) return [];
  const present = new Set(Array.from(snapshot.nodes.values(), ({ elementId }) => elementId));
  return nodes.filter(({ elementId }) => !present.has(elementId));
}

/** What the database has, so that a search which can find nothing is skipped. */
interface NodeCounts {
  /** How many nodes some artefact holds, and how many none does. */
  readonly held: number;
  readonly foreign: number;
  readonly hasAdopters: boolean;
}

/** The server answers the first three counts from its statistics, without a scan. */
async function countNodes(run: Run): Promise<NodeCounts> {
  const patterns = ["(n)", `(n:${NODE_LABEL})`, `(n:${RECORD_LABEL})`, `(n:${RECORD_LABEL} {adopts: true})`];
  const rows = await run(
    patterns
      .map(
        (pattern, i) => `MATCH ${pattern} WITH count(n) AS found RETURN ${i}.0 AS i, toFloat(found) AS found`,
      )
      .join(" UNION ALL "),
  );
  const [all, held, records, adopters] = (rows as number[][])
    .sort(([a], [b]) => a - b)
    .map(([, found]) => found);
  return { held, foreign: all - held - records, hasAdopters: adopters > 0 };
}
