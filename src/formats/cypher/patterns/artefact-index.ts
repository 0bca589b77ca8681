import type { CheckedGraph } from "../../../model/artefact.js";
import { graphOf } from "../../../model/artefact.js";
import { lazily, memoise } from "../../../model/collections.js";
import { adjacencyOf } from "../../../model/graph/adjacency.js";
import type { Artefact, GraphNode, Relationship } from "../../../model/types.js";
import { getOwn } from "../../../model/values/properties.js";
import type { Typed } from "../../../model/values/typed.js";
import type { Values } from "../../../model/values/values.js";
import { typedAt } from "../../../model/values/values.js";
import { databaseBaseLabel } from "../labels.js";
import { NodeIndex } from "../read/node-index.js";
import type { Entity, Value } from "../read/values.js";
import { fromTyped, Link, Node } from "../read/values.js";

/** An artefact as a database would hold it: each node has the base label, and its uuid as a property. */
export const indexOf = lazily((artefact: Artefact): NodeIndex => new ArtefactIndex(artefact));

/** Relationships and properties are converted only when a search comes to them. */
class ArtefactIndex extends NodeIndex {
  private readonly graph: CheckedGraph;
  private readonly nodes: StoredNode[];
  private readonly links: (StoredLink | undefined)[];

  constructor(artefact: Artefact) {
    super();
    this.graph = graphOf(artefact);
    const base = databaseBaseLabel(artefact.baseLabel);
    const labelsOf = memoise((own: readonly string[]) => new Set(base === null ? own : [...own, base]));
    this.nodes = this.graph.nodes.map((node, at) => new StoredNode(at, labelsOf(node.labels), node, this));
    this.links = new Array(this.graph.relationships.length);
    for (const node of this.nodes) {
      this.all.add(node);
      for (const label of node.labels) this.label(node, label, true);
    }
  }

  linksAt(node: number): Set<Link> {
    const { graph, nodes, links } = this;
    const { from, to } = graph.topology;
    const { start, relationships } = adjacencyOf(graph);
    const found = new Set<Link>();
    for (let i = start[node]; i < start[node + 1]; i++) {
      const r = relationships[i];
      links[r] ??= new StoredLink(nodes.length + r, nodes[from[r]], nodes[to[r]], graph.relationships[r]);
      found.add(links[r] as Link);
    }
    return found;
  }
}

/** Its serial is its position among the artefact's nodes. */
export class StoredNode extends Node {
  constructor(
    serial: number,
    labels: Set<string>,
    readonly item: GraphNode,
    private readonly index: ArtefactIndex,
  ) {
    super(serial, labels);
  }

  override property(key: string): Value {
    return key === "uuid" ? this.item.uuid : propertyOf(this, key);
  }

  protected override firstProperties(): Map<string, Value> {
    return propertiesOf(this.item).set("uuid", this.item.uuid);
  }

  protected override firstLinks(): Set<Link> {
    return this.index.linksAt(this.serial);
  }
}

/** Its serial is its position among the artefact's relationships, plus the number of nodes. */
export class StoredLink extends Link {
  constructor(
    serial: number,
    from: Node,
    to: Node,
    readonly item: Relationship,
  ) {
    super(serial, from, item.type, to);
  }

  override property(key: string): Value {
    return propertyOf(this, key);
  }

  protected override firstProperties(): Map<string, Value> {
    return propertiesOf(this.item);
  }
}

/** A plain value is read where it is, which saves making a map for each node that a search passes. */
function propertyOf(entity: Entity & { readonly item: Values }, key: string): Value {
  const value = getOwn(entity.item.properties, key);
  if (value === undefined) return null;
  if (typeof value === "object" || entity.item.types) return entity.properties.get(key) as Value;
  return Number.isSafeInteger(value) ? BigInt(value) : value;
}

function propertiesOf(item: Values): Map<string, Value> {
  return new Map(Object.keys(item.properties).map((key) => [key, fromTyped(typedAt(item, key) as Typed)]));
}
