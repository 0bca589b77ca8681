import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fromCsv, toCsv } from "../../src/formats/csv/index.js";
import { fromDot, toDot } from "../../src/formats/dot/index.js";
import { fromGraphml, toGraphml } from "../../src/formats/graphml/index.js";
import {
  fromCypher,
  fromNodeLink,
  toCypherCreate,
  toCypherMerge,
  toGraphology,
  toNodeLink,
} from "../../src/index.js";

/** Each writer with its reader. Some add the base label to every node, and some hold the whole artefact. */
export const FORMATS = [
  { name: "csv", write: toCsv, read: fromCsv, addsBaseLabel: true },
  {
    name: "neo4j-csv",
    write: (a, options) => toCsv(a, { ...options, form: "neo4j-csv" }),
    read: fromCsv,
    addsBaseLabel: true,
  },
  { name: "cypher", write: toCypherMerge, read: fromCypher, addsBaseLabel: true },
  { name: "cypher-create", write: toCypherCreate, read: fromCypher, addsBaseLabel: true },
  { name: "graphml", write: toGraphml, read: fromGraphml },
  { name: "dot", write: toDot, read: fromDot },
  { name: "node-link", write: toNodeLink, read: fromNodeLink },
  { name: "graphology", write: toGraphology, read: fromNodeLink },
];

/** The public samples, with the counts that other tools find in them. None without ARTEFACT_CORPUS. */
export function samples() {
  const root = process.env.ARTEFACT_CORPUS;
  const lines = root ? readFileSync(join(root, "COUNTS.tsv"), "utf8").trim().split("\n").slice(1) : [];
  return lines.map((line) => {
    const [name, nodes, edges] = line.split("\t");
    const paths = name.split(" + ").map((file) => join(root, file));
    return { name, format: name.split("/")[0], paths, counts: [Number(nodes), Number(edges)] };
  });
}

/** What a reader found, a line for each node and relationship, with the codes of its warnings last. */
export function said(read, input, options = {}) {
  const codes = [];
  const { nodes, relationships } = read(input, {
    ...options,
    onWarning: ({ code }) => codes.push(`! ${code}`),
  }).unwrap().graph;
  const values = ({ properties, types = {} }) =>
    Object.entries(properties).map(
      ([key, value]) => `${key}=${Object.hasOwn(types, key) ? `${types[key]}:` : ""}${JSON.stringify(value)}`,
    );
  const caption = ({ appearance }) => (appearance?.caption ? [`«${appearance.caption}»`] : []);
  const at = (id) => nodes.findIndex((node) => node.id === id);
  return [
    ...nodes.map((node) =>
      [...node.labels.map((label) => `:${label}`), ...caption(node), ...values(node)].join(" "),
    ),
    ...relationships.map((each) =>
      [`${at(each.fromId)}-${each.type}->${at(each.toId)}`, ...values(each)].join(" "),
    ),
    ...codes,
  ];
}
