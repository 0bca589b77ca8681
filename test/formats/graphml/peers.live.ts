import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fromCsv } from "../../../src/formats/csv/index.js";
import { fromGraphml, toGraphml } from "../../../src/formats/graphml/index.js";
import { fromArrows, fromCypher } from "../../../src/index.js";
import { folderWith } from "../../support/cli.js";
import { fixture, knowledge, withWarnings } from "../../support/graphs.js";
import { mavenJars } from "../../support/maven.js";

const TINKERPOP = [{ name: "org.apache.tinkerpop:tinkergraph-gremlin:3.7.3" }];
// Gephi's own build of stax-utils is not in Maven Central, so the release that is there stands in for it.
const GEPHI = [
  { name: "org.gephi:gephi-toolkit:0.10.1", without: "net.java.dev:stax-utils" },
  { name: "net.java.dev.stax-utils:stax-utils:20070216", without: "*:*" },
];

const plain = fromCypher(fixture("other-tools/for-other-tools.cypher")).unwrap();
const hard = fromCypher(`
  CREATE (a:Person:Agent {name: 'Ann', Name: 'N', id: 7, x: 3, size: 'L', color: 'red', label: 'own', labelV: 'v',
      \`last name\`: 'a & <b> "c"', ok: true, price: 5, code: '007', big: 9007199254740993, whole: 5.0,
      tags: ['a', 'b,c'], none: [], born: date('1990-05-01'), padded: ' p ', lines: 'a\\nb', empty: ''}),
    (b:\`a::b\`:\`~c\` {name: 'Łódź', price: 2.5, code: 7}), (c {name: 'North plot'}), (:vertex),
    (a)-[:KNOWS {name: 'k', weight: 3, type: 't', id: 'z', label: 'l', labelE: 'e', color: 'blue'}]->(b),
    (a)-[:TENDS {weight: 0.123456789}]->(c), (a)-[:TENDS {weight: 0}]->(c), (a)-[:TENDS {weight: 'heavy'}]->(c),
    (c)-[:edge {weight: 1}]->(c), (c)-[:FEEDS]->(a)`).unwrap();
const whole = fromArrows(fixture("format-2/arrows.json")).unwrap();
const undirected = fromGraphml(fixture("other-tools/undirected-b.graphml")).unwrap();
const ALL = { plain, hard, whole, undirected };

/** Runs a program on each graph's GraphML, and gives a function that reads what it wrote. */
function through(program, dependencies) {
  const files = Object.fromEntries(
    Object.entries(ALL).map(([name, each]) => [`${name}.graphml`, toGraphml(each)]),
  );
  const cwd = folderWith(files);
  const source = join(import.meta.dirname, "peers", `${program}.java`);
  const words = ["-Djava.awt.headless=true", "-cp", join(mavenJars(dependencies), "*"), source];
  execFileSync("java", [...words, ...Object.keys(files)], { cwd, stdio: "pipe" });
  return (name, ending) => readFileSync(join(cwd, `${name}.graphml.${ending}`));
}

function expectAllBack(output) {
  for (const [name, artefact] of Object.entries(ALL)) {
    const { value, codes } = withWarnings((options) => fromGraphml(output(name, "back"), options).unwrap());
    expect(knowledge(value), name).toEqual(knowledge(artefact));
    expect(codes, name).toEqual([]);
  }
}

test("TinkerPop finds labels and types, and what it writes reads back", () => {
  const output = through("ThroughTinkerpop", TINKERPOP);
  expect(String(output("plain", "labels"))).toBe("KNOWS Person Plot TENDS");
  expectAllBack(output);
});

test("Gephi's GraphML reads back, and its tables have the labels, types, values and uuids", () => {
  const output = through("ThroughGephi", GEPHI);
  expectAllBack(output);
  expect(String(output("undirected", "back"))).toContain('edgedefault="undirected"');

  const { nodes, relationships } = fromCsv([output("plain", "nodes.csv"), output("plain", "edges.csv")], {
    inferTypes: true,
  }).unwrap().graph;
  expect(nodes).toMatchObject(
    plain.graph.nodes.map(({ uuid, labels, properties }) => ({ uuid, labels, properties })),
  );
  expect(relationships).toMatchObject(plain.graph.relationships);
});
