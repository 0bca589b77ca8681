import type { Artefact, GraphNode } from "../../../model/types.js";
import { isEmpty } from "../../../model/values/properties.js";
import type { Form, RidingDetails } from "../form.js";
import { CARRIERS, FORMAT } from "../form.js";

/** The settings that arrows.app knows, and so keeps, in the style of a whole drawing. */
const APP_SETTING =
  /^(?:radius|directionality|font-family|outside-position|relationship-icon-image|(?:background|node|border|icon|caption|label|detail|arrow|margin|attachment|type|property)-(?:background-|border-|font-|icon-|max-)?(?:color|image|size|width|padding|margin|position|weight|display|orientation|alignment|start|end|peer))$/;

/** What arrows.app would drop of an artefact's own details. History is left out. */
export function ridingDetails(artefact: Artefact, form: Form): RidingDetails {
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

/** The uuids of the nodes that carry the details: those that do already, then the lowest, which seldom change. */
export function carriersAmong(nodes: readonly GraphNode[], already: readonly string[] = []): Set<string> {
  const carriers = new Set(already.slice(0, CARRIERS));
  while (carriers.size < Math.min(CARRIERS, nodes.length)) {
    let lowest = "g";
    for (const { uuid } of nodes) if (uuid < lowest && !carriers.has(uuid)) lowest = uuid;
    carriers.add(lowest);
  }
  return carriers;
}
