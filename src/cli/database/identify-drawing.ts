import type { ArrowsFile } from "../../formats/arrows/file.js";
import { DRAWING_FORM } from "../../formats/arrows/form.js";
import type { EarlierVersion, Restored } from "../../formats/arrows/restore/restore.js";
import { restoreDrawing } from "../../formats/arrows/restore/restore.js";
import type { Artefact } from "../../model/types.js";
import { internalsOf } from "../../neo4j/open-store.js";
import type { Store } from "../../neo4j/store.js";
import { unstamped } from "../files/in-place.js";
import { committedVersion } from "../git/committed.js";

/**
 * Restores the uuids, details and value types that a drawing lost in arrows.app. They come from the version that was
 * last applied under its name, and then from its last commit. Without them, an apply would delete a node and create it
 * again.
 */
export async function identifyDrawing(
  store: Store,
  path: string,
  file: ArrowsFile,
  { name, database }: { name: string; database?: string },
): Promise<Restored> {
  // A file that is as we wrote it has lost nothing in the app. At most, `fmt` has given one of its nodes a new uuid.
  const isIntact = file.hasHistory && unstamped(file) === 0;
  const isDrawingForm = file.form.kind === "drawing";
  if (isIntact && !(file.isEdited && isDrawingForm)) return nothingRestored(file);

  const uuids = isIntact ? file.artefact.graph.nodes.map(({ uuid }) => uuid) : undefined;
  const applied = (await internalsOf(store).lastApplied(name, { database }, uuids)).unwrap();
  const earlier = applied && asEarlierVersion(applied, file);
  const restamped =
    earlier && isDrawingForm ? await restampedUuids(store, file, earlier, database) : undefined;
  if (isIntact && !restamped?.size) return nothingRestored(file);

  const restored = restoreDrawing(file, earlier, { restamped });
  return unstamped(restored) > 0 ? restoreRestFromCommit(path, file, restored) : restored;
}

function nothingRestored({ artefact, form, blankNodes }: ArrowsFile): Restored {
  return { artefact, form, blankNodes, identified: [], kinds: [], undone: [] };
}

/** Nodes that were never applied may still have had their uuids in the file's last commit. */
async function restoreRestFromCommit(path: string, file: ArrowsFile, restored: Restored): Promise<Restored> {
  const committed = await committedVersion(path, file.artefact.uuid);
  if (!committed) return restored;
  const details = restored.artefact.uuid === file.artefact.uuid ? file.details : "written";
  const again = restoreDrawing(
    { ...file, artefact: restored.artefact, form: restored.form, details },
    committed,
  );
  return {
    ...again,
    blankNodes: restored.blankNodes,
    identified: [...restored.identified, ...again.identified],
    kinds: [...restored.kinds, ...again.kinds],
    undone: [...restored.undone, ...again.undone],
  };
}

/** A record does not say whether captions were names, but its nodes show it. */
function asEarlierVersion(artefact: Artefact, file: ArrowsFile): EarlierVersion {
  const isNamedByCaption = ({ graph }: Artefact) =>
    graph.nodes.some(
      ({ appearance, properties }) => appearance?.caption && appearance.caption === properties.name,
    );
  const captionsAreNames = isNamedByCaption(artefact) && !isNamedByCaption(file.artefact);
  return { artefact, form: { ...DRAWING_FORM, captionsAreNames } };
}

/**
 * Finds the new uuids that applied nodes were stamped with after they had lost their own. A uuid that the database
 * already has is not among them, since someone must have chosen it on purpose.
 */
async function restampedUuids(
  store: Store,
  file: ArrowsFile,
  earlier: EarlierVersion,
  database?: string,
): Promise<Set<string>> {
  const [applied, drawn] = [earlier, file].map(
    ({ artefact }) => new Set(artefact.graph.nodes.map(({ uuid }) => uuid)),
  );
  const unknown = new Set([...drawn].filter((uuid) => !applied.has(uuid)));
  // With no uuid in common, it is a copy that was given identities of its own.
  const shared = drawn.size - unknown.size;
  if (unknown.size === 0 || shared === 0 || shared === applied.size) return new Set();
  const ids = new Set(restoreDrawing(file, earlier, { restamped: unknown }).identified.map(({ id }) => id));
  const restamped = new Set<string>();
  for (const { id, uuid } of file.artefact.graph.nodes) {
    const stored = ids.has(id) ? await store.fetchNode(uuid, { database }) : undefined;
    if (stored && !stored.ok && stored.error.kind === "store" && stored.error.tag === "not_found")
      restamped.add(uuid);
  }
  return restamped;
}
