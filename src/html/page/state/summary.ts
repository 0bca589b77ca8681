import { graphOf } from "../../../model/artefact.js";
import { requireArtefact } from "../../../model/checks/validate.js";
import { addTo } from "../../../model/collections.js";
import { count } from "../../../model/results/messages.js";
import type { Artefact, Relationship } from "../../../model/types.js";
import { summarise } from "../../../operations/query/summarise.js";
import { type Item, isNode } from "../../items.js";

/** A graph's summary, with one arrow from each kind of node to each other, since more could not be read. */
export function summaryOf(artefact: Artefact): Artefact {
  const summary = summarise(artefact).unwrap();
  const { nodes, relationships } = graphOf(summary);
  const bundles = new Map<string, Relationship[]>();
  for (const each of relationships) addTo(bundles, `${each.fromId} ${each.toId}`, each);
  const bundled = Array.from(bundles.values(), (bundle) => ({
    ...bundle[0],
    type: bundle.length === 1 ? bundle[0].type : count(bundle.length, "type"),
    properties: { count: bundle.reduce((sum, each) => sum + amountOf(each), 0) },
  }));
  return requireArtefact({ ...summary, graph: { nodes, relationships: bundled } });
}

/** How many nodes or relationships an item of a summary stands for. */
export function amountOf(item: Item): number {
  return Number(item.properties.count);
}

export function withAmount(name: string, item: Item): string {
  return `${name}${isNode(item) ? "\n" : " "}(${amountOf(item).toLocaleString("en")})`;
}
