// Usage: npm run bench:release -- <folder of an earlier release, built> [library | formats | fixed | viewer | store]
// Times the same work in this build and in that one, by turns in one process.
import assert from "node:assert/strict";
import { libraryAt } from "../scripts/built-library.mjs";
import { launchChromium } from "../scripts/chromium.mjs";
import { startNeo4j } from "../scripts/neo4j/server.mjs";
import { drawingsBy, startsOf } from "./fixed-sizes.mjs";
import { formatGroupsOf } from "./format-workloads.mjs";
import { sample } from "./graphs.mjs";
import { median, printHardware, race, table } from "./measure.mjs";
import { addressOf, openingTimes } from "./pages.mjs";
import { filesOf, groupsOf, isOwnWork } from "./workloads.mjs";

const [earlier, only] = process.argv.slice(2);
assert.ok(earlier, "Give the folder of an earlier release, in which `npm ci` has been run.");
const roots = [".", earlier];
const entries = ["index", "csv", "dot", "graphml", "svg", "html", "neo4j"];
const libraries = await Promise.all(roots.map((root) => libraryAt(root, entries)));
const rows = [];
const addRow = (work, now, before) => rows.push([work, now, before, now / before]);

/** Each piece of work races only its twin, so that neither side always follows a wasteful neighbour. */
async function compare([now, before], options, suffix = "") {
  for (const name of Object.keys(now).filter(isOwnWork)) {
    const times = await race({ now: now[name], before: before[name] }, options);
    addRow(name + suffix, times.now, times.before);
  }
}

const at = (size) => `, ${size.toLocaleString("en")} nodes`;

async function library() {
  // 0.2.0 gets this merge wrong, so it has no time to compare with.
  const groups = libraries.map((each) => groupsOf(each).filter(({ name }) => name !== "mergingUnstamped"));
  // Work on a small graph is so quick that it needs more rounds to give a steady figure.
  for (const [size, rounds] of [
    [100, 21],
    [100_000, 5],
  ]) {
    const files = filesOf(size);
    for (const i of groups[0].keys()) {
      const works = groups.map((own) => own[i](files, size));
      await compare(works, { rounds, repeats: Math.ceil(10_000 / size) }, at(size));
    }
  }
}

async function formats(size = 100_000) {
  const groups = libraries.map((each) => formatGroupsOf(each, size));
  for (const i of groups[0].keys()) {
    await compare(
      groups.map((own) => own[i]()),
      { rounds: 5 },
      at(size),
    );
  }
}

async function fixed() {
  await compare(roots.map(startsOf), { rounds: 21 });
  await compare(
    libraries.map(({ toSvg }) => drawingsBy(toSvg)),
    { rounds: 5 },
  );
  const diagram = libraries[0].toMermaid(sample(2500));
  await compare(
    libraries.map(({ fromMermaid }) => ({ "fromMermaid, 5,000 edges": () => fromMermaid(diagram) })),
  );
}

async function viewer(size = 2000) {
  const browser = await launchChromium();
  const graphs = {
    "Opening the viewer": sample(size),
    "Opening the viewer without positions": sample(size, 0, (node) => ({ ...node, position: null })),
  };
  for (const [work, artefact] of Object.entries(graphs)) {
    const addresses = libraries.map(({ toHtml }, i) => addressOf(`${i}.html`, toHtml(artefact)));
    addRow(work + at(size), ...(await openingTimes(browser, addresses, size)));
  }
  await browser.close();
}

async function store(size = 20_000) {
  const server = await startNeo4j({ heap: "4g" });
  const stores = await Promise.all(libraries.map(async ({ connect }) => (await connect(server)).unwrap()));
  const changed = (node, i) =>
    i % (size / 10) ? node : { ...node, properties: { ...node.properties, rank: -1 } };
  const graphs = [sample(size), sample(size, 0, changed), sample(20, 5_000_000)];
  const stepsOf = (side) => {
    const [first, second, small] = graphs.map((graph) => libraries[side].validate(graph).unwrap());
    const own = stores[side];
    return {
      [`write${at(size)}`]: () => own.write(first),
      [`remove what was written${at(size)}`]: () => own.remove(first.uuid),
      [`a first apply${at(size)}`]: () => own.apply(first, { name: "large" }),
      [`read${at(size)}`]: () => own.read("large"),
      [`an apply that changes ten nodes${at(size)}`]: () => own.apply(second, { name: "large" }),
      "an apply of 20 nodes beside those": () => own.apply(small, { name: "small" }),
      "remove of those 20": () => own.remove("small"),
      [`remove what was applied${at(size)}`]: () => own.remove("large"),
    };
  };
  const sides = [0, 1].map(stepsOf);
  const times = Object.fromEntries(Object.keys(sides[0]).map((name) => [name, [[], []]]));
  try {
    for (let round = -2; round < 7; round++) {
      for (const [side, steps] of sides.entries()) {
        for (const [name, step] of Object.entries(steps)) {
          const { time } = await race(
            { time: async () => (await step()).unwrap() },
            { rounds: 1, warmUps: 0 },
          );
          if (round >= 0) times[name][side].push(time);
        }
      }
    }
  } finally {
    await Promise.all(stores.map((each) => each.close()));
    await server.stop();
  }
  for (const [name, both] of Object.entries(times)) addRow(`Neo4j: ${name}`, ...both.map(median));
}

printHardware();
for (const [name, measure] of Object.entries({ fixed, library, formats, viewer, store })) {
  if ((only ?? name) === name) await measure();
}
table(["Work", "This build (ms)", "The earlier release (ms)", "Ratio"], rows);
