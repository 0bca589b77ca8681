import { shownName } from "../../../drawing/names.js";
import type { CheckedGraph } from "../../../model/artefact.js";
import { addTo, memoise, once } from "../../../model/collections.js";
import { relationshipsAt } from "../../../model/graph/adjacency.js";
import type { GraphNode, Position } from "../../../model/types.js";
import { valueText } from "../../../model/values/properties.js";
import { typeAt } from "../../../model/values/values.js";
import { NO_SHIFT, spotKey } from "./shift.js";

/** The points at which two nodes are taken to be the same. Only an id that is not sequential gives as many by itself. */
export const POINTS_TO_MATCH = 3;
/** A fact that more nodes than this have in common singles out none of them. */
const MOST_CANDIDATES = 16;
/** A sequential id, such as n3, which a program may later give to another node. */
const COUNTER = /^[nr]?(\d+)$/;

/** What can be seen of a node, in terms that both versions share. */
interface Facts {
  readonly id: string;
  readonly name: string | undefined;
  readonly labels: readonly string[];
  readonly spot: string | undefined;
  /** Each as text, since arrows.app may have lost its kind. */
  readonly values: readonly string[];
  /** The direction, other end and type of each relationship. */
  readonly relationships: readonly string[];
}

/** The points that each kind of evidence gives for two nodes being the same. */
export interface Agreement {
  readonly name: number;
  readonly id: number;
  readonly position: number;
  readonly values: number;
  readonly relationships: number;
  readonly total: number;
}

/** What has happened to a drawing as a whole, as the nodes that are matched already show. */
export interface WholeChanges {
  readonly shift: Position;
  readonly isRenumbered: boolean;
}

/** Weighs whether a node of the base is a node of a later version. Nodes are given by their indexes. */
export class Evidence {
  private readonly before = memoise((i: number) => factsOf(this.base, i, NO_SHIFT, (end) => end));
  private readonly after = memoise((j: number) =>
    factsOf(this.version, j, this.whole.shift, (end) =>
      this.origins[end] >= 0 ? this.origins[end] : this.baseNodeUnder(end),
    ),
  );

  /** `origins` holds the matches so far. */
  constructor(
    readonly base: CheckedGraph,
    readonly version: CheckedGraph,
    private readonly origins: Int32Array,
    private readonly whole: WholeChanges,
  ) {}

  /** The node of the base that stood where this one of the version stands, or -1. */
  baseNodeUnder(j: number): number {
    const { position } = this.version.nodes[j];
    const found = position && this.bySpot().get(spotKey(position, this.whole.shift));
    return found?.length === 1 ? found[0] : -1;
  }

  /** Gives a function that finds, among some nodes of the base, those that have something in common with a node. */
  candidatesAmong(baseNodes: readonly number[]): (j: number) => number[] {
    const index = new Map<string, number[]>();
    for (const i of baseNodes) for (const key of this.keysOf(this.before(i))) addTo(index, key, i);
    return (j) => {
      const found = new Set<number>();
      for (const key of this.keysOf(this.after(j))) {
        const sharing = index.get(key) ?? [];
        if (sharing.length <= MOST_CANDIDATES) for (const i of sharing) found.add(i);
      }
      return [...found];
    };
  }

  weigh(i: number, j: number): Agreement {
    const [before, after] = [this.before(i), this.after(j)];
    const name = this.namePoints(before, after);
    const position = before.spot !== undefined && before.spot === after.spot ? 2 : 0;
    const id = Math.max(this.idPoints(before.id, after.id, name + position > 0), this.orderPoints(i, j));
    const values = sharedPoints(before.values, after.values);
    const relationships = sharedPoints(before.relationships, after.relationships);
    const points = { name, id, position, values, relationships };
    const sum = name + id + position + values + relationships;
    if (id >= POINTS_TO_MATCH) return { ...points, total: sum };
    // Nodes of one sort often have the same values and neighbours, so those alone must agree in full.
    if (name + id + position === 0)
      return { ...points, total: this.isCopy(before, after) ? sum : Math.min(sum, 1) };
    return { ...points, total: name === 0 && looksRedrawn(before, after) ? sum - 1 : sum };
  }

  /** Among nodes without names, as in a data model, labels that no other node has serve as one. */
  private namePoints(before: Facts, after: Facts): number {
    if (before.name !== after.name) return 0;
    if (before.name !== undefined) return 2;
    const labels = labelsKey(before);
    if (labels !== labelsKey(after)) return 0;
    return labels !== "" && this.labelCounts().get(labels) === 1 ? 2 : 1;
  }

  /**
   * An id that someone chose, or that comes from a uuid, says which node it is. A new node takes the highest number
   * plus one, so a number above all that remain may have been used again, and only backs other evidence up.
   */
  private idPoints(before: string, after: string, hasOtherEvidence: boolean): number {
    if (before !== after) return 0;
    const number = counterOf(before);
    if (number === undefined) return POINTS_TO_MATCH;
    if (this.whole.isRenumbered) return 0;
    if (number < this.highestRemainingNumber()) return 2;
    return hasOtherEvidence ? 1 : 0;
  }

  /**
   * arrows.app's Import renumbers nodes but keeps their order, and a new node comes last. So a node that is listed
   * between the same two nodes as before gets the points that its id would have given.
   */
  private orderPoints(i: number, j: number): number {
    const { origins } = this;
    if (!this.whole.isRenumbered || counterOf(this.after(j).id) === undefined) return 0;
    const followsTheSame = i === 0 || j === 0 ? i === j : origins[j - 1] === i - 1;
    return followsTheSame && origins[j + 1] === i + 1 ? 2 : 0;
  }

  private isCopy(before: Facts, after: Facts): boolean {
    return (
      labelsKey(before) === labelsKey(after) &&
      valuesKey(before) === valuesKey(after) &&
      before.relationships.toSorted().join("\0") === after.relationships.toSorted().join("\0") &&
      this.valueCounts().get(valuesKey(before)) === 1
    );
  }

  private keysOf(facts: Facts): string[] {
    const { id, name, spot, values, relationships } = facts;
    const keys = [
      `id ${id}`,
      name === undefined ? `labels ${labelsKey(facts)}` : `name ${name}`,
      ...relationships,
    ];
    if (spot !== undefined) keys.push(`spot ${spot}`);
    if (values.length > 0) keys.push(`values ${valuesKey(facts)}`);
    return keys;
  }

  private readonly bySpot = once(() => {
    const index = new Map<string, number[]>();
    for (const [i, { position }] of this.base.nodes.entries())
      if (position) addTo(index, spotKey(position), i);
    return index;
  });

  private readonly labelCounts = once(() => countBy(this.base.nodes, labelsKey));

  private readonly valueCounts = once(() => countBy(this.base.nodes, valuesText));

  private readonly highestRemainingNumber = once(() =>
    this.origins.reduce((most, i) => Math.max(most, (i >= 0 && counterOf(this.base.nodes[i].id)) || -1), -1),
  );
}

/** `identify` gives a neighbour's place in the base, or -1. */
function factsOf(graph: CheckedGraph, at: number, shift: Position, identify: (end: number) => number): Facts {
  const node = graph.nodes[at];
  const { from, to } = graph.topology;
  const relationships = Array.from(relationshipsAt(graph, at), (r) => {
    const other = from[r] === at ? to[r] : from[r];
    return `${from[r] === at ? "to" : "from"} ${other === at ? "itself" : identify(other)} ${graph.relationships[r].type}`;
  });
  const name = shownName(node);
  const spot = node.position ? spotKey(node.position, shift) : undefined;
  // A flowchart or a table calls a node by a key of its own, which the reader has replaced by a counted id.
  const key = graph.topology.derived?.get(node.uuid) ?? node.id;
  const id = key === node.id ? key : `key ${key}`;
  return { id, name, labels: node.labels, spot, values: valuesOf(node, name), relationships };
}

function valuesOf(node: GraphNode, name: string | undefined): string[] {
  const values: string[] = [];
  for (const key in node.properties) {
    const text = valueText(node.properties[key], typeAt(node, key));
    if (text !== name) values.push(`${key}\0${text}`);
  }
  return values.sort();
}

/** A node's values other than its name, as one text. */
export function valuesText(node: GraphNode): string {
  return valuesOf(node, shownName(node)).join("\0");
}

function valuesKey({ values }: Facts): string {
  return values.join("\0");
}

export function labelsKey({ labels }: Pick<GraphNode, "labels">): string {
  return labels.length < 2 ? (labels[0] ?? "") : labels.toSorted().join("\0");
}

/** One point for one fact in common and two for more, provided that at least half of the earlier facts remain. */
function sharedPoints(before: readonly string[], after: readonly string[]): number {
  const shared = countShared(before, after);
  return shared * 2 >= before.length ? Math.min(shared, 2) : 0;
}

/** People draw a new node where they have just deleted one, and it gets the same id. It lacks what the old one had. */
function looksRedrawn(before: Facts, after: Facts): boolean {
  return (["labels", "values", "relationships"] as const).some((part) =>
    isAllGone(before[part], after[part]),
  );
}

function isAllGone(before: readonly string[], after: readonly string[]): boolean {
  return before.length > 0 && countShared(before, after) === 0;
}

function countShared(before: readonly string[], after: readonly string[]): number {
  const remaining = new Set(after);
  return before.filter((fact) => remaining.has(fact)).length;
}

function counterOf(id: string): number | undefined {
  const digits = COUNTER.exec(id)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

function countBy(nodes: readonly GraphNode[], keyOf: (node: GraphNode) => string): Map<string, number> {
  const counts = new Map<string, number>();
  for (const node of nodes) {
    const key = keyOf(node);
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return counts;
}
