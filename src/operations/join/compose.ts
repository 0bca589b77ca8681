import { graphOf } from "../../model/artefact.js";
import { type ArtefactOptions, checkDetails } from "../../model/checks/details.js";
import { requireArtefact } from "../../model/checks/validate.js";
import { repeatsIn } from "../../model/collections.js";
import { type InvalidError, OperationError } from "../../model/results/errors.js";
import { firstFew } from "../../model/results/messages.js";
import { attempt, type Result } from "../../model/results/result.js";
import { hint, worded } from "../../model/results/wording.js";
import type { Artefact } from "../../model/types.js";
import { alignByUuid } from "./alignment.js";
import { Conflicts } from "./conflicts.js";
import { joined, requireArtefacts } from "./joined.js";
import type { PlacingOptions } from "./placing.js";
import { placed } from "./placing.js";
import { unite } from "./union.js";

/** Options of `compose` and `composeAll`. */
export interface ComposeOptions extends ArtefactOptions, PlacingOptions {}

/** The ways in which `compose` and `composeAll` can fail. */
export type ComposeError = InvalidError | OperationError<"shared_uuids">;

/**
 * Puts two artefacts side by side in a new one. It fails if they share a node; to join those, use `combine`.
 *
 * @example
 * ```ts
 * import { compose, fromMermaid } from "artefact-graph";
 *
 * const team = fromMermaid("graph LR; a[Ada] -->|KNOWS| b[Bo]").unwrap();
 * const pets = fromMermaid("graph LR; c[Cy] -->|WALKS| r[Rex]").unwrap();
 * const both = compose(team, pets).unwrap();
 * console.log(both.graph.nodes.map((node) => node.properties.name)); // => [ 'Ada', 'Bo', 'Cy', 'Rex' ]
 * ```
 */
export function compose(
  left: Artefact,
  right: Artefact,
  options?: ComposeOptions,
): Result<Artefact, ComposeError> {
  return attempt(() => sideBySide("compose", [requireArtefact(left), requireArtefact(right)], options));
}

/**
 * Puts one or more artefacts side by side, in time that is linear in their total size. It fails if any share a node.
 *
 * @example
 * ```ts
 * import { composeAll, fromMermaid } from "artefact-graph";
 *
 * const parts = ["Ada", "Bo", "Cy"].map((name) => fromMermaid(`graph LR; a[${name}]`).unwrap());
 * const all = composeAll(parts).unwrap();
 * console.log(all.graph.nodes.map((node) => node.properties.name)); // => [ 'Ada', 'Bo', 'Cy' ]
 * ```
 */
export function composeAll(
  list: readonly Artefact[],
  options?: ComposeOptions,
): Result<Artefact, ComposeError> {
  return attempt(() => sideBySide("composeAll", requireArtefacts(list), options));
}

function sideBySide(op: string, inputs: readonly Artefact[], options?: ComposeOptions): Artefact {
  const details = checkDetails(options, ["positions"]);
  const parts = inputs.map(graphOf);
  const alignment = alignByUuid(parts);
  if (alignment.size < parts.reduce((sum, { nodes }) => sum + nodes.length, 0)) {
    const uuids = repeatsIn(parts.flatMap(({ nodes }) => nodes.map(({ uuid }) => uuid)));
    const message = worded`The artefacts share nodes (${firstFew(uuids)}), so they cannot stand side by side. ${hint("Use combine", 'Use "artefact combine"')} to merge them.`;
    throw new OperationError(op, "shared_uuids", { uuids }, message);
  }
  const union = unite(parts, alignment, new Conflicts());
  return joined(
    "composed",
    inputs,
    { ...union, graph: placed(union.graph, inputs, alignment, options) },
    details,
  );
}
