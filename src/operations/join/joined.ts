import { seal } from "../../model/artefact.js";
import { type ArtefactOptions, headerFrom } from "../../model/checks/details.js";
import { requireArtefact } from "../../model/checks/validate.js";
import { LIMITS } from "../../model/limits.js";
import { provenanceFrom } from "../../model/provenance.js";
import { InvalidError } from "../../model/results/errors.js";
import { describe } from "../../model/results/messages.js";
import { hint, worded } from "../../model/results/wording.js";
import type { Appearance, Artefact, JsonValue } from "../../model/types.js";
import { setOwn } from "../../model/values/properties.js";
import { mergeAppearance } from "./fuse.js";
import type { Union } from "./union.js";

/** The artefact for a union, named after the base labels of its inputs. */
export function joined(
  source: string,
  inputs: readonly Artefact[],
  { graph, droppedUuids }: Union,
  details: ArtefactOptions,
): Artefact {
  const baseLabel = details.baseLabel === undefined ? joinedBaseLabel(inputs) : details.baseLabel;
  const metadata: Record<string, JsonValue> = {};
  let appearance: Appearance | undefined;
  for (const input of inputs) {
    appearance = mergeAppearance(appearance, input.appearance);
    for (const key in input.metadata)
      if (!Object.hasOwn(metadata, key)) setOwn(metadata, key, input.metadata[key]);
  }
  const style = inputs.find((input) => input.style !== null)?.style;
  const provenance = provenanceFrom(droppedUuids ? { source, droppedUuids } : { source }, inputs);
  return seal(
    headerFrom(details, { title: baseLabel, baseLabel, style, metadata, appearance }, provenance),
    graph,
  );
}

export function requireArtefacts(list: unknown): Artefact[] {
  if (!Array.isArray(list))
    throw new InvalidError([`input: expected a list of artefacts, found ${describe(list)}`]);
  if (list.length === 0) throw new InvalidError(["input: the list is empty; give at least one artefact"]);
  return Array.from(list, (item, i) => {
    try {
      return requireArtefact(item);
    } catch (error) {
      throw error instanceof InvalidError ? new InvalidError(error.reasons.map((r) => `[${i}].${r}`)) : error;
    }
  });
}

function joinedBaseLabel(inputs: readonly Artefact[]): string | null {
  const label = inputs.map((input) => input.baseLabel ?? "").join("");
  if (label.length <= LIMITS.nameLength) return label || null;
  throw new InvalidError([
    worded`baseLabel: the joined base labels are longer than the limit of ${LIMITS.nameLength} characters; ${hint("pass a baseLabel", "add --base-label")}`,
  ]);
}
