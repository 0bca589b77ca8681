import { graphOf, seal } from "../../model/artefact.js";
import type { ArtefactOptions } from "../../model/checks/details.js";
import { checkDetails, headerFrom } from "../../model/checks/details.js";
import { requireArtefact } from "../../model/checks/validate.js";
import { contentUuid } from "../../model/identity.js";
import type { InvalidError } from "../../model/results/errors.js";
import type { Result } from "../../model/results/result.js";
import { attempt } from "../../model/results/result.js";
import type { AnyArtefact, ArtefactOf } from "../../model/schema/typed-artefact.js";
import type { Artefact } from "../../model/types.js";

/**
 * Gives the same graph and details without their history, and with a uuid that is derived from them. Call it last, so
 * that a script that makes the same graph writes the same bytes on every run.
 *
 * @example
 * ```ts
 * import { createArtefact, squash, withDetails } from "artefact-graph";
 *
 * const build = () => {
 *   const team = createArtefact({ namespace: "team", nodes: { ada: {} } }).unwrap();
 *   return withDetails(team, { title: "Team" }).unwrap();
 * };
 * console.log(build().uuid === build().uuid); // => false
 * console.log(squash(build()).unwrap().uuid === squash(build()).unwrap().uuid); // => true
 * ```
 */
export function squash<Schema = unknown>(
  artefact: AnyArtefact<Schema>,
  options?: ArtefactOptions,
): Result<ArtefactOf<Schema>, InvalidError>;
export function squash(artefact: Artefact, options?: ArtefactOptions): Result<Artefact, InvalidError> {
  return attempt(() => {
    const source = requireArtefact(artefact);
    const details = checkDetails(options);
    const graph = graphOf(source);
    const header = headerFrom(details, source, { source: "squashed" });
    return seal({ ...header, uuid: details.uuid ?? contentUuid(header, graph) }, graph);
  });
}
