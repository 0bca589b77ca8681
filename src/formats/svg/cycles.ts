/** A graph's relationships, as the positions of their ends among its nodes. */
interface Ends {
  readonly from: ArrayLike<number>;
  readonly to: ArrayLike<number>;
}

/**
 * Each node's place in an order that relationships follow, by a depth-first search from each of `roots` in turn. A
 * relationship closes a cycle if it does not lead to a later place. The roots must include every node.
 */
export function flowOrder(size: number, { from, to }: Ends, roots: Iterable<number>): Int32Array {
  const next = Array.from({ length: size }, (): number[] => []);
  for (let r = 0; r < from.length; r++) next[from[r]].push(to[r]);
  const visits = new Int32Array(size).fill(-1);
  const places = new Int32Array(size);
  let unplaced = size;
  for (const root of roots) {
    const path = visits[root] < 0 ? [root] : [];
    while (path.length > 0) {
      const node = path[path.length - 1];
      const child = next[node][++visits[node]];
      if (child === undefined) places[path.pop() as number] = --unplaced;
      else if (visits[child] < 0) path.push(child);
    }
  }
  return places;
}
