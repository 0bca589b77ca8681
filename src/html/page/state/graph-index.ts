import { type Fills, fillsOf } from "../../../drawing/fills.js";
import { type PicturedNames, picturedNames } from "../../../drawing/pictured-names.js";
import { type CheckedGraph, graphOf, UNTYPED } from "../../../model/artefact.js";
import { relationshipsAt } from "../../../model/graph/adjacency.js";
import type { Artefact, GraphNode, Relationship } from "../../../model/types.js";
import { type Item, isNode, keyOf } from "../../items.js";

/** One version of a graph, with the look-ups that the panels need. */
export class GraphIndex {
  readonly graph: CheckedGraph;
  readonly fills: Fills;
  private readonly pictured: PicturedNames;
  private readonly places = new Map<string, number>();

  constructor(artefact: Artefact) {
    this.graph = graphOf(artefact);
    // A label has the colour of its first node, and one node's own colour should not spread to the others.
    const hasOwnColour = ({ appearance }: GraphNode) =>
      Number(appearance?.style?.["node-color"] !== undefined);
    const plainFirst = this.graph.nodes.toSorted((a, b) => hasOwnColour(a) - hasOwnColour(b));
    this.fills = fillsOf({ ...artefact, graph: { nodes: plainFirst, relationships: [] } });
    this.pictured = picturedNames(this.graph.nodes);
    for (const items of [this.graph.nodes, this.graph.relationships])
      for (let i = 0; i < items.length; i++) this.places.set(keyOf(items[i]), i);
  }

  get(key: string): Item | undefined {
    const at = this.places.get(key) ?? -1;
    return this.graph.nodes[at]?.uuid === key ? this.graph.nodes[at] : this.graph.relationships[at];
  }

  /** What the picture writes beside an item, which may be nothing. */
  textOf(item: Item): string {
    if (isNode(item)) return this.pictured(item)?.name ?? item.labels.join(", ");
    return item.type === UNTYPED ? "" : item.type;
  }

  nameOf(item: Item): string {
    const text = this.textOf(item);
    return text.trim() !== "" ? text : isNode(item) ? "(no name)" : "(untyped)";
  }

  endsOf(relationship: Relationship): [from: GraphNode, to: GraphNode] {
    const { nodes, topology } = this.graph;
    const at = this.placeOf(relationship);
    return [nodes[topology.from[at]], nodes[topology.to[at]]];
  }

  relationshipsOf(node: GraphNode): Relationship[] {
    return Array.from(relationshipsAt(this.graph, this.placeOf(node)), (r) => this.graph.relationships[r]);
  }

  /** An item with what it touches: a relationship's ends, or a node's relationships and their ends. */
  around(item: Item): Item[] {
    const relationships = isNode(item) ? this.relationshipsOf(item) : [item];
    return [item, ...relationships.flatMap((each) => [each, ...this.endsOf(each)])];
  }

  private placeOf(item: Item): number {
    return this.places.get(keyOf(item)) as number;
  }
}
