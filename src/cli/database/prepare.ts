import { stampedForm } from "../../formats/arrows/file.js";
import { decodeLink } from "../../formats/arrows/link.js";
import { fromArrows } from "../../formats/arrows/read/read.js";
import { readText } from "../../formats/text.js";
import type { Artefact } from "../../model/types.js";
import type { Store } from "../../neo4j/store.js";
import { displayName, nameOfFile } from "../files/files.js";
import type { OpenDrawing } from "../files/in-place.js";
import { bytesOnceHolding, isArrowsFile, openDrawing, unstamped } from "../files/in-place.js";
import type { Source } from "../files/input.js";
import type { ReadFlags } from "../flags.js";
import { warningsFor } from "../terminal/report.js";
import { restoredInWords } from "../terminal/restored-words.js";
import type { DatabaseFlags } from "./connect.js";
import { identifyDrawing } from "./identify-drawing.js";

/** A graph that has been read, and is to be applied. */
export interface OpenedGraph {
  readonly paths: readonly string[];
  readonly name: string;
  readonly artefact: Artefact;
  /** This is only set for an Arrows file, since no other can be stamped. */
  readonly file?: OpenDrawing;
}

/** A graph whose nodes have the uuids that the database knows them by. */
export interface PreparedGraph extends OpenedGraph {
  /** What its file must be replaced by before the apply, if anything. */
  readonly stamped?: Uint8Array;
  /** Lines that tell the user what was restored in that file, such as lost uuids. */
  readonly restoredLines?: readonly string[];
}

export async function openGraph(
  source: Source,
  flags: ReadFlags & { readonly as?: string },
): Promise<OpenedGraph> {
  const { paths } = source;
  const [path] = paths;
  const name = flags.as ?? nameOfFile(path);
  const { captionAs, inferTypes, namespace } = flags;
  const warnings = warningsFor(displayName(path));
  const bytes = await source.bytes();
  if (path === "-" || !isArrowsFile(path, bytes) || decodeLink(readText(bytes)) !== undefined) {
    return { paths, name, artefact: await source.read({ ...flags, namespace: namespace ?? name }) };
  }
  const isAsRead = captionAs === undefined && inferTypes === undefined;
  const file = openDrawing(bytes, { namespace, ...(isAsRead && warnings) });
  const artefact = isAsRead
    ? file.artefact
    : fromArrows(bytes, { namespace, captionAs, inferTypes, ...warnings }).unwrap();
  return { paths, name, file, artefact };
}

/** Works out what a drawing's file must hold, so that its nodes have the uuids that the database knows them by. */
export async function prepareGraph(
  store: Store,
  source: OpenedGraph,
  flags: ReadFlags & DatabaseFlags,
): Promise<PreparedGraph> {
  const { paths, name, file } = source;
  const { captionAs, inferTypes, namespace, database } = flags;
  if (!file) return source;
  // Only a drawing can remember that its captions are names.
  const remembered = captionAs === "name" && file.form.kind !== "data" ? captionAs : undefined;
  const named = remembered ? openDrawing(file.bytes, { namespace, captionAs }) : file;
  const restored = await identifyDrawing(store, paths[0], named, { name, database });
  if (restored.artefact === file.artefact && unstamped(file) === 0) return source;
  const stamped = bytesOnceHolding(file, restored.artefact, stampedForm(restored, remembered));
  if (!stamped) return source;
  const artefact = fromArrows(stamped, { captionAs, inferTypes }).unwrap();
  // The blank nodes that the reader left out stay in the file, and it has warned of them.
  const restoredLines = restoredInWords({ ...restored, blankNodes: restored.blankNodes - file.blankNodes });
  return { ...source, artefact, stamped, restoredLines };
}
