// The measurements of speed.mjs that do not go by a graph's size.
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

export const SAMPLES = ["g.nodes.csv", "g.cypher", "g.graphml", "g.dot", "g.node-link"];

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

/** The environment is empty, since some settings slow every start of Node, which would flatter the ratio. */
export async function startingUp() {
  const folder = mkdtempSync(join(tmpdir(), "artefact-bench-"));
  process.once("exit", () => rmSync(folder, { recursive: true }));
  for (const to of ["csv", "cypher", "graphml", "dot", "node-link"]) {
    execFileSync(process.execPath, [
      "dist/cli/main.cjs",
      "convert",
      "fixtures/garden/plants.mmd",
      "--to",
      to,
      "-o",
      join(folder, `g.${to}`),
    ]);
  }
  const node =
    (...args) =>
    () =>
      execFileSync(process.execPath, args, { env: {} });
  return race(
    {
      ours: node("dist/cli/main.cjs", "convert", "fixtures/people.json", "--to", "mermaid"),
      sketch: node("dist/cli/main.cjs", "convert", "fixtures/garden/plants.mmd"),
      ...Object.fromEntries(
        SAMPLES.map((file) => [file, node("dist/cli/main.cjs", "convert", join(folder, file))]),
      ),
      bare: node("-e", "0"),
    },
    { rounds: 21 },
  );
}

export async function drawingSvg() {
  const { toSvg } = await import("artefact-graph/svg");
  const scattered = (size, each) => {
    const { nodes } = sample(size, 0, (node) => ({ ...node, position: null })).graph;
    const relationships = Array.from({ length: size * each }, (_, r) => ({
      id: `r${r}`,
      type: "KNOWS",
      fromId: `n${r % size}`,
      toId: `n${(Math.imul(r + 1, 2654435761) >>> 7) % size}`,
    }));
    return createArtefact({ graph: { nodes, relationships } }).unwrap();
  };
  const graphs = [scattered(100, 1.5), scattered(300, 2), scattered(300, 6)];
  return Math.max(
    ...Object.values(
      await race(Object.fromEntries(graphs.map((made, i) => [i, () => toSvg(made)])), { rounds: 3 }),
    ),
  );
}

export async function smallBundle() {
  const stdin = { contents: 'export { createArtefact, toMermaid } from "artefact-graph";', resolveDir: "." };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: "esm", write: false });
  return [outputFiles[0].contents, gzipSync(outputFiles[0].contents)].map(({ length }) =>
    (length / 1000).toFixed(1),
  );
}
