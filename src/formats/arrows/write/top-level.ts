import { hasTypes } from "../../../model/artefact.js";
import type { Artefact } from "../../../model/types.js";
import { isEmpty, isRecord } from "../../../model/values/properties.js";
import type { Form } from "../form.js";
import { FORMAT } from "../form.js";
import type { OutputObject } from "./items.js";
import { withExtraFields } from "./items.js";

/** The lowest format that can hold an artefact in this form, so that earlier releases read as many files as they can. */
export function formatFor({ graph }: Artefact, form: Form): number {
  const needsLatest =
    form.kind === "drawing" ||
    hasTypes(graph) ||
    graph.nodes.some((node) => isRecord(node.appearance?.extra?.position));
  return needsLatest ? FORMAT : 1;
}

/** The top level of a file, with the given lists of nodes and relationships in their place. */
export function topLevel(
  { uuid, title, description, baseLabel, style, metadata, appearance }: Artefact,
  form: Form,
  format: number,
  lists: OutputObject,
  ownBaseLabel: Record<string, number>,
): OutputObject {
  const others = appearance?.extra?.artefact;
  const own = {
    ...(isRecord(others) ? others : undefined),
    format,
    form: form.kind === "drawing" ? form.kind : undefined,
    style: style ?? undefined,
    metadata,
    ownBaseLabel: isEmpty(ownBaseLabel) ? undefined : ownBaseLabel,
  };
  const header = { uuid, title, description, base_label: baseLabel, style: appearance?.style ?? {} };
  return withExtraFields({ ...header, ...lists, artefact: own }, appearance);
}
