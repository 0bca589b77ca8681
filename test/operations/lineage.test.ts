import { expect, test } from "vitest";
import { fromArrows, fromMermaid, mergeVersions } from "../../src/index.js";
import * as app from "../support/arrows-app.js";

const read = (drawing) => fromArrows(JSON.stringify(drawing)).unwrap();
const merge = (...versions) => mergeVersions(...versions.map(read));
const people = app.edited({ nodes: [], relationships: [] }, (canvas) => {
  const [ada, ...others] = ["Ada", "Bo", "Cy", "Di"].map((name, age) =>
    app.addNode(canvas, name, { properties: { age: `${age}` } }),
  );
  for (const other of others) app.addLink(canvas, ada, "KNOWS", other);
});
const edit = (change, start = people) =>
  app.edited(start, (canvas) => change(canvas, (name) => app.nodeCalled(canvas, name)));
const promote = (name) => edit((_, node) => node(name).labels.push("Lead"));
const leads = ({ graph }) =>
  graph.nodes.filter(({ labels }) => labels.includes("Lead")).map(({ appearance }) => appearance.caption);
const conflictsOf = (result) =>
  result.error?.details.conflicts.map(({ name, ours, theirs }) => [name, ours, theirs]);
const elsewhere = { x: 77, y: 33 };

test.each([
  ["a link", app.saved],
  ["Import", app.imported],
])("through %s, a renamed node is known by its place, and a moved one by its name", (_, open) => {
  const ours = edit(
    (_, node) => [
      Object.assign(node("Di"), { caption: "Dee" }),
      Object.assign(node("Cy"), { position: elsewhere }),
    ],
    open(people),
  );
  expect(leads(merge(people, ours, promote("Di")).unwrap())).toEqual(["Dee"]);
  expect(leads(merge(people, ours, promote("Cy")).unwrap())).toEqual(["Cy"]);
});

test("a new node that takes a deleted one's id, place and neighbour does not take its changes", () => {
  const ours = edit((canvas, node) => {
    app.deleteNode(canvas, node("Di"));
    app.addNode(canvas, "Eve", { properties: { age: "9" } });
  });
  expect(ours.nodes[3]).toMatchObject({ id: people.nodes[3].id, position: people.nodes[3].position });
  expect(conflictsOf(merge(people, ours, promote("Di")))).toEqual([["Di", "deleted", "changed"]]);
});

test("a node that took another's name is not taken for it", () => {
  const ours = edit((canvas, node) => [
    app.deleteNode(canvas, node("Bo")),
    Object.assign(node("Cy"), { caption: "Bo" }),
  ]);
  expect(conflictsOf(merge(people, ours, promote("Bo")))).toEqual([["Bo", "deleted", "changed"]]);
});

test("two nodes with one name are told apart by their places", () => {
  const twins = edit((_, node) => Object.assign(node("Cy"), { caption: "Bo", properties: { age: "1" } }));
  const theirs = edit(({ nodes }) => nodes[2].labels.push("Lead"), twins);
  const ours = edit(
    ({ nodes }) => Object.assign(nodes[3].properties, { town: "Leura" }),
    app.imported(twins),
  );
  const lead = merge(twins, ours, theirs)
    .unwrap()
    .graph.nodes.find(({ labels }) => labels.length > 0);
  expect(lead.properties.town).toBe("Leura");
});

test("a node that both sides changed beyond recognition is a conflict, and not two nodes", () => {
  const disguised = (caption) =>
    edit(
      (_, node) => Object.assign(node("Di"), { caption, position: elsewhere, properties: {} }),
      app.imported(people),
    );
  expect(conflictsOf(merge(people, disguised("Dee"), disguised("Diana")))).toEqual([
    ["Di", "changed", "changed"],
  ]);
  expect(merge(people, disguised("Dee"), disguised("Dee")).unwrap().graph.nodes).toHaveLength(4);
  const unlinked = edit((canvas) => canvas.relationships.pop());
  expect(conflictsOf(merge(people, disguised("Dee"), unlinked))).toEqual([["Di", "deleted", "linked"]]);
});

test("a relationship that one side reversed and the other deleted is a conflict", () => {
  const [reversed, deleted] = [
    edit(({ relationships }) => app.reverse(relationships[2])),
    edit(({ relationships }) => relationships.pop()),
  ];
  expect(conflictsOf(merge(people, reversed, deleted))).toEqual([["Ada -KNOWS-> Di", "changed", "deleted"]]);
});

test("after Import, a relationship with a new type is known by its place in the list", () => {
  const retyped = (type) =>
    edit(({ relationships }) => Object.assign(relationships[1], { type }), app.imported(people));
  expect(conflictsOf(merge(people, retyped("X"), retyped("Y")))).toEqual([["Ada -KNOWS-> Cy", "X", "Y"]]);
});

test("parallel relationships keep their own changes when Import gives one the other's id", () => {
  const base = edit((canvas, node) =>
    ["PAYS", "TRUSTS"].map((type) => app.addLink(canvas, node("Bo"), type, node("Cy"))),
  );
  const ours = app.imported(edit(({ relationships }) => relationships.splice(2, 1), base));
  const theirs = edit(({ relationships }) => Object.assign(relationships[3].properties, { sum: "5" }), base);
  const { relationships } = merge(base, ours, theirs).unwrap().graph;
  expect(relationships.slice(2).map(({ type, properties }) => [type, properties])).toEqual([
    ["PAYS", { sum: "5" }],
    ["TRUSTS", {}],
  ]);
});

test("after Import, a change on each side to one of two identical relationships is a conflict", () => {
  const base = edit((canvas, node) => app.addLink(canvas, node("Ada"), "KNOWS", node("Di")));
  const noted = (key, start) =>
    edit(({ relationships }) => Object.assign(relationships[2].properties, { [key]: "x" }), start);
  expect(conflictsOf(merge(base, noted("a", app.imported(base)), noted("b", base)))).toEqual([
    ["Ada -KNOWS-> Di", "changed", "changed"],
  ]);
});

test("a uuid that comes from a namespace and a renumbered id is no proof", () => {
  const ours = edit(() => {}, app.imported(people));
  const versions = [people, ours, promote("Cy")].map((each) =>
    fromArrows(each, { namespace: "team" }).unwrap(),
  );
  expect(leads(mergeVersions(...versions).unwrap())).toEqual(["Cy"]);
});

test("a flowchart's own ids say which node is which", () => {
  const versions = ["a[Ada] --> b", "c --> a[Zoe] --> b", "a[Ada] --> b --> a"].map((text) =>
    fromMermaid(`graph LR; ${text}`).unwrap(),
  );
  const { nodes, relationships } = mergeVersions(...versions).unwrap().graph;
  expect([nodes.map(({ properties }) => properties.name), relationships.length]).toEqual([
    ["c", "Zoe", "b"],
    3,
  ]);
});
