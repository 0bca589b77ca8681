import { graphOf, makeRelationship, seal } from "../model/artefact.js";
import { FreeIds } from "../model/graph/ids.js";
import { StoreError } from "../model/results/errors.js";
import { count, firstFew, quote } from "../model/results/messages.js";
import type { Warning } from "../model/results/warnings.js";
import { hint, withMessage, worded } from "../model/results/wording.js";
import type { Artefact, Relationship } from "../model/types.js";
import { NO_VALUES } from "../model/values/values.js";
import { conflictInWords, mergeThree } from "../operations/compare/merge/merge-versions.js";
import { captionFollowing } from "../operations/edit/update.js";
import type { BookkeepingKey } from "./bookkeeping.js";
import { NODE_LABEL, SLOT } from "./bookkeeping.js";
import type { Run } from "./connection.js";
import type { DbItem, DbNode, DbRelationship } from "./db-items.js";
import { idOfStored, ownKeys } from "./db-items.js";
import type { RefreshOptions } from "./options.js";
import type { CurrentState } from "./read.js";
import { readCurrentState } from "./read.js";
import { OtherOwners } from "./records/other-owners.js";
import { findRecord } from "./records/queries.js";
import type { ArtefactRecord, OwnedParts, Ownership, RecordedNode } from "./records/record.js";
import { appliedVersion, artefactFromRecord } from "./records/record.js";
import { refuseUnrelated, withAppliedUuids } from "./sync/task.js";
import type { ValueReader } from "./values.js";

/** An artefact with what has changed in the database since it was last applied merged in. */
export async function refresh(
  run: Run,
  given: Artefact,
  { name, onConflict = "ours", ...options }: RefreshOptions,
  reader: ValueReader,
): Promise<Artefact> {
  const record = await findRecord(run, undefined, name);
  if (!record) {
    throw new StoreError(
      "not_found",
      `Nothing has been applied under the name ${quote(name)}. Check the name, or apply it first.`,
    );
  }
  const artefact = withAppliedUuids(given, record);
  refuseUnrelated(
    "refresh",
    record,
    artefact.graph.nodes.map(({ uuid }) => uuid),
    "uuid",
  );
  const now = await readCurrentState(run, record, reader, artefact);
  const applied = appliedVersion(record);
  const addedHere = connectionsAdded(applied, artefact);
  const inDatabase = await OtherOwners.loadAsNeeded(run, record.id, (others) =>
    databaseVersion(record, now, others, reader, addedHere),
  );
  const { merged, conflicts } = mergeThree([applied, artefact, inDatabase], onConflict, {});
  if (conflicts.length > 0) options.onWarning?.(conflictWarning(conflicts, onConflict));
  return seal(artefact, graphOf(merged));
}

function conflictWarning(
  conflicts: ReturnType<typeof mergeThree>["conflicts"],
  onConflict: RefreshOptions["onConflict"],
): Warning {
  const words = conflicts
    .slice(0, 5)
    .map((conflict) => conflictInWords(conflict, ["the artefact", "the database"]));
  const kept = onConflict === "ours" ? "Your edits were kept" : "The database's changes replaced your edits";
  return withMessage(
    { code: "merge_conflict" },
    worded`${count(conflicts.length, "change")} in the database met an edit that is not yet applied: ${firstFew(words, "; ", conflicts.length)}. ${kept} ${hint("(onConflict)", "(--on-conflict)")}.`,
  );
}

/** The ends and type of a relationship, as text. Parallel relationships share one connection. */
function connection(from: { uuid: string }, to: { uuid: string }, type: string): string {
  return from.uuid + to.uuid + type;
}

/**
 * The connections that the artefact has gained since the last apply. If the database has gained one of them too, it is
 * not pulled, because the next apply will pair the two relationships.
 */
function connectionsAdded(applied: Artefact, artefact: Artefact): Set<string> {
  const before = connectionsOf(applied);
  return new Set([...connectionsOf(artefact)].filter((each) => !before.has(each)));
}

function connectionsOf(artefact: Artefact): Set<string> {
  const { nodes, relationships, topology } = graphOf(artefact);
  const { from, to } = topology;
  return new Set(relationships.map(({ type }, r) => connection(nodes[from[r]], nodes[to[r]], type)));
}

/** The last applied version as the database has changed it, with what was added to it from outside any artefact. */
function databaseVersion(
  record: ArtefactRecord,
  now: CurrentState,
  others: OtherOwners,
  reader: ValueReader,
  addedHere: ReadonlySet<string>,
): Artefact {
  const readItem = (
    recorded: Ownership,
    stored: DbItem,
    hidden: BookkeepingKey,
    ownedByOthers: () => OwnedParts | undefined,
  ) => {
    const isInNoArtefact = (part: keyof OwnedParts) => (name: string) =>
      !recorded[part].includes(name) && !ownedByOthers()?.[part].includes(name);
    const keys = [...recorded.keys, ...pulledKeys(stored, hidden, record).filter(isInNoArtefact("keys"))];
    const addedLabels = stored.labels
      .filter((label) => label !== NODE_LABEL)
      .filter(isInNoArtefact("labels"));
    return { ...reader.values(stored.raw, keys, recorded.written), addedLabels };
  };
  const readNode = (recorded: RecordedNode, i: number) => {
    const node = now.nodes[i];
    if (!node) return undefined;
    const { storedUuid, ownLabels, written = NO_VALUES, appearance } = recorded;
    const stored = { labels: node.stored.labels, raw: node.raw };
    const { addedLabels, ...values } = readItem(recorded, stored, "uuid", () => others.node(storedUuid));
    return {
      ...values,
      labels: [...ownLabels.filter((label) => stored.labels.includes(label)), ...addedLabels],
      appearance: captionFollowing({ ...written, appearance }, values),
    };
  };
  const readRelationship = (recorded: Ownership, r: number) => {
    const stored = now.relationships[r];
    return stored && readItem(recorded, stored, SLOT, () => others.relationship(stored));
  };
  const added = addedRelationships(record, now, others, reader, addedHere);
  return artefactFromRecord(record, readNode, readRelationship, added);
}

/** The relationships among the artefact's nodes that no artefact holds. */
function addedRelationships(
  record: ArtefactRecord,
  now: CurrentState,
  others: OtherOwners,
  reader: ValueReader,
  addedHere: ReadonlySet<string>,
): Relationship[] {
  const { nodes, relationships } = record;
  const recorded = new Map(now.nodes.flatMap((node, i) => (node ? [[node.stored, nodes[i]] as const] : [])));
  const inRecord = (node: DbNode) => recorded.get(node) as RecordedNode;
  const ours = new Set(now.relationships);
  const ourIds = new Set(now.relationships.flatMap((each) => (each ? idOfStored(each) : [])));
  const isAdded = (each: DbRelationship) => {
    if (ours.has(each) || addedHere.has(connection(inRecord(each.from), inRecord(each.to), each.type)))
      return false;
    // An artefact would have given it a slot of its own, so one that shares a slot with ours came from plain Cypher.
    return ourIds.has(idOfStored(each)) || !others.relationship(each);
  };
  const freeIds = new FreeIds("r", relationships);
  return [...recorded.keys()]
    .flatMap((node) => node.out)
    .filter(isAdded)
    .map(({ type, from, to, raw }) => {
      const values = reader.values(raw, pulledKeys({ raw }, SLOT, record));
      return makeRelationship(freeIds.take(), type, inRecord(from).id, inRecord(to).id, values);
    });
}

function pulledKeys(
  { raw }: Pick<DbItem, "raw">,
  hidden: BookkeepingKey,
  { ignored }: ArtefactRecord,
): string[] {
  return ownKeys(raw, hidden).filter((key) => !ignored.includes(key));
}
