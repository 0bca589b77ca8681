import fc from "fast-check";
import { expect, test } from "vitest";
import { fromCsv } from "../../../src/formats/csv/index.js";
import { isDeeplyFrozen, uuid, withWarnings } from "../../support/graphs.js";

const TITLES = ["name", "uuid", "uuid:int", "n:int", "n", "b:boolean", "s:string", "__proto__", "", "a\0"];
const CELLS = [
  "",
  '""',
  " ",
  "a",
  " a",
  "'=a",
  "'a",
  "7",
  "007",
  "-7",
  "true",
  "TRUE",
  "日",
  uuid(1),
  uuid(2),
];
const ids = fc.constantFrom("a", "b", " a", "'=a", "''=a", "#a", "日");

/** The rows of a table, which start with one id or with two. */
const tables = (start) =>
  fc.array(fc.constantFrom(...TITLES), { maxLength: 3 }).chain((titles) => {
    const width = { minLength: titles.length, maxLength: titles.length };
    const row = fc.tuple(...start.map(() => ids), fc.array(fc.constantFrom(...CELLS), width));
    return fc
      .array(row, { maxLength: 5 })
      .map((rows) => [[...start, ...titles], ...rows.map((each) => each.flat())]);
  });

function outcome(both, lastTitle, inferTypes) {
  const texts = both.map((rows) => rows.map((row, r) => `${row},${r === 0 ? lastTitle : ""}`).join("\n"));
  const { value: result, warnings } = withWarnings((hear) => fromCsv(texts, { ...hear, inferTypes }));
  if (result.ok) expect(isDeeplyFrozen(result.value)).toBe(true);
  return [result.ok ? JSON.stringify(result.value) : result.error.message, warnings];
}

test("rows that are read at a glance give what the long way gives", () => {
  // An empty column of dates changes no result, and sends every row the long way.
  fc.assert(
    fc.property(fc.tuple(tables(["id"]), tables(["from", "to"])), fc.boolean(), (both, inferTypes) => {
      expect(outcome(both, "z:int", inferTypes)).toEqual(outcome(both, "z:date", inferTypes));
    }),
    { numRuns: 1000 },
  );
});

test("an end with a formula escape is the node without the escape, though another node is spelled like it", () => {
  const { nodes, relationships } = fromCsv(["id\n''=a\n'=a", "from,to\n'=a,''=a"]).unwrap().graph;
  expect(nodes.map(({ properties }) => properties.id)).toEqual(["'=a", "=a"]);
  expect(relationships).toMatchObject([{ fromId: "n1", toId: "n0" }]);
});
