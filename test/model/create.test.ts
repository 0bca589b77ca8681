import fc from "fast-check";
import { expect, test } from "vitest";
import { createArtefact, isArtefact, isUuidV7, toMermaid, validate } from "../../src/index.js";
import { anything, artefacts, damaged } from "../support/arbitraries.js";
import { everywhere, graph, isDeeplyFrozen, make, uuid } from "../support/graphs.js";

const reasons = (spec) => createArtefact(spec).error.reasons;

test("nodes by key get ids in order, minted uuids and defaults", () => {
  const made = make({
    by: "me",
    nodes: { a: { labels: ["A", "A"] }, b: {} },
    relationships: [{ from: "b", type: "T", to: "a" }],
  });
  expect(made).toMatchObject({ title: null, description: null, baseLabel: null, style: null });
  expect(made.metadata).toEqual({ provenance: { source: "struct", by: "me" } });
  expect(made.graph.nodes[0]).toEqual({
    id: "n0",
    uuid: expect.toSatisfy(isUuidV7),
    labels: ["A"],
    properties: {},
    position: null,
  });
  expect(made.graph.relationships).toEqual([
    { id: "r0", type: "T", fromId: "n1", toId: "n0", properties: {} },
  ]);
});

test("the caller's objects are neither frozen nor kept", () => {
  const properties = { tags: ["a"] };
  const metadata = { notes: { n: 1 } };
  const made = make({ metadata, nodes: { a: { properties } } });
  properties.tags.push("b");
  metadata.notes.n = 2;
  expect(made.graph.nodes[0].properties).toEqual({ tags: ["a"] });
  expect(made.metadata.notes).toEqual({ n: 1 });
});

test("null and undefined mean absent, and __proto__ is an ordinary key", () => {
  const { properties } = make({
    nodes: { a: { properties: { gone: null, unset: undefined, ["__proto__"]: "x" } } },
  }).graph.nodes[0];
  expect(Object.entries(properties)).toEqual([["__proto__", "x"]]);
  expect(Object.getPrototypeOf(properties)).toBe(Object.prototype);
});

test.each([
  [{ properties: { born: new Date(Number.NaN) } }, /^nodes\.a\.properties\.born: .*Date that is invalid/],
  [{ properties: { n: Number.NaN } }, /^nodes\.a\.properties\.n: .*NaN/],
  [{ properties: { "a b": [1, "x"] } }, /^nodes\.a\.properties\["a b"\]: .*mixed/],
  [{ properties: { uuid: "x" } }, /reserved/],
  [{ properties: { half: "\ud800" } }, /well-formed/],
  [{ labels: [""] }, /^nodes\.a\.labels\[0\]: must not be empty/],
  [{ labels: ["a\0"] }, /NUL/],
  [{ labels: ["x".repeat(16_384)] }, /limit of 16383/],
  [{ label: "Person" }, /^nodes\.a\.label: is not a known field/],
  [{ uuid: uuid(10).toUpperCase() }, /^nodes\.a\.uuid: expected a lower-case UUIDv7/],
  [{ position: { x: 1 } }, /^nodes\.a\.position\.y: expected a finite number/],
])("a bad node is refused with its path (%#)", (a, reason) => {
  expect(reasons({ nodes: { a } })).toEqual([expect.stringMatching(reason)]);
});

test("every broken rule is listed, and the message shows the first few", () => {
  const { error } = createArtefact({
    title: 1,
    nodes: { a: { labels: Array(7).fill("") } },
    relationships: [{ from: "a", type: "T", to: "z" }],
  });
  expect(error.kind).toBe("invalid");
  expect(error.reasons).toHaveLength(9);
  expect(error.message).toMatch(/^title: .*and 4 more$/);
});

test("ids and uuids must be unique, and ends must exist", () => {
  const node = { id: "n0", uuid: uuid(1) };
  const relationship = { id: "n0", type: "T", fromId: "n0", toId: "n0" };
  const paths = reasons({
    graph: { nodes: [node, node], relationships: [relationship, { ...relationship, toId: "n00" }] },
  });
  expect(paths.map((reason) => reason.split(":")[0])).toEqual([
    "graph.nodes[1].id",
    "graph.nodes[1].uuid",
    "graph.relationships[1].id",
    "graph.relationships[1].toId",
  ]);
});

test("metadata that holds itself is refused", () => {
  const metadata = {};
  Object.assign(metadata, { a: metadata, b: metadata });
  expect(reasons({ metadata })).toEqual([
    expect.stringMatching(/^metadata: is nested deeper than the limit of 64/),
  ]);
});

test("a copy is checked, and an artefact that the library made is not", () => {
  const made = graph([1]);
  expect(validate(made).unwrap()).toBe(made);
  expect(toMermaid({ ...made, title: "Copy" })).toContain("title: Copy");
  expect(() => toMermaid({ ...made, uuid: "x" })).toThrow(/^uuid: /);
  expect(validate(createArtefact({})).error.message).toMatch(/found a Result/);
  expect(isArtefact({ ...made, metadata: {} })).toBe(false);
});

test("an artefact is plain, deeply frozen data", () => {
  fc.assert(
    fc.property(artefacts(), (made) => {
      expect(isDeeplyFrozen(made)).toBe(true);
      expect(validate(structuredClone(made)).unwrap()).toEqual(made);
      expect(JSON.parse(JSON.stringify(made))).toEqual(made);
    }),
  );
});

test("any input gives a Result", () => {
  const sample = everywhere("x");
  const hostile = {
    get nodes() {
      throw new Error("no");
    },
  };
  expect([createArtefact(hostile).ok, validate(hostile).ok]).toEqual([false, false]);
  fc.assert(
    fc.property(anything, fc.nat(), (value, pick) => {
      const broken = damaged(sample, pick, value);
      for (const result of [
        createArtefact(value),
        createArtefact({ nodes: value }),
        createArtefact(broken),
        validate(value),
        validate(broken),
      ]) {
        expect(result.ok ? isArtefact(structuredClone(result.value)) : result.error.kind === "invalid").toBe(
          true,
        );
      }
    }),
    { numRuns: 600 },
  );
});
