// Usage: npm run bench:formats [-- <small size> <large size>]
import assert from "node:assert/strict";
import * as library from "artefact-graph";
import { fromCsv, toCsv } from "artefact-graph/csv";
import { fromDot, toDot } from "artefact-graph/dot";
import { fromGraphml, toGraphml } from "artefact-graph/graphml";
import Graph from "graphology";
import { parse } from "graphology-graphml";
import Papa from "papaparse";
import { sample } from "./graphs.mjs";
import { printHardware, race, table, verdict } from "./measure.mjs";

const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [10_000, 100_000];
const WRITERS = {
  toCsv,
  "toCsv, for neo4j-admin": (artefact) => toCsv(artefact, { form: "neo4j-csv" }),
  toGraphml,
  toDot,
  toNodeLink: library.toNodeLink,
  toGraphology: library.toGraphology,
};
const bareCsv = (tables) =>
  Object.values(tables).map((text) => Papa.parse(text, { delimiter: ",", newline: "\n", header: false }));
const withoutUuids = (artefact) => {
  const { nodes, relationships } = toCsv(artefact);
  return { nodes: nodes.replace(/,(?:uuid|[\da-f-]{36}),/g, ","), relationships };
};

/** Each reader, with what writes its input and what it is set beside. */
const READERS = {
  fromCsv: [fromCsv, toCsv, { papaparse: bareCsv }],
  "fromCsv, deriving uuids": [fromCsv, withoutUuids, { "papaparse, without uuids": bareCsv }],
  fromGraphml: [fromGraphml, toGraphml, { "graphology-graphml": (text) => parse(Graph, text) }],
  fromDot: [fromDot, toDot],
  fromNodeLink: [library.fromNodeLink, library.toNodeLink],
  "fromCypher, CREATE": [library.fromCypher, library.toCypherCreate],
  "fromCypher, MERGE": [library.fromCypher, library.toCypherMerge],
};

async function measure(size) {
  const artefact = sample(size, 0, (node) => ({ ...node, position: null }));
  const finish = (written) => (written.nodes ? written.nodes[0] + written.relationships[0] : written[0]);
  const writing = Object.entries({ "JSON.stringify": JSON.stringify, ...WRITERS }).map(([name, write]) => [
    name,
    () => finish(write(artefact)),
  ]);
  const results = await race(Object.fromEntries(writing), { rounds: 5 });
  for (const [name, [read, write, peers = {}]] of Object.entries(READERS)) {
    const input = write(artefact);
    assert.equal(read(input).unwrap().graph.relationships.length, 2 * size);
    const works = Object.entries({ [name]: read, ...peers }).map(([each, work]) => [each, () => work(input)]);
    Object.assign(
      results,
      await race(Object.fromEntries(works), {
        rounds: name.includes("Csv") ? 15 : size > 10_000 ? 1 : 3,
        warmUps: 0,
      }),
    );
  }
  return results;
}

printHardware();
const [small, large] = [await measure(sizes[0]), await measure(sizes[1])];
table(
  ["Milliseconds", ...sizes.map((size) => `${size.toLocaleString("en")} nodes`)],
  Object.keys(large).map((name) => [name, small[name], large[name]]),
);
const ratio = (a, b, target) => verdict(`${a} ÷ ${b}`, large[a] / large[b], "at most", target);
table(
  ["At the larger size", "Ratio", "Target", ""],
  [
    ratio("fromCsv", "papaparse", 2.5),
    ratio("fromCsv, deriving uuids", "papaparse, without uuids", 2.5),
    ratio("fromGraphml", "graphology-graphml", 1),
    ...Object.keys(WRITERS).map((name) => ratio(name, "JSON.stringify", 3)),
    ...Object.keys(READERS).map((name) =>
      verdict(`${name} ÷ at the smaller size`, large[name] / small[name], "at most", 20),
    ),
  ],
);
