import { type CheckedGraph, positionsByUuid } from "../../model/artefact.js";
import { type Checker, checked } from "../../model/checks/checker.js";
import { ANYTHING, callback, checkFields, FLAG } from "../../model/checks/rules.js";
import { DisjointSets } from "../../model/collections.js";
import { OperationError } from "../../model/results/errors.js";
import { firstFew, pathTo, quote } from "../../model/results/messages.js";
import type { WarningOptions } from "../../model/results/warnings.js";
import { hint, worded } from "../../model/results/wording.js";
import type { Artefact, Binding } from "../../model/types.js";
import { isObject } from "../../model/values/properties.js";
import { type Alignment, alignByUuid, joinSlots, nodesInSlots, overfullSlots } from "./alignment.js";
import { alignByKey, MATCH_ON, type MatchOptions } from "./match.js";

/** How to find the nodes that two artefacts share, besides equal uuids. */
export interface BindingOptions extends MatchOptions {
  /** Further nodes to bind, as pairs of a uuid in the left artefact and a uuid in the right. */
  readonly inject?: readonly (readonly [string, string])[];
}

const RULES = {
  inject: ANYTHING,
  matchOn: MATCH_ON,
  ignoreCase: FLAG,
  sameLabel: FLAG,
  onWarning: callback<WarningOptions["onWarning"]>(),
};
export const BINDING_OPTIONS = Object.keys(RULES);
/** Stands in for an invalid binding, while the check goes on to find the other faults. */
const NO_BINDING: Binding = { uuidA: "", uuidB: "" };

export function checkBindings(bindings: unknown): readonly Binding[] {
  return checked((check) =>
    Array.from(check.items(bindings, "bindings"), (item, i) =>
      checkBinding(check, item, pathTo("bindings", i)),
    ),
  );
}

export function checkBindingOptions(options: unknown = {}): MatchOptions & { readonly injected: Binding[] } {
  const { inject = [], ...match } = checkFields(RULES, options);
  const injected = checked((check) =>
    Array.from(check.items(inject, "inject"), (item, i) => checkPair(check, item, pathTo("inject", i))),
  );
  return { ...match, injected };
}

function checkBinding(check: Checker, binding: unknown, path: string): Binding {
  if (!isObject(binding)) {
    check.expected("an object", binding, path);
    return NO_BINDING;
  }
  const { uuidA, uuidB } = binding;
  if (typeof uuidA !== "string") check.expected("a string", uuidA, path, "uuidA");
  if (typeof uuidB !== "string") check.expected("a string", uuidB, path, "uuidB");
  return { uuidA, uuidB } as Binding;
}

function checkPair(check: Checker, pair: unknown, path: string): Binding {
  if (!Array.isArray(pair) || pair.length !== 2) {
    check.fail("expected a pair [uuidA, uuidB]", path);
    return NO_BINDING;
  }
  const [uuidA, uuidB] = check.strings(pair, path);
  return { uuidA, uuidB };
}

/** Aligns by uuid, then by bindings between the first two parts, then by key. */
export function align(
  op: string,
  parts: readonly CheckedGraph[],
  bindings: readonly Binding[],
  options: MatchOptions = {},
): Alignment {
  const byUuid = alignByUuid(parts);
  const bound = bindings.length > 0 ? alignByBindings(op, parts, byUuid, bindings) : byUuid;
  return options.matchOn ? alignByKey(op, parts, bound, options.matchOn, options) : bound;
}

function alignByBindings(
  op: string,
  parts: readonly CheckedGraph[],
  alignment: Alignment,
  bindings: readonly Binding[],
): Alignment {
  const slotOf = (uuid: string, part: 0 | 1) => {
    const position = parts[part] && positionsByUuid(parts[part]).get(uuid);
    if (position !== undefined) return alignment.slots[part][position];
    const side = part === 0 ? "left" : "right";
    const message = `A binding names ${quote(uuid)}, which is not a node of the ${side} artefact. Check the order of the pair.`;
    throw new OperationError(op, "unknown_binding", { uuid, side }, message);
  };
  const sets = new DisjointSets(alignment.size);
  for (const { uuidA, uuidB } of bindings) sets.join(slotOf(uuidA, 0), slotOf(uuidB, 1));
  const joined = joinSlots(alignment, sets);
  const overfull = overfullSlots(joined);
  if (overfull.size === 0) return joined;
  const uuids = [...new Set(nodesInSlots(parts, joined, overfull).map(({ node }) => node.uuid))];
  const message = `The bindings would fuse two nodes of one artefact: ${firstFew(uuids)}. Bind each node once; equal uuids always bind.`;
  throw new OperationError(op, "conflicting_bindings", { uuids }, message);
}

export function nothingShared(op: string, apart: readonly Artefact[]): Error {
  const names = apart.map(({ uuid, title, metadata }) =>
    quote(String(metadata.provenance.diagram ?? title ?? uuid)),
  );
  return new OperationError(
    op,
    "no_shared_bindings",
    { uuids: apart.map(({ uuid }) => uuid) },
    worded`No node connects ${firstFew(names)} to the first artefact. Match nodes by name ${hint("(matchOn)", "(--match-on name)")}, or compose the artefacts side by side.`,
  );
}
