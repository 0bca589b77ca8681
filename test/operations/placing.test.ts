import fc from "fast-check";
import { expect, test } from "vitest";
import { combine, combineAll, compose, composeAll, graft } from "../../src/index.js";
import { graph, uuid } from "../support/graphs.js";

const at = (x, y, more) => ({ position: { x, y }, ...more });
const positions = (result) => result.unwrap().graph.nodes.map(({ position }) => position);
const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
const [people, seeds] = [2, 3].map((n) => graph({ 1: at(0, 0), [n]: at(300, 0) }, [[1, "T", n]]));

test("a node that would cover another moves, and stays near what it is bound to", () => {
  const scion = {
    nodes: { a: { uuid: uuid(1) }, s: { uuid: uuid(3), ...at(300, 0) } },
    relationships: [{ from: "a", type: "T", to: "s" }],
  };
  for (const result of [combine(people, seeds), graft(people, scion)]) {
    const [ada, bo, seed] = positions(result);
    expect([ada, bo]).toEqual([
      { x: 0, y: 0 },
      { x: 300, y: 0 },
    ]);
    expect(Math.min(apart(seed, bo), apart(seed, ada))).toBeGreaterThan(200);
    expect(apart(seed, ada)).toBeLessThan(450);
    expect(seed.y).not.toBe(0);
  }
});

test('positions: "keep" turns it off, and the drawn radius decides what collides', () => {
  expect(positions(combine(people, seeds, { positions: "keep" }))[2]).toEqual({ x: 300, y: 0 });
  const beside = (radius) =>
    positions(compose(people, graph({ 3: at(0, 110, { appearance: { style: { radius } } }) })))[2];
  expect(beside(50)).toEqual({ x: 0, y: 110 });
  expect(beside(80)).not.toEqual({ x: 0, y: 110 });
});

test("left never moves, a drawing moves as a block and only on a collision, and none covers another", () => {
  const spot = fc.tuple(fc.integer({ min: -500, max: 500 }), fc.integer({ min: -500, max: 500 }));
  const drawings = fc.array(fc.array(spot, { minLength: 1, maxLength: 6 }), { minLength: 2, maxLength: 5 });
  fc.assert(
    fc.property(drawings, fc.boolean(), (all, isBound) => {
      const inputs = all.map((spots, p) =>
        graph({
          ...(isBound && { 999: at(p * 70, 0) }),
          ...Object.fromEntries(spots.map(([x, y], i) => [p * 10 + i, at(x, y)])),
        }),
      );
      const { nodes } = (isBound ? combineAll(inputs) : composeAll(inputs)).unwrap().graph;
      const now = new Map(nodes.map((node) => [node.uuid, node.position]));
      const fixed = new Map();
      for (const input of inputs) {
        const own = input.graph.nodes.filter((node) => !fixed.has(node.uuid));
        const covers = (position) => [...fixed.values()].some((other) => apart(other, position) < 100);
        const shifts = new Set(
          own.map(({ uuid, position }) => `${now.get(uuid).x - position.x} ${now.get(uuid).y - position.y}`),
        );
        expect([shifts.size, !shifts.has("0 0")]).toEqual([1, own.some(({ position }) => covers(position))]);
        expect(own.filter((node) => covers(now.get(node.uuid)))).toEqual([]);
        for (const node of own) fixed.set(node.uuid, now.get(node.uuid));
      }
    }),
  );
});
