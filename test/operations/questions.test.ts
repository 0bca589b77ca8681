import fc from "fast-check";
import { MultiDirectedGraph } from "graphology";
import { stronglyConnectedComponents } from "graphology-components";
import { bidirectional } from "graphology-shortest-path";
import { expect, test } from "vitest";
import * as graphs from "../../src/index.js";
import { graph, uuid, withWarnings } from "../support/graphs.js";

const { endsOf, findCycles, findNodes, neighbours, shortestPath } = graphs;
const NUMBERS = [...Array(12).keys()];
const links = fc.array(fc.tuple(fc.nat(11), fc.constantFrom("A", "B"), fc.nat(11)), {
  maxLength: 30,
  size: "max",
});
const type = fc.constantFrom(undefined, "A", ["A", "B"]);
const uuids = (nodes) => nodes.map((node) => node.uuid);

function theirs(all, type, direction = "out") {
  const peer = new MultiDirectedGraph();
  for (const n of NUMBERS) peer.addNode(uuid(n));
  for (const [from, kind, to] of all) {
    if (type && !type.includes(kind)) continue;
    if (direction !== "in") peer.addEdge(uuid(from), uuid(to));
    if (direction !== "out") peer.addEdge(uuid(to), uuid(from));
  }
  return peer;
}

test("paths, neighbours and what is reached agree with graphology", () => {
  fc.assert(
    fc.property(links, type, fc.constantFrom("out", "in", "both"), (all, type, direction) => {
      const [made, peer, query] = [graph(NUMBERS, all), theirs(all, type, direction), { type, direction }];
      const paths = NUMBERS.map((n) => shortestPath(made, uuid(0), uuid(n), query));
      expect(paths.map((path) => path?.nodes.length)).toEqual(
        NUMBERS.map((n) => bidirectional(peer, uuid(0), uuid(n))?.length),
      );
      for (const { nodes, relationships } of paths.filter(Boolean)) {
        expect(relationships).toHaveLength(nodes.length - 1);
        for (const [i, relationship] of relationships.entries()) {
          expect(peer.hasDirectedEdge(nodes[i].uuid, nodes[i + 1].uuid)).toBe(true);
          expect(uuids(Object.values(endsOf(made, relationship))).sort()).toEqual(
            uuids(nodes.slice(i, i + 2)).sort(),
          );
        }
      }
      expect(uuids(neighbours(made, uuid(0), query)).sort()).toEqual(peer.outNeighbors(uuid(0)).sort());
      const reached = graphs.neighbourhood(made, uuid(0), { ...query, depth: Infinity }).unwrap();
      expect(uuids(reached.graph.nodes)).toEqual(paths.flatMap((path) => path?.nodes.at(-1).uuid ?? []));
    }),
  );
});

test("cycles agree with graphology, and include self-loops", () => {
  fc.assert(
    fc.property(links, type, (all, type) => {
      const peer = theirs(all, type);
      const cyclic = stronglyConnectedComponents(peer).filter(
        (group) => group.length > 1 || peer.hasDirectedEdge(group[0], group[0]),
      );
      expect(findCycles(graph(NUMBERS, all), { type }).map(uuids)).toEqual(
        cyclic.map((group) => group.sort()).sort(),
      );
    }),
  );
});

test("nothing recurses over a ring of 50,000 nodes", () => {
  const numbers = [...Array(50_000).keys()];
  const ring = graph(
    numbers,
    numbers.map((n) => [n, "T", (n + 1) % numbers.length]),
  );
  expect([findCycles(ring)[0].length, shortestPath(ring, uuid(1), uuid(0)).nodes.length]).toEqual([
    50_000, 50_000,
  ]);
});

test("a path follows relationships forwards by default, and there is none to a node that is not there", () => {
  const made = graph([1, 2], [[1, "T", 2]]);
  expect([shortestPath(made, uuid(2), uuid(1)), shortestPath(made, uuid(1), uuid(9))]).toEqual([
    undefined,
    undefined,
  ]);
  expect(endsOf(made, made.graph.relationships[0])).toEqual({
    from: made.graph.nodes[0],
    to: made.graph.nodes[1],
  });
  expect(() => endsOf(made, graph([1], [[1, "T", 1]]).graph.relationships[0])).toThrow(
    "not one of this artefact's",
  );
});

test("findNodes finds by the name that pictures show", () => {
  const made = graph({
    1: { properties: { name: "Dune" }, appearance: { caption: "Arrakis" } },
    2: { properties: { Title: "Dune" } },
    3: { labels: ["Dune"] },
    4: { labels: ["Book"], properties: { name: "Dune", title: "Other" } },
  });
  expect(uuids(findNodes(made, { name: "Dune" }))).toEqual([2, 3, 4].map(uuid));
  expect(uuids(findNodes(made, { name: "Dune", labels: ["Book"] }))).toEqual([uuid(4)]);
});

const yaml = (...labels) => ({ labels, properties: { name: "yaml" } });

test("namesakes with no label in common are warned of, and sameLabel keeps them apart", () => {
  const join = (left, right, options) =>
    withWarnings((hear) =>
      graphs.combine(graph(left), graph(right), { matchOn: ["name"], ...options, ...hear }),
    );
  expect(join({ 1: yaml("Service") }, { 2: yaml("Package") }).warnings).toEqual([
    { code: "labels_differ", message: expect.stringContaining('"yaml (Service)" with "yaml (Package)"') },
  ]);
  for (const right of [{ 2: yaml() }, { 2: yaml("Old", "Service") }, { 1: yaml("Package") }])
    expect(join({ 1: yaml("Service") }, right).codes).toEqual([]);
  expect(join({ 1: yaml("Service") }, { 2: yaml("Package") }, { sameLabel: true }).value.error.tag).toBe(
    "no_shared_bindings",
  );
  const { value } = join(
    { 1: yaml("Service"), 2: yaml("Package") },
    { 3: yaml("Package") },
    { sameLabel: true },
  );
  expect(value.unwrap().metadata.provenance.droppedUuids).toEqual([{ kept: uuid(2), dropped: uuid(3) }]);
});
