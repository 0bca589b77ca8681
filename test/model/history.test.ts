import { expect, test } from "vitest";
import {
  combine,
  fromArrows,
  graft,
  history,
  toArrows,
  updateNode,
  validate,
  withDetails,
} from "../../src/index.js";
import { graph, uuid } from "../support/graphs.js";

test("history lists each step once, inputs first", () => {
  const root = graph([1], [], { title: "Root" });
  const left = withDetails(root, { title: "Left" }).unwrap();
  const right = graft(root, { nodes: {} }, { by: "script" }).unwrap();
  const both = combine(left, right).unwrap();
  expect(history(both).map((step) => [step.source, step.uuid, step.by])).toEqual([
    ["struct", root.uuid, undefined],
    ["edited", left.uuid, undefined],
    ["grafted", right.uuid, "script"],
    ["harmonised", both.uuid, undefined],
  ]);
  expect(both.metadata.provenance.left).toEqual({ uuid: left.uuid, title: "Left", baseLabel: null });
});

test("a chain of 10,000 operations clones, saves and loads", () => {
  let current = graph({ 1: { position: { x: 0, y: 0 } } });
  for (let step = 0; step < 10_000; step++)
    current = updateNode(current, uuid(1), { properties: { step } }).unwrap();
  expect(history(validate(structuredClone(current)).unwrap())).toHaveLength(10_001);
  expect(fromArrows(toArrows(current)).unwrap()).toEqual(current);
});
