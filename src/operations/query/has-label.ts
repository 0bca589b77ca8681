import { InvalidError } from "../../model/results/errors.js";
import type { LabelOf, NodeWith, TypedArtefact } from "../../model/schema/typed-artefact.js";
import type { Artefact } from "../../model/types.js";
import { isRecord, sameJson } from "../../model/values/properties.js";
import { getNode } from "./look-up.js";

/**
 * Whether a value is a node with this label, which narrows it to that label's type. Throws
 * InvalidError for a node that is not one of this artefact's, since no schema has vouched for it.
 */
export function hasLabel<Schema, Label extends LabelOf<Schema>>(
  artefact: TypedArtefact<Schema>,
  node: unknown,
  label: Label,
): node is NodeWith<Schema, Label>;
export function hasLabel(artefact: Artefact, node: unknown, label: string): boolean {
  if (!isRecord(node) || typeof node.uuid !== "string") return false;
  const own = getNode(artefact, node.uuid);
  if (!own || !sameJson(own.labels, node.labels) || !sameJson(own.properties, node.properties)) {
    throw new InvalidError([
      "node: is not one of this artefact's; getNode gives the node that has its uuid here",
    ]);
  }
  return own.labels.includes(label);
}
