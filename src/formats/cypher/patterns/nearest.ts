/** Only so much of a name is compared, which bounds the work for each. */
const COMPARED = 60;

/** The known name that is most like a given one. */
export interface NearestName {
  readonly name: string;
  /** Whether the two differ only as a slip of the keyboard would make them: in case, or by a letter or two. */
  readonly isClose: boolean;
}

/** The name that the fewest changes of a letter, in any case, would make of the given one. */
export function nearest(given: string, names: Iterable<string>): NearestName | undefined {
  let best: { name: string; changes: number } | undefined;
  for (const name of names) {
    const changes = distance(given, name);
    if (!best || changes < best.changes) best = { name, changes };
  }
  if (!best) return undefined;
  const length = Math.max(given.length, best.name.length);
  return { name: best.name, isClose: best.changes <= Math.min(2, length / 3) };
}

/** A change adds, drops or replaces a letter, or swaps two that stand together. */
function distance(given: string, name: string): number {
  const [from, to] = [given, name].map((text) => text.slice(0, COMPARED).toLowerCase());
  let before: number[] = [];
  let row = Array.from({ length: to.length + 1 }, (_, i) => i);
  for (let f = 0; f < from.length; f++) {
    const next = [f + 1];
    for (let t = 0; t < to.length; t++) {
      const swapped = from[f] === to[t - 1] && from[f - 1] === to[t] ? before[t - 1] + 1 : Infinity;
      next.push(Math.min(next[t] + 1, row[t + 1] + 1, row[t] + Number(from[f] !== to[t]), swapped));
    }
    [before, row] = [row, next];
  }
  return row[to.length];
}
