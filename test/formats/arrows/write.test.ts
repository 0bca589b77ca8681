import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fromArrows, toArrows, toArrowsLink } from "../../../src/index.js";
import { artefacts } from "../../support/arbitraries.js";
import { AWKWARD, corpus, everywhere, graph, knowledge, TRICKY } from "../../support/graphs.js";

test.each(corpus("elixir"))("every field of %s comes back out", (folder) => {
  const text = readFileSync(`${folder}/arrows.json`, "utf8");
  expect(JSON.parse(toArrows(fromArrows(text).unwrap()))).toMatchObject(JSON.parse(text));
});

test.each([...AWKWARD, ...TRICKY])("%j comes back from every slot", (text) => {
  const made = everywhere(text);
  for (const written of [toArrows(made), toArrowsLink(made)])
    expect(JSON.stringify(fromArrows(written).unwrap())).toBe(JSON.stringify(made));
});

test("any placed artefact comes back equal, and is written the same again", () => {
  fc.assert(
    fc.property(artefacts({ placed: true, typed: true }), (made) => {
      const back = fromArrows(toArrows(made)).unwrap();
      expect(back).toEqual(made);
      expect(fromArrows(toArrowsLink(made)).unwrap()).toEqual(made);
      expect(toArrows(back)).toBe(toArrows(made));
    }),
  );
});

test("identity survives arrows.app, which keeps only style, nodes and relationships", () => {
  const made = graph([1, 2], [[1, "T", 2]], { baseLabel: "Base" });
  const { style, nodes, relationships } = JSON.parse(toArrows(made));
  expect(knowledge(fromArrows({ style, nodes, relationships }).unwrap())).toEqual(knowledge(made, "Base"));
  expect(knowledge(fromArrows({ style, nodes, relationships }, { baseLabel: "Base" }).unwrap())).toEqual(
    knowledge(made),
  );
});

test("nodes without a position get one, clear of every other node", () => {
  fc.assert(
    fc.property(artefacts(), (made) => {
      const { nodes } = JSON.parse(toArrows(made));
      for (const [i, { position }] of made.graph.nodes.entries()) {
        if (position) expect(nodes[i].position).toEqual(position);
        const distances = nodes.map((other) =>
          Math.hypot(other.position.x - nodes[i].position.x, other.position.y - nodes[i].position.y),
        );
        if (!position) expect(distances.filter((distance) => !(distance >= 200))).toEqual([0]);
      }
    }),
  );
});
