import fc from "fast-check";
import { expect, test } from "vitest";
import { fromArrows } from "../../../src/index.js";
import { damaged } from "../../support/arbitraries.js";
import { isDeeplyFrozen, uuid, withWarnings } from "../../support/graphs.js";

const DRAWING = {
  base_label: "Base",
  nodes: [0, 1, 2, 3].map((i) => ({
    id: `n${i}`,
    position: { x: i * 200, y: 0.5 },
    caption: i === 2 ? "Two" : "",
    labels: ["Thing", "Base"],
    properties: { name: `Node ${i}`, rank: i, ...(i !== 1 && { uuid: uuid(i) }) },
    style: {},
  })),
  relationships: [0, 1, 2].map((r) => ({
    id: `r${r}`,
    type: "NEXT",
    fromId: `n${r}`,
    toId: `n${r + 1}`,
    properties: r === 1 ? {} : { sure: true, uuid: "mine" },
    style: {},
  })),
};
const ODD = [
  ...[undefined, null, true, 7, "", " x ", "7", "\0", "\ud800", "n0", "r0", uuid(0), uuid(171).toUpperCase()],
  ...[[], [""], ["a", 1], {}, { "": 1 }, { " k": 1 }, { name: null }, JSON.parse('{"__proto__": 1}')],
  ...[{ y: 1, x: 2 }, { x: 1 }, { x: 1, y: 2, z: 3 }, { artefact: { kinds: "rank: float" } }],
  ...[DRAWING.nodes[3], DRAWING.relationships[2]].flatMap((item) => [
    { ...item, more: 1 },
    { ...item, caption: "Said" },
    { ...item, types: { rank: "float" } },
  ]),
];

function outcome(input) {
  const { value: result, warnings } = withWarnings((hear) => fromArrows(input, hear));
  if (result.ok) expect(isDeeplyFrozen(result.value)).toBe(true);
  return [result.ok ? JSON.stringify(result.value) : result.error.message, warnings];
}

// Text takes a short cut for its plain items. A caller's own object never does.
test("a drawing reads the same from text as from an object, which is left unfrozen", () => {
  const faults = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...ODD)), { maxLength: 2 });
  fc.assert(
    fc.property(faults, (list) => {
      const text = JSON.stringify(list.reduce((json, [pick, odd]) => damaged(json, pick, odd), DRAWING));
      const data = JSON.parse(text);
      expect(outcome(text)).toEqual(outcome(data));
      expect(Object.isFrozen(data.nodes?.[3]?.position?.x === 600 ? data.nodes[3].position : {})).toBe(false);
    }),
    { numRuns: 2000 },
  );
});

test("a later item's -0 is 0, and a number past the largest is refused", () => {
  const spelled = (x) =>
    JSON.stringify(DRAWING).replace('"x":600', `"x":${x}`).replace('"rank":3', `"rank":${x}`);
  const { position, properties } = fromArrows(spelled("-0")).unwrap().graph.nodes[3];
  expect([position.x, properties.rank]).toEqual([0, 0]);
  expect(fromArrows(spelled("1e999")).error.reasons).toHaveLength(2);
});

test.each([70, 400_000, 600_000])("a value nested %i deep is refused with its place", (depth) => {
  const text = `{"nodes":[{"id":"a",\n"properties":{"deep":${"[".repeat(depth)}${"]".repeat(depth)}}}]}`;
  expect(fromArrows(text).error).toMatchObject({
    kind: "parse",
    line: 2,
    message: expect.stringContaining("nested deeper"),
  });
});
