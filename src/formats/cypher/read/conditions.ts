import { addTo, lazily } from "../../../model/collections.js";
import { slotsIn } from "./parse/parts.js";
import type { Element, Entries, Expression, Path, Search } from "./parse/syntax.js";
import { isList } from "./values.js";

/** One of the parts that AND joins in a WHERE, with the variables of the search that it needs. */
export interface Condition {
  readonly test: Expression;
  readonly slots: readonly number[];
}

/** A search's WHERE, taken apart so that each part can be tested as soon as its variables have values. */
export interface Conditions {
  /** Those that need none of the search's variables. */
  readonly first: readonly Condition[];
  readonly bySlot: ReadonlyMap<number, readonly Condition[]>;
  /** Each `node.key = value` whose value is known before the node's path is: an index can find those. */
  readonly hints: ReadonlyMap<Element, Entries>;
}

const NO_CONDITIONS: Conditions = { first: [], bySlot: new Map(), hints: new Map() };

/** Splits a search's WHERE into tests that can be made before a match is complete. */
export function conditionsOf(search: Search): Conditions {
  return search.where ? takenApart(search) : NO_CONDITIONS;
}

const takenApart = lazily((search: Search): Conditions => {
  const own = new Set(search.slots);
  const tests = conjuncts(search.where as Expression, []);
  const first: Condition[] = [];
  const bySlot = new Map<number, Condition[]>();
  for (const test of tests) {
    const condition = { test, slots: [...slotsIn(test)].filter((slot) => own.has(slot)) };
    if (condition.slots.length === 0) first.push(condition);
    for (const slot of condition.slots) addTo(bySlot, slot, condition);
  }
  return { first, bySlot, hints: hintsIn(tests, search.paths) };
});

function conjuncts(where: Expression, found: Expression[]): Expression[] {
  if (where.is === "operation" && where.operator === "AND")
    return conjuncts(where.right, conjuncts(where.left, found));
  found.push(where);
  return found;
}

function hintsIn(tests: readonly Expression[], paths: readonly Path[]): Map<Element, Entries> {
  const equalities = new Map<number, Entries[number][]>();
  const note = (own: Expression, value: Expression) => {
    if (own.is === "property" && own.of.is === "variable") addTo(equalities, own.of.slot, [own.key, value]);
  };
  for (const test of tests) {
    if (test.is !== "operation" || test.operator !== "=") continue;
    note(test.left, test.right);
    note(test.right, test.left);
  }
  const hints = new Map<Element, Entries>();
  for (const path of paths) {
    for (const node of path.nodes) {
      const entries = equalities.get(node.slot)?.filter(([, value]) => isKnownBefore(path, value));
      if (entries) hints.set(node, entries);
    }
  }
  return hints;
}

function isKnownBefore(path: Path, value: Expression): boolean {
  return (
    (value.is === "literal" && !isList(value.value)) ||
    (value.is === "variable" && value.slot < path.firstSlot) ||
    (value.is === "property" && isKnownBefore(path, value.of)) ||
    (value.is === "operation" && isKnownBefore(path, value.left) && isKnownBefore(path, value.right))
  );
}
