// What a built package shows to the programs that use it. Run from the root of the checkout:
// ARTEFACT_CORPUS=… node scripts/observe-release.mjs <built package> > fixtures/release-<version>/observed.json
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { libraryAt } from "./built-library.mjs";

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
  const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const files = Object.values(exports).flatMap((entry) =>
    entry.import ? join(root, entry.import.types) : [],
  );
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
  const commands = /^Usage:.*\[command\]/.test(help) ? help.match(/(?<=^ {2})(?!help)[a-z][a-z-]*/gm) : [];
  const flags = help
    .split(/^ {2}(?=-)/m)
    .slice(1)
    .flatMap((entry) => {
      const flag = entry.split(/ {2}|\n/)[0];
      const choices = /choices:([^)]*)/.exec(entry)?.[1].match(/"[^"]*"/g) ?? [];
      return [flag, ...choices.map((choice) => `${flag} ${choice}`)];
    });
  return [
    ...flags.map((flag) => [...path, flag].join(" ")),
    ...commands.flatMap((name) => flagsOf(root, [...path, name])),
  ];
}

const READERS = {
  ".json": "fromArrows",
  ".mmd": "fromMermaid",
  ".cypher": "fromCypher",
  ".csv": "fromCsv",
  ".tsv": "fromCsv",
  ".txt": "fromCsv",
  ".dot": "fromDot",
  ".graphml": "fromGraphml",
};
const EXPORTERS =
  "Arrows ArrowsLink Mermaid CypherCreate CypherMerge CypherCreateParams CypherMergeParams CypherBatches NodeLink Graphology Csv Graphml Dot";
/** Laying out a larger picture would take most of the tests' time. */
const LARGEST_PICTURE = 40;

/** A table of edges is read together with its table of nodes. */
function filesOfGraph(file) {
  const nodes = file.replace(".edges.", ".nodes.");
  return nodes !== file && existsSync(nodes) ? [nodes, file] : [file];
}

/** Digests of what the library reads from a file, and of the bytes that each exporter then writes. */
export async function outputsOf(root, file) {
  const library = await libraryAt(root);
  const files = filesOfGraph(file);
  const input = files.length > 1 ? files.map((each) => readFileSync(each)) : readFileSync(file);
  const read = library[file.endsWith("node-link.json") ? "fromNodeLink" : READERS[extname(file)]];
  const result = read(input);
  if (!result.ok) return { error: result.error.kind };
  const made = result.value;
  const options = { direction: "TB", properties: "all", colours: "auto", describe: true, lossless: true };
  return {
    uuid: made.uuid,
    artefact: digest(made),
    withOptions: digest(read(input, { namespace: "n", captionAs: "name" }).value),
    ...Object.fromEntries(EXPORTERS.split(" ").map((name) => [name, digest(library[`to${name}`](made))])),
    lossless: digest(library.toMermaid(made, options)),
    tidy: digest(library.toMermaid(made, { tidy: true })),
    drawing: digest(library.toArrows(made, { form: "drawing" })),
    adminCsv: digest(library.toCsv(made, { form: "neo4j-csv" })),
    ...(made.graph.nodes.length <= LARGEST_PICTURE && { Svg: digest(library.toSvg(made)) }),
    convert: digest(command(root, "convert", ...files)),
  };
}

async function outputsIn(root, folder) {
  const outputs = {};
  for (const name of readdirSync(folder, { recursive: true }).sort()) {
    const isGraph =
      extname(name) in READERS && !/^(?:release|awkward|[A-Z]+\.tsv)|\.nodes\.|_cypher\.txt$/.test(name);
    if (isGraph) outputs[name] = await outputsOf(root, join(folder, name));
  }
  return outputs;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const root = process.argv[2];
  const observed = {
    exports: exportsOf(root),
    flags: flagsOf(root),
    fixtures: await outputsIn(root, "fixtures"),
    corpus: await outputsIn(root, process.env.ARTEFACT_CORPUS),
  };
  console.log(JSON.stringify(observed, null, 2));
}
