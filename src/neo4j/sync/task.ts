import { graphOf, seal } from "../../model/artefact.js";
import { createArtefact } from "../../model/create.js";
import { uuidFromName } from "../../model/identity.js";
import { OperationError } from "../../model/results/errors.js";
import { count, quote } from "../../model/results/messages.js";
import { hint, worded } from "../../model/results/wording.js";
import type { Artefact } from "../../model/types.js";
import { isSameGraph, withEarlierUuids } from "../../operations/compare/lineage/lineage.js";
import { matchNodes } from "../../operations/compare/lineage/match-nodes.js";
import type { CommandHooks } from "../command-hooks.js";
import { hooksIn } from "../command-hooks.js";
import type { Run } from "../connection.js";
import type { PlanOptions } from "../options.js";
import { findRecord, nameOfRecord, requireRecord } from "../records/queries.js";
import type { ArtefactRecord, StoredUuid } from "../records/record.js";
import { appliedVersion } from "../records/record.js";
import { withoutIgnoredKeys } from "./ignore.js";

/** A request to make the database hold an artefact. `write`, `plan`, `apply` and `remove` each become a task. */
export interface Task extends Pick<PlanOptions, "matchOn" | "onDrift" | "force" | "prune"> {
  readonly op: "write" | "plan" | "apply" | "remove";
  /** The artefact as it was given. It is empty for `remove`. */
  readonly given: Artefact;
  /** That artefact without the keys in `ignored`, which belong to the database. */
  readonly artefact: Artefact;
  readonly ignored: readonly string[];
  /** The record that is to be replaced. */
  readonly previous: ArtefactRecord | undefined;
  /** The id and name of the record that replaces it. */
  readonly recordId: string;
  readonly name: string | undefined;
  readonly hooks: CommandHooks;
}

/** Whether a task is an apply or the plan of one. */
export function isApply({ op }: Task): boolean {
  return op === "apply" || op === "plan";
}

/** Whether the values of the last apply are known, so that changes in the database can be told from the artefact's. */
export function isThreeWay(task: Task): task is Task & { previous: ArtefactRecord } {
  return isApply(task) && task.previous?.name !== undefined;
}

export async function writeTask(run: Run, given: Artefact, hooks: CommandHooks): Promise<Task> {
  const previous = await findRecord(run, given.uuid);
  return {
    op: "write",
    ...withoutIgnoredKeys(undefined, given, previous),
    recordId: given.uuid,
    name: previous?.name,
    hooks,
  };
}

export async function removeTask(run: Run, uuidOrName: string): Promise<Task> {
  const previous = await requireRecord(run, uuidOrName);
  const nothing = createArtefact().unwrap();
  return {
    op: "remove",
    ...withoutIgnoredKeys(undefined, nothing, previous),
    recordId: previous.id,
    name: previous.name,
    hooks: {},
  };
}

/** An apply replaces the record with its name. If there is none, it takes over one that `write` made for its uuid. */
export async function applyTask(
  run: Run,
  op: "plan" | "apply",
  artefact: Artefact,
  options: PlanOptions,
): Promise<Task> {
  const { name, matchOn, onDrift, force, prune, ignore } = options;
  const { uuid } = artefact;
  const named = await findRecord(run, undefined, name);
  const nameOfUuid = named?.id === uuid ? name : await nameOfRecord(run, uuid);
  if (typeof nameOfUuid === "string" && nameOfUuid !== name && named?.header.uuid !== uuid && !force) {
    const message = worded`This artefact is already stored as ${quote(nameOfUuid)}. If it was renamed, keep that name ${hint("(name)", "(--as)")}. If it is a copy, give it ${hint("a new uuid (withDetails)", 'uuids of its own with "artefact stamp --fresh"')}. To hold the same nodes under both names, insist ${hint("(force)", "(--force)")}.`;
    throw new OperationError(op, "copied", { uuid, name: nameOfUuid }, message);
  }
  const previous = named ?? (nameOfUuid === null ? await findRecord(run, uuid) : undefined);
  // After a forced copy, another record has this uuid as its id, so this record needs a different one.
  const isFree = nameOfUuid === undefined || previous?.id === uuid;
  const recordId = isFree ? uuid : (named?.id ?? uuidFromName(`${uuid}/${name}`));
  const given = named ? withAppliedUuids(artefact, named) : artefact;
  return {
    op,
    ...withoutIgnoredKeys(ignore, given, previous),
    recordId,
    name,
    matchOn,
    onDrift,
    force,
    prune,
    hooks: hooksIn(options),
  };
}

/** Gives each node whose uuid was only derived from its id the uuid that the same node had at the last apply. */
export function withAppliedUuids(artefact: Artefact, record: ArtefactRecord): Artefact {
  const graph = graphOf(artefact);
  if (!graph.topology.derived) return artefact;
  const applied = graphOf(appliedVersion(record));
  const { origins } = matchNodes(applied, graph);
  return isSameGraph(applied, graph, origins)
    ? seal(artefact, withEarlierUuids(applied, graph, origins))
    : artefact;
}

/** Fails if the record has no node in common with ours. Reusing a name for another graph would delete the first. */
export function refuseUnrelated(
  op: string,
  { name = "", nodes }: ArtefactRecord,
  ours: readonly StoredUuid[],
  by: "storedUuid" | "uuid",
): void {
  const wanted = new Set(ours);
  if (nodes.length === 0 || nodes.some((node) => wanted.has(node[by]))) return;
  const advice =
    op === "refresh"
      ? worded`Check the name ${hint("(name)", "(--as)")}.`
      : worded`Give it another name ${hint("(name)", "(--as)")}, or replace that graph ${hint("(force)", "(--force)")}.`;
  const message = worded`No node is in common with the ${count(nodes.length, "node")} applied as ${quote(name)}. ${advice}`;
  throw new OperationError(op, "unrelated", { name }, message);
}
