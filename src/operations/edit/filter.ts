import { graphOf } from "../../model/artefact.js";
import { type ArtefactOptions, checkDetails } from "../../model/checks/details.js";
import { callback, checkFields } from "../../model/checks/rules.js";
import { trusted } from "../../model/checks/validate.js";
import { subgraph } from "../../model/graph/subgraph.js";
import type { InvalidError } from "../../model/results/errors.js";
import { attempt, type Result } from "../../model/results/result.js";
import { revise } from "../../model/revise.js";
import type { AnyArtefact, ArtefactOf, NodeOf, RelationshipOf } from "../../model/schema/typed-artefact.js";
import type { Artefact, GraphNode, Relationship } from "../../model/types.js";

/** What to keep, and details for the result. A missing predicate keeps everything. */
export interface FilterOptions<Node = GraphNode, Link = Relationship> extends ArtefactOptions {
  readonly node?: (node: Node) => boolean;
  readonly relationship?: (relationship: Link) => boolean;
}

const RULES = { node: callback(), relationship: callback() };

/** The nodes and relationships that pass the predicates. A relationship goes when either of its ends does. */
export function filter<Schema = unknown>(
  artefact: AnyArtefact<Schema>,
  options: FilterOptions<NodeOf<Schema>, RelationshipOf<Schema>>,
): Result<ArtefactOf<Schema>, InvalidError>;
export function filter(artefact: Artefact, options: FilterOptions): Result<Artefact, InvalidError> {
  return attempt(() => {
    const source = trusted(artefact);
    checkFields(RULES, options);
    const details = checkDetails(options, Object.keys(RULES));
    const { node = () => true, relationship = () => true } = options;
    const graph = graphOf(source);
    const kept = subgraph(
      graph,
      (i) => node(graph.nodes[i]),
      (r) => relationship(graph.relationships[r]),
    );
    return revise("filtered", source, kept, details);
  });
}
