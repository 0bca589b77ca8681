import fc from "fast-check";
import { expect, test } from "vitest";
import { fromMermaid, toMermaid } from "../../../src/index.js";
import { artefacts, name } from "../../support/arbitraries.js";
import {
  AWKWARD,
  corpusArtefacts,
  everywhere,
  graph,
  TRICKY,
  uuid,
  withWarnings,
} from "../../support/graphs.js";

const team = graph(
  {
    1: { labels: ["Person"], properties: { name: "Ada", age: 36, site: "North" } },
    2: { properties: { name: "Bo" } },
  },
  [[1, "KNOWS", 2, { since: 2019 }]],
  { title: "Team" },
);
const edited = (from, to, options = {}) =>
  withWarnings((hear) =>
    fromMermaid(toMermaid(team, { ...options, lossless: true }).replace(from, to), hear).unwrap(),
  );

test("any artefact comes back equal, however it is drawn", () => {
  const options = fc.record(
    {
      properties: fc.constantFrom("all", ["A"]),
      shape: fc.constantFrom("diamond", "stadium"),
      colours: fc.constant("auto"),
      groupBy: name,
      describe: fc.boolean(),
    },
    { requiredKeys: [] },
  );
  const examples = [...[...AWKWARD, ...TRICKY].map(everywhere), ...corpusArtefacts()].map((made) => [
    made,
    { properties: "all", groupBy: "name" },
  ]);
  fc.assert(
    fc.property(artefacts({ typed: true }), options, (made, drawn) => {
      const { value, codes } = withWarnings((hear) =>
        fromMermaid(toMermaid(made, { ...drawn, lossless: true }), hear).unwrap(),
      );
      expect(value).toEqual(made);
      expect(codes).toEqual([]);
    }),
    { examples, numRuns: 400 },
  );
});

test.each([{}, { properties: "all" }, { shape: "rounded" }])(
  "an edited name, label or type wins over the comments (%j)",
  (options) => {
    expect(edited("Ada<br/>Person", "Ava<br/>Person Lead", options).value.graph.nodes[0]).toMatchObject({
      uuid: uuid(1),
      labels: ["Person", "Lead"],
      properties: { name: "Ava", age: 36 },
    });
    expect(edited("KNOWS", "MET", options).value.graph.relationships).toMatchObject([
      { id: "r0", type: "MET", properties: { since: 2019 } },
    ]);
  },
);

test.each([
  ["age: 36", "age: 37", 36, 2019],
  ['"age":36', '"age":37', 37, 2019],
  ['"age":36,', "", undefined, 2019],
  ["since: 2019", "since: 2020", 36, 2019],
  ['"since":2019', "", 36, undefined],
])("where %s becomes %j, the comment's values stand, and names stay whole", (from, to, age, since) => {
  const { value, codes } = edited(from, to, { properties: "all" });
  const [[node], [relationship]] = Object.values(value.graph);
  expect([node.labels, node.properties]).toEqual([["Person"], { name: "Ada", age, site: "North" }]);
  expect([relationship.type, relationship.properties.since]).toEqual(["KNOWS", since]);
  expect(codes).toEqual(["property_differs"]);
});

test("an edited title or group wins too", () => {
  expect(edited("title: Team", "title: Crew").value.title).toBe("Crew");
  expect(edited('["North"]', '["South"]', { groupBy: "site" }).value.graph.nodes[0].properties.site).toBe(
    "South",
  );
});

test("an edited description replaces one that was made", () => {
  expect(edited("Ada KNOWS Bo.", "Old friends", { describe: true }).value.description).toBe("Old friends");
});

test("what is added to the picture is added, and what is taken out is gone, with a warning", () => {
  const { value, codes } = edited("n0 -->|KNOWS| n1", "n1 -->|OWNS| rex[Rex]");
  expect(value.graph.nodes[2]).toMatchObject({ id: "n2", properties: { name: "Rex" } });
  expect(value.graph.relationships).toEqual([
    { id: "r1", type: "OWNS", fromId: "n1", toId: "n2", properties: {} },
  ]);
  expect(codes).toEqual(["stale_comment"]);
});

test("a relationship's comment that has lost its node's is not dropped in silence", () => {
  expect(edited(/.*"as":"n1".*\n/, "").codes).toEqual(["stale_comment"]);
});

test("a higher format and a damaged comment are refused", () => {
  const text = toMermaid(team, { lossless: true });
  expect(fromMermaid(text.replace('"format":1', '"format":3')).error.message).toMatch(
    /format 3, and this version reads format 2/,
  );
  expect(fromMermaid(text.slice(0, -1)).error).toMatchObject({ kind: "parse", line: 12 });
});
