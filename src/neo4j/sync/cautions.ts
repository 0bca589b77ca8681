import { nodeName, shownName } from "../../drawing/names.js";
import { graphOf } from "../../model/artefact.js";
import { firstFew, quote } from "../../model/results/messages.js";
import { hint, withMessage, worded } from "../../model/results/wording.js";
import { eachNode } from "../batched-queries.js";
import { NODE_LABEL } from "../bookkeeping.js";
import type { Run } from "../connection.js";
import type { DbNode } from "../db-items.js";
import { asStoredUuid, nodeAsStored } from "../db-items.js";
import type { Caution } from "../plan.js";
import { findLookAlike, ownersOf } from "../records/queries.js";
import type { StoredUuid } from "../records/record.js";
import type { StoredProperties } from "../values.js";
import type { Decision } from "./decide.js";
import { changesAnything, descendsFromLastApply, isSameFile } from "./last-apply.js";

/** Lists what a decision does that may be a mistake: first to the graph as a whole, and then to single values. */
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

/**
 * Cautions against applying an outdated checkout. The record's history only catches values that were once applied,
 * whereas git also knows the versions that never were.
 */
function behindLastApply(decision: Decision): Caution[] {
  const { previous, hooks, name = "" } = decision.task;
  const earlier = previous?.notes.source;
  if (!earlier || !hooks.source || !isSameFile(earlier, hooks.source)) return [];
  if (!changesAnything(decision) || !hooks.lacksChangesOf?.(earlier)) return [];
  const message = `${quote(name)} was last applied at the commit ${earlier.commit?.slice(0, 7)}, and this checkout lacks changes that the file had there`;
  return [{ kind: "revert", message }];
}

function pulledFromChanged({ survey, nodes }: Decision): Caution[] {
  const unrecognised = new Set(survey.unrecognised.map(({ uuid }) => uuid));
  return nodes
    .filter(({ action, shown }) => action === "create" && unrecognised.has(shown.uuid))
    .map(({ shown }) =>
      withMessage(
        { kind: "duplicate", uuid: shown.uuid },
        worded`${quote(nodeName(shown))} would be added beside the node that it was pulled from, which has changed or been replaced. Pull it again, or bind it ${hint("(matchOn)", "(--match-on name)")}`,
      ),
    );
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

/**
 * A record from 0.2.0 does not say which file it came from. If a different flowchart has the same file name, its ids
 * give the same uuids, and the only sign is that every shared node would be renamed.
 */
function renamesEveryNode({ survey, nodes, recordedNodes }: Decision): boolean {
  const renamed = nodes.filter(({ recorded, edit }) => recorded && edit?.set.properties.name !== undefined);
  return (
    renamed.length > 1 &&
    renamed.length === survey.storedUuids.filter((uuid) => recordedNodes.has(uuid)).length
  );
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

/** A node that is about to be created again may still be there, as one that lost its uuid and was not recognised. */
function madeAgain({ survey, nodes, reader }: Decision): Caution[] {
  if (survey.withoutUuid.length === 0) return [];
  return nodes.flatMap(({ action, recorded, shown }) => {
    const isAlike = ({ labels }: Pick<DbNode, "labels">) =>
      recorded?.labels.every((label) => labels.includes(label));
    const other = action === "create" ? survey.withoutUuid.find(isAlike) : undefined;
    if (!other) return [];
    const name = shownName(nodeAsStored({ ...other, storedUuid: "" }, reader)) ?? other.elementId;
    const message = worded`${quote(nodeName(shown))} would be made again, but may be the node ${quote(name)}, which has lost its uuid. If so, set its uuid to ${shown.uuid} in the database, or bind it ${hint("(matchOn)", "(--match-on name)")}`;
    return withMessage({ kind: "duplicate", uuid: shown.uuid }, message);
  });
}

/**
 * Cautions that a record seems to have been deleted: most of the artefact's nodes have the store's label, but are in no
 * record. What the artefact has dropped since then cannot be told from what others added, so it will stay.
 */
async function leftBehind(run: Run, { task, survey, reader }: Decision): Promise<Caution[]> {
  if (task.previous) return [];
  const { storedUuids, snapshot, pairings } = survey;
  const present = storedUuids
    .flatMap((uuid) => snapshot.nodes.get(uuid) ?? [])
    .filter(({ labels }) => labels.includes(NODE_LABEL));
  if (!isMostOf(present.length, storedUuids.length)) return [];

  const neighbours = await neighboursOutside(run, present, new Set(storedUuids));
  const paired = new Set(pairings.map(({ stored }) => stored));
  const unpaired = present.flatMap(({ out }) => out).filter((each) => !paired.has(each));
  if (neighbours.size + unpaired.length === 0) return [];

  const records = await ownersOf(run, [...storedUuids, ...neighbours.keys()], undefined);
  const inRecords = new Set(records.flatMap(({ nodes }) => nodes.map(({ storedUuid }) => storedUuid)));
  const isInNoRecord = ({ storedUuid }: DbNode) => !inRecords.has(storedUuid);
  if (!isMostOf(present.filter(isInNoRecord).length, storedUuids.length)) return [];

  const nameOf = (node: DbNode) => nodeName(nodeAsStored(node, reader));
  const names = [
    ...[...neighbours.values()].filter(isInNoRecord).map(nameOf),
    ...unpaired
      .filter(({ from, to }) => isInNoRecord(from) || isInNoRecord(to))
      .map(({ from, type, to }) => `${nameOf(from)} -${type}-> ${nameOf(to)}`),
  ];
  if (names.length === 0) return [];
  const message = `The record of this graph's last apply is gone, so these stay in the database although the graph may have dropped them: ${firstFew(names.map(quote))}`;
  return [{ kind: "left_behind", message }];
}

/** The neighbours of some nodes that have the store's label, and are not among `ours`. */
async function neighboursOutside(
  run: Run,
  nodes: readonly DbNode[],
  ours: ReadonlySet<StoredUuid>,
): Promise<Map<StoredUuid, DbNode>> {
  const neighbours = new Map<StoredUuid, DbNode>();
  const clauses = ` MATCH (n)--(m:${NODE_LABEL}) WHERE NOT m.uuid IN $batch`;
  await eachNode(
    run,
    nodes,
    clauses,
    "labels(m), properties(m)",
    (_, labels: string[], raw: StoredProperties) => {
      const storedUuid = asStoredUuid(raw.uuid) ?? "";
      if (!ours.has(storedUuid)) neighbours.set(storedUuid, { storedUuid, labels, raw, out: [] });
    },
  );
  return neighbours;
}
