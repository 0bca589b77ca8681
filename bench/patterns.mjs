// Usage: npm run bench:patterns
import assert from "node:assert/strict";
import { createArtefact, filterByPattern, findMatches, findNodes, neighbours } from "artefact-graph";
import { sample } from "./graphs.mjs";
import { printHardware, race, table } from "./measure.mjs";

const NODES = 100_000;
const large = sample(NODES);
const times = [];
const ratios = [];

/** The rows of (a:labels)-[:first]->(b)-[:second]->(c), as a person would find them without patterns. */
function byHand(artefact, labels, first, second, keeps = () => true) {
  const rows = [];
  for (const a of findNodes(artefact, { labels })) {
    for (const b of neighbours(artefact, a.uuid, { type: first, direction: "out" })) {
      for (const c of neighbours(artefact, b.uuid, { type: second, direction: "out" })) {
        if (keeps(a, c)) rows.push({ a, b, c });
      }
    }
  }
  return rows;
}

const TWO_STEPS = "(a:Person)-[:KNOWS]->(b)-[:NEXT]->(c)";
const CASES = [
  ["Two steps", TWO_STEPS, (artefact) => byHand(artefact, ["Person"], "KNOWS", "NEXT")],
  [
    "Two steps from every node",
    "(a)-[:NEXT]->(b)-[:NEXT]->(c)",
    (artefact) => byHand(artefact, [], "NEXT", "NEXT"),
  ],
  [
    "Two steps and a WHERE",
    `${TWO_STEPS} WHERE a.rank < c.rank`,
    (artefact) =>
      byHand(artefact, ["Person"], "KNOWS", "NEXT", (a, c) => a.properties.rank < c.properties.rank),
  ],
];

function record(title, { findMatches: ours, "a loop": loop }) {
  times.push([title, ours, loop]);
  ratios.push([`${title}: findMatches ÷ a loop over neighbours`, ours / loop]);
}

const keys = (rows) => rows.map(({ a, b, c }) => `${a.id} ${b.id} ${c.id}`).sort();
for (const [title, pattern, loop] of CASES) {
  const works = (artefact) => ({
    findMatches: () => findMatches(artefact(), pattern).unwrap(),
    "a loop": () => loop(artefact()),
  });
  assert.deepEqual(keys(findMatches(large, pattern).unwrap()), keys(loop(large)));
  record(
    title,
    await race(
      works(() => large),
      { rounds: 9 },
    ),
  );
  // Both sides index an artefact when they first search it, so here each round has a new one.
  const fresh = Array.from({ length: 6 }, () => sample(NODES));
  record(
    `${title}, first search`,
    await race(
      works(() => fresh.pop()),
      { rounds: 3, warmUps: 0 },
    ),
  );
}

const cut = await race({ cut: () => filterByPattern(large, TWO_STEPS).unwrap() });

const keysOfClique = Array.from({ length: 12 }, (_, i) => `${i}`);
const clique = createArtefact({
  nodes: keysOfClique.map((key) => ({ key, properties: { text: "a".repeat(100_000) } })),
  relationships: keysOfClique.flatMap((from) => keysOfClique.map((to) => ({ from, type: "R", to }))),
}).unwrap();
const RUNAWAYS = [
  ["Every trail of 12 nodes that are all linked", clique, "(a)-[*]-(b) WHERE a.rank < b.rank"],
  ["The same, kept as paths", clique, "p = ()-[*]-()"],
  ["Every three of 100,000 nodes", large, "(a), (b), (c) WHERE a.rank + b.rank + c.rank < 0"],
  ["A regular expression of 9,000 parts", clique, "(a) WHERE a.text =~ '(.*a){1500}b'"],
];
const refusals = [];
for (const [title, artefact, pattern] of RUNAWAYS) {
  const start = performance.now();
  const { error } = findMatches(artefact, pattern);
  refusals.push([title, performance.now() - start, /limit of [^;]*/.exec(error.message)[0]]);
}

printHardware();
table(["100,000 nodes", "findMatches (ms)", "A loop over neighbours (ms)"], times);
table(["Work", "ms"], [["filterByPattern, two steps", cut.cut]]);
table(["Runaway", "Refused after (ms)", "At the"], refusals);
table(["Work", "Ratio"], ratios);
