// Installs the package as a user would, from a tarball and from a git URL, and uses it outside the checkout.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";

const scratch = mkdtempSync(join(tmpdir(), "artefact-package-"));
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: "utf8" });

const USE = `
  const made = main.createArtefact({ nodes: { a: { properties: { name: "Ada" } } } }).unwrap();
  console.log(main.toMermaid(made), html.toHtml(made).slice(0, 15));
  const read = [csv.fromCsv(csv.toCsv(made)), dot.fromDot(dot.toDot(made)), graphml.fromGraphml(graphml.toGraphml(made)), main.fromCypher(main.toCypherMerge(made))];
  console.log(read.map((result) => svg.toSvg(result.unwrap()).includes("Ada")).join());
  xlsx.toXlsx(made).then(xlsx.fromXlsx).then((back) => console.log(main.toMermaid(back.unwrap()).includes("Ada")))
    .then(() => svg.renderSvg(main.fromMermaid("graph LR; subgraph Team; a --> b; end").unwrap())).then((picture) => console.log(picture.includes('class="frame"')))
    .then(() => store.connect({ url: "bolt://127.0.0.1:1" })).then(({ error }) => console.log(error instanceof main.StoreError, error.tag));`;
const ENTRIES = Object.entries({
  main: "artefact-graph",
  html: "artefact-graph/html",
  store: "artefact-graph/neo4j",
  svg: "artefact-graph/svg",
  csv: "artefact-graph/csv",
  xlsx: "artefact-graph/xlsx",
  dot: "artefact-graph/dot",
  graphml: "artefact-graph/graphml",
});

const USED = 'graph LR\n  n0(("Ada")) <!doctype html>\ntrue,true,true,true\ntrue\ntrue\ntrue unsupported\n';

/** The first with NoInfer. docs/schemas.md states it. */
const LOWEST_TYPESCRIPT = "5.4";
const STRICT = {
  strict: true,
  noEmit: true,
  declaration: true,
  types: [],
  module: "nodenext",
  target: "es2022",
  // A store and the driver are AsyncDisposable. In most projects, @types/node declares that.
  lib: ["es2022", "dom", "esnext.disposable"],
};

/** Installs Deno and Bun, and gives the command with which each runs a file. */
function otherRuntimes() {
  const folder = join(scratch, "runtimes");
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  run(folder, "npm", "install", "--loglevel=error", "deno@2.9", "bun@1.5");
  Object.assign(process.env, {
    DENO_NO_UPDATE_CHECK: "1",
    DENO_DIR: join(folder, "cache"),
    DO_NOT_TRACK: "1",
    NO_COLOR: "1",
  });
  const bin = (name) => join(folder, "node_modules", ".bin", name);
  return [
    [bin("deno"), "run", "--allow-read", "--allow-env", "--allow-sys"],
    [bin("bun"), "--no-install"],
  ];
}

async function useInstalled(name, source, runtimes = []) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  const installed = spawnSync("npm", ["install", "--loglevel=warn", source], {
    cwd: folder,
    encoding: "utf8",
  });
  assert.equal(installed.status, 0, installed.stderr);
  if (name === "tarball") assert.doesNotMatch(installed.stderr, /install.scripts/);

  writeFileSync(
    join(folder, "use.mjs"),
    ENTRIES.map(([as, id]) => `import * as ${as} from "${id}";`).join("") + USE,
  );
  writeFileSync(
    join(folder, "use.cjs"),
    ENTRIES.map(([as, id]) => `const ${as} = require("${id}");`).join("") + USE,
  );
  for (const file of ["use.mjs", "use.cjs"]) {
    assert.equal(run(folder, process.execPath, file), USED);
  }

  cpSync("fixtures/garden", folder, { recursive: true });
  const artefact = join(folder, "node_modules", ".bin", "artefact");
  assert.match(
    run(folder, artefact, "combine", "plots.json", "plants.mmd", "--match-on", "name", "--to", "cypher"),
    /Quince/,
  );
  for (const runtime of runtimes) {
    assert.equal(run(folder, ...runtime, "use.mjs"), USED);
    const command = join("node_modules", "artefact-graph", "dist", "cli", "main.cjs");
    assert.match(run(folder, ...runtime, command, "convert", "plants.mmd", "--to", "dot"), /Quince/);
    assert.match(run(folder, ...runtime, command, "convert", "plants.mmd", "--to", "svg"), /Quince/);
  }
  assert.match(spawnSync(artefact, ["pull"], { encoding: "utf8" }).stderr, /npm install neo4j-driver/);

  // Bundling for a browser fails on any import from node:, and the bare context has none of Node's globals.
  const stdin = { contents: 'export * from "artefact-graph";', resolveDir: folder };
  const { outputFiles } = await build({
    stdin,
    bundle: true,
    platform: "browser",
    globalName: "main",
    write: false,
  });
  const roundTrip =
    'main.toMermaid(main.fromArrows(main.toArrowsLink(main.fromMermaid("graph LR; a").unwrap())).unwrap())';
  const web = { crypto, TextEncoder, TextDecoder, atob, btoa };
  assert.equal(runInNewContext(`${outputFiles[0].text}; ${roundTrip}`, web), 'graph LR\n  n0(("a"))');
  console.log(`Installed from ${name}: ES modules, CommonJS, the command and a browser bundle work.`);
}

function useWithDriver5(tarball) {
  const folder = join(scratch, "driver-5");
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  run(folder, "npm", "install", "--loglevel=error", "neo4j-driver@5");
  run(folder, "npm", "install", "--loglevel=error", tarball);
  const env = { ...process.env, NEO4J_URL: "bolt://127.0.0.1:1" };
  const { stderr } = spawnSync(join(folder, "node_modules", ".bin", "artefact"), ["pull"], {
    cwd: folder,
    env,
    encoding: "utf8",
  });
  assert.ok(existsSync(join(folder, /"artefact db serve".*docker compose -f (\S+) up/.exec(stderr)[1])));
  console.log("Installed beside neo4j-driver 5, with docker-compose.yml.");
}

/** Compiles the type tests, and the package's own declarations, with the lowest TypeScript that works and the newest. */
function compileAgainst(tarball) {
  const folder = join(scratch, "typescript");
  cpSync("test/types", folder, { recursive: true });
  cpSync("test/release", folder, { recursive: true, filter: (path) => !path.endsWith(".slow.ts") });
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions: STRICT }));
  // The tests take only expectTypeOf from vitest, which has it from expect-type.
  const needed = [tarball, "zod@4", "valibot@1", "vitest@npm:expect-type@1", "neo4j-driver@6"];
  for (const version of [LOWEST_TYPESCRIPT, "latest"]) {
    run(folder, "npm", "install", "--loglevel=error", ...needed, `typescript@${version}`);
    const tsc = join(folder, "node_modules", ".bin", "tsc");
    const { status, stdout, stderr } = spawnSync(tsc, { cwd: folder, encoding: "utf8" });
    assert.equal(status, 0, `TypeScript ${version}:\n${stdout}${stderr}`);
    console.log(
      `The types work with TypeScript ${run(folder, tsc, "--version").replace("Version", "").trim()}.`,
    );
  }
}

try {
  run(".", "npm", "pack", "--loglevel=error", "--pack-destination", scratch);
  const tarball = join(scratch, readdirSync(scratch)[0]);
  console.log(run(".", "npx", "--no", "--", "publint", "--strict", tarball));
  console.log(run(".", "npx", "--no", "--", "attw", tarball));
  await useInstalled("tarball", tarball, otherRuntimes());
  useWithDriver5(tarball);
  compileAgainst(tarball);
  await useInstalled("git", `git+${pathToFileURL(resolve(".")).href}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
