import { SLOT } from "../formats/cypher/parallel-clause.js";
import { graphOf, makeRelationship, seal } from "../model/artefact.js";
import { FreeIds } from "../model/graph/ids.js";
import { StoreError } from "../model/results/errors.js";
import { count, firstFew, quote } from "../model/results/messages.js";
import { hint, withMessage, worded } from "../model/results/wording.js";
import type { Artefact, Relationship } from "../model/types.js";
import { NO_VALUES } from "../model/values/values.js";
import { conflictInWords, mergeThree } from "../operations/compare/merge/merge-versions.js";
import { captionFollowing } from "../operations/edit/update.js";
import { NODE } from "./bookkeeping.js";
import type { Run } from "./connection.js";
import type { RefreshOptions } from "./options.js";
import type { Current } from "./read.js";
import { lookAt } from "./read.js";
import { OtherOwners } from "./records/other-owners.js";
import { findRecord } from "./records/queries.js";
import type { ArtefactRecord, OwnedParts, Ownership, RecordedNode } from "./records/record.js";
import { appliedVersion, artefactOf, placeOf } from "./records/record.js";
import type { DbItem, DbNode } from "./snapshot.js";
import { ownKeys } from "./snapshot.js";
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
  const now = await lookAt(run, record, reader, artefact);
  const applied = appliedVersion(record);
  const drawn = drawnSince(applied, artefact);
  const inDatabase = await OtherOwners.consult(run, record.id, (others) =>
    databaseVersion(record, now, others, reader, drawn),
  );
  const { merged, conflicts } = mergeThree([applied, artefact, inDatabase], onConflict, {});
  if (conflicts.length > 0) {
    const words = conflicts
      .slice(0, 5)
      .map((conflict) => conflictInWords(conflict, ["the artefact", "the database"]));
    const kept = onConflict === "ours" ? "The artefact's edits were kept" : "The database's were taken";
    options.onWarning?.(
      withMessage(
        { code: "merge_conflict" },
        worded`${count(conflicts.length, "change")} in the database met an edit that is not yet applied: ${firstFew(words, "; ", conflicts.length)}. ${kept} ${hint("(onConflict)", "(--on-conflict)")}.`,
      ),
    );
  }
  return seal(artefact, graphOf(merged));
}

/** The ends and type of each relationship that the artefact has gained where it had none. `apply` pairs those itself. */
function drawnSince(applied: Artefact, artefact: Artefact): Set<string> {
  const [before, after] = [applied, artefact]
    .map(graphOf)
    .map(
      ({ nodes, relationships, topology: { from, to } }) =>
        new Set(relationships.map(({ type }, r) => nodes[from[r]].uuid + nodes[to[r]].uuid + type)),
    );
  return new Set([...after].filter((bundle) => !before.has(bundle)));
}

/** The last applied version as the database has changed it, with what was added to it from outside any artefact. */
function databaseVersion(
  record: ArtefactRecord,
  now: Current,
  others: OtherOwners,
  reader: ValueReader,
  drawn: ReadonlySet<string>,
): Artefact {
  const current = (
    recorded: Ownership,
    stored: DbItem,
    hidden: "uuid" | typeof SLOT,
    held: () => OwnedParts | undefined,
  ) => {
    const isOutside = (part: keyof OwnedParts) => (name: string) =>
      !recorded[part].includes(name) && !held()?.[part].includes(name);
    const keys = [...recorded.keys, ...pulledKeys(stored, hidden, record).filter(isOutside("keys"))];
    const added = stored.labels.filter((label) => label !== NODE).filter(isOutside("labels"));
    return { ...reader.values(stored.raw, keys, recorded.written), added };
  };
  return artefactOf(
    record,
    (held, i) => {
      const node = now.nodes[i];
      if (!node) return undefined;
      const { labels } = node.stored;
      const { added, ...values } = current(held, { labels, raw: node.raw }, "uuid", () =>
        others.node(held.key),
      );
      const appearance = captionFollowing(
        { ...(held.written ?? NO_VALUES), appearance: held.appearance },
        values,
      );
      return {
        ...values,
        labels: [...held.ownLabels.filter((label) => labels.includes(label)), ...added],
        appearance,
      };
    },
    (held, r) => {
      const stored = now.relationships[r];
      return stored && current(held, stored, SLOT, () => others.relationship(stored));
    },
    addedRelationships(record, now, others, reader, drawn),
  );
}

function addedRelationships(
  record: ArtefactRecord,
  now: Current,
  others: OtherOwners,
  reader: ValueReader,
  drawn: ReadonlySet<string>,
): Relationship[] {
  const { nodes, relationships } = record;
  const held = new Map(now.nodes.flatMap((node, i) => (node ? [[node.stored, nodes[i]] as const] : [])));
  const heldAs = (node: DbNode) => held.get(node) as RecordedNode;
  const own = new Set(now.relationships);
  const ownPlaces = new Set(
    now.relationships.flatMap((each) =>
      each ? placeOf(each.from.key, each.to.key, each.type, each.slot) : [],
    ),
  );
  const freeIds = new FreeIds("r", relationships);
  return [...held.keys()]
    .flatMap((node) => node.out)
    .filter((each) => {
      if (own.has(each) || drawn.has(heldAs(each.from).uuid + heldAs(each.to).uuid + each.type)) return false;
      // One beside ours in the same slot has none of its own, so no artefact put it there.
      return (
        ownPlaces.has(placeOf(each.from.key, each.to.key, each.type, each.slot)) || !others.relationship(each)
      );
    })
    .map(({ type, from, to, raw }) =>
      makeRelationship(
        freeIds.take(),
        type,
        heldAs(from).id,
        heldAs(to).id,
        reader.values(raw, pulledKeys({ raw }, SLOT, record)),
      ),
    );
}

function pulledKeys(
  { raw }: Pick<DbItem, "raw">,
  hidden: "uuid" | typeof SLOT,
  { ignored }: ArtefactRecord,
): string[] {
  return ownKeys(raw, hidden).filter((key) => !ignored.includes(key));
}
