import { fnv1a } from "../../../model/identity.js";
import type { JsonValue } from "../../../model/types.js";
import { isSafeId } from "../escape.js";

/** An id of a person's own, which Mermaid reads as one wherever it stands. */
const OWN_ID = /^[\p{L}\p{N}][\p{L}\p{N}_]*(?:[.-][\p{L}\p{N}_]+)*$/u;
const KEYWORD =
  /^(?:(?:end|graph|flowchart|subgraph|class|classDef|click|call|href|default|interpolate|style|linkStyle)(?:$|[.-])|acc(?:Title|Descr)|root$)|direction/;
const LONGEST = 30;

/** Hands out Mermaid ids that come from names, so that they stay the same as a graph grows. */
export class Ids {
  private readonly taken = new Set<string>();
  private readonly repeats = new Map<string, number>();

  /** The id that something was written with, if it still can be used. */
  own(id: JsonValue | undefined): string | undefined {
    const isUsable =
      typeof id === "string" && OWN_ID.test(id) && !KEYWORD.test(id) && !(id in Object.prototype);
    if (!isUsable || this.taken.has(id)) return undefined;
    this.taken.add(id);
    return id;
  }

  /** An id after a name. Namesakes are numbered. */
  named(name: string): string {
    const letters = name.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
    const slug = letters
      .replace(/[^a-z0-9]+/g, "_")
      .slice(0, LONGEST)
      .replace(/^_|_$/g, "");
    const hashed = `n${(fnv1a(name) >>> 0).toString(36)}`;
    const stem = /[^\P{L}a-z]/u.test(letters)
      ? hashed
      : ([slug, `n_${slug}`].find((id) => slug && isSafeId(id)) ?? hashed);
    for (let n = this.repeats.get(stem) ?? 1; ; n++) {
      const id = n === 1 ? stem : `${stem}_${n}`;
      if (this.taken.has(id)) continue;
      this.repeats.set(stem, n);
      this.taken.add(id);
      return id;
    }
  }
}
