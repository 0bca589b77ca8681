import { UNTYPED } from "../model/artefact.js";
import { addTo } from "../model/collections.js";
import type { GraphNode, Relationship } from "../model/types.js";
import type { Typed } from "../model/values/typed.js";
import { itemsOf } from "../model/values/typed.js";
import { kindOf } from "./value-text.js";

/** The nodes with one label or with none, or the relationships of one type. */
export interface Group {
  readonly id: string;
  readonly name: string;
}

export function groupsOf(item: GraphNode | Relationship): Group[] {
  if ("type" in item) {
    return [
      { id: `-${item.type}`, name: item.type === UNTYPED ? "relationships without a type" : item.type },
    ];
  }
  if (item.labels.length === 0) return [{ id: "", name: "nodes without a label" }];
  return item.labels.map((label) => ({ id: `:${label}`, name: label }));
}

/** The kinds that one key has in one group, each with whatever has a value of it. */
interface KeyInGroup<Owner> {
  readonly group: Group;
  readonly key: string;
  readonly owners: Map<string, Owner[]>;
}

/** A tally of the kinds of value that each key has, in each group. */
export class KindsByKey<Owner> {
  private readonly tallies = new Map<string, KeyInGroup<Owner>>();

  add(groups: readonly Group[], key: string, { value, type }: Typed, owner: Owner): void {
    // An empty list could be a list of anything.
    if (itemsOf(value).length === 0) return;
    for (const group of groups) {
      const tally = this.tallies.get(`${group.id}\0${key}`) ?? { group, key, owners: new Map() };
      this.tallies.set(`${group.id}\0${key}`, tally);
      addTo(tally.owners, kindOf(value, type), owner);
    }
  }

  /** The kind that a key has throughout these groups, if it has just one. Integers among floats count as floats. */
  only(groups: readonly Group[], key: string): string | undefined {
    const kinds = groups.flatMap(({ id }) => [...(this.tallies.get(`${id}\0${key}`)?.owners.keys() ?? [])]);
    if (new Set(kinds.map(asNumeric)).size !== 1) return undefined;
    return new Set(kinds).size === 1 ? kinds[0] : asNumeric(kinds[0]);
  }

  /** The keys that have several kinds within a group. */
  mixed(): KeyInGroup<Owner>[] {
    return [...this.tallies.values()].filter(({ group, key }) => this.only([group], key) === undefined);
  }
}

function asNumeric(kind: string): string {
  return kind.replace("integer", "float");
}
