import type { Checker } from "../../../model/checks/checker.js";
import type { CheckedFields } from "../../../model/checks/rules.js";
import { ANYTHING, checkFields, FLAG, TEXT } from "../../../model/checks/rules.js";
import { quote } from "../../../model/results/messages.js";
import type { Position } from "../../../model/types.js";
import { isRecord } from "../../../model/values/properties.js";
import { IMPORT_CORNER, isSameSpot, topLeft } from "../../../operations/compare/lineage/shift.js";
import { DETAILS_COPIES, embeddedIn, hasEmbeddedUuid } from "../embedded.js";
import { UNTITLED } from "../link.js";
import type { ArrowsDocument } from "./document.js";
import { refuseNewerFormat } from "./document.js";
import type { ArrowsWarnings } from "./warnings.js";

// A few nodes hold a copy of a drawing's details. A node that is copied into another drawing takes its copy along, so
// the details in a file are not always its own.

const RULES = {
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

/** Embedded details whose fields have been checked. */
export type CheckedDetails = CheckedFields<typeof RULES> & { readonly uuid: string };

/** The first details that these nodes hold. Those of any other drawing on the same canvas get a warning. */
export function readEmbeddedDetails(
  stampedNodes: readonly unknown[],
  warnings: ArrowsWarnings,
): CheckedDetails | undefined {
  const copies = stampedNodes.flatMap((node) => {
    const details = embeddedIn(node)?.details;
    if (!details) return [];
    refuseNewerFormat(details);
    return checkFields(RULES, details, "style.artefact.details", "uuid") as CheckedDetails;
  });
  const [first] = copies;
  const others = copies.filter(({ uuid }) => uuid !== first.uuid);
  for (const other of new Map(others.map((each) => [each.uuid, each])).values())
    warnings.add("other_details", quote(other.title ?? other.uuid));
  return first;
}

/** Whether fewer nodes hold the details with this uuid than would in the drawing that they belong to. */
export function lacksCopies(nodes: readonly unknown[], uuid: string): boolean {
  return countCopies(nodes, uuid) < Math.min(DETAILS_COPIES, nodes.filter(hasEmbeddedUuid).length);
}

/**
 * Whether the stamped nodes are a few of another drawing's, pasted onto a new canvas. The sign is that only one of them
 * holds the details, and that they are numbered and placed just as pasting leaves them. Had the other details nodes
 * been deleted here, there would be gaps in the numbers.
 */
export function looksPasted(nodes: readonly unknown[], uuid: string): boolean {
  if (countCopies(nodes, uuid) > 1) return false;
  const stampedNodes = nodes.filter(isRecord).filter(hasEmbeddedUuid);
  if (stampedNodes.length < DETAILS_COPIES) return false;
  if (!stampedNodes.every(({ id }, i) => id === `n${i + 1}`)) return false;
  const positions = stampedNodes.flatMap(({ position }) =>
    isRecord(position) ? (position as unknown as Position) : [],
  );
  return isSameSpot(IMPORT_CORNER, topLeft(positions));
}

function countCopies(nodes: readonly unknown[], uuid: string): number {
  return nodes.filter((node) => embeddedIn(node)?.details?.uuid === uuid).length;
}

/** Puts back what arrows.app dropped from a document's top level. A field that is still there wins. */
export function withEmbeddedDetails(
  document: ArrowsDocument,
  details: CheckedDetails,
  check: Checker,
): ArrowsDocument {
  const { uuid, title, description, baseLabel } = details;
  const { diagramName, style } = document;
  const appearance = document.artefact ? undefined : check.appearance(details.appearance);
  const present = Object.fromEntries(Object.entries(document).filter(([, value]) => value !== undefined));
  return {
    uuid,
    // The app's own name for a drawing starts as its title, and can be edited.
    title: diagramName && diagramName !== UNTITLED ? diagramName : (title ?? null),
    description,
    base_label: baseLabel,
    caption: appearance?.caption,
    ...(present as ArrowsDocument),
    style:
      appearance?.style && isRecord(style) ? { ...appearance.style, ...style } : (style ?? appearance?.style),
    extra: { ...appearance?.extra, ...document.extra },
  };
}
