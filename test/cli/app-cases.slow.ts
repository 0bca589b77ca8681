import { describe, expect, test } from "vitest";
import { fromArrows, mergeVersions } from "../../src/index.js";
import * as app from "../support/arrows-app.js";
import { artefact, folderWith } from "../support/cli.js";
import { fixture } from "../support/graphs.js";
import { json, PATH, repository } from "../support/repository.js";

// Merges of what arrows.app itself exported.

const exported = (name) => fixture(`drawings/${name}.json`).toString();
const versionsOf = (name) => ["base", "ours", "theirs"].map((side) => exported(`${name}/${side}`));
const named = ({ graph }, name) => graph.nodes.find(({ properties }) => properties.name === name);
const read = (text) => fromArrows(text).unwrap();

const WAYS = {
  mergeVersions: (versions) => mergeVersions(...versions.map(read)).unwrap(),
  "artefact merge"([base, ours, theirs]) {
    const cwd = folderWith({ "b.json": base, "o.json": ours, "t.json": theirs });
    const { status, stdout, stderr } = artefact(["merge", "b.json", "o.json", "t.json"], { cwd });
    expect([status, stderr]).toEqual([0, ""]);
    return read(stdout);
  },
};

describe.each(Object.entries(WAYS))("%s", (_, merge) => {
  describe.each([
    ["as they are", ([base, ours, theirs]) => [base, ours, theirs]],
    ["with the sides swapped", ([base, ours, theirs]) => [base, theirs, ours]],
  ])("%s", (_, order) => {
    test("after Import has renumbered the nodes, Di is still the diver", () => {
      const { nodes } = merge(order(versionsOf("unstamped-merge"))).graph;
      expect(nodes.map(({ properties }) => properties)).toEqual([
        { name: "Ada", age: 36 },
        { name: "Bo", age: 30 },
        { name: "Cy" },
        { name: "Di", role: "diver" },
      ]);
    });

    test("uuids that one side only stamped stay, also on a node that the other renamed", () => {
      const { nodes } = merge(order(versionsOf("stamps-lost"))).graph;
      const stamped = read(exported("stamps-lost/ours")).graph.nodes;
      expect(nodes.map(({ uuid }) => uuid)).toEqual(stamped.map(({ uuid }) => uuid));
      expect(nodes[2].properties.name).toBe("Cyril");
    });

    test("a move and a theme outlast the other side's Import", () => {
      const merged = merge(order(versionsOf("layout-lost")));
      expect(named(merged, "fraud").position).toEqual(
        named(read(exported("layout-lost/theirs")), "fraud").position,
      );
      expect(merged.appearance.style["background-color"]).toBe("#2B2B2B");
    });

    test("a theme that Import dropped is not deleted, and a move lands where it belongs in a shifted drawing", () => {
      const base = exported("layout-lost/theirs");
      const moved = app.edited(base, (canvas) =>
        Object.assign(app.nodeCalled(canvas, "redis"), { position: { x: 900, y: 900 } }),
      );
      const merged = merge(order([base, json(app.imported(base)), json(moved)]));
      const [redis, payments] = ["redis", "Payments"].map((name) => named(merged, name).position);
      expect([redis.x - payments.x, redis.y - payments.y]).toEqual([900 - 129, 900 - 1371]);
      expect(merged.appearance.style["background-color"]).toBe("#2B2B2B");
    });

    test("a new relationship keeps its node, although the other side renumbered them", () => {
      const merged = merge(order(versionsOf("text-merge")));
      const link = merged.graph.relationships.find(({ fromId }) => fromId === named(merged, "geo").id);
      expect(link.toId).toBe(named(merged, "redis").id);
    });
  });
});

test.each([
  ["merge", "theirs"],
  ["rebase", "theirs"],
  ["cherry-pick", "theirs"],
  ["stash", "pop"],
])("git %s %s makes Di the diver", (...command) => {
  const [base, ours, theirs] = versionsOf("unstamped-merge");
  const repo = repository({ [PATH]: base });
  repo.diverge(
    () => [repo.write(theirs), repo.git("stash"), repo.write(ours)],
    () => repo.write(theirs),
  );
  expect(repo.git(...command).status).toBe(0);
  const merged = repo.read();
  expect([
    named(merged, "Di").properties.role,
    named(merged, "Cy").properties.role,
    named(merged, "Bo").properties.age,
    merged.graph.nodes.length,
  ]).toEqual(["diver", undefined, 30, 4]);
});

test("in normal form, git's own merge keeps geo on redis", () => {
  const [base, ours, theirs] = versionsOf("text-merge");
  const repo = repository({ [PATH]: base }, () => ({ status: 0 }));
  const formatted = (text) => () => [repo.write(text), repo.run("fmt", PATH)];
  formatted(base)();
  repo.diverge(formatted(ours), formatted(theirs));
  expect(repo.git("merge", "theirs").status).toBe(0);
  const merged = repo.read();
  const link = merged.graph.relationships.find(({ fromId }) => fromId === named(merged, "geo").id);
  expect([link.toId, named(merged, "refunds")]).toEqual([named(merged, "redis").id, undefined]);
});

test("artefact diff knows the nodes of two exports apart, and shows a new node's values", () => {
  const [, ours, theirs] = versionsOf("unstamped-merge");
  const added = app.edited(theirs, (canvas) => app.addNode(canvas, "Eve", { properties: { role: "cook" } }));
  const cwd = folderWith({ "old.json": ours, "new.json": json(added) });
  expect(artefact(["diff", "old.json", "new.json"], { cwd }).stdout).toBe(
    [
      "Nodes",
      "  + Eve",
      '      role: "cook"',
      "  ~ Bo (Person)",
      "      age: 30 → 29",
      "  ~ Di",
      '      role: (none) → "diver"',
      "1 node added, 2 changed.",
      "",
    ].join("\n"),
  );
});
