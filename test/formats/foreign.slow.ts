import { readFileSync } from "node:fs";
import fc from "fast-check";
import Graph from "graphology";
import { describe, expect, test } from "vitest";
import { fromCsv } from "../../src/formats/csv/index.js";
import { databaseBaseLabel } from "../../src/formats/cypher/labels.js";
import { fromDot } from "../../src/formats/dot/index.js";
import { fromGraphml } from "../../src/formats/graphml/index.js";
import {
  diff,
  fromArrows,
  fromCypher,
  fromMermaid,
  isArtefact,
  toGraphology,
  toMermaid,
  validate,
} from "../../src/index.js";
import { anything, artefacts } from "../support/arbitraries.js";
import { FORMATS, samples } from "../support/formats.js";
import {
  AWKWARD,
  everywhere,
  fixture,
  graph,
  isDeeplyFrozen,
  knowledge,
  make,
  TRICKY,
} from "../support/graphs.js";

const READERS = { csv: fromCsv, cypher: fromCypher, dot: fromDot, graphml: fromGraphml };
const whole = fromArrows(fixture("format-2/arrows.json")).unwrap();

/** What a format is expected to give back. Cypher has no captions or bytes. */
function expected(artefact, { name, addsBaseLabel }) {
  const isCypher = name.startsWith("cypher");
  const base = isCypher ? databaseBaseLabel(artefact.baseLabel) : artefact.baseLabel;
  const held = (item) =>
    isCypher
      ? {
          ...item,
          appearance: undefined,
          types: Object.fromEntries(Object.entries(item.types ?? {}).filter(([, type]) => type !== "bytes")),
        }
      : item;
  const nodes = artefact.graph.nodes.map((node) =>
    held({ ...node, labels: [...node.labels, ...(addsBaseLabel && base ? [base] : [])] }),
  );
  return make({ graph: { nodes, relationships: artefact.graph.relationships.map(held) } });
}

const NOTHING = { added: [], removed: [], changed: [] };
function expectWhole(artefact, format) {
  const back = format.read(format.write(artefact)).unwrap();
  expect(diff(expected(artefact, format), back)).toEqual({ nodes: NOTHING, relationships: NOTHING });
  expect(validate(structuredClone(back)).unwrap()).toEqual(back);
  expect(isDeeplyFrozen(back)).toBe(true);
  if (format.addsBaseLabel) return;
  const rest = ({ graph: { nodes, relationships }, metadata, ...details }) => [
    details,
    { ...metadata, provenance: null },
    [...nodes, ...relationships].map(({ position, appearance }) => [position, appearance]),
  ];
  expect(rest(back)).toEqual(rest(artefact));
  expect(format.write(back)).toBe(format.write(artefact));
}

describe.each(FORMATS)("$name", (format) => {
  test("any artefact comes back with all its knowledge", () => {
    fc.assert(fc.property(artefacts({ typed: true }), (artefact) => expectWhole(artefact, format)));
  });

  test("so does awkward text in every place, and every key that a format has a use for", () => {
    const keys =
      `id key label labels labelV labelE type from to source target head tail start end name artefact x y r g b color
      weight shape data attributes undirected _id _labels ~id :ID a:int a:ID id_ group URL tooltip Type directed sep=; #`.split(
        /\s+/,
      );
    for (const text of [
      ...AWKWARD,
      ...TRICKY,
      ...keys,
      "=1+1",
      "'=",
      "'",
      "a\\",
      "\r\n",
      "x".repeat(16_000),
    ]) {
      if (text !== "" && !text.includes("\0")) expectWhole(everywhere(text), format);
    }
    const properties = Object.fromEntries(keys.map((key) => [key, key]));
    expectWhole(graph({ 1: { properties } }, [[1, "directed", 1, { ...properties, uuid: "u" }]]), format);
  });

  test("a byte-order mark, UTF-16 and CRLF change nothing, not even a derived uuid", () => {
    const written = format.write(whole);
    const each = (change) =>
      typeof written === "string" ? change(written) : Object.values(written).map(change);
    const clean = (text) => text.replace(/^\ufeff/, "").replace(/019b0000-0000-7000-8000-0+(\d)/g, "u$1");
    const variants = [
      (text) => `\ufeff${text}`,
      (text) => text.replaceAll("\n", "\r\n"),
      (text) => `\n${text}\n\n`,
      (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
      (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    ];
    const read = (variant) =>
      format.read(each((text) => variant(clean(text).replace(/u9/, whole.uuid)))).unwrap();
    for (const variant of variants) expect(read(variant)).toEqual(read((text) => text));
  });

  test("anything at all gives a Result", () => {
    fc.assert(fc.property(anything, (input) => void expect(typeof format.read(input).ok).toBe("boolean")));
  });
});

const texts = [
  ...FORMATS.flatMap(({ name, read, write }) =>
    [write(whole)].flatMap((out) => (out.nodes ? Object.values(out) : out)).map((text) => [name, read, text]),
  ),
  ["arrows", fromArrows, fixture("format-2/drawing.json").toString()],
  ["mermaid", fromMermaid, toMermaid(whole, { lossless: true })],
];
test.each(texts)("damaged %s gives a valid artefact or an error, and never throws", (_, read, text) => {
  const piece = fc.oneof(
    fc.constantFrom(..."\"'`\\<>{}[]():;,=&#\n\0\ud800"),
    fc.string({ maxLength: 3 }),
    fc.nat().map((at) => text.substr(at % text.length, 12)),
  );
  const edits = fc.array(fc.tuple(fc.nat(text.length), fc.nat(12), piece), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(edits, (list) => {
      const result = read(
        list.reduce((all, [at, cut, added]) => all.slice(0, at) + added + all.slice(at + cut), text),
      );
      expect(
        result.ok ? isArtefact(structuredClone(result.value)) : /^(?:parse|invalid)$/.test(result.error.kind),
      ).toBe(true);
    }),
    { numRuns: 400 },
  );
});

test("graphology finds the same graph, and what it exports reads back", () => {
  const { read } = FORMATS.at(-1);
  fc.assert(
    fc.property(artefacts({ typed: true }), (artefact) => {
      const loaded = Graph.from(JSON.parse(toGraphology(artefact)));
      expect(loaded.nodes()).toEqual(artefact.graph.nodes.map(({ uuid }) => uuid));
      expect(loaded.mapEdges((_, { type }) => type)).toEqual(
        artefact.graph.relationships.map(({ type }) => type),
      );
      expect(knowledge(read(loaded.export()).unwrap())).toEqual(knowledge(artefact));
    }),
  );
});

for (const { name, format, paths, counts } of samples()) {
  test(`${name} gives its counts, and comes back from every format`, () => {
    const files = paths.map((path) => readFileSync(path));
    const artefact = READERS[format](format === "csv" ? files : files[0]).unwrap();
    expect([artefact.graph.nodes.length, artefact.graph.relationships.length]).toEqual(counts);
    for (const each of FORMATS)
      expect(knowledge(each.read(each.write(artefact)).unwrap())).toEqual(knowledge(artefact));
  });
}

test("derived uuids never change", () => {
  const read = [
    fromCsv("from,to,w:int\na,b,1"),
    fromCypher("CREATE (:A {name: 'a'})-[:R]->()"),
    fromDot("graph { a -- b }"),
  ];
  expect(read.map((result) => result.unwrap().graph.nodes[0].uuid)).toEqual([
    "620a653e-b19b-7618-8655-f8f531ce7d1d",
    "cda407b5-a633-7698-9c9d-e31dc966479d",
    "73029693-ee1e-7c07-ad5f-abc4af4e87e0",
  ]);
});
