import { describe, expect, test } from "vitest";
import { picturedNames } from "../../src/drawing/pictured-names.js";
import { toSvg } from "../../src/formats/svg/index.js";
import { findNodes, fromCypher, fromMermaid, summarise, toMermaid } from "../../src/index.js";
import { artefact, folderWith } from "../support/cli.js";
import { fixture } from "../support/graphs.js";

const graph = (patterns) => fromCypher(`CREATE ${patterns}`).unwrap();
const services = fromCypher(fixture("pictures/ids.cypher")).unwrap();
const namesIn = ({ graph: { nodes } }) => nodes.map(picturedNames(nodes)).map((each) => each?.name);
const UUID = "0192f0c1-7b3a-7c11-8000-00000000000";

test.each([
  ["a name comes first", "(:A {id: 1, title: 'T'}), (:A {id: 2})", ["T", "2"]],
  ["an identifier beats other text", "(:A {town: 'X', sku: 'a'}), (:A {town: 'Y', sku: 'b'})", ["a", "b"]],
  ["a shared identifier loses", "(:A {id: 1, town: 'X'}), (:A {id: 1, town: 'Y'})", ["X", "Y"]],
  ["each label has its own key", "(:A {key: 'k'}), (:B {sku: 's'})", ["k", "s"]],
  ["a node without the best key uses another", "(:A {id: 1}), (:A {id: 2}), (:A {t: 'X'})", ["1", "2", "X"]],
  ["another node's id loses", "(:Order {customerId: 7, status: 'open', orderId: 1})", ["1"]],
  ["a number says what it is", "(:A {size: 1}), (:A {size: 2})", ["size: 1", "size: 2"]],
  ["a lone node is not named by a detail", "(:A {size: 1, status: 'up'})", [undefined]],
  ["what all share is no name", "(:A {town: 'X'}), (:A {town: 'X'})", [undefined, undefined]],
  [
    "a data model's types are no names",
    "(:A {id: 'String'}), (:B {city: 'town | str', csv: 'b.csv'})",
    [undefined, undefined],
  ],
  ["a uuid is never shown", `(:A {id: '${UUID}1'}), (:A {id: 'urn:${UUID}2'})`, [undefined, undefined]],
  ["nor is one that the script made", "(:A {id: randomUUID(), town: 'X'})", ["X"]],
])("%s", (_, patterns, names) => {
  expect(namesIn(graph(patterns))).toEqual(names);
});

test("a summary is not named by its counts", () => {
  const summary = summarise(graph("(:A {id: 1}), (:A {id: 2}), (:A:B), (:C)")).unwrap();
  expect(namesIn(summary)).toEqual([undefined, undefined, undefined]);
});

test("pictures show the property once", () => {
  const mermaid = toMermaid(services, { tidy: true, properties: "all", describe: true });
  expect(mermaid).toContain('auth("auth<br/>Service")');
  expect(mermaid).toContain("accDescr: auth CALLS billing.");
  const svg = toSvg(services, { properties: "all" });
  expect(svg).toContain(">billing<");
  expect(svg).not.toContain("id: ");
});

describe("a lossless tidy picture", () => {
  const written = toMermaid(services, { tidy: true, lossless: true });
  const nodesOf = (text) => fromMermaid(text).unwrap().graph.nodes;

  test.each([false, "all"])("is read back as it was, with properties: %s", (properties) => {
    const made = graph("(:A {n: 1}), (:A {n: 2}), ({id: 'x', n: 3}), (:B {id: 'b'})");
    expect(nodesOf(toMermaid(made, { tidy: true, lossless: true, properties }))).toEqual(made.graph.nodes);
  });

  test("from 0.2.0, which showed only labels, is not taken for an edit", () => {
    expect(nodesOf(written.replace(/"\w+<br\/>Service"/g, '"Service"'))).toEqual(services.graph.nodes);
  });

  test("takes a changed text as a name, and keeps the id", () => {
    const [node] = nodesOf(written.replace("auth<br/>", "Login<br/>"));
    expect(node).toMatchObject({ labels: ["Service"], properties: { id: "auth", name: "Login" } });
  });
});

describe("a node is found by what is shown", () => {
  const tables = ["fixtures/pictures/id-only.nodes.csv", "fixtures/pictures/id-only.edges.csv"];

  test("by findNodes, which still finds it by its labels", () => {
    expect(findNodes(services, { name: "auth" })).toEqual([services.graph.nodes[0]]);
    expect(findNodes(services, { name: "Service" })).toHaveLength(2);
  });

  test("by query", () => {
    expect(artefact(["query", ...tables, "--path", "Mill", "Forge"]).stdout).toBe("Mill --> Forge\n");
  });

  test("by --around, and keeps its name when it is alone", () => {
    const flags = ["--around", "Mill", "--depth", "0", "--to", "mermaid", "--tidy"];
    expect(artefact(["combine", ...tables, ...flags]).stdout).toContain('mill("Mill")');
  });

  test("even where that looks like another node's internal id", () => {
    const cwd = folderWith({ "a.cypher": "CREATE (:A {id: 'n1'})-[:TO]->(:A {id: 'n2'})" });
    expect(artefact(["query", "a.cypher", "--path", "n1", "n2"], { cwd }).stdout).toBe("n1 -TO-> n2\n");
  });
});
