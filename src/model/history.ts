import { requireArtefact } from "./checks/validate.js";
import { stepsOf } from "./provenance.js";
import type { Artefact, HistoryStep } from "./types.js";

/**
 * Lists every step that led to an artefact. Each is listed once, after the steps that made its inputs, so the
 * artefact's own step is last.
 *
 * @example
 * ```ts
 * import { createArtefact, history, withDetails } from "artefact-graph";
 *
 * const first = createArtefact({ title: "Pets" }).unwrap();
 * const second = withDetails(first, { title: "Dogs" }).unwrap();
 * console.log(history(second).map((step) => step.source)); // => [ 'struct', 'edited' ]
 * ```
 */
export function history(artefact: Artefact): readonly HistoryStep[] {
  return Object.freeze(stepsOf(requireArtefact(artefact)));
}
