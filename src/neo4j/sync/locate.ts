import { nodeName } from "../../drawing/names.js";
import { once } from "../../model/collections.js";
import { InvalidError } from "../../model/results/errors.js";
import { describe, quote } from "../../model/results/messages.js";
import type { GraphNode } from "../../model/types.js";
import { NODE, RECORD } from "../bookkeeping.js";
import type { Run } from "../connection.js";
import type { NodeWithoutUuid } from "../lost-uuids.js";
import { findLostNodes } from "../lost-uuids.js";
import { OtherOwners } from "../records/other-owners.js";
import { adoptersOf } from "../records/queries.js";
import type { Key } from "../records/record.js";
import type { DbNode, Snapshot } from "../snapshot.js";
import type { ValueReader } from "../values.js";
import { findMatches, findPulled } from "./adopt.js";
import type { Task } from "./task.js";

/** Where an artefact's nodes are in the database, or will be. */
export interface Located {
  readonly keys: readonly Key[];
  /** What other artefacts have adopted among them. */
  readonly adopters: OtherOwners;
  /** Stored nodes that have lost their uuids, and were not known again. They are only looked for if ours are missing. */
  readonly withoutUuid: readonly NodeWithoutUuid[];
  /** Our nodes that were pulled from a stored node, which has changed or given way to another since. */
  readonly unrecognised: readonly GraphNode[];
}

/** Finds each node by its uuid, then by what other artefacts know it as, then among nodes that no artefact holds. */
export async function locate(
  run: Run,
  snapshot: Snapshot,
  task: Task,
  reader: ValueReader,
): Promise<Located> {
  const { given: artefact, previous, matchOn } = task;
  const { nodes } = artefact.graph;
  const known = new Map(previous?.nodes.map(({ uuid, key }) => [uuid, key]));
  const keys = Array.from(nodes, ({ uuid }): Key => known.get(uuid) ?? uuid);
  const counts = await countNodes(run);
  const earlier = [...(previous?.nodes ?? []), ...(previous?.notes.leftovers ?? [])];
  if (counts.held > 0) await snapshot.loadNodes(keys.concat(earlier.map(({ key }) => key)));
  const lost = previous ? await findLostNodes(run, snapshot, previous, nodes) : [];
  const missing = () => [...keys.keys()].filter((i) => !snapshot.nodes.has(keys[i]));
  const isNew = (i: number) => !known.has(nodes[i].uuid);

  const adopters = new OtherOwners();
  const learn = async (wanted: readonly Key[]) => {
    const records = counts.adopting && wanted.length > 0 ? await adoptersOf(run, wanted, previous?.id) : [];
    for (const record of records) adopters.add(record);
    return records.flatMap((record) => record.nodes);
  };
  const aliases = new Map((await learn(keys)).map(({ uuid, key }) => [uuid, key]));
  const aliased = missing().filter((i) => isNew(i) && aliases.has(nodes[i].uuid));
  await snapshot.loadNodes(aliased.map((i) => aliases.get(nodes[i].uuid) as Key));
  const takenKeys = once(() => new Set(keys));
  const bind = (i: number, node: DbNode | undefined) => {
    if (!node) return;
    if (
      node.key !== keys[i] &&
      (takenKeys().has(node.key) || (node.elementId && snapshot.nodes.has(node.key)))
    ) {
      throw new InvalidError([
        `graph.nodes[${i}]: ${quote(nodeName(nodes[i]))} has the uuid ${describe(node.key)} in the database, as another node does; give each its own there`,
      ]);
    }
    takenKeys().add(node.key);
    keys[i] = node.key;
    if (!snapshot.nodes.has(node.key)) snapshot.nodes.set(node.key, node);
  };
  for (const i of aliased) bind(i, snapshot.nodes.get(aliases.get(nodes[i].uuid) as Key));

  const changed: number[] = [];
  if (counts.foreign > 0) {
    const wanted = missing();
    const found = await findPulled(
      run,
      artefact,
      wanted.map((i) => nodes[i]),
      counts.foreign,
      reader,
    );
    for (const [at, i] of wanted.entries()) {
      const node = found[at];
      if (node === "changed") changed.push(i);
      else bind(i, node);
    }
  }
  if (matchOn) {
    // A node that someone deleted stays deleted, so one that we had is only bound to one that has lost its uuid.
    const wanted = missing().filter((i) => isNew(i) || lost.length > 0);
    const isFree = (node: DbNode) => !takenKeys().has(node.key);
    const found = await findMatches(
      run,
      task.op,
      wanted.map((i) => nodes[i]),
      matchOn,
      snapshot,
      isFree,
      reader,
    );
    for (const [at, i] of wanted.entries()) {
      const match = found[at];
      if (isNew(i)) bind(i, match);
      else if (match && lost.some(({ elementId }) => elementId === match.elementId))
        bind(i, { ...match, key: keys[i] });
    }
  }
  await learn(keys.filter((key, i) => key !== nodes[i].uuid && isNew(i)));
  const bound = new Set(
    lost.length > 0 ? Array.from(snapshot.nodes.values(), ({ elementId }) => elementId) : [],
  );
  return {
    keys,
    adopters,
    withoutUuid: lost.filter(({ elementId }) => !bound.has(elementId)),
    unrecognised: changed.filter((i) => !snapshot.nodes.has(keys[i])).map((i) => nodes[i]),
  };
}

/** The first three counts come from the store's own statistics, without a scan. */
async function countNodes(run: Run) {
  const patterns = ["(n)", `(n:${NODE})`, `(n:${RECORD})`, `(n:${RECORD} {adopts: true})`];
  const rows = await run(
    patterns
      .map(
        (pattern, i) => `MATCH ${pattern} WITH count(n) AS found RETURN ${i}.0 AS i, toFloat(found) AS found`,
      )
      .join(" UNION ALL "),
  );
  const [all, held, records, adopting] = (rows as number[][])
    .sort(([a], [b]) => a - b)
    .map(([, found]) => found);
  return { held, foreign: all - held - records, adopting: adopting > 0 };
}
