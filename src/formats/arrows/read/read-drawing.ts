import type { CheckedGraph } from "../../../model/artefact.js";
import { hasTypes } from "../../../model/artefact.js";
import type { Checker } from "../../../model/checks/checker.js";
import type { HeaderDefaults } from "../../../model/checks/details.js";
import { identityOf, uuidFromName } from "../../../model/identity.js";
import { Warnings } from "../../../model/results/warnings.js";
import type { Metadata } from "../../../model/types.js";
import type { ImportOptions } from "../../import-options.js";
import { restoreNumbers } from "../../json-numbers.js";
import type { Form } from "../form.js";
import { findBlankNodes, isOnNewCanvas } from "./blank-nodes.js";
import { explainDanglingRelationships } from "./dangling-relationships.js";
import type { DetailsPlace } from "./detect-form.js";
import { detectForm } from "./detect-form.js";
import type { ArrowsDocument } from "./document.js";
import { hasHistory, openDocument } from "./document.js";
import { withEmbeddedDetails } from "./embedded-details.js";
import { readHeader } from "./header.js";
import { drawingHash, withDerivedUuids } from "./identify.js";
import { refuseLookAlike } from "./look-alikes.js";
import type { ReadContext } from "./read-graph.js";
import { readGraph } from "./read-graph.js";
import { Repairs } from "./repairs.js";
import type { ArrowsWarnings } from "./warnings.js";
import { WARNING_TEXTS } from "./warnings.js";

/** What a file shows about how it was written and where it has been. */
export interface FileFacts {
  readonly form: Form;
  readonly details: DetailsPlace;
  /** Whether the file has the history that it was written with. If so, arrows.app has not saved it. */
  readonly hasHistory: boolean;
  /** Whether it says that people have worked in it since it was written. */
  readonly isEdited: boolean;
  /** How many blank nodes of the app were left out. */
  readonly blankNodes: number;
}

/** The contents of a file, before the caller's options for the details and captions are applied. */
export interface ParsedFile {
  readonly header: HeaderDefaults & { readonly metadata: Metadata };
  readonly graph: CheckedGraph;
  readonly facts: FileFacts;
}

interface DrawingOptions extends ImportOptions {
  readonly inferTypes?: boolean;
  readonly isPasted: boolean;
}

/** Reads a drawing from parsed data. `json` is the text that the data came from, unless the caller parsed it. */
export function readDrawing(
  data: unknown,
  json: string | undefined,
  options: DrawingOptions,
  check: Checker,
  warnings: ArrowsWarnings,
): ParsedFile {
  const { namespace, inferTypes } = options;
  const opened = openDocument(data);
  const own = opened.artefact;
  const hasRestoredNumbers =
    json !== undefined &&
    restoreNumbers(json, data, own?.format === 1, (loss, path) => warnings.add(loss, path));
  if (!own) refuseLookAlike(opened, warnings);

  const { form, embeddedDetails, detailsPlace } = detectForm(opened, warnings, options.isPasted);
  const whole = embeddedDetails ? withEmbeddedDetails(opened, embeddedDetails, check) : opened;
  // arrows.app drops the key base_label but keeps the label on each node, so the option can restore it.
  const document = { ...whole, base_label: whole.base_label || options.baseLabel };
  const repairs = new Repairs(check, warnings, {
    inferTypes,
    isStrict: own !== undefined && form.kind === "data",
    isRounded: json === undefined && !own,
  });
  const header = readHeader(document, embeddedDetails, check, repairs);

  const blanks = form.kind === "drawing" ? findBlankNodes(document) : [];
  for (const at of blanks) warnings.add("blank_node", `nodes[${at}]`);
  const context: ReadContext = {
    document,
    form,
    skipped: new Set(blanks),
    readsTypesField: own?.format !== 1,
    allowsPlainItems: json !== undefined && form.kind !== "drawing" && !inferTypes,
  };
  const drawn = readGraph(context, check, repairs);
  if (check.reasons.length > 0) throw explainDanglingRelationships(check.reasons, document, json);

  // The hash is costly, and a stamped file does not need it.
  let hash: string | undefined;
  const hashOnce = () => {
    hash ??= drawingHash(
      graphToHash(drawn, context, check, { inferTypes, reparse: hasRestoredNumbers ? json : undefined }),
    );
    return hash;
  };
  const graph = withDerivedUuids(drawn, namespace, hashOnce);
  const uuid =
    options.uuid ??
    identityOf(document.uuid) ??
    uuidFromName(
      JSON.stringify([hashOnce(), namespace, document.title, document.description, header.baseLabel]),
    );
  return {
    header: { ...header, uuid },
    graph,
    facts: {
      form,
      details: detailsPlace,
      hasHistory: hasHistory(document),
      isEdited: Boolean(own?.edited),
      blankNodes: blanks.length,
    },
  };
}

/**
 * The graph from which uuids are derived. Users have stored uuids that come from the values just as JSON.parse gives
 * them, and from every blank node but the one that a new canvas starts with. Where `drawn` differs from that, the
 * document is read a second time, so that neither value types nor leaving out blank nodes changes an identity.
 */
function graphToHash(
  drawn: CheckedGraph,
  context: ReadContext,
  check: Checker,
  { inferTypes, reparse }: { readonly inferTypes?: boolean; readonly reparse?: string },
): CheckedGraph {
  const skipped = new Set(context.skipped.has(0) && isOnNewCanvas(context.document.nodes[0]) ? [0] : []);
  const hasOtherValues = reparse !== undefined || inferTypes || hasTypes(drawn);
  if (!hasOtherValues && skipped.size === context.skipped.size) return drawn;
  const document: ArrowsDocument =
    reparse === undefined
      ? context.document
      : { ...openDocument(JSON.parse(reparse)), base_label: context.document.base_label };
  const silent = new Repairs(check, new Warnings(WARNING_TEXTS), {});
  return readGraph({ ...context, document, skipped, readsTypesField: false }, check, silent);
}
