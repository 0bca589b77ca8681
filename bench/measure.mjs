import { cpus, totalmem } from "node:os";

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Median milliseconds of each piece of work. They take turns, so that a busy machine slows them alike. */
export async function race(works, { rounds = 7, repeats = 1, warmUps = 1 } = {}) {
  const times = Object.fromEntries(Object.keys(works).map((name) => [name, []]));
  for (let round = -warmUps; round < rounds; round++) {
    for (const [name, work] of Object.entries(works)) {
      // The second collection waits for the first one's sweeping, which would slow whoever follows a wasteful side.
      globalThis.gc?.();
      globalThis.gc?.();
      const start = performance.now();
      for (let i = 0; i < repeats; i++) await work();
      if (round >= 0) times[name].push((performance.now() - start) / repeats);
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, all]) => [name, median(all)]));
}

export const figure = (value) =>
  value >= 100 ? Math.round(value).toLocaleString("en") : value.toPrecision(3);

export function table(headings, rows) {
  const line = (cells) =>
    `| ${cells.map((cell) => (typeof cell === "number" ? figure(cell) : cell)).join(" | ")} |`;
  console.log(`\n${[headings, headings.map(() => "---"), ...rows].map(line).join("\n")}`);
}

export function printHardware() {
  console.log(
    `Node ${process.version}, ${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`,
  );
}
