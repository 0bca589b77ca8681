// What a built package shows to the programs that use it. Run from the root of the checkout:
// ARTEFACT_CORPUS=… node scripts/observe-release.mjs <built package> > fixtures/release-<version>/observed.json
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import ts from "typescript";

const digest = (data) =>
  createHash("sha256")
    .update(JSON.stringify(data, (_, value) => (typeof value === "bigint" ? `${value}n` : value)))
    .digest("hex")
    .slice(0, 16);

const command = (root, ...args) =>
  execFileSync(process.execPath, [join(root, "dist/cli/main.cjs"), ...args], {
    encoding: "utf8",
    stdio: "pipe",
  });

/** The names, of values and types, that each entry exports. */
export function exportsOf(root) {
  const files = ["index", "neo4j", "html"].map((entry) => join(root, `dist/${entry}.d.ts`));
  const program = ts.createProgram(files, { types: [], noLib: true, module: ts.ModuleKind.NodeNext });
  const checker = program.getTypeChecker();
  return files.flatMap((file) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
      .map(({ name }) => `${/(\w+)\.d\.ts$/.exec(file)[1]}: ${name}`),
  );
}

/** Every command, and each of its flags with each of its choices. */
export function flagsOf(root, path = []) {
  const help = command(root, ...path, "--help").split("\nExamples:")[0];
  const [own, commands = ""] = help.split("\nCommands:");
  const flags = own
    .split(/^ {2}(?=-)/m)
    .slice(1)
    .flatMap((entry) => {
      const flag = entry.split(/ {2}|\n/)[0];
      const choices = /choices:([^)]*)/.exec(entry)?.[1].match(/"[^"]*"/g) ?? [];
      return [flag, ...choices.map((choice) => `${flag} ${choice}`)];
    });
  return [
    ...flags.map((flag) => [...path, flag].join(" ")),
    ...(commands.split("\n\n")[0].match(/(?<=^ {2})(?!help)[a-z-]+/gm) ?? []).flatMap((name) =>
      flagsOf(root, [...path, name]),
    ),
  ];
}

/** Digests of what the library reads from a file, and of the bytes that each exporter then writes. */
export async function outputsOf(root, file) {
  const library = await import(pathToFileURL(resolve(root, "dist/index.js")).href);
  const read = file.endsWith(".mmd") ? library.fromMermaid : library.fromArrows;
  const result = read(readFileSync(file));
  if (!result.ok) return { error: result.error.kind };
  const made = result.value;
  const options = { direction: "TB", properties: "all", colours: "auto", describe: true, lossless: true };
  const exporters =
    "Arrows Mermaid CypherCreate CypherMerge CypherCreateParams CypherMergeParams CypherBatches";
  return {
    uuid: made.uuid,
    artefact: digest(made),
    withOptions: digest(read(readFileSync(file), { namespace: "n", captionAs: "name" }).value),
    ...Object.fromEntries(exporters.split(" ").map((name) => [name, digest(library[`to${name}`](made))])),
    lossless: digest(library.toMermaid(made, options)),
    convert: digest(command(root, "convert", file)),
  };
}

async function outputsIn(root, folder, pattern) {
  const outputs = {};
  for (const name of readdirSync(folder, { recursive: true }).sort()) {
    if (pattern.test(name)) outputs[name] = await outputsOf(root, join(folder, name));
  }
  return outputs;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const root = process.argv[2];
  const observed = {
    exports: exportsOf(root),
    flags: flagsOf(root),
    fixtures: await outputsIn(root, "fixtures", /^(?!release|awkward).*\.(?:json|mmd)$/),
    corpus: await outputsIn(root, process.env.ARTEFACT_CORPUS, /\.(?:json|mmd)$/),
  };
  console.log(JSON.stringify(observed, null, 2));
}
