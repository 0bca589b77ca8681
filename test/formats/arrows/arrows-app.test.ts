import { expect, test } from "vitest";
import { fromArrows } from "../../../src/index.js";
import * as app from "../../support/arrows-app.js";
import { fixture, withWarnings } from "../../support/graphs.js";

// The files in fixtures/drawings came out of arrows.app itself. The larger ones are cut down to a few nodes.
const drawing = (name) => JSON.parse(fixture(`drawings/${name}.json`));
const read = (data) => withWarnings((hear) => fromArrows(JSON.stringify(data), hear).unwrap());

test("the model's Import gives what the app exported", () => {
  const canvas = app.imported(drawing("unstamped-merge/base"));
  app.editValue(app.nodeCalled(canvas, "Bo"), "age", () => "30");
  expect(canvas).toEqual(drawing("unstamped-merge/ours"));
});

test("the model's pasting gives what the app exported", () => {
  const arch = app.saved(drawing("arch"));
  const pasted = app.imported(
    app.copied(
      arch,
      ["ledger", "checkout", "pg-payments"].map((name) => app.nodeCalled(arch, name)),
    ),
  );
  expect(pasted.nodes.slice(1)).toEqual(drawing("paste/pci").nodes.slice(0, 3));
});

test("no round of Import and export adds a node", () => {
  const { nodes } = read(drawing("arch")).value.graph;
  const { value, codes } = read(drawing("blank-nodes/round3"));
  expect([value.graph.nodes.map(({ uuid }) => uuid), codes]).toEqual([
    nodes.map(({ uuid }) => uuid),
    ["blank_node"],
  ]);

  // Someone may use the canvas's node, or delete it, and leave an earlier one.
  const used = app.edited(drawing("blank-nodes/round3"), (canvas) => {
    canvas.nodes[0].caption = "New";
    app.deleteNode(canvas, canvas.nodes[1]);
    app.addNode(canvas, "");
  });
  expect(read(used).value.graph.nodes.map(({ properties }) => properties.name)).toEqual([
    "New",
    ...nodes.map(({ properties }) => properties.name),
    undefined,
  ]);
});

test("leaving out blank nodes changes no uuid that 0.2.0 derived for the others", () => {
  const { nodes } = read(drawing("unstamped-merge/ours")).value.graph;
  expect(nodes.slice(2).map(({ uuid }) => uuid)).toEqual([
    "d5b8a2f3-5fe2-76b7-8c41-ab9966973c45",
    "2e9e2aeb-d7e0-763b-8b2e-1c73904ddfd7",
  ]);
});

test("a drawing of pasted nodes does not take the uuid and title of the one that they came from", () => {
  const [arch, { value, codes }] = [read(drawing("arch")).value, read(drawing("paste/pci"))];
  expect([value.title, value.uuid === arch.uuid, codes]).toEqual([null, false, ["pasted_details"]]);
  expect(arch.graph.nodes.map(({ uuid }) => uuid)).toContain(value.graph.nodes[0].uuid);
});

test("a drawing keeps its details when two of the nodes that hold them are deleted after Import", () => {
  const canvas = app.imported(drawing("arch"));
  for (const node of canvas.nodes.filter(({ style }) => style.artefact?.details).slice(1))
    app.deleteNode(canvas, node);
  expect(read(canvas).value.title).toBe("Acme architecture");
});

test.each(["\n", "\r\n"])("a relationship without its node is named, with its line (%j)", (lineEnd) => {
  const text = [
    '{"graph": {"nodes": [{"id": "a", "caption": "geo [\\"x\\"]", "relationships": [1]}],',
    '"relationships": [',
    '{"id": "r0", "type": "OWNS", "fromId": "a", "toId": "a", "properties": {"list": ["x", "y"]}},',
    "",
    '{"id": "r1", "type": "USES", "fromId": "a", "toId": "gone"}]}}',
  ].join(lineEnd);
  expect(fromArrows(text).error.reasons).toEqual([
    `relationships[1].toId: relationship "r1" ("USES") refers to "gone", which is no node's id. It is on line 5, and starts at "geo [\\"x\\"]". Delete it, or bring its node back.`,
  ]);
});
