import { nodeName, shownName } from "../../drawing/names.js";
import { graphOf } from "../../model/artefact.js";
import { firstFew, quote } from "../../model/results/messages.js";
import { hint, withMessage, worded } from "../../model/results/wording.js";
import { NODE } from "../bookkeeping.js";
import type { Run } from "../connection.js";
import type { Caution } from "../plan.js";
import { findLookAlike, ownersOf } from "../records/queries.js";
import type { Key, Source } from "../records/record.js";
import type { DbNode } from "../snapshot.js";
import { keyOf, nodeAsStored } from "../snapshot.js";
import type { StoredProperties } from "../values.js";
import type { Decision } from "./decide.js";
import { eachNode } from "./survey.js";

/** What a decision does that may not be meant: first to the graph as a whole, then to single values. */
export async function cautionsOf(run: Run, decision: Decision): Promise<Caution[]> {
  const { task, comparison } = decision;
  if (task.op === "remove") return [];
  const isUndoneOnPurpose = comparison.cautions.some(isRevert) && descendsFromLastApply(decision);
  const ofValues = comparison.cautions.filter((caution) => !(isUndoneOnPurpose && isRevert(caution)));
  // The search for a look-alike is only worth its time where a person can be asked.
  if (task.op === "write")
    return [...(task.hooks.accepts ? await storedUnderOtherName(run, decision) : []), ...ofValues];
  const isNameSettled = task.hooks.isNameChosen || task.force;
  return [
    ...(isNameSettled ? [] : [...fromOtherFile(decision), ...(await storedUnderOtherName(run, decision))]),
    ...(await leftBehind(run, decision)),
    ...madeAgain(decision),
    ...pulledFromChanged(decision),
    ...(ofValues.some(isRevert) ? [] : behindLastApply(decision)),
    ...ofValues,
  ];
}

const isRevert = ({ kind }: Caution) => kind === "revert";

const isMostOf = (part: number, whole: number) => part * 2 > whole;

/** The record only knows the values that were applied. git also knows of versions that never were. */
function behindLastApply(decision: Decision): Caution[] {
  const { previous, hooks, name = "" } = decision.task;
  const earlier = previous?.notes.source;
  if (!earlier || !hooks.source || !isSameFile(earlier, hooks.source)) return [];
  if (!changesAnything(decision) || !hooks.lacksChangesOf?.(earlier)) return [];
  const message = `${quote(name)} was last applied at the commit ${earlier.commit?.slice(0, 7)}, and this checkout lacks changes that the file had there`;
  return [{ kind: "revert", message }];
}

function pulledFromChanged({ found, nodes }: Decision): Caution[] {
  const unrecognised = new Set(found.unrecognised.map(({ uuid }) => uuid));
  return nodes
    .filter(({ action, shown }) => action === "create" && unrecognised.has(shown.uuid))
    .map(({ shown }) =>
      withMessage(
        { kind: "duplicate", uuid: shown.uuid },
        worded`${quote(nodeName(shown))} would be added beside the node that it was pulled from, which has changed or been replaced. Pull it again, or bind it ${hint("(matchOn)", "(--match-on name)")}`,
      ),
    );
}

export function descendsFromLastApply({ task: { previous, hooks } }: Decision): boolean {
  const earlier = previous?.notes.source;
  return earlier !== undefined && (hooks.descendsFrom?.(earlier) ?? false);
}

export function changesAnything({ nodes, relationships }: Decision): boolean {
  return nodes.length + relationships.length > 0;
}

function fromOtherFile(decision: Decision): Caution[] {
  const { previous, hooks, name = "" } = decision.task;
  if (previous?.name === undefined || !hooks.source || !changesAnything(decision)) return [];
  const earlier = previous.notes.source;
  if (earlier ? isSameFile(earlier, hooks.source) : !renamesEveryNode(decision)) return [];
  const file = earlier?.file === hooks.source.file ? `${earlier.file} in another repository` : earlier?.file;
  const fact = file
    ? `was last applied from ${file}`
    : "seems to be another graph, since no node would keep its name";
  const advice = "If this is another graph, give it a name of its own with --as";
  return [{ kind: "other_file", message: `${quote(name)} ${fact}. ${advice}` }];
}

export function isSameFile(a: Source, b: Source): boolean {
  const mayBeOneRepository = !a.repository || !b.repository || a.repository === b.repository;
  return a.checkout === b.checkout || (a.file === b.file && mayBeOneRepository);
}

/** A record from 0.2.0 does not say which file it came from. Two flowcharts then share only their ids. */
function renamesEveryNode({ found, nodes, recordedNodes }: Decision): boolean {
  const renamed = nodes.filter(({ recorded, edit }) => recorded && edit?.set.properties.name !== undefined);
  return renamed.length > 1 && renamed.length === found.keys.filter((key) => recordedNodes.has(key)).length;
}

/** A file's name is the namespace of its uuids, so a renamed file would add all its nodes again. */
async function storedUnderOtherName(run: Run, { task, nodes }: Decision): Promise<Caution[]> {
  const graph = graphOf(task.artefact);
  const created = nodes.filter(({ action }) => action === "create").length;
  const other =
    !task.previous && isMostOf(created, graph.nodes.length) ? await findLookAlike(run, graph) : undefined;
  const isWrite = task.op === "write";
  if (!other || (isWrite && other.name === null)) return [];
  const advice = isWrite
    ? "Apply it instead"
    : worded`If it was renamed, keep that name ${hint("(name)", "(--as)")}`;
  const message =
    other.name === null
      ? worded`This graph seems to be in the database already, pushed as ${other.id}, and would be added a second time. Remove that one first, or bind to its nodes ${hint("(matchOn)", "(--match-on name)")}`
      : worded`This graph seems to be stored as ${quote(other.name)} already, and would be added a second time. ${advice}`;
  return [withMessage({ kind: "duplicate" }, message)];
}

/** A node that has lost its uuid, and cannot be known again for sure, may be the one that is about to be made again. */
function madeAgain({ found, nodes, reader }: Decision): Caution[] {
  if (found.withoutUuid.length === 0) return [];
  return nodes.flatMap(({ action, recorded, shown }) => {
    const isAlike = ({ labels }: Pick<DbNode, "labels">) =>
      recorded?.labels.every((label) => labels.includes(label));
    const other = action === "create" ? found.withoutUuid.find(isAlike) : undefined;
    if (!other) return [];
    const name = shownName(nodeAsStored({ ...other, key: "" }, reader)) ?? other.elementId;
    const message = worded`${quote(nodeName(shown))} would be made again, but may be the node ${quote(name)}, which has lost its uuid. If so, set its uuid to ${shown.uuid} in the database, or bind it ${hint("(matchOn)", "(--match-on name)")}`;
    return withMessage({ kind: "duplicate", uuid: shown.uuid }, message);
  });
}

/**
 * Where most of an artefact's nodes have our label but are in no record, its record was deleted. What it had then and
 * has dropped since can no longer be told from what others added, so it stays.
 */
async function leftBehind(run: Run, { task, found, reader }: Decision): Promise<Caution[]> {
  const present = task.previous
    ? []
    : found.keys
        .flatMap((key) => found.snapshot.nodes.get(key) ?? [])
        .filter(({ labels }) => labels.includes(NODE));
  if (!isMostOf(present.length, found.keys.length)) return [];
  const ours = new Set(found.keys);
  const neighbours = new Map<Key, DbNode>();
  const clauses = ` MATCH (n)--(m:${NODE}) WHERE NOT m.uuid IN $batch`;
  await eachNode(
    run,
    present,
    clauses,
    "labels(m), properties(m)",
    (_, labels: string[], raw: StoredProperties) => {
      const key = keyOf(raw.uuid) ?? "";
      if (!ours.has(key)) neighbours.set(key, { key, labels, raw, out: [] });
    },
  );
  const paired = new Set(found.pairings.map(({ stored }) => stored));
  const unpaired = present.flatMap(({ out }) => out).filter((each) => !paired.has(each));
  if (neighbours.size + unpaired.length === 0) return [];

  const records = await ownersOf(run, [...ours, ...neighbours.keys()], undefined);
  const owned = new Set(records.flatMap(({ nodes }) => nodes.map(({ key }) => key)));
  if (!isMostOf(present.filter(({ key }) => !owned.has(key)).length, found.keys.length)) return [];
  const nameOf = (node: DbNode) => nodeName(nodeAsStored(node, reader));
  const left = [
    ...[...neighbours.values()].filter(({ key }) => !owned.has(key)).map(nameOf),
    ...unpaired
      .filter(({ from, to }) => !(owned.has(from.key) && owned.has(to.key)))
      .map(({ from, type, to }) => `${nameOf(from)} -${type}-> ${nameOf(to)}`),
  ];
  if (left.length === 0) return [];
  const message = `The record of this graph's last apply is gone, so these stay in the database although the graph may have dropped them: ${firstFew(left.map(quote))}`;
  return [{ kind: "left_behind", message }];
}
