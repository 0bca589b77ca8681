import { expect, test } from "vitest";
import { fromCsv, toCsv } from "../../src/formats/csv/index.js";
import { END_FIELDS, END_HEADERS, WEAK_END_HEADERS } from "../../src/formats/end-words.js";
import { createArtefact, fromNodeLink } from "../../src/index.js";

const HEADERS = [...END_HEADERS, ...WEAK_END_HEADERS];
const A_TO_B = [{ fromId: "n0", toId: "n1" }];

test.each(HEADERS)("the headers %s and %s are the ends of a relationship", (start, end) => {
  expect(fromCsv(`${end},${start}\nb,a`).unwrap().graph).toMatchObject({
    nodes: [{ properties: { name: "a" } }, { properties: { name: "b" } }],
    relationships: A_TO_B,
  });
});

test.each(HEADERS)("the properties %s and %s of a node are not read back as ends", (start, end) => {
  const properties = { [start]: "a", [end]: "b" };
  const tables = toCsv(createArtefact({ nodes: [{ key: "n", properties }] }).unwrap());
  expect(tables.nodes).toContain(`${start}:string`);
  expect(fromCsv(tables).unwrap().graph).toMatchObject({ nodes: [{ properties }], relationships: [] });
});

test.each(END_FIELDS)("the fields %s and %s are the ends of an edge in JSON", (start, end) => {
  const data = { nodes: [{ id: "a" }, { id: "b" }], edges: [{ [end]: "b", [start]: "a" }] };
  expect(fromNodeLink(data).unwrap().graph.relationships).toMatchObject(A_TO_B);
});
