import { expect, test } from "vitest";
import { crossingsOf } from "../../../src/formats/svg/graphviz/straight-network.js";
import { untangled } from "../../../src/formats/svg/graphviz/untangle.js";

const SIZE = 11;
const boxes = Array.from({ length: SIZE }, () => ({ width: 56, height: 38 }));
const ring = boxes.map((_, from) => ({ from, to: (from + 1) % SIZE, length: 120 }));

/** The nodes on a circle, each some steps on from the last. More than one step makes the ring a star. */
const onCircle = (steps) =>
  boxes.map((_, i) => {
    const angle = (2 * Math.PI * i * steps) / SIZE;
    return { x: 300 * Math.cos(angle), y: 300 * Math.sin(angle) };
  });

test("a ring that lies as a star loses nearly all its crossings", () => {
  expect(crossingsOf(ring, onCircle(4))).toBe(33);
  expect(crossingsOf(ring, untangled(onCircle(4), boxes, ring))).toBeLessThanOrEqual(1);
});

test("no node comes to cover another", () => {
  const positions = untangled(onCircle(4), boxes, ring);
  const covering = positions.filter((a, i) =>
    positions.slice(0, i).some((b) => Math.abs(a.x - b.x) < 56 && Math.abs(a.y - b.y) < 38),
  );
  expect(covering).toEqual([]);
});

test("the same network is untangled in the same way, whatever came before", () => {
  const first = untangled(onCircle(4), boxes, ring);
  untangled(onCircle(3), boxes, ring);
  expect(untangled(onCircle(4), boxes, ring)).toEqual(first);
});

test("a network without crossings stays as it is", () => {
  expect(untangled(onCircle(1), boxes, ring)).toEqual(onCircle(1));
  expect(untangled(onCircle(4), boxes, [])).toEqual(onCircle(4));
});
