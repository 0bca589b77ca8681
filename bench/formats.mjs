// Usage: npm run bench:formats [-- <sizes…>]
import { libraryAt } from "../scripts/built-library.mjs";
import { formatGroupsOf, writersOf } from "./format-workloads.mjs";
import { printHardware, race, table } from "./measure.mjs";

const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [10_000, 100_000];
const library = await libraryAt(".");

async function measure(size) {
  const times = {};
  for (const group of formatGroupsOf(library, size)) {
    const works = group();
    const isQuick = Object.keys(works).some((name) => name.includes("Csv"));
    Object.assign(times, await race(works, { rounds: isQuick ? 7 : size > 10_000 ? 1 : 3, warmUps: 0 }));
  }
  return times;
}

const RATIOS = [
  ["fromCsv", "papaparse"],
  ["fromCsv, deriving uuids", "papaparse, without uuids"],
  ["fromGraphml", "graphology-graphml"],
  ...Object.keys(writersOf(library)).map((name) => [name, "JSON.stringify"]),
];

printHardware();
const bySize = [];
for (const size of sizes) bySize.push(await measure(size));
const headings = sizes.map((size) => `${size.toLocaleString("en")} nodes`);
table(
  ["Milliseconds", ...headings],
  Object.keys(bySize[0]).map((name) => [name, ...bySize.map((times) => times[name])]),
);
table(
  ["Ratio", ...headings],
  RATIOS.map(([a, b]) => [`${a} ÷ ${b}`, ...bySize.map((times) => times[a] / times[b])]),
);
