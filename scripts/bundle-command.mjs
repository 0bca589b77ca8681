import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { build } from "esbuild";
import { rollup } from "rollup";
import { noticesFor } from "./notices.mjs";
import { pages } from "./pages.mjs";

const FOLDER = resolve("dist/cli");

// The command carries the parts of its dependencies that it uses: loading them whole would triple its start-up.
const { outputFiles, metafile } = await build({
  entryPoints: { main: "src/cli/main.ts" },
  outdir: FOLDER,
  write: false,
  metafile: true,
  bundle: true,
  splitting: true,
  minify: true,
  format: "esm",
  platform: "node",
  target: "node20",
  external: ["neo4j-driver", "@viz-js/viz"],
  // The builds that Node would pick are CommonJS, from which nothing unused can be left out.
  alias: {
    yaml: "./node_modules/yaml/browser/index.js",
    "jsonc-parser": "./node_modules/jsonc-parser/lib/esm/main.js",
  },
  plugins: [pages],
});

// Rollup joins the dozens of chunks that every run needs into one file, and writes CommonJS. Both start sooner.
const chunks = new Map(outputFiles.map(({ path, text }) => [path, text]));
const bundle = await rollup({
  input: resolve(FOLDER, "main.js"),
  preserveEntrySignatures: false,
  treeshake: false,
  external: (id) => !id.startsWith(".") && !chunks.has(id),
  plugins: [
    {
      name: "chunks",
      resolveId: (id, importer) => (importer ? resolve(dirname(importer), id) : id),
      load: (id) => chunks.get(id),
    },
  ],
});
const { output } = await bundle.generate({
  format: "cjs",
  dynamicImportInCjs: false,
  entryFileNames: "[name].cjs",
  chunkFileNames: "[name].cjs",
});

mkdirSync(FOLDER, { recursive: true });
for (const { fileName, code, isEntry } of output)
  writeFileSync(resolve(FOLDER, fileName), code, { mode: isEntry ? 0o755 : 0o644 });
writeFileSync(resolve(FOLDER, "THIRD-PARTY.txt"), `${noticesFor(metafile)}\n`);
