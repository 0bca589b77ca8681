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

// A CommonJS chunk loads much sooner through require than through import().
const requireChunks = {
  name: "require-chunks",
  renderChunk: (code) => ({
    code: code.replace(/\bimport\(("\.\/[\w-]+\.cjs")\)/g, "Promise.resolve(require($1))"),
  }),
};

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

export default defineConfig([
  {
    entry: { ...entries, ...seams },
    format: ["esm", "cjs"],
    platform: "neutral",
    target: "es2022",
    // The entries must share one copy of the error classes, and of the set of artefacts that need no check.
    splitting: true,
    treeshake: true,
    dts: { entry: entries, resolve: ["@standard-schema/spec"] },
    plugins: [noBareImports],
    esbuildPlugins: [viewerPage],
  },
  {
    // The command carries the parts of its dependencies that it uses: loading them whole would triple its start-up.
    entry: { main: "src/cli/main.ts" },
    outDir: "dist/cli",
    // CommonJS starts sooner than ES modules do.
    format: "cjs",
    splitting: true,
    // With this, Rollup writes the CommonJS chunks. The default converter breaks minified classes.
    treeshake: true,
    target: "node20",
    noExternal: [/^(?!neo4j-driver$|node:)/],
    minify: true,
    esbuildOptions(options) {
      // The builds that Node would pick are CommonJS, from which nothing unused can be left out.
      options.alias = {
        yaml: "./node_modules/yaml/browser/index.js",
        "jsonc-parser": "./node_modules/jsonc-parser/lib/esm/main.js",
      };
    },
    plugins: [requireChunks],
    esbuildPlugins: [viewerPage, notices],
  },
]);
