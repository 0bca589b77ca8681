// The files that need the most memory for their size, in each format.
import { fromArrows, fromCypher, fromMermaid, fromNodeLink, LIMITS } from "artefact-graph";
import { fromCsv } from "artefact-graph/csv";
import { fromDot } from "artefact-graph/dot";
import { fromGraphml } from "artefact-graph/graphml";

/** So many pieces of text, each made from a short id of its own. */
export function repeated(count, piece, separator = "") {
  const chunks = [];
  for (let start = 0; start < count; start += 10_000) {
    const length = Math.min(10_000, count - start);
    chunks.push(Array.from({ length }, (_, i) => piece(`_${(start + i).toString(36)}`)).join(separator));
  }
  return chunks.join(separator);
}

const list = (count, piece) => repeated(count, piece, ",");
const graphml = (body, keys = "") => fromGraphml(`<graphml>${keys}<graph>${body}</graph></graphml>`);
const { items, storedItems, cypherItems, cypherTokens, values, jsonContainers, jsonValues } = LIMITS;

/** For each, the count at which it meets a limit, and what reads it at a count. */
export const DENSE = {
  "Arrows, nodes": [storedItems, (n) => fromArrows(`{"nodes":[${list(n, (id) => `{"id":"${id}"}`)}]}`)],
  "Arrows, relationships": [
    storedItems,
    (n) =>
      fromArrows(`{"nodes":[{"id":"a"}],"relationships":[${list(n, () => '{"fromId":"a","toId":"a"}')}]}`),
  ],
  "Arrows, empty objects": [
    jsonContainers,
    (n) => fromArrows(`{"nodes":[],"other":[${list(n, () => "{}")}]}`),
  ],
  "Arrows, one list": [
    jsonValues,
    (n) => fromArrows(`{"nodes":[{"id":"a","properties":{"a":[${list(n, () => "0")}]}}]}`),
  ],
  "Arrows, one object": [
    values,
    (n) => fromArrows(`{"nodes":[{"id":"a","properties":{${list(n, (id) => `"${id}":1`)}}}]}`),
  ],
  "Mermaid, comments": [values, (n) => fromMermaid(`graph LR\r${"%%\r".repeat(n)}`)],
  "Mermaid, nodes": [items, (n) => fromMermaid(`graph LR\n${repeated(n, (id) => id, "\n")}`)],
  "Mermaid, links": [items, (n) => fromMermaid(`graph LR\n${repeated(n, () => "a", "-->")}`)],
  "Cypher, nodes with values": [
    cypherItems,
    (n) => fromCypher(repeated(n, (id) => `CREATE (:${id}{a:1,b:2,c:3});`)),
  ],
  "Cypher, statements": [cypherTokens / 4, (n) => fromCypher(repeated(n, () => "MERGE();"))],
  "Cypher, one list": [cypherTokens / 2, (n) => fromCypher(`CREATE ({a:[${list(n, () => "1")}]})`)],
  "DOT, nodes with values": [
    items,
    (n) => fromDot(`graph{node[a=1,b=2,c=3]${repeated(n, (id) => id, " ")}}`),
  ],
  "DOT, edges": [items, (n) => fromDot(`graph{${repeated(n, () => "a", "--")}}`)],
  "DOT, subgraphs": [items / 2, (n) => fromDot(`graph{${repeated(n, () => "{}")}}`)],
  "DOT, defaults": [
    values / 250,
    (n) => fromDot(`graph{node[${list(249, (id) => `${id}=1`)}]${repeated(n, (id) => id, " ")}}`),
  ],
  "GraphML, nodes with values": [
    items,
    (n) =>
      graphml(
        repeated(n, (id) => `<node id="${id}"/>`),
        repeated(3, (id) => `<key id="${id}"><default>1</default></key>`),
      ),
  ],
  "GraphML, one node": [
    LIMITS.graphmlElementTags,
    (n) => graphml(`<node id="a">${repeated(n, () => '<data key="k"/>')}</node>`),
  ],
  "node-link, nodes with values": [
    items,
    (n) => fromNodeLink(`{"nodes":[${list(n, (id) => `{"id":"${id}","a":1.0,"b":2,"c":3}`)}],"links":[]}`),
  ],
  "CSV, nodes with values": [items, (n) => fromCsv(`id,a,b,c\n${repeated(n, (id) => `${id},1,2,3\n`)}`)],
  "CSV, cells": [
    values / 250,
    (n) => fromCsv(`name,${list(249, (id) => id)}\n${repeated(n, (id) => `${id}${",1".repeat(249)}\n`)}`),
  ],
};
