// Writing and reading other tools' files, and the same work in other libraries. formats.mjs and release.mjs time it.
import assert from "node:assert/strict";
import Graph from "graphology";
import { parse } from "graphology-graphml";
import Papa from "papaparse";
import { sample } from "./graphs.mjs";

const bareCsv = (tables) =>
  Object.values(tables).map((text) => Papa.parse(text, { delimiter: ",", newline: "\n", header: false }));

/** Reading a character makes the engine finish a string that it has only promised to join. */
const finish = (written) => (written.nodes ? written.nodes[0] + written.relationships[0] : written[0]);

export function writersOf({ toCsv, toGraphml, toDot, toNodeLink, toGraphology }) {
  const forAdmin = (artefact) => toCsv(artefact, { form: "neo4j-csv" });
  return { toCsv, "toCsv, for neo4j-admin": forAdmin, toGraphml, toDot, toNodeLink, toGraphology };
}

/** Each reader, with what writes its input and what it is compared with. */
function readersOf(library) {
  const withoutUuids = (artefact) => {
    const { nodes, relationships } = library.toCsv(artefact);
    return {
      nodes: nodes.replace(/,(?:uuid|[\da-f-]{36}),/g, ","),
      relationships: relationships.replace("from,to", "source,target"),
    };
  };
  return {
    fromCsv: [library.fromCsv, library.toCsv, { papaparse: bareCsv }],
    "fromCsv, deriving uuids": [library.fromCsv, withoutUuids, { "papaparse, without uuids": bareCsv }],
    fromGraphml: [
      library.fromGraphml,
      library.toGraphml,
      { "graphology-graphml": (text) => parse(Graph, text) },
    ],
    fromDot: [library.fromDot, library.toDot],
    fromNodeLink: [library.fromNodeLink, library.toNodeLink],
    "fromCypher, CREATE": [library.fromCypher, library.toCypherCreate],
    "fromCypher, MERGE": [library.fromCypher, library.toCypherMerge],
  };
}

/** Groups of work on a graph without positions: all the writers, and then each reader. */
export function formatGroupsOf(library, size) {
  const { graph } = sample(size, 0, (node) => ({ ...node, position: null }));
  const artefact = library.createArtefact({ graph }).unwrap();
  const worksOn = (input, functions, after = (result) => result) =>
    Object.fromEntries(Object.entries(functions).map(([name, work]) => [name, () => after(work(input))]));
  return [
    () => worksOn(artefact, { "JSON.stringify": JSON.stringify, ...writersOf(library) }, finish),
    ...Object.entries(readersOf(library)).map(([name, [read, write, peers]]) => () => {
      const input = write(artefact);
      assert.equal(read(input).unwrap().graph.relationships.length, 2 * size);
      return worksOn(input, { [name]: read, ...peers });
    }),
  ];
}
