import { batch, computed, type ReadonlySignal, signal } from "@preact/signals";
import { type CheckedGraph, seal } from "../../../model/artefact.js";
import { subgraph } from "../../../model/graph/subgraph.js";
import type { Artefact, GraphNode, Relationship } from "../../../model/types.js";
import { shortestPath } from "../../../operations/query/shortest-path.js";
import { type Item, isNode, keyOf } from "../../items.js";
import type { Mark } from "../../overlay.js";
import { GraphIndex } from "./graph-index.js";
import { search } from "./search.js";

/** Past either of these, a graph opens on its summary, and is drawn a part at a time. */
const MOST_NODES = 2500;
const MOST_RELATIONSHIPS = 6000;
const NEIGHBOURS_AT_ONCE = 40;
const NOTHING: ReadonlySet<string> = new Set();

export function isLarge({ nodes, relationships }: CheckedGraph): boolean {
  return nodes.length > MOST_NODES || relationships.length > MOST_RELATIONSHIPS;
}

/** A question that the next node to be chosen answers. */
export interface NodeRequest {
  readonly prompt: string;
  answer(node: GraphNode): void;
}

/** What a person is looking at: the selection, the search, the filters, and the part of the graph that is drawn. */
export class Explorer {
  readonly query = signal("");
  readonly hiddenLabels = signal(NOTHING);
  readonly hiddenTypes = signal(NOTHING);
  /** The labels of the summary's node whose members the tables list. */
  readonly listedLabels = signal<readonly string[] | undefined>(undefined);
  readonly request = signal<NodeRequest | undefined>(undefined);
  /** The keys of what the picture is to bring into view. */
  readonly revealed = signal<readonly string[]>([]);
  private readonly selection = signal<readonly string[]>([]);
  private readonly dismissed = signal(NOTHING);
  /** The uuids of the only nodes to draw. Without them all are drawn, or for a large graph none. */
  private readonly part = signal<ReadonlySet<string> | undefined>(undefined);

  constructor(
    readonly artefact: ReadonlySignal<Artefact>,
    readonly marks: ReadonlySignal<ReadonlyMap<string, Mark>>,
  ) {}

  readonly index = computed(() => new GraphIndex(this.artefact.value));

  /** In the order in which they were chosen. */
  readonly selected = computed(() => this.selection.value.flatMap((key) => this.index.value.get(key) ?? []));

  /** The graph without what the legend hides. */
  readonly filtered = computed(() => {
    const { graph } = this.index.value;
    const [labels, types] = [this.hiddenLabels.value, this.hiddenTypes.value];
    if (labels.size + types.size === 0) return graph;
    return subgraph(
      graph,
      (i) => !graph.nodes[i].labels.some((label) => labels.has(label)),
      (r) => !types.has(graph.relationships[r].type),
    );
  });

  readonly drawn = computed(() => {
    const [graph, dismissed] = [this.filtered.value, this.dismissed.value];
    const part = this.part.value ?? (isLarge(graph) ? NOTHING : undefined);
    if (!part && dismissed.size === 0) return graph;
    const isDrawn = ({ uuid }: GraphNode) => (part?.has(uuid) ?? true) && !dismissed.has(uuid);
    return subgraph(graph, (i) => isDrawn(graph.nodes[i]));
  });

  readonly showsSummary = computed(() => this.drawn.value.nodes.length === 0 && isLarge(this.filtered.value));

  readonly matches = computed(() =>
    search(this.filtered.value, this.query.value, (node) => this.index.value.nameOf(node)),
  );

  /** Between two selected nodes: a shortest path along the arrows, or else one that ignores their direction. */
  readonly path = computed(() => {
    const [from, to, ...others] = this.selected.value;
    if (!to || others.length > 0 || !isNode(from) || !isNode(to)) return undefined;
    const filtered = seal(this.artefact.value, this.filtered.value);
    const along = shortestPath(filtered, from.uuid, to.uuid);
    return along ?? shortestPath(filtered, from.uuid, to.uuid, { direction: "both" });
  });

  /** The keys of what stands out while the rest fades. Undefined while nothing does. */
  readonly highlighted = computed(() => {
    const [path, selected, matches] = [this.path.value, this.selected.value, this.matches.value];
    const around = (items: readonly Item[]) => items.flatMap((item) => this.index.value.around(item));
    if (path) return keysOf([...path.nodes, ...path.relationships]);
    if (this.request.value) return undefined;
    if (selected.length > 0) return keysOf(around(selected));
    return matches && keysOf(around([...matches.nodes, ...matches.relationships]));
  });

  /** What the tables list. After a search, the relationships are those that match and those of the nodes that do. */
  readonly listed = computed((): { nodes: readonly GraphNode[]; relationships: readonly Relationship[] } => {
    const [graph, matches, labels] = [this.filtered.value, this.matches.value, this.listedLabels.value];
    if (!matches && !labels) return graph;
    const hasLabels = (node: GraphNode) =>
      !labels || (node.labels.length === labels.length && labels.every((each) => node.labels.includes(each)));
    const nodes = (matches ?? graph).nodes.filter(hasLabels);
    const [ids, found] = [new Set(nodes.map(({ id }) => id)), new Set(matches?.relationships)];
    const isListed = (each: Relationship) => found.has(each) || ids.has(each.fromId) || ids.has(each.toId);
    return { nodes, relationships: graph.relationships.filter(isListed) };
  });

  select(keys: readonly string[]): void {
    this.selection.value = keys;
  }

  /** Selects an item, or with `isAdding` adds it to the selection or takes it out. A node may answer a request instead. */
  choose(item: Item, isAdding = false): void {
    const [request, key, keys] = [this.request.value, keyOf(item), this.selected.value.map(keyOf)];
    batch(() => {
      this.request.value = undefined;
      if (request && isNode(item)) request.answer(item);
      else if (!isAdding) this.select([key]);
      else this.select(keys.includes(key) ? keys.filter((each) => each !== key) : [...keys, key]);
      this.draw(this.path.value?.nodes ?? []);
    });
  }

  /** Chooses an item from a list, and brings it into the picture. */
  goTo(item: Item, isAdding = false): void {
    const index = this.index.value;
    batch(() => {
      this.draw(isNode(item) ? [item] : index.endsOf(item));
      if (isNode(item) && !isAdding && isLarge(this.filtered.value)) this.expand(item);
      this.choose(item, isAdding);
      if (this.index.value === index) this.revealed.value = (this.path.value?.nodes ?? [item]).map(keyOf);
    });
  }

  /** The neighbours of a node that the legend allows, but that are not drawn. */
  undrawnNeighbours(node: GraphNode): GraphNode[] {
    const [index, filtered, drawn] = [this.index.value, this.filtered.value, this.drawn.value];
    if (drawn === filtered) return [];
    const [allowed, shown] = [new Set(filtered.relationships), new Set(drawn.nodes)];
    const ends = index.relationshipsOf(node).flatMap((each) => (allowed.has(each) ? index.endsOf(each) : []));
    return [...new Set(ends)].filter((end) => end !== node && !shown.has(end));
  }

  expand(node: GraphNode): void {
    const more = this.undrawnNeighbours(node).slice(0, NEIGHBOURS_AT_ONCE);
    if (more.length === 0) return;
    batch(() => {
      this.draw(more);
      this.revealed.value = [node, ...more].map(keyOf);
    });
  }

  /** Draws nothing but a node and its neighbours. */
  isolate(node: GraphNode): void {
    batch(() => {
      this.dismissed.value = NOTHING;
      this.part.value = keysOf([node]);
      this.expand(node);
    });
  }

  dismiss(nodes: readonly GraphNode[]): void {
    batch(() => {
      this.dismissed.value = new Set([...this.dismissed.value, ...keysOf(nodes)]);
      this.select([]);
    });
  }

  /** Makes sure that some nodes are drawn, whatever hid them. */
  draw(nodes: readonly GraphNode[]): void {
    const drawn = new Set(this.drawn.value.nodes);
    const missing = nodes.filter((node) => !drawn.has(node));
    if (missing.length === 0) return;
    const [uuids, labels] = [keysOf(missing), new Set(missing.flatMap((node) => node.labels))];
    batch(() => {
      this.hiddenLabels.value = without(this.hiddenLabels.value, labels);
      this.dismissed.value = without(this.dismissed.value, uuids);
      if (this.part.value || isLarge(this.filtered.value))
        this.part.value = new Set([...(this.part.value ?? []), ...uuids]);
    });
  }

  /** Goes back to the first view. */
  showAll(): void {
    batch(() => {
      for (const hidden of [this.dismissed, this.hiddenLabels, this.hiddenTypes]) hidden.value = NOTHING;
      this.part.value = undefined;
      this.select([]);
      this.revealed.value = this.drawn.value.nodes.map(keyOf);
    });
  }
}

function keysOf(items: readonly Item[]): ReadonlySet<string> {
  return new Set(items.map(keyOf));
}

function without(all: ReadonlySet<string>, some: ReadonlySet<string>): ReadonlySet<string> {
  return new Set([...all].filter((each) => !some.has(each)));
}
