import type { Artefact, GraphNode } from "../../../model/types.js";
import { isEmpty } from "../../../model/values/properties.js";
import type { EmbeddedDetails } from "../embedded.js";
import { DETAILS_COPIES } from "../embedded.js";
import type { Form } from "../form.js";
import { FORMAT } from "../form.js";

/** The settings that arrows.app knows, and so keeps, in the style of a whole drawing. */
const APP_SETTING =
  /^(?:radius|directionality|font-family|outside-position|relationship-icon-image|(?:background|node|border|icon|caption|label|detail|arrow|margin|attachment|type|property)-(?:background-|border-|font-|icon-|max-)?(?:color|image|size|width|padding|margin|position|weight|display|orientation|alignment|start|end|peer))$/;

const ABOVE_EVERY_UUID = "g";

/** What arrows.app would drop of an artefact's own details. History is left out. */
export function detailsToEmbed(artefact: Artefact, form: Form): EmbeddedDetails {
  const { provenance: _, ...metadata } = artefact.metadata;
  const settings = Object.entries(artefact.appearance?.style ?? {}).filter(([key]) => !APP_SETTING.test(key));
  const appearance = {
    ...artefact.appearance,
    style: settings.length > 0 ? Object.fromEntries(settings) : undefined,
  };
  return {
    format: FORMAT,
    uuid: artefact.uuid,
    title: artefact.title ?? undefined,
    description: artefact.description ?? undefined,
    baseLabel: artefact.baseLabel ?? undefined,
    style: artefact.style ?? undefined,
    metadata: isEmpty(metadata) ? undefined : metadata,
    appearance: Object.values(appearance).some(Boolean) ? appearance : undefined,
    captionsAreNames: form.captionsAreNames,
    showsBaseLabel: form.showsBaseLabel || undefined,
  };
}

/**
 * The uuids of the nodes that are to hold the details. Those that do so `already` come first. The rest are the nodes
 * with the lowest uuids, which seldom change as a graph grows, because new uuids are higher.
 */
export function chooseDetailsNodes(
  nodes: readonly GraphNode[],
  already: readonly string[] = [],
): Set<string> {
  const chosen = new Set(already.slice(0, DETAILS_COPIES));
  while (chosen.size < Math.min(DETAILS_COPIES, nodes.length)) {
    let lowest = ABOVE_EVERY_UUID;
    for (const { uuid } of nodes) if (uuid < lowest && !chosen.has(uuid)) lowest = uuid;
    chosen.add(lowest);
  }
  return chosen;
}
