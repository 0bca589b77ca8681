import { expect, test } from "vitest";
import { diffNames } from "../../src/drawing/diff-names.js";
import { fromCypher } from "../../src/index.js";

const nodesOf = (patterns) => fromCypher(`CREATE ${patterns}`).unwrap().graph.nodes;

test("a node that is removed and one that is added may have the same name", () => {
  const [old, current] = nodesOf("(:Service {id: 'auth'}), (:Service {id: 'auth'})");
  const nodes = [
    { kind: "removed", node: old },
    { kind: "added", node: current },
  ];
  expect([old, current].map(diffNames({ nodes, relationships: [] }))).toEqual(["auth", "auth"]);
});

test("a node is named by what tells it from the unchanged nodes of its version", () => {
  const all = nodesOf("(:Reading {unit: 'mm', day: 1}), (:Reading {unit: 'mm', day: 2})");
  const nameOf = diffNames({
    nodes: [{ kind: "added", node: all[1] }],
    relationships: [],
    versions: { before: [all[0]], after: all },
  });
  expect(nameOf(all[1])).toBe("day: 2");
});
