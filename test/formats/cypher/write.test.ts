import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { CharStreams, CommonTokenStream, ErrorListener } from "antlr4";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  fromArrows,
  toCypherBatches,
  toCypherCreate,
  toCypherCreateParams,
  toCypherMerge,
  toCypherMergeParams,
} from "../../../src/index.js";
import { artefacts } from "../../support/arbitraries.js";
import {
  AWKWARD,
  corpus,
  corpusArtefacts,
  everywhere,
  fixture,
  graph,
  make,
  TRICKY,
  uuid,
  withWarnings,
} from "../../support/graphs.js";

// Its ES module build cannot be loaded by Node.
const { CypherLexer, CypherParser, lintCypherQuery } = createRequire(import.meta.url)(
  "@neo4j-cypher/language-support",
);

function syntaxErrors({ text }) {
  const errors = [];
  const parser = new CypherParser(new CommonTokenStream(new CypherLexer(CharStreams.fromString(text))));
  parser.removeErrorListeners();
  parser.addErrorListener(
    Object.assign(new ErrorListener(), { syntaxError: (...details) => errors.push(details[4]) }),
  );
  parser.statementsOrCommands();
  return errors;
}

/** The grammar and Neo4j's semantic analysis, which is too slow to run on everything. */
function allErrors({ text, parameters }) {
  return lintCypherQuery(text, { parameters }).flatMap(({ severity, message }) =>
    severity === 1 ? message : [],
  );
}

function expectGrammatical(made, errorsIn = syntaxErrors) {
  const pasted = [toCypherCreate(made), toCypherMerge(made)].map((text) => ({ text }));
  const queries = [
    ...pasted,
    toCypherCreateParams(made),
    toCypherMergeParams(made),
    ...toCypherBatches(made),
  ];
  for (const query of queries) expect(errorsIn(query), query.text).toEqual([]);
}

test.each(corpus("elixir"))("%s gives its expected Cypher byte for byte", (folder) => {
  const loaded = fromArrows(readFileSync(`${folder}/arrows.json`)).unwrap();
  expect(toCypherCreate(loaded)).toBe(readFileSync(`${folder}/create_cypher.txt`, "utf8"));
  expect(toCypherMerge(loaded)).toBe(readFileSync(`${folder}/merge_cypher.txt`, "utf8"));
});

test("quotes, odd keys, lists and huge numbers are written as Cypher needs them", () => {
  const made = graph(
    { 1: { labels: ["a`b\\"], properties: { "last name": "O'Brien\n", tags: ["a", "b"], big: 1e20 } } },
    [[1, "HAS (many)", 1, { n: 1.5 }]],
  );
  expect(toCypherMerge(made).split("\n")).toEqual([
    `MERGE (n0 {uuid: '${uuid(1)}'})`,
    "SET n0:`a``b\\u005C`",
    "SET n0 += {big: 1e20, `last name`: 'O\\'Brien\\n', tags: ['a', 'b']}",
    "MERGE (n0)-[r0:`HAS (many)`]->(n0)",
    "SET r0 += {n: 1.5}",
  ]);
});

test("ids that are no safe variables are replaced", () => {
  const made = make({ graph: { nodes: ["ada", "null", "a b", "r0", "n0"].map((id) => ({ id })) } });
  expect(toCypherCreate(made).match(/(?<=\()\w+/g)).toEqual(["ada", "n1", "n2", "n3", "n0"]);
});

test("only a base label of capitalised words is run together", () => {
  const label = (baseLabel) => /:(.*) \{/.exec(toCypherCreate(graph([1], [], { baseLabel })))[1];
  expect(["Team Notes", "team notes"].map(label)).toEqual(["TeamNotes", "`team notes`"]);
});

test("parameters hold every value, with whole numbers as bigint unless asked", () => {
  const made = graph({ 1: { properties: { a: 7, b: [1, 2], c: [1, 2.5], d: "secret" } } }, [
    [1, "T", 1, { e: "hidden" }],
  ]);
  for (const write of [toCypherCreateParams, toCypherMergeParams]) {
    const { text, parameters } = write(made);
    expect(text).not.toMatch(/secret|hidden|019b/);
    expect(Object.values(parameters)).toEqual(
      expect.arrayContaining([7n, [1n, 2n], [1, 2.5], "secret", "hidden", uuid(1)]),
    );
    expect(Object.values(write(made, { integers: "number" }).parameters)).toContain(7);
  }
});

test("batches hold at most batchSize rows", () => {
  const sizes = toCypherBatches(graph([1, 2, 3, 4, 5]), { batchSize: 2 }).flatMap(
    ({ parameters }) => parameters.rows?.length ?? [],
  );
  expect(sizes).toEqual([2, 2, 1]);
});

test("there is a warning when a node's only name stays behind, and when a statement is too large to paste", () => {
  const codes = (made) => withWarnings((options) => toCypherMerge(made, options)).codes;
  expect(codes(fromArrows(fixture("arrows/captions.json")).unwrap())).toEqual(["caption_dropped"]);
  expect(codes(fromArrows(fixture("arrows/captions.json"), { captionAs: "label" }).unwrap())).toEqual([]);
  expect(codes(graph([...Array(1001).keys()]))).toEqual(["large_statement"]);
});

describe("Neo4j's grammar", () => {
  test.each(["CREATE (n {name: 'O'Brien'})", "CREATE (n:`a)", "CREATE (n {a b: 1})"])(
    "refuses %s",
    (text) => {
      expect(syntaxErrors({ text })).not.toEqual([]);
    },
  );

  test.each([...AWKWARD, ...TRICKY])("accepts %j in every slot", (text) =>
    expectGrammatical(everywhere(text)),
  );

  test("accepts an empty graph and parallel relationships, in meaning too", () => {
    for (const made of [
      make({}),
      graph(
        [1],
        [
          [1, "T", 1],
          [1, "T", 1, { a: 1 }],
        ],
      ),
    ])
      expectGrammatical(made, allErrors);
  });

  test("accepts the corpus, and any artefact", () => {
    for (const made of corpusArtefacts()) expectGrammatical(made);
    fc.assert(
      fc.property(artefacts(), (made) => expectGrammatical(made)),
      { numRuns: 40 },
    );
  });
});
