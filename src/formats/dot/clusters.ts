import { labelText } from "./labels.js";
import type { DotNode, Subgraph } from "./parser.js";

/** The clusters that a subgraph is or lies in, from the inside out. */
export function clustersAround(innermost: Subgraph): Subgraph[] {
  const around: Subgraph[] = [];
  for (let each = innermost; each.parent; each = each.parent) {
    if (/^cluster/i.test(each.name ?? "") || each.own.graph.get("cluster")?.text === "true")
      around.push(each);
  }
  return around;
}

/** The innermost cluster that holds a node. Of two that lie apart, Graphviz takes the first. */
export function clusterOf({ namedIn }: DotNode): Subgraph | undefined {
  let best: Subgraph | undefined;
  for (const innermost of namedIn) {
    const around = clustersAround(innermost);
    if (!best || around.includes(best)) best = around[0];
  }
  return best;
}

/** A cluster's label, or else its name. */
export function titleOf({ name, own }: Subgraph): string | undefined {
  const label = own.graph.get("label");
  return (
    (label && labelText(label, (letter) => (letter === "G" ? name : undefined))) ||
    name?.replace(/^cluster[_-]?(?=.)/i, "")
  );
}
