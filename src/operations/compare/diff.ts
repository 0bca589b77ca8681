import { type CheckedGraph, graphOf } from "../../model/artefact.js";
import { warnOfUnknownOptions } from "../../model/checks/options.js";
import { requireArtefact } from "../../model/checks/validate.js";
import { addTo } from "../../model/collections.js";
import { Bundles } from "../../model/graph/parallels.js";
import type { WarningOptions } from "../../model/results/warnings.js";
import type { Artefact, Binding, GraphNode, Relationship } from "../../model/types.js";
import { sameValues, valuesKey } from "../../model/values/values.js";
import type { Alignment } from "../join/alignment.js";
import { align, checkBindings } from "../join/bind.js";

/** Something that both artefacts hold, but differently. */
export interface Change<T> {
  /** As the first artefact has it. */
  readonly before: T;
  /** As the second artefact has it. */
  readonly after: T;
}

/** How the nodes, or the relationships, of two artefacts differ. */
export interface Changes<T> {
  /** What only the second artefact has. */
  readonly added: readonly T[];
  /** What only the first artefact has. */
  readonly removed: readonly T[];
  /** What both have, but differently. */
  readonly changed: readonly Change<T>[];
}

/** The difference between two artefacts. Ids are those of the artefact that each item comes from. */
export interface Diff {
  /** The nodes that were added, removed or changed. */
  readonly nodes: Changes<GraphNode>;
  /** The relationships that were added, removed or changed. */
  readonly relationships: Changes<Relationship>;
}

/** Options of `diff`. */
export interface DiffOptions extends WarningOptions {
  /** Nodes to take as the same although their uuids differ, such as `findBindings` gives for `matchOn`. */
  readonly bindings?: readonly Binding[];
}

/**
 * Says what changed from `a` to `b`. Nodes are the same if they have the same uuid, and relationships if they have the
 * same ends and type. A difference in labels, properties, value types or a node's caption is a change. A difference in
 * ids, order, positions or styles is not.
 *
 * @example
 * ```ts
 * import { diff, findNodes, fromMermaid, updateNode } from "artefact-graph";
 *
 * const team = fromMermaid("graph LR; a[Ada] -->|KNOWS| b[Bo]").unwrap();
 * const [bo] = findNodes(team, { name: "Bo" });
 * const older = updateNode(team, bo.uuid, { properties: { age: 40 } }).unwrap();
 * const [{ before, after }] = diff(team, older).nodes.changed;
 * console.log(before.properties, after.properties); // => { name: 'Bo' } { name: 'Bo', age: 40 }
 * ```
 */
export function diff(a: Artefact, b: Artefact, options?: DiffOptions): Diff {
  const parts = [graphOf(requireArtefact(a)), graphOf(requireArtefact(b))];
  warnOfUnknownOptions(options, ["bindings"]);
  const alignment = align("diff", parts, checkBindings(options?.bindings ?? []));
  const [before, after] = parts;
  const nodePartners = alignment.slots[1].map((slot) => (slot < before.nodes.length ? slot : -1));
  return Object.freeze({
    nodes: changes(before.nodes, after.nodes, nodePartners, sameNode),
    relationships: changes(
      before.relationships,
      after.relationships,
      pairRelationships(parts, alignment),
      sameValues,
    ),
  });
}

/** `partners` gives, for each item after, the position of the same item before, or -1. */
function changes<T>(
  before: readonly T[],
  after: readonly T[],
  partners: Int32Array,
  same: (before: T, after: T) => boolean,
): Changes<T> {
  const kept = new Set(partners);
  const changed = after.flatMap((item, j) =>
    partners[j] < 0 || same(before[partners[j]], item)
      ? []
      : [Object.freeze({ before: before[partners[j]], after: item })],
  );
  return Object.freeze({
    added: Object.freeze(after.filter((_, j) => partners[j] < 0)),
    removed: Object.freeze(before.filter((_, i) => !kept.has(i))),
    changed: Object.freeze(changed),
  });
}

/** Among parallel relationships, those with equal properties pair first, and the rest in order. */
function pairRelationships(parts: readonly CheckedGraph[], { slots }: Alignment): Int32Array {
  const [before, after] = parts.map((part) => part.relationships);
  const bundles = new Bundles(before.length + after.length);
  const bundleOf = parts.map(({ relationships, topology: { from, to } }, p) =>
    from.map((start, r) => bundles.numberOf(slots[p][start], slots[p][to[r]], relationships[r].type)),
  );
  const sizes = new Int32Array(bundles.size);
  for (const part of bundleOf) for (const bundle of part) sizes[bundle]++;

  const partners = new Int32Array(after.length).fill(-1);
  const taken = new Uint8Array(before.length);
  const pairBy = (keyOf: (bundle: number, relationship: Relationship) => string | number) => {
    const waiting = new Map<string | number, number[]>();
    for (let i = before.length - 1; i >= 0; i--)
      if (!taken[i]) addTo(waiting, keyOf(bundleOf[0][i], before[i]), i);
    for (let j = 0; j < after.length; j++) {
      if (partners[j] >= 0) continue;
      partners[j] = waiting.get(keyOf(bundleOf[1][j], after[j]))?.pop() ?? -1;
      if (partners[j] >= 0) taken[partners[j]] = 1;
    }
  };
  pairBy((bundle, values) => (sizes[bundle] > 2 ? bundle + valuesKey(values) : bundle));
  pairBy((bundle) => bundle);
  return partners;
}

export function sameNode(a: GraphNode, b: GraphNode): boolean {
  return (
    a.appearance?.caption === b.appearance?.caption &&
    sameValues(a, b) &&
    a.labels.length === b.labels.length &&
    new Set([...a.labels, ...b.labels]).size === a.labels.length
  );
}
