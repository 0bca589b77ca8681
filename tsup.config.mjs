import { mkdirSync, writeFileSync } from "node:fs";
import { defineConfig } from "tsup";
import { noticesFor } from "./scripts/notices.mjs";
import { viewerPage } from "./scripts/viewer-page.mjs";

const notices = {
  name: "notices",
  setup(bundler) {
    bundler.initialOptions.metafile = true;
    bundler.onEnd(({ metafile }) => {
      mkdirSync("dist/cli", { recursive: true });
      if (metafile) writeFileSync("dist/cli/THIRD-PARTY.txt", `${noticesFor(metafile)}\n`);
    });
  },
};

export default defineConfig([
  {
    entry: { index: "src/index.ts", neo4j: "src/neo4j/index.ts", html: "src/html/index.ts" },
    format: ["esm", "cjs"],
    platform: "neutral",
    target: "es2022",
    // The entries must share one copy of the error classes, and of the set of artefacts that need no check.
    splitting: true,
    dts: { resolve: ["@standard-schema/spec"] },
    esbuildPlugins: [viewerPage],
  },
  {
    // The command carries the parts of its dependencies that it uses: loading them whole would triple its start-up.
    entry: { main: "src/cli/main.ts" },
    outDir: "dist/cli",
    format: "esm",
    target: "node20",
    noExternal: [/^(?!neo4j-driver$|node:)/],
    minify: true,
    banner: {
      js: 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);',
    },
    esbuildPlugins: [viewerPage, notices],
  },
]);
