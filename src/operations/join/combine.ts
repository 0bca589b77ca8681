import { graphOf } from "../../model/artefact.js";
import { checkDetails } from "../../model/checks/details.js";
import { requireArtefact } from "../../model/checks/validate.js";
import { DisjointSets } from "../../model/collections.js";
import { attempt, type Result } from "../../model/results/result.js";
import type { Artefact } from "../../model/types.js";
import type { Alignment } from "./alignment.js";
import { align, BINDING_OPTIONS, type BindingOptions, checkBindingOptions, nothingShared } from "./bind.js";
import type { FindBindingsError } from "./find-bindings.js";
import {
  HARMONISE_OPTIONS,
  type HarmoniseError,
  type HarmoniseOptions,
  harmoniseAligned,
} from "./harmonise.js";
import { requireArtefacts } from "./joined.js";

/** Options of `combine`. */
export interface CombineOptions extends HarmoniseOptions, BindingOptions {}

/** The ways in which `combine` and `combineAll` can fail. */
export type CombineError = FindBindingsError | HarmoniseError;

/**
 * Joins two artefacts at the nodes that they share: those with equal uuids, and those that `matchOn` or `inject`
 * pairs. It fails if they share none. By default, the values of `left` win a conflict. This is
 * `findBindings` followed by `harmonise`.
 *
 * @example
 * ```ts
 * import { combine, fromMermaid } from "artefact-graph";
 *
 * const team = fromMermaid("graph LR; a[Ada] -->|KNOWS| b[Bo]").unwrap();
 * const pets = fromMermaid("graph LR; b[Bo] -->|WALKS| r[Rex]").unwrap();
 * const all = combine(team, pets, { matchOn: ["name"] }).unwrap();
 * console.log(all.graph.nodes.map((node) => node.properties.name)); // => [ 'Ada', 'Bo', 'Rex' ]
 * ```
 */
export function combine(
  left: Artefact,
  right: Artefact,
  options?: CombineOptions,
): Result<Artefact, CombineError> {
  return attempt(() => combineInputs("combine", [requireArtefact(left), requireArtefact(right)], options));
}

/**
 * Joins one or more artefacts at the nodes that they share, in time that is linear in their total size. Shared nodes
 * must connect them as a whole, in any order. Each artefact is "left" to those after it.
 *
 * @example
 * ```ts
 * import { combineAll, fromMermaid } from "artefact-graph";
 *
 * const lines = ["Ada --> Bo", "Cy --> Di", "Bo --> Cy"];
 * const parts = lines.map((line) => fromMermaid(`graph LR; ${line}`).unwrap());
 * const all = combineAll(parts, { matchOn: ["name"] }).unwrap();
 * console.log(all.graph.nodes.map((node) => node.properties.name)); // => [ 'Ada', 'Bo', 'Cy', 'Di' ]
 * ```
 */
export function combineAll(
  list: readonly Artefact[],
  options?: Omit<CombineOptions, "inject">,
): Result<Artefact, CombineError> {
  return attempt(() => combineInputs("combineAll", requireArtefacts(list), options));
}

function combineInputs(op: string, inputs: readonly Artefact[], options?: CombineOptions): Artefact {
  const details = checkDetails(options, [...BINDING_OPTIONS, ...HARMONISE_OPTIONS]);
  const { injected, ...match } = checkBindingOptions(options);
  const alignment = align(op, inputs.map(graphOf), injected, match);
  const connected = connectedParts(alignment);
  const apart = inputs.filter((_, p) => connected.root(p) !== 0);
  if (apart.length > 0) throw nothingShared(op, apart);
  return harmoniseAligned(op, inputs, alignment, details, options);
}

function connectedParts({ slots, size }: Alignment): DisjointSets {
  const parts = new DisjointSets(slots.length);
  const holder = new Int32Array(size).fill(-1);
  for (const [p, part] of slots.entries()) {
    for (let i = 0; i < part.length; i++) {
      if (holder[part[i]] >= 0) parts.join(holder[part[i]], p);
      holder[part[i]] = p;
    }
  }
  return parts;
}
