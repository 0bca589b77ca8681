import { type CheckedGraph, graphOf } from "../../model/artefact.js";
import { warnOfUnknownOptions } from "../../model/checks/options.js";
import { trusted } from "../../model/checks/validate.js";
import { addTo } from "../../model/collections.js";
import { Bundles } from "../../model/graph/parallels.js";
import type { WarningOptions } from "../../model/results/warnings.js";
import type { Artefact, Binding, GraphNode, Relationship } from "../../model/types.js";
import { sameValues, valuesKey } from "../../model/values/values.js";
import type { Alignment } from "../join/alignment.js";
import { align, checkBindings } from "../join/bind.js";

/** Something that both artefacts hold, but differently. */
export interface Change<T> {
  readonly before: T;
  readonly after: T;
}

/** What only the second artefact has, what only the first has, and what differs. */
export interface Changes<T> {
  readonly added: readonly T[];
  readonly removed: readonly T[];
  readonly changed: readonly Change<T>[];
}

/** The difference between two artefacts. Ids are those of the artefact that each item comes from. */
export interface Diff {
  readonly nodes: Changes<GraphNode>;
  readonly relationships: Changes<Relationship>;
}

/** Options of `diff`. */
export interface DiffOptions extends WarningOptions {
  /** Nodes to take as the same although their uuids differ, such as `findBindings` gives for `matchOn`. */
  readonly bindings?: readonly Binding[];
}

/**
 * What changed from `a` to `b`. Nodes are identified by uuid, and relationships by their ends and type.
 * Labels, properties, their types and captions count; local ids, order, position and style do not.
 */
export function diff(a: Artefact, b: Artefact, options?: DiffOptions): Diff {
  const parts = [graphOf(trusted(a)), graphOf(trusted(b))];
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
