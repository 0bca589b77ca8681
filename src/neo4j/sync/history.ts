import { fingerprint } from "../../model/identity.js";
import type { Typed } from "../../model/values/typed.js";
import { meaningOf } from "../../model/values/typed.js";
import { hashIfLong } from "../records/long-values.js";
import type { Notes } from "../records/record.js";

/** A record remembers this many of the facts that applies have replaced, the latest first. */
const MOST_FACTS = 10_000;

/** Something that an artefact says: that an item exists, has a label, or has a value under a key. */
export type Fact = readonly [item: string, part?: string, value?: Typed];

/**
 * Remembers what earlier versions of an artefact said and later ones retracted, so that applying an old version can be
 * noticed. It also remembers which values a `write` has set since the last apply.
 */
export class History {
  private readonly replaced: Set<string>;
  private readonly pushed: Set<string>;
  private readonly replacedNow: string[] = [];

  constructor(notes: Notes | undefined) {
    this.replaced = new Set(notes?.replaced);
    this.pushed = new Set(notes?.pushed);
  }

  /** Notes that the artefact no longer says this. */
  retract(fact: Fact): void {
    if (this.replacedNow.length < MOST_FACTS) this.replacedNow.push(hashOf(fact));
  }

  /** Notes that the artefact now says this, and returns whether an earlier version had retracted it. */
  reinstate(fact: Fact): boolean {
    return this.replaced.size > 0 && this.replaced.delete(hashOf(fact));
  }

  notePush(item: string, key: string): void {
    if (this.pushed.size < MOST_FACTS) this.pushed.add(hashOf([item, key]));
  }

  /** Once the list reaches its cap, entries may be missing, so then every value counts as pushed. */
  wasPushed(item: string, key: string): boolean {
    return this.pushed.size >= MOST_FACTS || (this.pushed.size > 0 && this.pushed.has(hashOf([item, key])));
  }

  /** What the next record is to remember. After an apply, no value counts as pushed any more. */
  notes(afterApply: boolean): Pick<Notes, "replaced" | "pushed"> {
    const replaced = [...new Set([...this.replacedNow, ...this.replaced])].slice(0, MOST_FACTS);
    return { replaced, pushed: afterApply ? [] : [...this.pushed] };
  }
}

/** Records store these hashes, so the way in which they are made must never change. */
function hashOf([item, part, typed]: Fact): string {
  const value = typed && (hashIfLong(typed.value, typed.type) ?? meaningOf(typed));
  return fingerprint([item, part, value]).slice(0, 11);
}
