// The work that does not go by a graph's size.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { createArtefact, fromMermaid, toMermaid } from "artefact-graph";
import { build } from "esbuild";
import { sample } from "./graphs.mjs";
import { race } from "./measure.mjs";

export async function parsingMermaid() {
  const { modelFromMermaid } = await import("../scripts/mermaid-parser.mjs");
  const text = toMermaid(sample(2500));
  const [ours, theirs] = [fromMermaid(text).unwrap().graph, await modelFromMermaid(text)];
  assert.deepEqual(
    ours.relationships.map((r) => [r.fromId, r.type, r.toId]),
    theirs.edges.map((e) => [e.start, e.text, e.end]),
  );
  return race({ ours: () => fromMermaid(text), theirs: () => modelFromMermaid(text) }, { rounds: 5 });
}

/** The environment is empty, since some settings slow every start of Node, which would flatter a ratio. */
export const runNode = (...args) => execFileSync(process.execPath, args, { env: {} });

/** The command of the package at `root`, converting a small file of each format. */
export function startsOf(root) {
  const folder = mkdtempSync(join(tmpdir(), "artefact-bench-"));
  process.once("exit", () => rmSync(folder, { recursive: true }));
  const convert = (...args) => runNode(join(root, "dist/cli/main.cjs"), "convert", ...args);
  const sketch = "fixtures/garden/plants.mmd";
  const starts = {
    "artefact convert, from Arrows": () => convert("fixtures/people.json", "--to", "mermaid"),
    "artefact convert, from Mermaid": () => convert(sketch),
  };
  for (const to of ["csv", "cypher", "graphml", "dot", "node-link"]) {
    convert(sketch, "--to", to, "-o", join(folder, `g.${to}`));
    starts[`artefact convert, from ${to}`] = () =>
      convert(join(folder, to === "csv" ? "g.nodes.csv" : `g.${to}`));
  }
  return starts;
}

export function drawingsBy(toSvg) {
  const drawing = (size, each) => {
    const { nodes } = sample(size, 0, (node) => ({ ...node, position: null })).graph;
    const relationships = Array.from({ length: size * each }, (_, r) => ({
      id: `r${r}`,
      type: "KNOWS",
      fromId: `n${r % size}`,
      toId: `n${(Math.imul(r + 1, 2654435761) >>> 7) % size}`,
    }));
    const made = createArtefact({ graph: { nodes, relationships } }).unwrap();
    return [`toSvg of ${size} unplaced nodes and ${size * each} relationships`, () => toSvg(made)];
  };
  return Object.fromEntries([drawing(100, 1.5), drawing(300, 2), drawing(300, 6)]);
}

export async function smallBundle() {
  const stdin = { contents: 'export { createArtefact, toMermaid } from "artefact-graph";', resolveDir: "." };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: "esm", write: false });
  return [outputFiles[0].contents, gzipSync(outputFiles[0].contents)].map(({ length }) =>
    (length / 1000).toFixed(1),
  );
}
