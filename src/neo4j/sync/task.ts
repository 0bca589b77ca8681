import { graphOf, seal } from "../../model/artefact.js";
import { createArtefact } from "../../model/create.js";
import { uuidFromName } from "../../model/identity.js";
import { OperationError } from "../../model/results/errors.js";
import { count, quote } from "../../model/results/messages.js";
import type { Artefact } from "../../model/types.js";
import { isSameGraph, withEarlierUuids } from "../../operations/compare/lineage/lineage.js";
import { matchNodes } from "../../operations/compare/lineage/match-nodes.js";
import type { Run } from "../connection.js";
import type { PlanOptions } from "../options.js";
import type { Holding, Key } from "../records/holding.js";
import { appliedVersion } from "../records/holding.js";
import { findHolding, nameOfRecord, requireHolding } from "../records/records.js";

/** What to make the database hold. `write`, `apply` and `remove` are each one of these. */
export interface Task {
  readonly op: "write" | "plan" | "apply" | "remove";
  /** Empty, for `remove`. */
  readonly artefact: Artefact;
  /** The record that it replaces. */
  readonly previous: Holding | undefined;
  readonly record: string;
  readonly name: string | undefined;
  readonly matchOn?: readonly string[];
  readonly onDrift?: "keep" | "overwrite";
  readonly force?: boolean;
}

/** Whether the values of the last apply are known, so that changes in the database can be told from the artefact's. */
export function isThreeWay(task: Task): task is Task & { previous: Holding } {
  return (task.op === "apply" || task.op === "plan") && task.previous?.name !== undefined;
}

export async function writeTask(run: Run, artefact: Artefact): Promise<Task> {
  const previous = await findHolding(run, artefact.uuid);
  return { op: "write", artefact, previous, record: artefact.uuid, name: previous?.name };
}

export async function removeTask(run: Run, uuidOrName: string): Promise<Task> {
  const previous = await requireHolding(run, uuidOrName);
  return {
    op: "remove",
    artefact: createArtefact().unwrap(),
    previous,
    record: previous.record,
    name: previous.name,
  };
}

/** A name's record is replaced. With none, a record that `write` made for this uuid is taken over. */
export async function applyTask(
  run: Run,
  op: "plan" | "apply",
  artefact: Artefact,
  options: PlanOptions,
): Promise<Task> {
  const { name, matchOn, onDrift, force } = options;
  const { uuid } = artefact;
  const named = await findHolding(run, undefined, name);
  const owner = named?.record === uuid ? name : await nameOfRecord(run, uuid);
  if (typeof owner === "string" && owner !== name && named?.header.uuid !== uuid && !force) {
    const message = `This artefact is already stored as ${quote(owner)}. If it was renamed, keep that name (name). If it is a copy, give it a new uuid (withDetails). To hold the same nodes under both names, insist (force).`;
    throw new OperationError(op, "copied", { uuid, name: owner }, message);
  }
  const previous = named ?? (owner === null ? await findHolding(run, uuid) : undefined);
  const isFree = owner === undefined || previous?.record === uuid;
  const record = isFree ? uuid : (named?.record ?? uuidFromName(`${uuid}/${name}`));
  return {
    op,
    artefact: named ? withAppliedUuids(artefact, named) : artefact,
    previous,
    record,
    name,
    matchOn,
    onDrift,
    force,
  };
}

/** An artefact in which each node of a drawing that lacks a lasting uuid has the one that it was last applied with. */
export function withAppliedUuids(artefact: Artefact, holding: Holding): Artefact {
  const graph = graphOf(artefact);
  if (!graph.topology.derived) return artefact;
  const applied = graphOf(appliedVersion(holding));
  const { origins } = matchNodes(applied, graph);
  return isSameGraph(applied, graph, origins)
    ? seal(artefact, withEarlierUuids(applied, graph, origins))
    : artefact;
}

/** A name that is used for a second, different graph would delete the first. */
export function refuseUnrelated(
  op: string,
  { name = "", nodes }: Holding,
  ours: readonly Key[],
  by: "key" | "uuid",
): void {
  const wanted = new Set(ours);
  if (nodes.length === 0 || nodes.some((node) => wanted.has(node[by]))) return;
  const advice =
    op === "refresh"
      ? "Check the name (name)."
      : "Give it another name (name), or insist on replacing that (force).";
  const message = `No node is in common with the ${count(nodes.length, "node")} applied as ${quote(name)}. ${advice}`;
  throw new OperationError(op, "unrelated", { name }, message);
}
