import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readText } from "../../src/formats/text.js";
import { unreadFormat } from "../../src/formats/unread.js";
import { samples } from "../support/formats.js";
import { fixture } from "../support/graphs.js";

test.each([
  [String(fixture("other-tools/other.gexf")), "", "GEXF"],
  [String(fixture("other-tools/other.gml")), "", "GML"],
  [String(fixture("other-tools/other.ttl")), "", "Turtle"],
  ['Creator "yFiles"\r\nVersion "2.2"\r\ngraph\r\n[\r\n hierarchic 1', ".txt", "GML"],
  ["# people\nPREFIX ex: <http://example.org/>", "", "Turtle"],
  ["<http://example.org/a> <http://example.org/b> 1 .", "", "Turtle"],
  ["[] a [] .", ".TTL", "Turtle"],
])("%j under %j is named as %s", (text, extension, name) => {
  expect(unreadFormat(text, extension)).toMatch(
    new RegExp(`^is ${name}, which cannot be read\\. .*python -c`),
  );
});

test.each([
  ["graph LR\n a[gexf] --> b", ""],
  ["graph\n a[x y] --> b", ""],
  ["graph { graph [rankdir=LR] }", ""],
  ["prefix,base\na,b", ".csv"],
  ["<graphml><graph/></graphml>", ".gml"],
])("%j under %j is left to its reader", (text, extension) => {
  expect(unreadFormat(text, extension)).toBeUndefined();
});

test("so are the public samples", () => {
  for (const path of samples().flatMap(({ paths }) => paths))
    expect(unreadFormat(readText(readFileSync(path)), ""), path).toBeUndefined();
});
