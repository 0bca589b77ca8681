// How long TypeScript takes to check a 200-line script with a schema of 50 labels and 100 types, and the same script untyped.
import assert from "node:assert/strict";
import { resolve } from "node:path";
import ts from "typescript";
import { printHardware, race, table } from "./measure.mjs";

const [LABELS, TYPES, LINES] = [50, 100, 200];
const OPTIONS = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  types: [],
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2022,
};
// It is never written. A path in this package lets the script import the build by its name.
const FILE = resolve("bench/script.ts").replaceAll("\\", "/");

const times = (n, make) => Array.from({ length: n }, (_, i) => make(i));
const startOf = (type) => type % LABELS;
const endOf = (type) => (type * 7 + 1 + Math.floor(type / LABELS)) % LABELS;

const validators = times(
  LABELS,
  (i) =>
    `Label${i}: z.object({ name: z.string(), size${i}: z.number(), tags: z.array(z.string()).optional() }),`,
);
const rules = times(
  TYPES,
  (i) =>
    `TYPE_${i}: { between: [["Label${startOf(i)}", "Label${endOf(i)}"]], properties: z.object({ weight${i}: z.number() }) },`,
);
const SCHEMA = `{ nodes: {\n${validators.join("\n")}\n}, relationships: {\n${rules.join("\n")}\n}, closed: true }`;

const nodeSpec = (i) => `{ labels: ["Label${i}"], properties: { name: "Node ${i}", size${i}: ${i} } }`;
const relationshipSpec = (i, from, to) =>
  `{ from: ${from}, type: "TYPE_${i}", to: ${to}, properties: { weight${i}: 1 } }`;

/** Ten lines that question, cut and edit the graph around one type. */
function linesAbout(i, isTyped) {
  const [start, end] = [startOf(i), endOf(i)];
  const type = `type: "TYPE_${i}"`;
  const hasLabel = isTyped
    ? `graphs.hasLabel(model, node, "Label${end}")`
    : `node.labels.includes("Label${end}")`;
  const added = relationshipSpec(i, `node${i}.uuid`, `draft.addNode(${nodeSpec(end)})`);
  return [
    `const [node${i}] = graphs.findNodes(model, { labels: ["Label${start}"], properties: { size${start}: 1 } });`,
    `show(graphs.neighbours(model, node${i}.uuid, { ${type}, direction: "out" }).map((node) => node.properties.size${end}));`,
    `const [step${i}] = graphs.relationshipsOf(model, node${i}.uuid, { ${type} });`,
    `show(step${i}.properties.weight${i}, graphs.endsOf(model, step${i}).to.properties.size${end});`,
    `show(graphs.getNode(model, node${i}.uuid)?.properties.name);`,
    `show(graphs.shortestPath(model, node${i}.uuid, node0.uuid, { ${type} })?.nodes.map((node) => node.properties.name));`,
    `for (const node of model.graph.nodes) if (${hasLabel}) show(node.properties.size${end});`,
    `const cut${i} = graphs.filter(model, { relationship: ({ type }) => type === "TYPE_${i}" }).unwrap();`,
    `show(graphs.toMermaid(graphs.neighbourhood(cut${i}, node${i}.uuid, { ${type} }).unwrap()));`,
    `show(graphs.edit(model, (draft) => draft.addRelationship(${added})${isTyped ? ", { schema }" : ""}).ok);`,
  ];
}

/** Untyped, the schema is a plain object, and the graph is checked against it only when the script runs. */
function script(isTyped) {
  const lines = [
    "declare function show(...values: unknown[]): void;",
    `const model = graphs.createArtefact({${isTyped ? " schema," : ""}`,
    "nodes: {",
    ...times(LABELS, (i) => `n${i}: ${nodeSpec(i)},`),
    "}, relationships: [",
    ...times(44, (i) => `${relationshipSpec(i, `"n${startOf(i)}"`, `"n${endOf(i)}"`)},`),
    "]}).unwrap();",
    "show(graphs.checkSchema(model, schema).ok);",
    ...times(10, (i) => linesAbout(i * 11, isTyped)).flat(),
  ];
  assert.equal(lines.length, LINES);
  const schema = isTyped ? `graphs.defineSchema(${SCHEMA})` : `${SCHEMA} as const`;
  return `import * as graphs from "artefact-graph";\nimport { z } from "zod";\nconst schema = ${schema};\n${lines.join("\n")}`;
}

/** Checks a script. With `parsed`, libraries are read only once, as in an editor. */
function compile(text, parsed) {
  const host = ts.createCompilerHost(OPTIONS);
  const { getSourceFile } = host;
  host.getSourceFile = (path, language) => {
    if (path === FILE) return ts.createSourceFile(path, text, language);
    const file = parsed?.get(path) ?? getSourceFile(path, language);
    parsed?.set(path, file);
    return file;
  };
  const program = ts.createProgram([FILE], OPTIONS, host);
  assert.equal(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host), "");
}

const [untyped, typed] = [script(false), script(true)];
const parsed = new Map();
const ms = await race({
  untyped: () => compile(untyped),
  typed: () => compile(typed),
  untypedAgain: () => compile(untyped, parsed),
  typedAgain: () => compile(typed, parsed),
});
const rows = [
  ["A whole compilation", ms.untyped, ms.typed],
  ["Checking alone, with the libraries already parsed", ms.untypedAgain, ms.typedAgain],
];

printHardware();
console.log(`TypeScript ${ts.version}, ${LABELS} labels, ${TYPES} types, ${LINES} lines`);
table(
  ["Work", "Untyped (ms)", "Typed (ms)", "Typed ÷ untyped"],
  rows.map((row) => [...row, row[2] / row[1]]),
);
