import { expect, test } from "vitest";
import { fromCsv } from "../../src/formats/csv/index.js";
import { fromDot } from "../../src/formats/dot/index.js";
import { fromGraphml } from "../../src/formats/graphml/index.js";
import { fromArrows, fromCypher, fromMermaid, fromNodeLink } from "../../src/index.js";
import { said } from "../support/formats.js";

const LATIN_2 = "\xa3\xf3d\xbc";
const UTF_8 = Buffer.from("Łódź").toString("latin1");
const bytes = (text) => Buffer.from(text, "latin1");
const graphml = (declared, name) =>
  `<?xml version="1.0"${declared ? ` encoding='${declared}'` : ""}?>\n<graphml><graph><node id="${name}"/></graph></graphml>`;

test.each([
  ["ISO-8859-2", LATIN_2, undefined, ['name="Łódź"']],
  ["Shift_JIS", "\x93\x8c\x8b\x9e", undefined, ['name="東京"']],
  ["windows-1252", "\x80 \xe9", undefined, ['name="€ é"']],
  ["ISO-8859-2", LATIN_2, "koi8-r", ['name="Łódź"']],
  ["UTF-8", UTF_8, "koi8-r", ['name="Łódź"']],
  ["UTF-8", LATIN_2, "latin2", ['name="Łódź"']],
  ["UTF-8", "caf\xe9", undefined, ['name="café"', "! legacy_encoding"]],
  ["utf-16", UTF_8, undefined, ['name="Łódź"']],
  ["ISO-8859-1", UTF_8, undefined, ['name="Łódź"', "! encoding_differs"]],
  ["ISO-8859-2", "P\xd3\xa3", undefined, ['name="PÓŁ"', "! encoding_differs"]],
  ["MacRoman", "plain", undefined, ['name="plain"']],
  ["MacRoman", "caf\x8e", "macintosh", ['name="café"']],
  [undefined, LATIN_2, "latin2", ['name="Łódź"']],
])("GraphML that declares %s, holds %j and is read with %s gives %j", (declared, name, encoding, lines) => {
  expect(said(fromGraphml, bytes(graphml(declared, name)), { encoding })).toEqual(lines);
});

test.each(["utf8", "utf16le"])("a byte-order mark in %s wins over the declaration and the option", (form) => {
  const input = Buffer.from(`\ufeff${graphml("ISO-8859-2", "Łódź")}`, form);
  expect(said(fromGraphml, input, { encoding: "koi8-r" })).toEqual(['name="Łódź"']);
});

test.each([
  [fromArrows, `{"nodes":[{"id":"a","properties":{"name":"${LATIN_2}"}}]}`],
  [fromNodeLink, `{"nodes":[{"id":"${LATIN_2}"}],"links":[]}`],
  [fromMermaid, `graph LR\n a["${LATIN_2}"]`],
  [fromCypher, `CREATE ({name: '${LATIN_2}'})`],
  [fromDot, `graph { "${LATIN_2}" }`],
  [fromCsv, `name\n${LATIN_2}`],
])("%o takes an encoding", (read, text) => {
  expect(said(read, bytes(text), { encoding: "ISO-8859-2" })).toEqual(['name="Łódź"']);
});

test.each([
  [undefined, "a", "klingon", /^encoding: expected the name of an encoding.*"klingon"/],
  [undefined, LATIN_2, "utf-8", /line 2 that are not utf-8/],
  ["Shift_JIS", "\x93", undefined, /line 2 that are not shift_jis/],
  ["MacRoman", "caf\x8e", undefined, /declares the encoding "MacRoman"/],
])(
  "GraphML that declares %s, holds %j and is read with %s is refused",
  (declared, name, encoding, message) => {
    expect(fromGraphml(bytes(graphml(declared, name)), { encoding }).error.message).toMatch(message);
  },
);
