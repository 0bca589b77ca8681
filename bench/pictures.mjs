// Usage: ARTEFACT_CORPUS=<folder> npm run bench:pictures [-- <folder for the pictures>]
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { instance } from "@viz-js/viz";
import { createArtefact, fromCypher, fromMermaid } from "artefact-graph";
import { fromCsv } from "artefact-graph/csv";
import { fromDot } from "artefact-graph/dot";
import { fromGraphml } from "artefact-graph/graphml";
import { renderSvg, toSvg } from "artefact-graph/svg";
import { launchChromium } from "../scripts/chromium.mjs";
import { pictureFaults } from "../scripts/picture-faults.mjs";
import { figure, median, printHardware, table } from "./measure.mjs";

const READERS = {
  ".dot": (bytes) => fromDot(bytes, { keepLook: true }),
  ".mmd": (bytes) => fromMermaid(bytes, { keepLook: true }),
  ".cypher": fromCypher,
  ".csv": fromCsv,
  ".graphml": fromGraphml,
};
const CORPUS =
  `dot/state-machine-clusters.dot dot/terraform-old.dot dot/dependency-cruiser-strict.dot dot/schema-html-ports.dot
  mermaid/Snailclimb__JavaGuide__3.mmd cypher/merge-per-line.cypher cypher/apoc-export-shop.cypher
  csv/us-states-semicolon.edges.csv graphml/networkx-karate.graphml`.split(/\s+/);
const GRAPHS = {
  "two-islands": fromCsv(
    ["nodes", "edges"].map((part) => readFileSync(`fixtures/pictures/two-islands.${part}.csv`)),
  ).unwrap(),
  ...Object.fromEntries(
    CORPUS.map((path) => [
      basename(path, extname(path)),
      READERS[extname(path)](readFileSync(join(process.env.ARTEFACT_CORPUS, path))).unwrap(),
    ]),
  ),
};
const [folder] = process.argv.slice(2);
if (folder) mkdirSync(folder, { recursive: true });
const viz = await instance();
const ENGINES = { dot: "rankdir=LR;", neato: "mode=sgd;overlap=vpsc;pack=true;splines=true;" };

/** Graphviz by itself, given the boxes of our picture. */
function bare(artefact, engine) {
  const sizes = (kind) => [
    ...toSvg(artefact).matchAll(new RegExp(`class="${kind}".*?width="(\\d+)" height="(\\d+)"`, "g")),
  ];
  const { nodes, relationships } = artefact.graph;
  const at = new Map(nodes.map(({ id }, i) => [id, i]));
  const boxes = sizes("node").map(
    ([, width, height], i) => `${i}[width=${width / 72},height=${height / 72}];`,
  );
  const lineTexts = sizes("type").map(
    ([, width, height]) =>
      `label=<<table border="0" fixedsize="true" width="${width}" height="${height}"><tr><td></td></tr></table>>`,
  );
  const lines = relationships.map(
    ({ fromId, toId, type }) =>
      `${at.get(fromId)}->${at.get(toId)}[${type === "_RELATED" ? "" : lineTexts.shift()}];`,
  );
  const text = `digraph{${ENGINES[engine]}node[shape=box,style=filled,fixedsize=true,label=""];${boxes.join("")}${lines.join("")}}`;
  return () => viz.renderString(text, { engine, format: "svg" });
}

/** Each node but the first is linked to an earlier one, and every second node to one more. */
function tangle(size) {
  const earlier = (i, salt) => `${(Math.imul(i + salt, 2654435761) >>> 7) % i}`;
  const nodes = Array.from({ length: size }, (_, i) => ({
    key: `${i}`,
    labels: ["Service"],
    properties: { name: `Node ${i}` },
  }));
  const relationships = nodes
    .slice(1)
    .flatMap(({ key }, i) =>
      (i % 2 ? [0, 999] : [0]).map((salt) => ({ from: key, type: "CALLS", to: earlier(i + 1, salt) })),
    );
  return createArtefact({ nodes, relationships }).unwrap();
}

/** Median milliseconds of processor time for each piece of work, which other programs on the machine do not add to. */
async function processorTimes(works, { rounds, warmUps = 1 }) {
  const times = Object.fromEntries(Object.keys(works).map((name) => [name, []]));
  for (let round = -warmUps; round < rounds; round++) {
    for (const [name, work] of Object.entries(works)) {
      const start = process.cpuUsage();
      await work();
      const { user, system } = process.cpuUsage(start);
      if (round >= 0) times[name].push((user + system) / 1000);
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, all]) => [name, median(all)]));
}

printHardware();
const browser = await launchChromium();
const page = await browser.newPage();
const measured = { renderSvg: [], toSvg: [], dot: [], neato: [] };
for (const [name, artefact] of Object.entries(GRAPHS)) {
  const pictures = {
    renderSvg: await renderSvg(artefact),
    toSvg: toSvg(artefact),
    dot: bare(artefact, "dot")(),
    neato: bare(artefact, "neato")(),
  };
  if (folder) writeFileSync(join(folder, `${name}.svg`), pictures.renderSvg);
  for (const [maker, svg] of Object.entries(pictures))
    measured[maker].push(await page.evaluate(pictureFaults, svg));
}
await browser.close();

const COUNTS = ["crossings", "throughNodes", "overlaps", "offLine"];
const HEADINGS = ["Crossings", "Lines through nodes", "Overlaps", "Texts off their line", "Names at 800 px"];
const row = (name, all) => [
  name,
  ...COUNTS.map((key) => `${all.reduce((sum, each) => sum + each[key], 0)}`),
  median(all.map(({ nameSize }) => nameSize)),
];
table(
  ["renderSvg", ...HEADINGS],
  Object.keys(GRAPHS).map((name, i) => row(name, [measured.renderSvg[i]])),
);
table(
  ["All ten", ...HEADINGS],
  Object.entries(measured).map(([maker, all]) => row(maker, all)),
);

const [small, large] = [tangle(50), tangle(300)];
const few = await processorTimes(
  { ours: () => renderSvg(small), dot: bare(small, "dot"), neato: bare(small, "neato") },
  { rounds: 15, warmUps: 5 },
);
const many = await processorTimes(
  { ours: () => renderSvg(large), neato: bare(large, "neato") },
  { rounds: 3 },
);
table(
  ["Processor time", "Ratio"],
  [
    [
      `50 nodes ÷ dot and neato (${figure(few.ours)} and ${figure(few.dot + few.neato)} ms)`,
      few.ours / (few.dot + few.neato),
    ],
    [`300 nodes ÷ neato (${figure(many.ours)} and ${figure(many.neato)} ms)`, many.ours / many.neato],
  ],
);
