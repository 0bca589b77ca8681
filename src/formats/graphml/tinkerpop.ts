import { isUuidV7 } from "../../model/identity.js";
import type { Attributes } from "../foreign/attributes-in.js";
import { bareValue, take } from "../foreign/attributes-in.js";

/** TinkerPop has one label for a vertex, and writes several with this between them. */
const SEPARATOR = "::";

/** The text of `labelV`, if TinkerPop would take it: it refuses a label that starts with `~`. */
export function vertexLabel(labels: readonly string[]): string {
  return labels.filter((label) => !label.startsWith("~")).join(SEPARATOR);
}

/** Takes the labels in `labelV`. For a node that this library wrote it repeats `labels`, or is TinkerPop's word for none. */
export function takeVertexLabels(attributes: Attributes): string[] {
  const text = String(bareValue(take(attributes, "labelV")) ?? "");
  const isRedundant =
    (text === "vertex" || attributes.has("labels")) && isUuidV7(bareValue(attributes.get("uuid")));
  return isRedundant ? [] : text.split(SEPARATOR).filter(Boolean);
}

/** Takes the type in `labelE`, unless that is TinkerPop's word for none and `label` has the type. */
export function takeEdgeLabel(attributes: Attributes): string | undefined {
  const text = bareValue(take(attributes, "labelE"));
  return text === undefined || (text === "edge" && attributes.has("label")) ? undefined : String(text);
}
