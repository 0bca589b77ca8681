import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createArtefact, fromArrows } from "../../src/index.js";

export const fixture = (name) => readFileSync(join("fixtures", name));
export const AWKWARD = JSON.parse(fixture("awkward-text.json").toString());

/** More text that some layer of Cypher, YAML, HTML or Mermaid gives a meaning to. */
export const TRICKY = [
  "a\\nb",
  "a\n\nb\n",
  "\n x",
  "style a:#b; c",
  "classDef x:#1;",
  "direction",
  "x · y",
  "<br/>",
  "<br>",
  "```",
  "a\n```\nb",
  "<!-- /artefact -->",
  "\ufb02°°60¶ß",
  "¶ß",
  "#quot;",
  "&#124;",
  "a  b",
  "\ttab",
  "http://a.example/b#c",
  "a@b.example",
  "- item",
  "[a](b)",
  "~~x~~",
  "}",
  "%% note",
  "$$$",
  "fab:fa-x",
  "\\\\u0027",
  "\\`",
  "\u001b[31m",
  "\u2028",
  "true",
  "__isInteger__",
  "@@title@@",
];

/** Uuids that sort as their numbers do. */
export const uuid = (n) => `019b0000-0000-7000-8000-${n.toString(16).padStart(12, "0")}`;

export const make = (spec) => createArtefact(spec).unwrap();

/** Nodes by number, with relationships as `[from, type, to, properties]`. */
export function graph(nodes, relationships = [], details = {}) {
  const entries = Array.isArray(nodes) ? nodes.map((n) => [n, {}]) : Object.entries(nodes);
  return make({
    ...details,
    nodes: entries.map(([n, node]) => ({ key: `${n}`, uuid: uuid(Number(n)), ...node })),
    relationships: relationships.map(([from, type, to, properties]) => ({
      from: `${from}`,
      type,
      to: `${to}`,
      properties,
    })),
  });
}

/** One text as title, description, name, label, type, key and value. */
export function everywhere(text) {
  const properties = { [text]: text, list: [text, text] };
  return make({
    title: text,
    description: text,
    nodes: {
      a: { labels: [text], properties: { ...properties, name: text }, position: { x: 0, y: 0 } },
      b: { properties: { name: text }, position: { x: 300, y: 0 } },
    },
    relationships: [{ from: "a", type: text, to: "b", properties }],
  });
}

/** What a graph says, without ids, order or appearance. */
export function knowledge({ graph: { nodes, relationships } }, baseLabel = null) {
  const uuids = new Map(nodes.map((node) => [node.id, node.uuid]));
  const sorted = ({ properties, types = {} }) =>
    Object.entries(properties)
      .map((entry) => (Object.hasOwn(types, entry[0]) ? [...entry, types[entry[0]]] : entry))
      .sort(([a], [b]) => (a < b ? -1 : 1));
  const labels = (node) => [...new Set([...node.labels, ...(baseLabel ? [baseLabel] : [])])].sort();
  return [
    ...nodes.map((node) => JSON.stringify([node.uuid, labels(node), sorted(node)])),
    ...relationships.map((r) => JSON.stringify([uuids.get(r.fromId), r.type, uuids.get(r.toId), sorted(r)])),
  ].sort();
}

export function withWarnings(work) {
  const warnings = [];
  const value = work({ onWarning: (warning) => warnings.push(warning) });
  return { value, warnings, codes: warnings.map(({ code }) => code) };
}

export function isDeeplyFrozen(value) {
  return (
    typeof value !== "object" ||
    value === null ||
    (Object.isFrozen(value) && Object.values(value).every(isDeeplyFrozen))
  );
}

/** The paths in a folder of other people's files. None without ARTEFACT_CORPUS; an error if that is wrong. */
export function corpus(folder) {
  const root = process.env.ARTEFACT_CORPUS;
  if (!root) return [];
  const names = existsSync(join(root, folder)) ? readdirSync(join(root, folder)) : [];
  if (names.length === 0) throw new Error(`ARTEFACT_CORPUS has no files in ${folder}`);
  return names.map((name) => join(root, folder, name));
}

export function corpusArtefacts() {
  const files = [...corpus("arrows"), ...corpus("elixir").map((folder) => join(folder, "arrows.json"))];
  return files.map((file) => fromArrows(readFileSync(file)).unwrap());
}
