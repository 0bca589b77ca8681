// Usage: npm run bench [-- <sizes…>]
import assert from "node:assert/strict";
import * as library from "artefact-graph";
import { stronglyConnectedComponents } from "graphology-components";
import { bidirectional } from "graphology-shortest-path";
import { produce } from "immer";
import { drawingSvg, parsingMermaid, SAMPLES, smallBundle, startingUp } from "./fixed-sizes.mjs";
import * as graphology from "./graphology.mjs";
import { nodeOf, sample, uuidOf } from "./graphs.mjs";
import { printHardware, race, table, verdict } from "./measure.mjs";

const { combine, combineAll, fromArrows, graft, toArrows, updateNode } = library;
const EXPORTERS =
  "toArrows toArrowsLink toCypherCreate toCypherMerge toCypherCreateParams toCypherMergeParams toCypherBatches toMermaid".split(
    " ",
  );
const CHAIN = 20;
const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [100, 10_000, 100_000];

const load = (json) => fromArrows(json).unwrap();

/** A drawing's graph without its positions: only our join moves nodes out of each other's way. */
function unplaced(json) {
  const { nodes, relationships } = JSON.parse(json);
  return { nodes: nodes.map(({ position: _, ...node }) => node), relationships };
}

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

function chainOf(start, step) {
  let current = start;
  for (let i = 0; i < CHAIN; i++) current = step(current, i).unwrap();
}

/** Each group loads what it needs and lets go of it, so that no group's heap slows another's collections. */
const GROUPS = [
  ...Object.entries({ indented: (json) => json, compact: (json) => JSON.stringify(JSON.parse(json)) }).map(
    ([spelling, spell]) =>
      (files) => {
        const [leftJson, rightJson] = [files.leftJson, files.rightJson].map(spell);
        const ours = () => toArrows(combine(load(leftJson), load(rightJson)).unwrap());
        const theirs = () =>
          graphology.write(graphology.mergeInto(graphology.load(leftJson), graphology.load(rightJson)));
        if (spelling === "compact") assert.deepEqual(unplaced(ours()), unplaced(theirs()));
        return {
          [`JSON.parse, ${spelling}`]: () => JSON.parse(leftJson),
          [`fromArrows, ${spelling}`]: () => load(leftJson),
          [`graphology: parse and load, ${spelling}`]: () => graphology.load(leftJson),
          [`load two, combine, write, ${spelling}`]: ours,
          [`graphology: load two, merge, write, ${spelling}`]: theirs,
        };
      },
  ),
  function unstamped({ leftJson }) {
    const json = leftJson.replace(/,\s*"uuid": "[^"]*"/g, "");
    const resaved = leftJson.replace(/"uuid": "[^"]*",/, "");
    return {
      "fromArrows, deriving the artefact's uuid": () => load(resaved),
      "fromArrows, deriving node uuids": () => load(json),
    };
  },
  function joining({ leftJson, rightJson }) {
    const [left, right] = [leftJson, rightJson].map(load);
    const [theirLeft, theirRight] = [leftJson, rightJson].map(graphology.load);
    assert.deepEqual(
      unplaced(toArrows(combine(left, right).unwrap())),
      unplaced(graphology.write(graphology.union(theirLeft, theirRight))),
    );
    return {
      combine: () => combine(left, right).unwrap(),
      "graphology: union": () => graphology.union(theirLeft, theirRight),
    };
  },
  function fragments({ leftJson, rightJson }, size) {
    const [left, right] = [leftJson, rightJson].map(load);
    const count = Math.min(1000, size / 10);
    const each = (2 * size) / count;
    const parts = Array.from({ length: count }, (_, i) =>
      load(toArrows(sample(each, Math.floor((i * each * 3) / 4)))),
    );
    return {
      "combine, beside combineAll": () => combine(left, right).unwrap(),
      combineAll: () => combineAll(parts).unwrap(),
    };
  },
  function editing({ leftJson }, size) {
    const left = load(leftJson);
    const scions = Array.from({ length: CHAIN }, (_, i) => {
      const nodes = [i, size + 2 * i, size + 2 * i + 1].map(nodeOf);
      return {
        nodes,
        relationships: [1, 2].map((to) => ({ from: nodes[0].key, type: "HAS", to: nodes[to].key })),
      };
    });
    return {
      [`graft, ${CHAIN} in a chain`]: () => chainOf(left, (current, i) => graft(current, scions[i])),
      [`updateNode, ${CHAIN} in a chain`]: () =>
        chainOf(left, (current, i) => updateNode(current, uuidOf(i), { properties: { rank: -1 } })),
    };
  },
  function merging({ leftJson }) {
    const edited = (side) => {
      const drawing = JSON.parse(leftJson);
      for (let i = side; i < drawing.nodes.length; i += 10) drawing.nodes[i].properties.rank = -1;
      drawing.relationships = drawing.relationships.filter((_, r) => r % 100 !== side);
      drawing.nodes.push({
        id: `n${drawing.nodes.length}`,
        properties: { uuid: library.uuidV7() },
        position: { x: -500, y: 0 },
      });
      return JSON.stringify(drawing);
    };
    const files = [JSON.stringify(JSON.parse(leftJson)), edited(1), edited(2)];
    const versions = files.map(load);
    assert.equal(
      library.mergeVersions(...versions).unwrap().graph.nodes.length,
      versions[0].graph.nodes.length + 2,
    );
    return {
      "load three versions": () => files.map(load),
      mergeVersions: () => library.mergeVersions(...versions).unwrap(),
    };
  },
  function mergingUnstamped({ leftJson }) {
    const { nodes, relationships } = JSON.parse(leftJson);
    /** A drawing without uuids, as Import leaves it after `rounds` rounds: renumbered and shifted. */
    const imported = (rounds, change = () => {}) => {
      const id = (old) => `n${Number(old.slice(1)) + rounds}`;
      const drawing = {
        nodes: nodes.map(
          ({ id: old, position: { x, y }, labels, properties: { uuid: _, name, ...properties } }) => ({
            id: id(old),
            position: { x: x + 129 * rounds, y: y - 4 },
            caption: name,
            labels,
            properties,
            style: {},
          }),
        ),
        relationships: relationships.map((each, r) => ({
          ...each,
          id: `n${r + rounds}`,
          fromId: id(each.fromId),
          toId: id(each.toId),
        })),
      };
      change(drawing);
      return JSON.stringify(drawing);
    };
    const edited = (side) =>
      imported(side + 1, (drawing) => {
        for (let i = side; i < nodes.length; i += 10) drawing.nodes[i].properties.rank = -1;
        for (let i = side + 2; i < nodes.length; i += 100) drawing.nodes[i].caption += " renamed";
        drawing.relationships = drawing.relationships.filter((_, r) => r % 100 !== side + 50);
      });
    const files = [imported(1), edited(1), edited(2)];
    const versions = files.map(load);
    const merged = library.mergeVersions(...versions).unwrap().graph.nodes;
    assert.deepEqual(
      [merged.length, merged.filter(({ properties }) => properties.rank === -1).length],
      [nodes.length, nodes.length / 5],
    );
    return {
      "load three unstamped versions": () => files.map(load),
      "mergeVersions, unstamped and renumbered": () => library.mergeVersions(...versions).unwrap(),
    };
  },
  function editingAll({ leftJson }) {
    const left = load(leftJson);
    const ours = () =>
      library
        .edit(left, (draft) => {
          for (const { uuid } of left.graph.nodes) draft.updateNode(uuid, { properties: { rank: -1 } });
        })
        .unwrap();
    const theirs = () =>
      produce(left, (draft) => {
        for (const node of draft.graph.nodes) node.properties.rank = -1;
      });
    assert.deepEqual(ours().graph.nodes, theirs().graph.nodes);
    return { "edit of every node": ours, "immer: produce": theirs };
  },
  function asking({ leftJson }, size) {
    const [left, theirs] = [load(leftJson), graphology.load(leftJson)];
    const pairs = Array.from({ length: 50 }, (_, i) => [uuidOf(i), uuidOf(size - 1 - ((i * 37) % size))]);
    const ourPaths = () => pairs.map((pair) => library.shortestPath(left, ...pair).nodes.length);
    const theirPaths = () => pairs.map((pair) => bidirectional(theirs, ...pair).length);
    assert.deepEqual(ourPaths(), theirPaths());
    // graphology's search recurses, and overflows the stack on one large cycle. Here no cycle has over 100 nodes.
    const blocks = library
      .filter(left, { relationship: ({ fromId, toId }) => fromId.slice(0, -2) === toId.slice(0, -2) })
      .unwrap();
    const theirBlocks = graphology.load(toArrows(blocks));
    const cyclic = (groups) => groups.filter(({ length }) => length > 1).length;
    assert.equal(cyclic(library.findCycles(blocks)), cyclic(stronglyConnectedComponents(theirBlocks)));
    return {
      "shortestPath, 50 pairs": ourPaths,
      "graphology: bidirectional": theirPaths,
      findCycles: () => library.findCycles(blocks),
      "graphology: strongly connected components": () => stronglyConnectedComponents(theirBlocks),
    };
  },
  function exporting({ leftJson }) {
    const left = load(leftJson);
    // Reading a character makes the engine finish a string that it has only promised to join.
    const finish = (written) => (written.text ?? written)[0];
    return {
      "JSON.stringify": () => finish(JSON.stringify(left)),
      "toArrows, drawing form": () => finish(toArrows(left, { form: "drawing" })),
      ...Object.fromEntries(EXPORTERS.map((name) => [name, () => finish(library[name](left))])),
    };
  },
];

async function measure(size) {
  // Both were drawn from the same corner, so their nodes collide.
  const fromCorner = (node, i) => ({ ...node, position: nodeOf(i).position });
  const files = { leftJson: toArrows(sample(size)), rightJson: toArrows(sample(size, size / 2, fromCorner)) };
  const results = {};
  for (const group of GROUPS) {
    Object.assign(
      results,
      await race(group(files, size), {
        repeats: Math.ceil(20_000 / size),
        rounds: size > 10_000 ? 5 : 9,
        warmUps: size > 10_000 ? 0 : 1,
      }),
    );
  }
  results["heap held, MiB"] = heapHeldBy(() => load(files.leftJson));
  results["graphology: heap held, MiB"] = heapHeldBy(() => graphology.load(files.leftJson));
  return results;
}

printHardware();
const start = await startingUp();
const slowestSvg = await drawingSvg();
const bySize = [];
for (const size of sizes) bySize.push(await measure(size));
const mermaid = await parsingMermaid();
const [previous, last] = [bySize.at(-2), bySize.at(-1)];

table(
  ["Milliseconds", ...sizes.map((size) => `${size.toLocaleString("en")} nodes`)],
  Object.keys(last).map((name) => [name, ...bySize.map((results) => results[name])]),
);
const ratio = (a, b, bound, target) => verdict(`${a} ÷ ${b}`, last[a] / last[b], bound, target);
/** The worse of a ratio's values for compact and indented JSON. */
function worse(results, a, b, bound, target, prefix = "") {
  const both = ["compact", "indented"].map(
    (spelling) => results[`${a}, ${spelling}`] / results[`${b}, ${spelling}`],
  );
  return verdict(`${prefix}${a} ÷ ${b}`, Math[bound === "at most" ? "max" : "min"](...both), bound, target);
}
const ownWork = Object.keys(last).filter((name) => !/^(graphology|immer|JSON|heap)/.test(name));
const [steepest] = previous ? ownWork.sort((a, b) => last[b] / previous[b] - last[a] / previous[a]) : [];
table(
  ["At the largest size", "Ratio", "Target", ""],
  [
    worse(last, "fromArrows", "JSON.parse", "at most", 1.7),
    worse(last, "graphology: parse and load", "fromArrows", "at least", 1),
    ratio("graphology: union", "combine", "at least", 8),
    worse(last, "graphology: load two, merge, write", "load two, combine, write", "at least", 1.5),
    worse(bySize[0], "graphology: parse and load", "fromArrows", "at least", 1, `at ${sizes[0]} nodes: `),
    worse(
      bySize[0],
      "graphology: load two, merge, write",
      "load two, combine, write",
      "at least",
      1,
      `at ${sizes[0]} nodes: `,
    ),
    ratio("edit of every node", "immer: produce", "at most", 1),
    ratio("shortestPath, 50 pairs", "graphology: bidirectional", "at most", 1),
    ratio("findCycles", "graphology: strongly connected components", "at most", 1),
    verdict("toSvg of up to 300 unplaced nodes, in seconds", slowestSvg / 1000, "at most", 2),
    ratio("mergeVersions", "load three versions", "at most", 1),
    ratio("mergeVersions, unstamped and renumbered", "load three unstamped versions", "at most", 3),
    ratio("toArrows, drawing form", "toArrows", "at most", 1.5),
    ...EXPORTERS.map((name) => ratio(name, "JSON.stringify", "at most", 3)),
    ...["graft", "updateNode"].map((name) =>
      verdict(
        `fromArrows ÷ one ${name}`,
        (last["fromArrows, compact"] * CHAIN) / last[`${name}, ${CHAIN} in a chain`],
        "at least",
        30,
      ),
    ),
    verdict(
      "combineAll of 1,000 ÷ combine",
      last.combineAll / last["combine, beside combineAll"],
      "at most",
      3,
    ),
    ratio("heap held, MiB", "graphology: heap held, MiB", "at most", 1),
    ...(previous
      ? [
          verdict(
            `steepest growth over the last step (${steepest})`,
            last[steepest] / previous[steepest],
            "at most",
            20,
          ),
        ]
      : []),
    verdict(
      `Mermaid's parser (${Math.round(mermaid.theirs)} ms) ÷ fromMermaid, at 5,000 edges`,
      mermaid.theirs / mermaid.ours,
      "at least",
      10,
    ),
    verdict(
      `artefact convert (${Math.round(start.ours)} ms) ÷ node -e 0`,
      start.ours / start.bare,
      "at most",
      3,
    ),
    verdict(
      `the same, from Mermaid (${Math.round(start.sketch)} ms)`,
      start.sketch / start.bare,
      "at most",
      3,
    ),
    ...SAMPLES.map((file) =>
      verdict(`the same, from ${file.split(".").at(-1)}`, start[file] / start.bare, "at most", 3),
    ),
  ],
);
const [minified, gzipped] = await smallBundle();
console.log(`\nA bundle of createArtefact and toMermaid: ${minified} kB minified, ${gzipped} kB gzipped`);
