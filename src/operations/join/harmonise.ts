import { graphOf } from "../../model/artefact.js";
import { type ArtefactOptions, checkDetails } from "../../model/checks/details.js";
import { checkFields, FLAG, oneOf } from "../../model/checks/rules.js";
import { requireArtefact } from "../../model/checks/validate.js";
import { repeatsIn } from "../../model/collections.js";
import { type InvalidError, OperationError } from "../../model/results/errors.js";
import { quote } from "../../model/results/messages.js";
import { attempt, type Result } from "../../model/results/result.js";
import { hint, worded } from "../../model/results/wording.js";
import type { Artefact, Binding } from "../../model/types.js";
import type { Alignment } from "./alignment.js";
import { align, checkBindings } from "./bind.js";
import { type ConflictOptions, Conflicts } from "./conflicts.js";
import { warnOfDoubledEdges } from "./doubled-edges.js";
import { joined } from "./joined.js";
import type { PlacingOptions } from "./placing.js";
import { placed } from "./placing.js";
import { unite } from "./union.js";

/** Options of `harmonise`. */
export interface HarmoniseOptions extends ArtefactOptions, ConflictOptions, PlacingOptions {
  /** Lets artefacts with the same base label be joined. */
  readonly allowSameBaseLabel?: boolean;
  /**
   * Which uuid two bound nodes keep. By default it is the `"lower"`, which is normally the older. Pass `"left"` if the
   * left artefact is already in a database, or if its uuids come from names, since those nearly always lose to new
   * ones.
   */
  readonly keepUuid?: "lower" | "left";
}

/** The ways in which `harmonise` can fail. */
export type HarmoniseError =
  | InvalidError
  | OperationError<
      "self_harmonise" | "same_base_label" | "unknown_binding" | "conflicting_bindings" | "property_conflict"
    >;

export const HARMONISE_OPTIONS = ["onConflict", "allowSameBaseLabel", "keepUuid", "positions"];

const RULES = {
  allowSameBaseLabel: FLAG,
  keepUuid: oneOf(["lower", "left"]),
};

/**
 * Joins two artefacts at the pairs of nodes that you list, and at nodes with equal uuids. Each pair becomes one node,
 * with the labels and properties of both. By default it keeps the lower uuid, and the values of `a` win a conflict.
 *
 * @example
 * ```ts
 * import { findNodes, fromMermaid, harmonise } from "artefact-graph";
 *
 * const team = fromMermaid("graph LR; a[Ada] -->|KNOWS| b[Bo]").unwrap();
 * const pets = fromMermaid("graph LR; b[Robert] -->|WALKS| r[Rex]").unwrap();
 * const [bo] = findNodes(team, { name: "Bo" });
 * const [robert] = findNodes(pets, { name: "Robert" });
 * const all = harmonise(team, pets, [{ uuidA: bo.uuid, uuidB: robert.uuid }]).unwrap();
 * console.log(all.graph.nodes.map((node) => node.properties.name)); // => [ 'Ada', 'Bo', 'Rex' ]
 * ```
 */
export function harmonise(
  a: Artefact,
  b: Artefact,
  bindings: readonly Binding[],
  options?: HarmoniseOptions,
): Result<Artefact, HarmoniseError> {
  return attempt(() => {
    const inputs = [requireArtefact(a), requireArtefact(b)];
    const details = checkDetails(options, HARMONISE_OPTIONS);
    const alignment = align("harmonise", inputs.map(graphOf), checkBindings(bindings));
    return harmoniseAligned("harmonise", inputs, alignment, details, options);
  });
}

/** The steps that `harmonise` and `combine` share, once it is known which nodes are one. */
export function harmoniseAligned(
  op: string,
  inputs: readonly Artefact[],
  alignment: Alignment,
  details: ArtefactOptions,
  options: HarmoniseOptions = {},
): Artefact {
  const conflicts = new Conflicts(options);
  const { allowSameBaseLabel, keepUuid } = checkFields(RULES, options);
  refuseSameUuid(op, inputs);
  if (!allowSameBaseLabel) refuseSameBaseLabel(op, inputs);
  const union = unite(inputs.map(graphOf), alignment, conflicts, keepUuid);
  conflicts.report(op);
  warnOfDoubledEdges(union.graph, inputs.map(graphOf), alignment, options);
  return joined(
    "harmonised",
    inputs,
    { ...union, graph: placed(union.graph, inputs, alignment, options) },
    details,
  );
}

function refuseSameUuid(op: string, inputs: readonly Artefact[]): void {
  const [uuid] = repeatsIn(inputs.map((input) => input.uuid));
  if (uuid === undefined) return;
  const message = worded`The artefact ${uuid} cannot be joined with itself. If these are two versions, merge them ${hint("(mergeVersions)", 'with "artefact merge"')}. If one is a copy, give it ${hint("a new uuid (withDetails)", 'uuids of its own with "artefact stamp --fresh"')}.`;
  throw new OperationError(op, "self_harmonise", { uuid }, message);
}

function refuseSameBaseLabel(op: string, inputs: readonly Artefact[]): void {
  const [baseLabel] = repeatsIn(inputs.flatMap((input) => input.baseLabel ?? []));
  if (baseLabel === undefined) return;
  const message = worded`Two of the artefacts have the base label ${quote(baseLabel)}. Change one, or allow it ${hint("(allowSameBaseLabel)", "(--allow-same-base-label)")}.`;
  throw new OperationError(op, "same_base_label", { baseLabel }, message);
}
