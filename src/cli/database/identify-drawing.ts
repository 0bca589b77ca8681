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
 * A drawing with the uuids, details and kinds that it lost in arrows.app given back: from what the database was last
 * given under its name, and then from its last commit. Otherwise an apply would delete a node and make it again.
 */
export async function identifyDrawing(
  store: Store,
  path: string,
  file: ArrowsFile,
  { name, database }: { name: string; database?: string },
): Promise<Restored> {
  // A file that is as we wrote it has lost nothing in the app. At most, `fmt` has stamped one of its nodes again.
  const isIntact = file.hasHistory && unstamped(file) === 0;
  const mayBeRestamped = file.isEdited && file.form.kind === "drawing";
  const unchanged = {
    artefact: file.artefact,
    form: file.form,
    blankNodes: file.blankNodes,
    identified: [],
    kinds: [],
    undone: [],
  };
  if (isIntact && !mayBeRestamped) return unchanged;
  const uuids = isIntact ? file.artefact.graph.nodes.map(({ uuid }) => uuid) : undefined;
  const applied = (await internalsOf(store).lastApplied(name, { database }, uuids)).unwrap();
  const earlier = applied && asEarlierVersion(applied, file);
  const restamped =
    earlier && file.form.kind === "drawing"
      ? await restampedUuids(store, file, earlier, database)
      : undefined;
  if (isIntact && !restamped?.size) return unchanged;
  const restored = restoreDrawing(file, earlier, { restamped });
  const committed = unstamped(restored) > 0 ? await committedVersion(path, file.artefact.uuid) : undefined;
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

/** The uuids that applied nodes got by being stamped again. One that the database knows was chosen, and stays. */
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
