import fc from "fast-check";
import neo4j from "neo4j-driver";
import { afterAll, beforeAll, expect, test } from "vitest";
import { startNeo4j } from "../../../scripts/neo4j/server.mjs";
import { filterByPattern } from "../../../src/formats/cypher/patterns/filter-by-pattern.js";
import { findMatches } from "../../../src/formats/cypher/patterns/find-matches.js";
import { toCypherCreate } from "../../../src/index.js";
import { graph } from "../../support/graphs.js";
import { PARAMETERS, randomFrom, randomGraph, randomPattern } from "../../support/random-patterns.js";

const PATTERNS = Number(process.env.TEST_RUNS ?? 500);
const PATTERNS_FOR_A_GRAPH = 10;

// Patterns match whatever they find, so they get a server of their own.
let server;
let driver;
beforeAll(async () => {
  server = await startNeo4j({ heap: "1g" });
  driver = neo4j.driver(server.url, neo4j.auth.basic(server.username, server.password), {
    disableLosslessIntegers: true,
  });
});
afterAll(async () => {
  await driver?.close();
  await server?.stop();
});

async function run(query, parameters) {
  return (await driver.executeQuery(query, parameters)).records.map((record) => record.toObject());
}

async function load(artefact) {
  await run("MATCH (n) DETACH DELETE n");
  await run(toCypherCreate(artefact));
}

/** A path of the driver's in the shape of ours. */
const asPath = ({ start, segments }) => ({
  nodes: [start, ...segments.map(({ end }) => end)],
  relationships: segments.map(({ relationship }) => relationship),
});

/** What tells a value of a row from every other, whether it is ours or the driver's. */
function identity(value) {
  if (Array.isArray(value)) return value.map(identity);
  if (value.segments) return identity(asPath(value));
  if (value.nodes) return [identity(value.nodes), identity(value.relationships)];
  return value.labels ? (value.uuid ?? value.properties.uuid) : value.properties.serial;
}

const rowsOf = (rows, variables) =>
  rows.map((row) => JSON.stringify(variables.map((name) => identity(row[name])))).sort();

const partsOf = (paths) => [...new Set(paths.flatMap((path) => identity(path).flat()))].sort();

test(`${PATTERNS} random patterns give the server's rows, and cut out what its paths pass through`, async () => {
  const random = randomFrom(fc.readConfigureGlobal().seed);
  let artefact;
  let withRows = 0;
  for (let i = 0; i < PATTERNS; i++) {
    if (i % PATTERNS_FOR_A_GRAPH === 0) {
      artefact = randomGraph(random);
      await load(artefact);
    }
    const { paths, where, variables } = randomPattern(random);
    const pattern = paths.map(({ name, text }) => (name ? `${name} = ${text}` : text)).join(", ") + where;
    const names = paths.map(({ name }, at) => name ?? `p${at}`);
    const named = paths.map(({ text }, at) => `${names[at]} = ${text}`).join(", ");
    const theirs = await run(`MATCH ${named}${where} RETURN *`, { ...PARAMETERS, one: neo4j.int(1) });

    const options = { parameters: PARAMETERS };
    const ours = findMatches(artefact, pattern, options);
    const about = `pattern ${i}: ${pattern}\n${toCypherCreate(artefact)}`;
    expect
      .soft(ours.ok ? rowsOf(ours.value, variables) : ours.error, about)
      .toEqual(rowsOf(theirs, variables));
    if (!ours.ok) continue;
    expect
      .soft(partsOf([filterByPattern(artefact, pattern, options).unwrap().graph]), about)
      .toEqual(partsOf(theirs.flatMap((row) => names.map((name) => row[name]))));
    if (theirs.length > 0) withRows++;
  }
  expect(withRows).toBeGreaterThan(PATTERNS / 3);
}, 1_800_000);

const TEXTS = [
  "",
  "a",
  "ab",
  "AB",
  "aab",
  "a b",
  "a\nb",
  "a\n",
  "a.b",
  "a-1",
  "12",
  "é",
  "É",
  "😀",
  "_",
  "\t",
];
const REGEXES =
  String.raw`a ¦ a* ¦ a+b ¦ a{2}b? ¦ a{1,}b ¦ (?:a|ab){1,2} ¦ a.b ¦ (?s)a.b ¦ a\.b ¦ \Qa.b\E ¦ . ¦ .*?b ¦ ^a$ ¦ a$\n
  ¦ (?m)a$\n^b ¦ \Aa\Z\s ¦ a\z ¦ (?i)ab ¦ a(?i)b ¦ (?i:a)B ¦ (?i)é ¦ (?iu)é ¦ \w+ ¦ \W ¦ \d{2} ¦ \D* ¦ \S\s\S ¦ [a-c]+ ¦ [^a]* ¦ [a\-1]+
  ¦ [\d_] ¦ (?i)[a-b]+ ¦ \p{L}+ ¦ \p{Lu}+ ¦ \P{L} ¦ \x61\x{62} ¦ a\b.* ¦ a\B.* ¦ (?!ab).* ¦ (?=.*b)a.* ¦ (?<first>a)b ¦ (a*)*b ¦ a| ¦ ()`.split(
    /\s+¦ /,
  );

test("regular expressions match the texts that the server's do", async () => {
  const artefact = graph(Object.fromEntries(TEXTS.map((text, i) => [i, { properties: { text } }])));
  await load(artefact);
  const pattern = "(n) WHERE n.text =~ $regex";
  const texts = (rows) => rows.map(({ n }) => n.properties.text).sort();
  for (const regex of REGEXES) {
    const ours = findMatches(artefact, pattern, { parameters: { regex } }).unwrap();
    expect.soft(texts(ours), regex).toEqual(texts(await run(`MATCH ${pattern} RETURN n`, { regex })));
  }
});
