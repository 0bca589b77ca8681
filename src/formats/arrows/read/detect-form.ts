import { identityOf } from "../../../model/identity.js";
import { quote } from "../../../model/results/messages.js";
import { isRecord } from "../../../model/values/properties.js";
import { embeddedIn, hasEmbeddedUuid } from "../embedded.js";
import type { Form } from "../form.js";
import { DATA_FORM } from "../form.js";
import type { ArrowsDocument } from "./document.js";
import { hasOwnUuid, mayEmbed } from "./document.js";
import type { CheckedDetails } from "./embedded-details.js";
import { lacksCopies, looksPasted, readEmbeddedDetails } from "./embedded-details.js";
import type { ArrowsWarnings } from "./warnings.js";

/**
 * Where a file has its uuid and details. They are `"written"` at its top level, `"carried"` by as many details nodes as
 * it should have, `"partly carried"` by fewer, or nowhere.
 */
export type DetailsPlace = "written" | "carried" | "partly carried" | "none";

interface Detected {
  readonly form: Form;
  readonly detailsPlace: DetailsPlace;
  /** The details that the file's nodes hold, unless they are another drawing's. */
  readonly embeddedDetails?: CheckedDetails;
}

/** Works out a file's form, and finds its details. `isPasted` says that any embedded ones are another drawing's. */
export function detectForm(document: ArrowsDocument, warnings: ArrowsWarnings, isPasted: boolean): Detected {
  const { nodes } = document;
  const stampedNodes = mayEmbed(document) ? nodes.filter(hasEmbeddedUuid) : [];
  if (stampedNodes.length === 0 && document.artefact?.form !== "drawing") {
    return { form: dataOrUnstamped(document), detailsPlace: hasOwnUuid(document) ? "written" : "none" };
  }

  const embeddedDetails = readEmbeddedDetails(stampedNodes, warnings);
  if (!embeddedDetails && document.uuid === undefined) warnings.add("details_lost", "stamp it again");
  const form: Form = {
    kind: "drawing",
    captionsAreNames: embeddedDetails?.captionsAreNames ?? seemsToUseCaptionsAsNames(stampedNodes),
    showsBaseLabel: embeddedDetails?.showsBaseLabel ?? false,
  };
  if (hasOwnUuid(document)) return { form, embeddedDetails, detailsPlace: "written" };
  if (!embeddedDetails) return { form, detailsPlace: "none" };

  const { uuid, title } = embeddedDetails;
  if (isPasted || looksPasted(nodes, uuid)) {
    warnings.add("pasted_details", quote(title ?? uuid));
    return { form: { ...form, showsBaseLabel: false }, detailsPlace: "none" };
  }
  return { form, embeddedDetails, detailsPlace: lacksCopies(nodes, uuid) ? "partly carried" : "carried" };
}

function dataOrUnstamped({ artefact, nodes }: ArrowsDocument): Form {
  const showsUuid = (node: unknown) =>
    isRecord(node) && isRecord(node.properties) && identityOf(node.properties.uuid);
  return artefact || nodes.some(showsUuid) ? DATA_FORM : { ...DATA_FORM, kind: "unstamped" };
}

function seemsToUseCaptionsAsNames(stampedNodes: readonly unknown[]): boolean {
  return stampedNodes.length === 0 || stampedNodes.some((node) => embeddedIn(node)?.caption !== "own");
}
