// Runs each case in a process of its own, under a cap on heap and time.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import * as library from "artefact-graph";
import { fromCsv, toCsv } from "artefact-graph/csv";
import { fromDot, toDot } from "artefact-graph/dot";
import { fromGraphml, toGraphml } from "artefact-graph/graphml";
import { toHtml } from "artefact-graph/html";
import { toSvg } from "artefact-graph/svg";
import { DENSE } from "./dense.mjs";
import { sample, uuidOf } from "./graphs.mjs";
import { printHardware, table } from "./measure.mjs";

const { createArtefact, fromArrows, fromMermaid, LIMITS, toMermaid } = library;
const SIZE = 100_000;
const range = (length) => Array.from({ length }, (_, i) => i);
const link = (from, to, properties) => ({ from: `${from}`, type: "T", to: `${to}`, properties });
const node = (i) => ({ key: `${i}`, uuid: uuidOf(i), labels: ["Thing"], properties: { name: `Node ${i}` } });
const build = (nodes, relationships) =>
  createArtefact({ nodes: range(nodes).map(node), relationships }).unwrap();
const joinedBy = (prefix) =>
  range(20_000)
    .map((i) => prefix + i)
    .join(" & ");

const REFUSED = {
  "a file of 256 MiB and one byte": () => fromArrows(new Uint8Array(LIMITS.inputSize + 1)),
  "a value nested 1,000,000 deep": () =>
    fromArrows(`{"nodes":[{"id":"a","properties":{"a":${"[".repeat(1e6)}${"]".repeat(1e6)}}}]}`),
  "50 MB of opening brackets": () => fromArrows("[".repeat(5e7)),
  "50 MB of opening brackets after 100 kB of text": () =>
    fromArrows(`{"a":"${"x".repeat(1e5)}","b":${"[".repeat(5e7)}`),
  "a label of 10,000,000 characters": () => createArtefact({ nodes: { a: { labels: ["x".repeat(1e7)] } } }),
  "subgraphs nested 1,000,000 deep": () => fromMermaid(`graph LR\n${"subgraph s\n".repeat(1e6)}`),
  "20,000 nodes & 20,000 nodes": () => fromMermaid(`graph LR\n${joinedBy("a")} --> ${joinedBy("b")}`),
  "DOT nested 1,000,000 deep": () => fromDot(`graph ${"{".repeat(1e6)}`),
  "DOT from 20,000 nodes to 20,000": () =>
    fromDot(`graph { {${joinedBy("a")}} -- {${joinedBy("b")}} }`.replaceAll("&", "")),
  "GraphML nested 1,000 deep": () =>
    fromGraphml(
      `<graphml>${range(1000)
        .map((i) => `<graph><node id="${i}">`)
        .join("")}${"</node></graph>".repeat(1000)}</graphml>`,
    ),
  "node-link JSON of 50 MB of brackets": () => library.fromNodeLink("[".repeat(5e7)),
  "a table of 256 MiB and one byte": () => fromCsv(new Uint8Array(LIMITS.inputSize + 1)),
  "Cypher whose rows multiply to 100,000,000": () =>
    library.fromCypher("UNWIND range(1, 10000) AS a UNWIND range(1, 10000) AS b CREATE ()"),
};

const SHAPES = {
  "a path of 100,000 nodes": () =>
    build(
      SIZE,
      range(SIZE - 1).map((i) => link(i, i + 1)),
    ),
  "a star of 100,000 edges": () =>
    build(
      SIZE + 1,
      range(SIZE).map((i) => link(0, i + 1)),
    ),
  "100,000 parallel relationships": () =>
    build(
      2,
      range(SIZE).map((i) => link(0, 1, { i })),
    ),
  "a chain of 10,000 operations": () =>
    range(10_000).reduce(
      (current, i) => {
        const scion = { nodes: [node(i), node(i + 1)], relationships: [link(i, i + 1)] };
        return (
          i % 2 ? library.graft(current, scion) : library.combine(current, createArtefact(scion).unwrap())
        ).unwrap();
      },
      build(1, []),
    ),
};

/** Each dense file just within its limit, which is read, and at twice the limit, which is refused. */
const AT_LIMITS = Object.fromEntries(
  Object.entries(DENSE).flatMap(([name, [limit, read]]) => [
    [`${name}: at the limit`, () => read(limit - 10).unwrap() && "whole"],
    [`${name}: twice the limit`, () => read(limit * 2).error.message],
  ]),
);

/** Each format's own text of the 100,000 nodes that the other benchmarks use. */
function throughEachFormat() {
  const artefact = sample(SIZE);
  for (const [write, read] of [
    [library.toArrows, fromArrows],
    [(each) => toMermaid(each, { lossless: true }), fromMermaid],
    [library.toCypherCreate, library.fromCypher],
    [library.toCypherMerge, library.fromCypher],
    [toDot, fromDot],
    [toGraphml, fromGraphml],
    [library.toNodeLink, library.fromNodeLink],
    [toCsv, fromCsv],
  ])
    assert.equal(read(write(artefact)).unwrap().graph.relationships.length, 2 * SIZE);
  return "whole";
}
AT_LIMITS["100,000 nodes and 200,000 relationships in each format"] = throughEachFormat;

function throughEverything(artefact) {
  const size = ({ graph }) => [graph.nodes.length, graph.relationships.length];
  const expectWhole = (result) => assert.deepEqual(size(result.unwrap()), size(artefact));
  const [first, stranger] = [uuidOf(0), createArtefact({ nodes: { a: {} } }).unwrap()];
  const copy = library.withDetails(library.validate(structuredClone(artefact)).unwrap(), {}).unwrap();

  expectWhole(library.combine(artefact, copy, { matchOn: ["name"] }));
  expectWhole(library.combineAll([artefact, copy, build(1, [])]));
  expectWhole(library.harmonise(artefact, copy, library.findBindings(artefact, copy).unwrap()));
  for (const composed of [library.compose(artefact, stranger), library.composeAll([stranger, artefact])]) {
    expectWhole(library.removeNodes(composed.unwrap(), [stranger.graph.nodes[0].uuid]));
  }
  expectWhole(library.graft(artefact, { nodes: [node(0)] }));
  expectWhole(library.filter(artefact, { node: () => true }));
  expectWhole(library.neighbourhood(artefact, first, { depth: Infinity }));
  expectWhole(library.updateNode(artefact, first, { labels: [] }));
  expectWhole(library.updateRelationship(artefact, "r0", { type: "U" }));
  expectWhole(library.checkSchema(artefact, { relationships: { T: { between: [["Thing", "Thing"]] } } }));
  const ids = library.relationshipsOf(artefact, library.getNode(artefact, first).uuid).map(({ id }) => id);
  assert.equal(
    library.diff(artefact, library.removeRelationships(artefact, ids).unwrap()).relationships.removed.length,
    ids.length,
  );
  assert.equal(library.findNodes(artefact, { labels: ["Thing"] }).length, artefact.graph.nodes.length);
  assert.equal(library.history(copy).length, library.history(artefact).length + 1);

  for (const write of [library.toArrows, library.toArrowsLink]) expectWhole(fromArrows(write(artefact)));
  const rich = { lossless: true, properties: "all", colours: "auto", describe: true };
  for (const options of [{}, rich]) expectWhole(fromMermaid(library.toMermaid(artefact, options)));
  for (const name of ["Create", "Merge", "CreateParams", "MergeParams", "Batches"])
    assert.ok(library[`toCypher${name}`](artefact));
  assert.ok(toHtml(artefact) && toSvg(artefact) && toMermaid(artefact, { tidy: true }));

  expectWhole(library.edit(artefact, (draft) => draft.updateNode(first, { labels: [] })));
  expectWhole(library.mergeVersions(artefact, copy, artefact));
  expectWhole(library.squash(artefact));
  assert.equal(library.summarise(artefact).unwrap().graph.nodes.length, 1);
  assert.deepEqual(library.findCycles(artefact), []);
  assert.ok(
    library.shortestPath(artefact, first, artefact.graph.nodes.at(-1).uuid) &&
      library.neighbours(artefact, first),
  );
  expectWhole(fromCsv(toCsv(artefact)));
  expectWhole(fromGraphml(toGraphml(artefact)));
  expectWhole(fromDot(toDot(artefact)));
  expectWhole(library.fromNodeLink(library.toNodeLink(artefact)));
  expectWhole(library.fromCypher(library.toCypherCreate(artefact)));
  return "whole";
}

function runCapped(name, heap, seconds) {
  const flags = [`--max-old-space-size=${heap}`, fileURLToPath(import.meta.url), name];
  const { status, stdout, stderr } = spawnSync(process.execPath, flags, {
    encoding: "utf8",
    timeout: seconds * 1000,
  });
  if (status === 0) return [name, `${heap} MiB, ${seconds} s`, ...JSON.parse(stdout)];
  process.exitCode = 1;
  return [name, `${heap} MiB, ${seconds} s`, "", `FAILED ${/.*Error.*/i.exec(stderr)?.[0] ?? "out of time"}`];
}

const [, , wanted] = process.argv;
if (wanted) {
  const start = performance.now();
  const outcome =
    wanted in SHAPES
      ? throughEverything(SHAPES[wanted]())
      : (AT_LIMITS[wanted]?.() ?? REFUSED[wanted]().error.message);
  assert.match(outcome, /^whole$|limit of/);
  console.log(JSON.stringify([performance.now() - start, outcome]));
} else {
  printHardware();
  table(
    ["Input", "Cap", "Milliseconds", "Outcome"],
    [
      ...Object.keys(REFUSED).map((name) => runCapped(name, 256, 5)),
      ...Object.keys(SHAPES).map((name) => runCapped(name, 1024, 120)),
      ...Object.keys(AT_LIMITS).map((name) => runCapped(name, 2048, 300)),
    ],
  );
}
