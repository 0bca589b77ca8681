import { defineConfig } from "tsup";
import { pages } from "./scripts/pages.mjs";

// No chunk has side effects, and users' bundlers warn of each import that is only there for them.
const noBareImports = {
  name: "no-bare-imports",
  renderChunk: (code) => ({ code: code.replace(/^import "\.\.?\/chunk-\w+\.js";\n/gm, "") }),
};

const entries = {
  index: "src/index.ts",
  neo4j: "src/neo4j/index.ts",
  html: "src/html/index.ts",
  svg: "src/formats/svg/index.ts",
  csv: "src/formats/csv/index.ts",
  xlsx: "src/formats/xlsx/index.ts",
  graphml: "src/formats/graphml/index.ts",
  dot: "src/formats/dot/index.ts",
};

// Not exported. They split the main entry into chunks, so that a user's bundler can leave out those it does not need.
const seams = {
  "seams/rest": "src/index.ts",
  "seams/create": "src/model/create.ts",
  "seams/from-mermaid": "src/formats/mermaid/read/read.ts",
  "seams/to-mermaid": "src/formats/mermaid/write/write.ts",
};

export default defineConfig({
  entry: { ...entries, ...seams },
  format: ["esm", "cjs"],
  platform: "neutral",
  target: "es2022",
  // The entries must share one copy of the error classes, and of the set of artefacts that need no check.
  splitting: true,
  treeshake: true,
  dts: { entry: entries, resolve: ["@standard-schema/spec"] },
  plugins: [noBareImports],
  esbuildPlugins: [pages],
});
