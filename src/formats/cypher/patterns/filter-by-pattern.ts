import { graphOf } from "../../../model/artefact.js";
import type { ArtefactOptions } from "../../../model/checks/details.js";
import { checkDetails } from "../../../model/checks/details.js";
import { requireArtefact } from "../../../model/checks/validate.js";
import { subgraph } from "../../../model/graph/subgraph.js";
import type { Result } from "../../../model/results/result.js";
import { attempt } from "../../../model/results/result.js";
import { revise } from "../../../model/revise.js";
import type { AnyArtefact, ArtefactOf } from "../../../model/schema/typed-artefact.js";
import type { Artefact } from "../../../model/types.js";
import type { PatternError } from "./errors.js";
import type { PatternOptions } from "./search.js";
import { PATTERN_OPTIONS, PatternSearch } from "./search.js";

/** The options of `findMatches`, and details for the result. */
export interface FilterByPatternOptions extends PatternOptions, ArtefactOptions {}

/**
 * Returns the part of a graph that a pattern's matches pass through, including nodes and relationships that have no
 * variable. What only a path inside its `WHERE` passes through is left out.
 *
 * @example
 * ```ts
 * import { filterByPattern, fromCypher } from "artefact-graph";
 *
 * const model = fromCypher(`CREATE (:Service {name: "Shop"})-[:CALLS]->(:Service {name: "Billing"})
 *   -[:CALLS]->(:Database {name: "Accounts", pii: true})`).unwrap();
 * const { graph } = filterByPattern(model, "()-[:CALLS]->(:Database)").unwrap();
 * console.log(graph.nodes.map((node) => node.properties.name).join(", ")); // => Billing, Accounts
 * ```
 */
export function filterByPattern<Schema = unknown>(
  artefact: AnyArtefact<Schema>,
  pattern: string,
  options?: FilterByPatternOptions,
): Result<ArtefactOf<Schema>, PatternError>;
export function filterByPattern(
  artefact: Artefact,
  pattern: string,
  options: FilterByPatternOptions = {},
): Result<Artefact, PatternError> {
  return attempt(() => {
    const source = requireArtefact(artefact);
    const details = checkDetails(options, PATTERN_OPTIONS);
    const graph = graphOf(source);
    const isKept = new Uint8Array(graph.nodes.length + graph.relationships.length);
    new PatternSearch(source, pattern, options).forEach((_, match) => {
      for (const { nodes, links } of match.paths()) {
        for (const { serial } of nodes) isKept[serial] = 1;
        for (const { serial } of links) isKept[serial] = 1;
      }
    });
    const kept = subgraph(
      graph,
      (i) => isKept[i] === 1,
      (r) => isKept[graph.nodes.length + r] === 1,
    );
    return revise("filtered", source, kept, details);
  });
}
