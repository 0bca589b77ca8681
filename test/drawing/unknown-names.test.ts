import { describe, expect, test } from "vitest";
import { renderSvg, toSvg } from "../../src/formats/svg/index.js";
import { fromCypher, toMermaid } from "../../src/index.js";

const team = fromCypher("CREATE (:Person {team: 'x'})-[:KNOWS {since: 1}]->(:Robot)", {
  baseLabel: "Crew",
}).unwrap();

async function warningsOf(write, options) {
  const warnings = [];
  await write(team, { ...options, onWarning: (warning) => warnings.push(warning) });
  return warnings;
}

const naming = (words) => [{ code: "unknown_name", message: expect.stringContaining(words) }];

describe.each([
  ["toMermaid", toMermaid],
  ["renderSvg", renderSvg],
])("%s", (_, write) => {
  test.each([
    [{ properties: ["team", "snice"] }, 'the property "snice", so'],
    [{ colours: { Person: "red", robot: "blue" } }, 'the label "robot", so'],
    [{ groupBy: "taem" }, 'the property "taem", so'],
    [{ groupBy: "since" }, 'No node has the property "since"'],
  ])("warns of the name in %j that the graph lacks", async (options, words) => {
    expect(await warningsOf(write, options)).toEqual(naming(words));
  });

  test("accepts a relationship's key and the base label", async () => {
    const options = { properties: ["since"], colours: { Crew: "red" }, groupBy: "team" };
    expect(await warningsOf(write, options)).toEqual([]);
  });
});

test("toSvg warns of a property that the graph lacks", async () => {
  expect(await warningsOf(toSvg, { properties: ["taem"] })).toEqual(naming('"taem"'));
});
