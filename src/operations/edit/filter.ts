import { graphOf } from "../../model/artefact.js";
import { type ArtefactOptions, checkDetails } from "../../model/checks/details.js";
import { callback, checkFields } from "../../model/checks/rules.js";
import { requireArtefact } from "../../model/checks/validate.js";
import { subgraph } from "../../model/graph/subgraph.js";
import type { InvalidError } from "../../model/results/errors.js";
import { attempt, type Result } from "../../model/results/result.js";
import { revise } from "../../model/revise.js";
import type { AnyArtefact, ArtefactOf, NodeOf, RelationshipOf } from "../../model/schema/typed-artefact.js";
import type { Artefact, GraphNode, Relationship } from "../../model/types.js";

/** What `filter` keeps, and details for its result. */
export interface FilterOptions<Node = GraphNode, Edge = Relationship> extends ArtefactOptions {
  /** Returns true for a node to keep. By default all are kept. */
  readonly node?: (node: Node) => boolean;
  /** Returns true for a relationship to keep. It is only asked about those whose ends are both kept. */
  readonly relationship?: (relationship: Edge) => boolean;
}

const RULES = { node: callback(), relationship: callback() };

/**
 * Makes an artefact of the nodes and relationships that pass your tests. When a node is left out, so are its
 * relationships.
 *
 * @example
 * ```ts
 * import { filter, fromMermaid } from "artefact-graph";
 *
 * const team = fromMermaid("graph LR; a[Ada] -->|KNOWS| b[Bo] -->|WALKS| r[Dog · Rex]").unwrap();
 * const people = filter(team, { node: (node) => !node.labels.includes("Dog") }).unwrap();
 * console.log(people.graph.nodes.map((node) => node.properties.name)); // => [ 'Ada', 'Bo' ]
 * console.log(people.graph.relationships.length); // => 1
 * ```
 */
export function filter<Schema = unknown>(
  artefact: AnyArtefact<Schema>,
  options: FilterOptions<NodeOf<Schema>, RelationshipOf<Schema>>,
): Result<ArtefactOf<Schema>, InvalidError>;
export function filter(artefact: Artefact, options: FilterOptions): Result<Artefact, InvalidError> {
  return attempt(() => {
    const source = requireArtefact(artefact);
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
