import * as z from "zod/mini";
import { graphOf } from "../model/artefact.js";
import { type ArtefactOptions, checkDetails } from "../model/details.js";
import type { InvalidError } from "../model/errors.js";
import { attempt, type Result } from "../model/result.js";
import { callback, parseShape } from "../model/shape.js";
import type { Artefact, GraphNode, Relationship } from "../model/types.js";
import { trusted } from "../model/validate.js";
import { revise } from "./derive.js";
import { subgraph } from "./subgraph.js";

/** What to keep, and details for the result. A missing predicate keeps everything. */
export interface FilterOptions extends ArtefactOptions {
  readonly node?: (node: GraphNode) => boolean;
  readonly relationship?: (relationship: Relationship) => boolean;
}

const schema = z.object({ node: z.optional(callback()), relationship: z.optional(callback()) });

/** The nodes and relationships that pass the predicates. A relationship goes when either of its ends does. */
export function filter(artefact: Artefact, options: FilterOptions): Result<Artefact, InvalidError> {
  return attempt(() => {
    const source = trusted(artefact);
    parseShape(schema, options);
    const details = checkDetails(options);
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
