import { graphOf } from "../../model/artefact.js";
import { warnOfUnknownOptions } from "../../model/checks/options.js";
import { requireArtefact } from "../../model/checks/validate.js";
import type { InvalidError, OperationError } from "../../model/results/errors.js";
import { attempt, type Result } from "../../model/results/result.js";
import type { Artefact, Binding } from "../../model/types.js";
import { align, BINDING_OPTIONS, type BindingOptions, checkBindingOptions, nothingShared } from "./bind.js";

/** The ways in which `findBindings` can fail. */
export type FindBindingsError =
  | InvalidError
  | OperationError<"no_shared_bindings" | "ambiguous_binding" | "unknown_binding" | "conflicting_bindings">;

/**
 * Lists the nodes that two artefacts share, as pairs of uuids for `harmonise` or `diff`. It fails if there are none.
 *
 * Nodes with equal uuids come first, and then those that `matchOn` found, each in the order of `a`. Injected pairs
 * come last. Without `matchOn`, injected pairs are not checked until you pass them to `harmonise`.
 *
 * @example
 * ```ts
 * import { findBindings, fromMermaid, getNode } from "artefact-graph";
 *
 * const team = fromMermaid("graph LR; a[Ada] -->|KNOWS| b[Bo]").unwrap();
 * const pets = fromMermaid("graph LR; b[Bo] -->|WALKS| r[Rex]").unwrap();
 * const bindings = findBindings(team, pets, { matchOn: ["name"] }).unwrap();
 * console.log(bindings.map(({ uuidA }) => getNode(team, uuidA).properties.name)); // => [ 'Bo' ]
 * ```
 */
export function findBindings(
  a: Artefact,
  b: Artefact,
  options?: BindingOptions,
): Result<readonly Binding[], FindBindingsError> {
  return attempt(() => {
    const inputs = [requireArtefact(a), requireArtefact(b)];
    const [left, right] = inputs.map(graphOf);
    warnOfUnknownOptions(options, BINDING_OPTIONS);
    const { injected, ...match } = checkBindingOptions(options);
    const { slots } = align("findBindings", [left, right], match.matchOn ? injected : [], match);

    const partners: (string | undefined)[] = new Array(left.nodes.length);
    for (const [j, slot] of slots[1].entries())
      if (slot < partners.length) partners[slot] = right.nodes[j].uuid;
    const found = left.nodes.flatMap(({ uuid }, i) =>
      partners[i] ? [{ uuidA: uuid, uuidB: partners[i] }] : [],
    );
    const ordered = [found.filter(({ uuidA, uuidB }) => uuidA === uuidB), found, injected].flat();
    const bindings = new Map(ordered.map((pair) => [`${pair.uuidA} ${pair.uuidB}`, Object.freeze(pair)]));
    if (bindings.size === 0) throw nothingShared("findBindings", [inputs[1]]);
    return Object.freeze([...bindings.values()]);
  });
}
