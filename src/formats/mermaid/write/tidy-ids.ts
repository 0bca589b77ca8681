import { fnv1a } from "../../../model/identity.js";
import type { JsonValue } from "../../../model/types.js";
import { isSafeId } from "../escape.js";

/** An id that a person chose, and that Mermaid reads as an id wherever it stands. */
const OWN_ID = /^[\p{L}\p{N}][\p{L}\p{N}_]*(?:[.-][\p{L}\p{N}_]+)*$/u;
const KEYWORD =
  /^(?:(?:end|graph|flowchart|subgraph|class|classDef|click|call|href|default|interpolate|style|linkStyle)(?:$|[.-])|acc(?:Title|Descr)|root$)|direction/;
const LONGEST = 30;

/** Hands out Mermaid ids that come from names, so that they stay the same as a graph grows. */
export class IdAllocator {
  private readonly taken = new Set<string>();
  private readonly repeats = new Map<string, number>();

  /** Reserves the id that something had in its flowchart. Gives undefined if that is unsafe or taken. */
  keep(id: JsonValue | undefined): string | undefined {
    const isUsable =
      typeof id === "string" && OWN_ID.test(id) && !KEYWORD.test(id) && !(id in Object.prototype);
    if (!isUsable || this.taken.has(id)) return undefined;
    this.taken.add(id);
    return id;
  }

  /** Reserves an id that is made from a name. A name that comes again gets a number too. */
  fromName(name: string): string {
    const stem = stemOf(name);
    for (let n = this.repeats.get(stem) ?? 1; ; n++) {
      const id = n === 1 ? stem : `${stem}_${n}`;
      if (this.taken.has(id)) continue;
      this.repeats.set(stem, n);
      this.taken.add(id);
      return id;
    }
  }
}

/** A name in lower-case ASCII, or a hash of it if it has letters of another script or gives no safe id. */
function stemOf(name: string): string {
  const letters = name.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const hashed = `n${(fnv1a(name) >>> 0).toString(36)}`;
  if (/[^\P{L}a-z]/u.test(letters)) return hashed;
  const slug = letters
    .replace(/[^a-z0-9]+/g, "_")
    .slice(0, LONGEST)
    .replace(/^_|_$/g, "");
  return [slug, `n_${slug}`].find((id) => slug && isSafeId(id)) ?? hashed;
}
