import { createRequire } from "node:module";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { databaseBaseLabel } from "../../../src/formats/cypher/labels.js";
import {
  toCypherBatches,
  toCypherCreate,
  toCypherCreateParams,
  toCypherMerge,
  toCypherMergeParams,
  updateNode,
  updateRelationship,
} from "../../../src/index.js";
import { artefacts } from "../../support/arbitraries.js";
import {
  AWKWARD,
  corpusArtefacts,
  everywhere,
  graph,
  knowledge,
  make,
  TRICKY,
} from "../../support/graphs.js";
import { freshWorld, run, stored } from "../../support/neo4j.js";

const EXPORTERS = {
  toCypherCreate,
  toCypherCreateParams,
  toCypherMerge,
  toCypherMergeParams,
  toCypherBatches,
};

describe.each(Object.entries(EXPORTERS))("%s", (name, write) => {
  async function execute(made) {
    for (const query of [write(made)].flat()) await run(query);
  }

  async function expectReadBack(original) {
    const made = freshWorld()(original);
    await execute(made);
    expect(knowledge(await stored(made))).toEqual(knowledge(made, databaseBaseLabel(made.baseLabel)));
    return made;
  }

  test.each([...AWKWARD, ...TRICKY])("stores %j in every slot", (text) => expectReadBack(everywhere(text)));

  test("stores the corpus, and nothing for an empty graph", async () => {
    for (const made of [make({}), ...corpusArtefacts()]) await expectReadBack(made);
  });

  test("stores any artefact", () =>
    fc.assert(
      fc.asyncProperty(artefacts(), async (made) => void (await expectReadBack(made))),
      { numRuns: 30 },
    ));

  test("stores whole numbers as integers, and takes any key", async () => {
    const keys = { __isInteger__: true, ["__proto__"]: 1 };
    const made = await expectReadBack(
      graph({ 1: { properties: { n: 3, list: [1, 2], huge: 1e20, ...keys } } }, [
        [1, "T", 1, keys],
        [1, "T", 1],
      ]),
    );
    expect(
      await run("MATCH (n {uuid: $uuid}) RETURN n.n, n.list, n.huge", { uuid: made.graph.nodes[0].uuid }),
    ).toEqual([[3n, [1n, 2n], 1e20]]);
  });

  test.runIf(!name.includes("Create"))("adds nothing when run again, also after values changed", async () => {
    const parallels = [{}, { a: 1 }, { a: 1 }, { a: 1, b: 1 }, { c: 1 }].map((properties) => [
      1,
      "P",
      2,
      properties,
    ]);
    const made = await expectReadBack(graph([1, 2], [[1, "T", 2, { n: 1 }], ...parallels]));
    const changes = [
      ["r0", { n: 2 }],
      ["r2", { a: 5 }],
      ["r5", { c: 2 }],
    ];
    const changed = changes.reduce(
      (current, [id, properties]) => updateRelationship(current, id, { properties }).unwrap(),
      updateNode(made, made.graph.nodes[0].uuid, { properties: { n: 2 } }).unwrap(),
    );
    for (const version of [made, changed, changed]) {
      await execute(version);
      expect(knowledge(await stored(made))).toEqual(knowledge(version));
    }
  });
});

test("every keyword of the grammar works as an id, label, type and key", async () => {
  const { CypherLexer } = createRequire(import.meta.url)("@neo4j-cypher/language-support");
  const words = CypherLexer.symbolicNames.filter(Boolean).map((word) => word.toLowerCase());
  expect(words).toContain("match");
  for (let at = 0; at < words.length; at += 20) {
    const some = words.slice(at, at + 20);
    const nodes = some.map((word) => ({ id: word, labels: [word], properties: { [word]: 1 } }));
    const relationships = some.map((word) => ({
      id: word,
      type: word,
      fromId: word,
      toId: word,
      properties: { [word]: 1 },
    }));
    for (const write of [toCypherCreate, toCypherMerge]) {
      const made = freshWorld()(make({ graph: { nodes, relationships } }));
      await run(write(made));
      expect(knowledge(await stored(made))).toEqual(knowledge(made));
    }
  }
});
