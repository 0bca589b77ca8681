import { graphOf } from "../../model/artefact.js";
import type { ArtefactOptions } from "../../model/checks/details.js";
import { checkDetails } from "../../model/checks/details.js";
import { requireArtefact } from "../../model/checks/validate.js";
import { memoise } from "../../model/collections.js";
import { createArtefact } from "../../model/create.js";
import type { InvalidError } from "../../model/results/errors.js";
import type { Result } from "../../model/results/result.js";
import { attempt } from "../../model/results/result.js";
import { revise } from "../../model/revise.js";
import type { Artefact, PropertiesInput } from "../../model/types.js";
import type { Values } from "../../model/values/values.js";

/** The nodes or relationships of one kind. */
class Tally {
  count = 0;
  private readonly keys = new Map<string, number>();

  add({ properties }: Values): void {
    this.count++;
    for (const key in properties) this.keys.set(key, (this.keys.get(key) ?? 0) + 1);
  }

  properties(): PropertiesInput {
    const keys = [...this.keys.keys()].sort();
    const keyCounts = keys.map((key) => this.keys.get(key) as number);
    return { count: this.count, ...(keys.length > 0 && { keys, keyCounts }) };
  }
}

/**
 * Makes an artefact that shows a graph's data model. It has a node for each set of labels, and a relationship for each
 * type that runs between two of those sets. Each has the properties `count`, `keys`, and `keyCounts`, which says how
 * many have each key.
 *
 * @example
 * ```ts
 * import { fromMermaid, summarise } from "artefact-graph";
 *
 * const team = fromMermaid("graph LR; a[Person · Ada] -->|KNOWS| b[Person · Bo]").unwrap();
 * const [people] = summarise(team).unwrap().graph.nodes;
 * console.log(people.properties); // => { count: 2, keys: [ 'name' ], keyCounts: [ 2 ] }
 * ```
 */
export function summarise(artefact: Artefact, options?: ArtefactOptions): Result<Artefact, InvalidError> {
  return attempt(() => {
    const source = requireArtefact(artefact);
    const details = checkDetails(options);
    const { nodes, relationships, topology } = graphOf(source);
    const [ofNodes, ofRelationships] = [new Map<string, Tally>(), new Map<string, Tally>()];
    const tally = (tallies: Map<string, Tally>, kind: string, item: Values) => {
      if (!tallies.has(kind)) tallies.set(kind, new Tally());
      tallies.get(kind)?.add(item);
      return kind;
    };
    const kindOf = memoise((labels: readonly string[]) => JSON.stringify(labels.toSorted()));
    const kinds = Array.from(nodes, (node) => tally(ofNodes, kindOf(node.labels), node));
    for (const [r, each] of relationships.entries()) {
      tally(
        ofRelationships,
        JSON.stringify([kinds[topology.from[r]], each.type, kinds[topology.to[r]]]),
        each,
      );
    }

    const sorted = (tallies: Map<string, Tally>) => [...tallies].sort(([a], [b]) => (a < b ? -1 : 1));
    const model = createArtefact({
      namespace: "summary",
      nodes: sorted(ofNodes).map(([key, each]) => ({
        key,
        labels: JSON.parse(key) as string[],
        properties: each.properties(),
        appearance: key === "[]" ? { caption: "(no label)" } : undefined,
      })),
      relationships: sorted(ofRelationships).map(([kind, each]) => {
        const [from, type, to] = JSON.parse(kind) as string[];
        return { from, type, to, properties: each.properties() };
      }),
    }).unwrap();
    return revise("summarised", { ...source, appearance: undefined }, graphOf(model), details);
  });
}
