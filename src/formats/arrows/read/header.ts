import type { Checker } from "../../../model/checks/checker.js";
import { identityOf } from "../../../model/identity.js";
import { checkMetadata } from "../../../model/provenance.js";
import type { Metadata } from "../../../model/types.js";
import { naming } from "../../import-options.js";
import type { ArrowsDocument } from "./document.js";
import { hasHistory, hasOwnUuid } from "./document.js";
import type { CheckedDetails } from "./embedded-details.js";
import type { Repairs } from "./repairs.js";

/** All that a document says about the artefact as a whole, except its uuid. */
export function readHeader(
  document: ArrowsDocument,
  embedded: CheckedDetails | undefined,
  check: Checker,
  repairs: Repairs,
) {
  const text = (value: string | null | undefined, field: string) => value && check.text(value, field);
  const { artefact: own, style } = document;
  const diagramName = text(document.diagramName, "diagramName") ?? undefined;
  const metadata = withSourceUuid(
    readMetadata(document, embedded, diagramName, check),
    document,
    check,
    repairs,
  );
  // A file of ours says when it has no title, so only a drawing from elsewhere takes the app's name for it.
  const statesTitle = own || embedded || document.title;
  // The top-level style is usually the app's settings, but a text there names a theme of the viewer.
  const theme = typeof style === "string" ? style : undefined;
  return {
    title: statesTitle ? text(document.title, "title") : (diagramName ?? document.title),
    description: text(document.description, "description"),
    baseLabel: document.base_label ? repairs.name(document.base_label, "base_label") : null,
    style: text(own?.style ?? theme ?? (hasHistory(document) ? undefined : embedded?.style), "style"),
    metadata,
    appearance: check.appearanceFrom(document.caption, theme === undefined ? style : null, document.extra),
  };
}

function readMetadata(
  document: ArrowsDocument,
  embedded: CheckedDetails | undefined,
  diagramName: string | undefined,
  check: Checker,
): Metadata {
  if (hasHistory(document)) return checkMetadata(check, document.artefact?.metadata, "artefact.metadata");
  return {
    ...check.jsonObject(embedded?.metadata ?? {}, "style.artefact.details.metadata"),
    provenance: naming({ source: "arrows_json" }, diagramName),
  };
}

/** Keeps a top-level `uuid` that is no UUIDv7 in the metadata, since it cannot be the artefact's own. */
function withSourceUuid(
  metadata: Metadata,
  document: ArrowsDocument,
  check: Checker,
  { warnings }: Repairs,
): Metadata {
  const { uuid } = document;
  const isUsable = typeof uuid === "string" && identityOf(uuid) === uuid.toLowerCase();
  if (isUsable || !hasOwnUuid(document)) return metadata;
  warnings.add("source_uuid", "uuid (now in the metadata)");
  return { ...metadata, sourceUuid: check.json(uuid, "uuid") } as Metadata;
}
