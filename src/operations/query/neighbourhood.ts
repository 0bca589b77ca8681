import { graphOf } from "../../model/artefact.js";
import { type ArtefactOptions, checkDetails } from "../../model/checks/details.js";
import { checkFields, rule } from "../../model/checks/rules.js";
import { requireArtefact } from "../../model/checks/validate.js";
import { subgraph } from "../../model/graph/subgraph.js";
import type { InvalidError, OperationError } from "../../model/results/errors.js";
import { attempt, type Result } from "../../model/results/result.js";
import { revise } from "../../model/revise.js";
import type { AnyArtefact, ArtefactOf, TypeOf } from "../../model/schema/typed-artefact.js";
import type { Artefact } from "../../model/types.js";
import { requireNodes } from "./look-up.js";
import type { RelationshipQuery } from "./steps.js";
import { distancesFrom, relationshipFollower, STEP_RULES } from "./steps.js";

/** How far to go from a node, and details for the result. */
export interface NeighbourhoodOptions<Type extends string = string>
  extends ArtefactOptions,
    RelationshipQuery<Type> {
  /** The number of relationships to follow: 1 by default, `Infinity` for all that can be reached. */
  readonly depth?: number;
}

const isDepth = (value: unknown) => value === Infinity || (Number.isInteger(value) && (value as number) >= 0);
const RULES = { depth: rule<number>("a whole number, 0 or more", isDepth), ...STEP_RULES };

/**
 * Makes an artefact of one node, the nodes within `depth` relationships of it, and every relationship among them.
 *
 * @example
 * ```ts
 * import { findNodes, fromMermaid, neighbourhood } from "artefact-graph";
 *
 * const team = fromMermaid("graph LR; a[Ada] -->|KNOWS| b[Bo] -->|WALKS| r[Dog · Rex]").unwrap();
 * const [ada] = findNodes(team, { name: "Ada" });
 * const near = neighbourhood(team, ada.uuid, { depth: 1 }).unwrap();
 * console.log(near.graph.nodes.map((node) => node.properties.name)); // => [ 'Ada', 'Bo' ]
 * ```
 */
export function neighbourhood<Schema = unknown>(
  artefact: AnyArtefact<Schema>,
  uuid: string,
  options?: NeighbourhoodOptions<TypeOf<Schema>>,
): Result<ArtefactOf<Schema>, InvalidError | OperationError<"unknown_node">>;
export function neighbourhood(
  artefact: Artefact,
  uuid: string,
  options: NeighbourhoodOptions = {},
): Result<Artefact, InvalidError | OperationError<"unknown_node">> {
  return attempt(() => {
    const source = requireArtefact(artefact);
    const { depth = 1, ...query } = checkFields(RULES, options);
    const details = checkDetails(options, Object.keys(RULES));
    const graph = graphOf(source);
    const [centre] = requireNodes("neighbourhood", graph, [uuid]);
    const { distance } = distancesFrom(graph, centre, relationshipFollower(graph, query), depth);
    const reached = subgraph(graph, (i) => distance[i] >= 0);
    return revise("neighbourhood", source, reached, details);
  });
}
