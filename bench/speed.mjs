// Usage: npm run bench [-- <sizes…>]
import assert from "node:assert/strict";
import * as library from "artefact-graph";
import { toSvg } from "artefact-graph/svg";
import { drawingsBy, parsingMermaid, runNode, smallBundle, startsOf } from "./fixed-sizes.mjs";
import * as graphology from "./graphology.mjs";
import { figure, printHardware, race, table } from "./measure.mjs";
import { CHAIN, exporters, filesOf, groupsOf, isOwnWork } from "./workloads.mjs";

const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [100, 10_000, 100_000];

function heapHeldBy(make) {
  gc();
  const used = () => process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers;
  const before = used();
  const held = make();
  gc();
  const megabytes = (used() - before) / 2 ** 20;
  assert.ok(held);
  return megabytes;
}

async function measure(size) {
  const files = filesOf(size);
  const results = {};
  for (const group of groupsOf(library)) {
    Object.assign(
      results,
      await race(group(files, size), {
        repeats: Math.ceil(20_000 / size),
        rounds: size > 10_000 ? 5 : 9,
        warmUps: size > 10_000 ? 0 : 1,
      }),
    );
  }
  results["heap held, MiB"] = heapHeldBy(() => library.fromArrows(files.leftJson).unwrap());
  results["graphology: heap held, MiB"] = heapHeldBy(() => graphology.load(files.leftJson));
  return results;
}

const ratio = (a, b) => [`${a} ÷ ${b}`, (times) => times[a] / times[b]];

/** Of a ratio's values for compact and indented JSON, the one that is worse for us. */
const worse = (a, b) => [
  `${a} ÷ ${b}`,
  (times) =>
    Math[isOwnWork(a) ? "max" : "min"](
      ...["compact", "indented"].map((spelling) => times[`${a}, ${spelling}`] / times[`${b}, ${spelling}`]),
    ),
];

const RATIOS = [
  worse("fromArrows", "JSON.parse"),
  worse("graphology: parse and load", "fromArrows"),
  ratio("graphology: union", "combine"),
  worse("graphology: load two, merge, write", "load two, combine, write"),
  ratio("edit of every node", "immer: produce"),
  ratio("shortestPath, 50 pairs", "graphology: bidirectional"),
  ratio("findCycles", "graphology: strongly connected components"),
  ratio("mergeVersions", "load three versions"),
  ratio("mergeVersions, unstamped and renumbered", "load three unstamped versions"),
  ratio("toArrows, drawing form", "toArrows"),
  ...exporters.map((name) => ratio(name, "JSON.stringify")),
  ...["graft", "updateNode"].map((name) => [
    `fromArrows ÷ one ${name}`,
    (times) => (times["fromArrows, compact"] * CHAIN) / times[`${name}, ${CHAIN} in a chain`],
  ]),
  ratio("combineAll", "combine, beside combineAll"),
  ratio("heap held, MiB", "graphology: heap held, MiB"),
];

printHardware();
const { bare, ...starts } = await race({ bare: () => runNode("-e", "0"), ...startsOf(".") }, { rounds: 21 });
const drawings = await race(drawingsBy(toSvg), { rounds: 3 });
const bySize = [];
for (const size of sizes) bySize.push(await measure(size));
const mermaid = await parsingMermaid();

const headings = sizes.map((size) => `${size.toLocaleString("en")} nodes`);
table(
  ["Milliseconds", ...headings],
  Object.keys(bySize[0]).map((name) => [name, ...bySize.map((times) => times[name])]),
);
table(
  ["Ratio", ...headings],
  RATIOS.map(([name, of]) => [name, ...bySize.map(of)]),
);
table(
  ["Whole command", "Milliseconds", "÷ node -e 0"],
  Object.entries(starts).map(([name, time]) => [name, time, time / bare]),
);
table(["Work", "Milliseconds"], Object.entries(drawings));
console.log(
  `\nMermaid's parser (${figure(mermaid.theirs)} ms) ÷ fromMermaid, at 5,000 edges: ${figure(mermaid.theirs / mermaid.ours)}`,
);
const [minified, gzipped] = await smallBundle();
console.log(`A bundle of createArtefact and toMermaid: ${minified} kB minified, ${gzipped} kB gzipped`);
