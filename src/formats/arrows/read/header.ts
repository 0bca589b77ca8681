import type { Checker } from "../../../model/checks/checker.js";
import type { Ruled } from "../../../model/checks/rules.js";
import { ANYTHING, checkFields, FLAG, TEXT } from "../../../model/checks/rules.js";
import { identityOf } from "../../../model/identity.js";
import { checkMetadata } from "../../../model/provenance.js";
import { quote } from "../../../model/results/messages.js";
import type { Metadata } from "../../../model/types.js";
import { isRecord } from "../../../model/values/properties.js";
import { naming } from "../../import-options.js";
import type { Form } from "../form.js";
import { DATA_FORM, riderOf } from "../form.js";
import { UNTITLED } from "../link.js";
import { lacksCarriers, looksPasted } from "./carriers.js";
import type { ArrowsDocument } from "./document.js";
import { refuseNewerFormat } from "./document.js";
import type { ArrowsWarnings, Repairs } from "./repairs.js";

const DETAIL_RULES = {
  uuid: TEXT,
  title: TEXT,
  description: TEXT,
  baseLabel: TEXT,
  style: TEXT,
  metadata: ANYTHING,
  appearance: ANYTHING,
  captionsAreNames: FLAG,
  showsBaseLabel: FLAG,
};

type Ridden = Ruled<typeof DETAIL_RULES> & { readonly uuid: string };

/**
 * Where a file has its uuid and details: at its top level, on all the nodes that should carry them, on only some of
 * those, or nowhere.
 */
export type DetailsPlace = "written" | "carried" | "partly carried" | "none";

/** A file's form, and the details that its nodes carry. With `isPasted`, those are known to be another drawing's. */
export function surveyForm(
  document: ArrowsDocument,
  warnings: ArrowsWarnings,
  isPasted = false,
): { form: Form; ridden?: Ridden; details: DetailsPlace } {
  const isWritten = document.uuid !== undefined && document.uuid !== null;
  const { nodes, artefact: own } = document;
  const riders = own?.format === 1 ? [] : nodes.map(riderOf).filter((rider) => rider?.uuid !== undefined);
  if (riders.length === 0 && own?.form !== "drawing") {
    const showsUuids = nodes.some(
      (node) => isRecord(node) && isRecord(node.properties) && identityOf(node.properties.uuid),
    );
    const form: Form = own || showsUuids ? DATA_FORM : { ...DATA_FORM, kind: "unstamped" };
    return { form, details: isWritten ? "written" : "none" };
  }
  const [ridden, ...others] = riders.flatMap((rider) => {
    refuseNewerFormat(rider?.details);
    return rider?.details ? checkFields(DETAIL_RULES, rider.details, "style.artefact.details", "uuid") : [];
  }) as (Ridden | undefined)[];
  if (!ridden && document.uuid === undefined) warnings.add("details_lost", "stamp it again");
  for (const other of new Map(others.map((each) => [each?.uuid, each])).values()) {
    if (other && other.uuid !== ridden?.uuid) warnings.add("other_details", quote(other.title ?? other.uuid));
  }
  const captionsAreNames =
    ridden?.captionsAreNames ?? (riders.length === 0 || riders.some((rider) => rider?.caption !== "own"));
  const form: Form = { kind: "drawing", captionsAreNames, showsBaseLabel: ridden?.showsBaseLabel ?? false };
  if (isWritten) return { form, ridden, details: "written" };
  if (!ridden) return { form, details: "none" };
  if (isPasted || looksPasted(nodes, ridden.uuid)) {
    warnings.add("pasted_details", quote(ridden.title ?? ridden.uuid));
    return { form: { ...form, showsBaseLabel: false }, details: "none" };
  }
  return { form, ridden, details: lacksCarriers(nodes, ridden.uuid) ? "partly carried" : "carried" };
}

/** The document with what arrows.app dropped from its top level put back. What the top level still says stands. */
export function withRidden(document: ArrowsDocument, ridden: Ridden, check: Checker): ArrowsDocument {
  const { uuid, title, description, baseLabel } = ridden;
  const { diagramName, style } = document;
  const appearance = document.artefact ? undefined : check.appearance(ridden.appearance);
  const kept = Object.fromEntries(Object.entries(document).filter(([, value]) => value !== undefined));
  return {
    uuid,
    // The app's own name for a drawing starts as its title, and can be edited.
    title: diagramName && diagramName !== UNTITLED ? diagramName : (title ?? null),
    description,
    base_label: baseLabel,
    caption: appearance?.caption,
    ...(kept as ArrowsDocument),
    style:
      appearance?.style && isRecord(style) ? { ...appearance.style, ...style } : (style ?? appearance?.style),
    extra: { ...appearance?.extra, ...document.extra },
  };
}

export function readHeader(
  document: ArrowsDocument,
  ridden: Ridden | undefined,
  check: Checker,
  repairs: Repairs,
) {
  const text = (value: string | null | undefined, field: string) => value && check.text(value, field);
  const { artefact: own, uuid, style } = document;
  const diagram = text(document.diagramName, "diagramName") ?? undefined;
  const hasOwn = own?.metadata !== undefined;
  let metadata: Metadata = hasOwn
    ? checkMetadata(check, own.metadata, "artefact.metadata")
    : {
        ...check.jsonObject(ridden?.metadata ?? {}, "style.artefact.details.metadata"),
        provenance: naming({ source: "arrows_json" }, diagram),
      };
  if (
    uuid !== undefined &&
    uuid !== null &&
    (typeof uuid !== "string" || identityOf(uuid) !== uuid.toLowerCase())
  ) {
    repairs.warnings.add("source_uuid", "uuid (now in the metadata)");
    metadata = { ...metadata, sourceUuid: check.json(uuid, "uuid") } as Metadata;
  }
  // Only drawings from elsewhere take their title from the wrapper: ours say when they have none.
  const title = own || ridden || document.title ? text(document.title, "title") : (diagram ?? document.title);
  const theme = typeof style === "string" ? style : undefined;
  return {
    title,
    description: text(document.description, "description"),
    baseLabel: document.base_label ? repairs.name(document.base_label, "base_label") : null,
    style: text(own?.style ?? theme ?? (hasOwn ? undefined : ridden?.style), "style"),
    metadata,
    appearance: check.appearanceFrom(document.caption, theme === undefined ? style : null, document.extra),
  };
}
