import { graphOf, seal } from "../../model/artefact.js";
import type { ArtefactOptions } from "../../model/checks/details.js";
import { checkDetails, headerFrom } from "../../model/checks/details.js";
import { trusted } from "../../model/checks/validate.js";
import { contentUuid } from "../../model/identity.js";
import type { InvalidError } from "../../model/results/errors.js";
import type { Result } from "../../model/results/result.js";
import { attempt } from "../../model/results/result.js";
import type { AnyArtefact, ArtefactOf } from "../../model/schema/typed-artefact.js";
import type { Artefact } from "../../model/types.js";

/**
 * The same graph and details without their history, and with a uuid that is derived from them. So a script that
 * makes the same graph writes the same bytes on every run.
 */
export function squash<Schema = unknown>(
  artefact: AnyArtefact<Schema>,
  options?: ArtefactOptions,
): Result<ArtefactOf<Schema>, InvalidError>;
export function squash(artefact: Artefact, options?: ArtefactOptions): Result<Artefact, InvalidError> {
  return attempt(() => {
    const source = trusted(artefact);
    const details = checkDetails(options);
    const graph = graphOf(source);
    const header = headerFrom(details, source, { source: "squashed" });
    return seal({ ...header, uuid: details.uuid ?? contentUuid(header, graph) }, graph);
  });
}
