/** Only so much of a name is compared, which bounds the work for each. */
const COMPARED = 40;

/** The name that the fewest changes of a letter, in any case, would make of the given one. */
export function nearest(given: string, names: Iterable<string>): string | undefined {
  let best: { name?: string; changes: number } = { changes: Infinity };
  for (const name of names) {
    const changes = distance(given, name);
    if (changes < best.changes) best = { name, changes };
  }
  return best.name;
}

function distance(given: string, name: string): number {
  const [from, to] = [given, name].map((text) => text.slice(0, COMPARED).toLowerCase());
  const row = Array.from({ length: to.length + 1 }, (_, i) => i);
  for (const letter of from) {
    let diagonal = row[0]++;
    for (let i = 1; i < row.length; i++)
      [diagonal, row[i]] = [
        row[i],
        Math.min(row[i] + 1, row[i - 1] + 1, diagonal + Number(letter !== to[i - 1])),
      ];
  }
  return row[to.length];
}
