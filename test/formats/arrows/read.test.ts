import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  createArtefact,
  fromArrows,
  isArtefact,
  toArrows,
  toMermaid,
  uuidFromName,
} from "../../../src/index.js";
import { anything, damaged } from "../../support/arbitraries.js";
import { ENCODINGS } from "../../support/cli.js";
import { corpus, everywhere, fixture, uuid, withWarnings } from "../../support/graphs.js";

const load = (name, options = {}) =>
  withWarnings((hear) => fromArrows(fixture(`arrows/${name}.json`), { ...options, ...hear }).unwrap());
const nodesOf = (name, options) => load(name, options).value.graph.nodes;

describe("real files", () => {
  const own =
    "captions no-uuids shared-ids odd-names untyped odd-uuids empty-names text-numbers odd-values".split(" ");

  test.each([...own.map((name) => `fixtures/arrows/${name}.json`), ...corpus("arrows")])(
    "%s goes back out as it was drawn",
    (file) => {
      const drawn = ({ style, nodes, relationships }) => ({
        style,
        nodes: nodes.map(({ id, position, caption, style: { artefact: _kinds, ...style }, labels }) => ({
          id,
          position,
          caption,
          style,
          labels: labels.filter(Boolean),
        })),
        relationships: relationships.map(({ id, type, fromId, toId, style }) => ({
          id,
          type,
          fromId,
          toId,
          style,
        })),
      });
      const loaded = fromArrows(readFileSync(file)).unwrap();
      const [before, after] = [JSON.parse(readFileSync(file, "utf8")), JSON.parse(toArrows(loaded))];
      expect(drawn(after)).toEqual(drawn(before));
      for (const list of ["nodes", "relationships"]) {
        for (const [i, { properties }] of before[list].entries()) {
          const texts = Object.entries(properties).filter(
            ([key, value]) => key !== "" && key !== "uuid" && typeof value === "string",
          );
          expect(after[list][i].properties).toMatchObject(Object.fromEntries(texts));
        }
      }
      expect(fromArrows(toArrows(loaded)).unwrap()).toEqual(loaded);
    },
  );

  test("a caption is appearance, until captionAs makes it knowledge", () => {
    expect(nodesOf("captions")[0]).toMatchObject({ labels: [], appearance: { caption: "Café" } });
    expect(nodesOf("captions", { captionAs: "name" }).map(({ properties }) => properties.name)).toEqual([
      "Café",
      "Mill",
    ]);
    expect(nodesOf("captions", { captionAs: "label" })[1].labels).toEqual(["Place", "The old mill"]);
  });

  test("missing uuids are derived from the drawing, or from a namespace", () => {
    // Users' databases hold uuids derived in this way, so these values must never change.
    expect([load("no-uuids").value.uuid, nodesOf("no-uuids")[0].uuid]).toMatchInlineSnapshot(`
      [
        "dea36ceb-795e-7bc6-8afd-75377a7ec9cb",
        "72e99fc9-2c4a-797f-aa8d-e8e037437bb0",
      ]
    `);
    expect(nodesOf("shared-ids")[0].uuid).not.toBe(nodesOf("no-uuids")[0].uuid);
    expect(nodesOf("no-uuids", { namespace: "team" })[0].uuid).toBe(uuidFromName("team/n0"));
    expect(nodesOf("no-uuids", { namespace: "" })[0].uuid).toBe(uuidFromName("n0"));
  });

  test("a derived uuid steps aside for a node that already has it", () => {
    const { graph } = fromArrows(
      { nodes: [{ id: "n0" }, { id: "n1", properties: { uuid: uuidFromName("n0") } }] },
      { namespace: "" },
    ).unwrap();
    expect(graph.nodes.map((node) => node.uuid === uuidFromName("n0"))).toEqual([false, true]);
  });

  test("odd names are kept as typed, with a warning for stray white space", () => {
    const { value, warnings } = load("odd-names");
    expect(value.graph.nodes[0]).toMatchObject({
      labels: ["Music genre\r", "$ref"],
      properties: { "id: integer": "" },
    });
    expect(warnings).toEqual([
      { code: "stray_white_space", message: expect.stringContaining('"Music genre\\r" at nodes[0].labels') },
    ]);
  });

  test("an empty type is _RELATED, and unlabelled in Mermaid", () => {
    const { value } = load("untyped");
    expect(value.graph.relationships[0].type).toBe("_RELATED");
    expect(toMermaid(value)).toContain("\n  n0 --> n1");
  });

  test("a uuid that cannot be an identity moves to sourceUuid", () => {
    const v4 = "3b241101-e2bb-4255-8caf-4136c566a962";
    const nodes = nodesOf("odd-uuids", { namespace: "" });
    expect(nodes.map((node) => [node.uuid, node.properties.sourceUuid])).toEqual([
      [uuidFromName("n0"), "string"],
      [uuidFromName(v4), v4],
      [uuid(10), undefined],
      [uuidFromName("n3"), uuid(10)],
      [uuid(11), undefined],
    ]);
    expect(load("odd-uuids").codes).toEqual(["source_uuid"]);
  });

  test("empty labels and keys are dropped, but not a value typed under one", () => {
    const { value, codes } = load("empty-names");
    expect(value.graph.nodes.map(({ labels, properties }) => [labels, properties])).toEqual([
      [["Kept"], {}],
      [[], { unnamed: "typed before its key" }],
    ]);
    expect(codes).toEqual(["empty_label", "empty_key"]);
  });

  test("numbers typed as text stay text, and nested values become JSON text", () => {
    expect(nodesOf("text-numbers")[0].properties).toEqual({ code: "007", height: "1.80", age: 36 });
    expect(nodesOf("odd-values")[0].properties).toEqual({
      address: '{"town":"Leura"}',
      mixed: '[1,"two"]',
      tags: ["a", "b"],
      big: "9007199254740993",
    });
    expect(load("odd-values").codes).toEqual(["nested_value"]);
  });

  test("fields that other tools added go back out", () => {
    const drawing = {
      gangs: [1],
      diagramName: "Wrapped",
      graph: {
        nodes: [{ id: 1, kind: "k", position: { x: "-1.5", y: 2 } }],
        relationships: [{ fromId: 1, toId: 1, cardinality: "1:n" }],
      },
    };
    expect(JSON.parse(toArrows(fromArrows(drawing).unwrap()))).toMatchObject({
      title: "Wrapped",
      gangs: [1],
      nodes: [{ id: "1", kind: "k", position: { x: -1.5, y: 2 } }],
      relationships: [{ id: "r0", cardinality: "1:n" }],
      artefact: { metadata: { provenance: { source: "arrows_json", diagram: "Wrapped" } } },
    });
  });

  test.each(Object.keys(ENCODINGS))("a file with %s gives what the clean one gives", (name) => {
    const { value, codes } = withWarnings((options) =>
      fromArrows(ENCODINGS[name](fixture("arrows/captions.json").toString()), options).unwrap(),
    );
    expect(value).toEqual(load("captions").value);
    expect(codes).toEqual(name === "Windows-1252" ? ["legacy_encoding"] : []);
  });

  test("an artefact's own JSON is not mistaken for a wrapped drawing", () => {
    const made = everywhere("x");
    expect(fromArrows(JSON.stringify(made)).unwrap()).toEqual(made);
  });

  test("Windows-1252 is not taken for Latin-1", () => {
    expect(fromArrows(Buffer.from('{"title":"\x80 \x93a\x94","nodes":[]}', "latin1")).unwrap().title).toBe(
      "€ “a”",
    );
  });
});

describe("bad input", () => {
  test.each([
    [
      fixture("arrows/missing-node.json"),
      /^relationships\[0\]\.toId: relationship "r7" \("KNOWS"\) refers to "n9"/,
    ],
    [fixture("arrows/no-graph.json"), /expected an Arrows graph, with "nodes"/],
    ['{"nodes":[],"artefact":{"format":3}}', /format 3, and this version reads format 2/],
    [
      `{"nodes":[{"id":"a","properties":{"deep":${"[".repeat(100_000)}${"]".repeat(100_000)}}}]}`,
      /limit of 64 levels/,
    ],
    ["https://arrows.app/#/import/json=e", /link's data is damaged/],
    [Buffer.concat([Buffer.from('{"title":"Zoë Café",\n"'), Buffer.from([0xff])]), /stray byte on line 2/],
    [new Uint8Array(256 * 2 ** 20 + 1), /limit of 256 MiB/],
  ])("says what is wrong (%#)", (input, message) => {
    expect(fromArrows(input).error.message).toMatch(message);
  });

  test.each([
    [fixture("arrows/broken.json"), 4, 3],
    ['{"a": "x\ny"}', 1, 9],
    ["{\r\n'a': 1}", 2, 1],
    ['{"nodes": []} x', 1, 15],
    ['{"nodes": [1 2]}', 1, 14],
    ["", 1, 1],
  ])("broken JSON has a line and column (%#)", (input, line, column) => {
    expect(fromArrows(input).error).toMatchObject({ kind: "parse", format: "arrows", line, column });
  });

  test("any input gives a Result, and what loads passes the model's own check", () => {
    const sample = JSON.parse(toArrows(everywhere("x")));
    const odd = fc.constantFrom(
      "",
      "\0",
      "\ud800",
      "n0",
      uuid(1),
      [""],
      ["\0"],
      { "": 1 },
      { "\0": 1 },
      Infinity,
      -0,
      "x".repeat(16_384),
    );
    fc.assert(
      fc.property(fc.oneof(anything, odd, fc.json(), fc.uint8Array()), fc.nat(), (value, pick) => {
        for (const result of [fromArrows(value), fromArrows(damaged(sample, pick, value))]) {
          if (result.ok)
            expect(
              isArtefact(structuredClone(result.value)) && createArtefact({ graph: result.value.graph }).ok,
            ).toBe(true);
          else expect(result.error.message).not.toMatch(/cannot be read \(/);
        }
      }),
      { numRuns: 1500 },
    );
  });
});
