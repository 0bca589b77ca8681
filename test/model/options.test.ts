import { notebook, toHtml } from "artefact-graph/html";
import { expect, test } from "vitest";
import * as graphs from "../../src/index.js";
import { graph, uuid, withWarnings } from "../support/graphs.js";

const [a, b] = [graph([1, 2], [[1, "T", 2]]), graph([2, 3])];
const cases = [
  ["combine", [a, b], "onconflict", "onConflict"],
  ["combineAll", [[a, b]], "matchon", "matchOn"],
  ["harmonise", [a, b, []], "allowSameLabel", "allowSameBaseLabel"],
  ["compose", [a, graph([4])], "titel", "title"],
  ["findBindings", [a, b], "ignore_case", "ignoreCase"],
  ["graft", [a, {}], "conflict", "onConflict"],
  ["filter", [a], "nodes", "node"],
  ["neighbourhood", [a, uuid(1)], "dept", "depth"],
  ["updateNode", [a, uuid(1), {}], "base_label", "baseLabel"],
  ["edit", [a, () => {}], "shema", "schema"],
  ["withDetails", [a], "descripton", "description"],
  ["diff", [a, b], "binding", "bindings"],
  ["fromArrows", ['{"nodes":[]}'], "captionsAs", "captionAs"],
  ["fromMermaid", ["graph LR"], "nameSpace", "namespace"],
  ["toArrows", [a], "from", "form"],
  ["toMermaid", [a], "colors", "colours"],
  ["toCypherMergeParams", [a], "integer", "integers"],
  ["toCypherBatches", [a], "batchsize", "batchSize"],
  ["toHtml", [a], "them", "theme"],
  ["notebook", [a], "heigth", "height"],
];

test.each(cases)(
  "%s warns once of a misspelt option, with the nearest name",
  (name, inputs, typo, nearest) => {
    const call = { ...graphs, toHtml, notebook }[name];
    expect(withWarnings((hear) => call(...inputs, hear)).warnings).toEqual([]);
    expect(withWarnings((hear) => call(...inputs, { ...hear, [typo]: 1 })).warnings).toEqual([
      { code: "unknown_option", message: expect.stringMatching(`"${typo}".*"${nearest}"`) },
    ]);
  },
);

test.each([
  ["createArtefact", (given) => graphs.createArtefact(given).unwrap()],
  ["updateNode", (given) => graphs.updateNode(a, uuid(1), given).unwrap()],
  ["defineSchema", (given) => graphs.defineSchema(given)],
  ["findNodes", (given) => graphs.findNodes(a, given)],
  ["neighbours", (given) => graphs.neighbours(a, uuid(1), given)],
  ["relationshipsOf", (given) => graphs.relationshipsOf(a, uuid(1), given)],
  ["shortestPath", (given) => graphs.shortestPath(a, uuid(1), uuid(2), given)],
  ["findCycles", (given) => graphs.findCycles(a, given)],
])("%s refuses a misspelt field, and lists those that it has", (_, call) => {
  expect(() => call({ typo: 1 })).toThrow(graphs.InvalidError);
  expect(() => call({ typo: 1 })).toThrow(/^typo: is not a known field; use \w+/);
  expect(() => call({ typo: undefined })).not.toThrow();
});

test("a misspelt onWarning is told so", () => {
  expect(withWarnings(({ onWarning }) => graphs.toMermaid(a, { onwarning: onWarning })).codes).toEqual([
    "unknown_option",
  ]);
});

test("the Arrows writers can still be given to map", () => {
  expect([a, b].map(graphs.toArrows)).toEqual([graphs.toArrows(a), graphs.toArrows(b)]);
  expect([a, b].map(graphs.toArrowsLink)[1]).toBe(graphs.toArrowsLink(b));
});
