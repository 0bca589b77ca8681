import { expect, test } from "vitest";
import { fromCypher } from "../../../src/index.js";
import { said } from "../../support/formats.js";
import { fixture, uuid } from "../../support/graphs.js";

const uuids = (script, options) =>
  fromCypher(script, options)
    .unwrap()
    .graph.nodes.map((node) => node.uuid);

test.each([
  [
    "values and their types",
    "CREATE (:A {i: 7 / 2, f: 2.5 * 2, d: date('20181030'), l: [1, 2.0]})",
    [':A i=3 f=float:5 d=date:"2018-10-30" l=float:[1,2]'],
  ],
  [
    "MERGE",
    "UNWIND [1, 1] AS x MERGE (a {x: x}) ON CREATE SET a.n = 0 ON MATCH SET a.n = a.n + 1",
    ["x=1 n=1"],
  ],
  [
    "schema statements, shell commands and RETURN",
    ":begin\nCREATE INDEX FOR (n:A) ON (n.x);\nCREATE (a:A) RETURN a.x AS set;\n:commit",
    [":A"],
  ],
  [
    "a MATCH that finds nothing",
    "CREATE (:A); MATCH (a:A), (b:B) CREATE (a)-[:R]->(b)",
    [":A", "! no_match"],
  ],
  [
    "a path inside WHERE",
    "CREATE (:A {x: 1})-[:R]->(:B), (:A {x: 2}); MATCH (a:A) WHERE NOT EXISTS((a)-[:R]->()) SET a.alone = true; MATCH (b:B) DETACH DELETE b",
    [":A x=1", ":A x=2 alone=true"],
  ],
  [
    "a variable length, a named path and COUNT",
    "CREATE (:A)-[:R]->()-[:S]->(:B); MATCH p = (a:A)-[:R|S*]->(:B) SET a.far = length(p), a.out = COUNT { (a)-->() }; MATCH (n:!A) DETACH DELETE n",
    [":A far=2 out=1"],
  ],
  [
    "collect and =~",
    "UNWIND ['b', 'x1', 'a', 'b'] AS s WITH s ORDER BY s WHERE s =~ '[a-z]' WITH collect(DISTINCT s) AS all CREATE ({all: all})",
    ['all=["a","b"]'],
  ],
  [
    "closing queries that it could not run",
    "CREATE (a:A) WITH a MATCH p = shortestPath((a)-[*]-(b)) RETURN p; MATCH (n) WITH avg(n.x) AS x RETURN x UNION RETURN 1 AS x",
    [":A"],
  ],
  ["a script that first clears the database", "MATCH (n) DETACH DELETE n; CREATE ()", [""]],
])("it reads %s", (_, script, lines) => {
  expect(said(fromCypher, script)).toEqual(lines);
});

test.each([
  ["LOAD CSV FROM 'x' AS row CREATE ()", 1, /LOAD cannot be read/],
  ["CREATE ();\nCALL apoc.x()", 2, /CALL/],
  ["CREATE (a {x: $x})", 1, /parameter/],
  ["CREATE (a {x: rand()})", 1, /"rand"/],
  [":source more.cypher", 1, /:source/],
  ["CREATE (a:A)\nCREATE (a:B)", 2, /already declared/],
  ["CREATE (a) RETURN a\nCREATE (b)", 2, /expected ";"/],
  ["CREATE INDEX FOR (n:A) ON (n.x)\nCREATE (b)", 2, /expected ";"/],
  ["CREATE (a) SET a.x = 1, a.y = a.x", 1, /use two/],
  ["CREATE ({x: 1}), ({x: 2});\nMATCH (n) WITH n LIMIT 1 DELETE n", 2, /order of the rows/],
  ["CREATE ({x: 1}), ({x: 2});\nMATCH (n) WITH collect(n.x) AS xs CREATE ({xs: xs})", 2, /order of the rows/],
  ["CREATE (a);\nMATCH (n) WITH avg(n.x) AS x CREATE ({x: x}) RETURN x", 2, /"avg"/],
  ["UNWIND range(1, 2000) AS a\nUNWIND range(1, 2000) AS b CREATE ()", 2, /limit/],
  ["CREATE ({x: reduce(s = 'ab', i IN range(1, 99) | s + s)})", 1, /limit/],
  [`CREATE ({x: ${"[".repeat(9999)}`, 1, /limit of 64/],
  [`CREATE ({x: 1${"+1".repeat(99_999)}})`, 1, /too long/],
  [fixture("cases/arrows-app-broken.cypher").toString(), 1, /007/],
])("script %# is refused with its line, and advice", (script, line, message) => {
  const { error } = fromCypher(script);
  expect(error).toMatchObject({ format: "cypher", line, message: expect.stringMatching(message) });
  expect(error.message).toMatch(/run it on a server.*pull/);
});

test("parameters are given as an option", () => {
  const parameters = { rows: [{ name: "Ada", age: 36 }] };
  expect(said(fromCypher, "UNWIND $rows AS row CREATE (n:P) SET n = row", { parameters })).toEqual([
    ':P name="Ada" age=36',
  ]);
});

test("the clock and randomUUID() give values, with a warning, and change no identity", () => {
  const script = "CREATE ({id: 'x' + randomUUID(), at: datetime()}), ({uuid: randomUUID(), t: timestamp()})";
  expect(said(fromCypher, script)).toContain("! changing_value");
  expect(said(fromCypher, script)[0]).toMatch(
    new RegExp(`id="x[\\da-f-]{36}" at=datetime:"${new Date().getUTCFullYear()}`),
  );
  expect(said(fromCypher, script)[0]).not.toBe(said(fromCypher, script)[0]);
  expect(uuids(script)).toEqual(uuids(script));
});

test("in a namespace, nodes keep their uuids when the script around them is edited", () => {
  const [ada, shelf] = uuids("CREATE (a:P {name: 'Ada', age: 1}), (s:Shelf)", { namespace: "n" });
  const edited = `CREATE (a {uuid: '${uuid(1)}'}); CREATE (s:Shelf {n: 2}), (b:P {age: 2, name: 'Ada'})`;
  expect(uuids(edited, { namespace: "n" })).toEqual([uuid(1), shelf, ada]);
});

test.each(["(a:A {id: i}), (b:A {id: 0})", "(a:A), (b:A) WHERE a.id = i AND 0 = b.id"])(
  "matching %s is indexed, so it stays within the limit on steps",
  (pattern) => {
    const script = `UNWIND range(0, 9999) AS i MERGE (:A {id: i}); UNWIND range(0, 9999) AS i MATCH ${pattern} MERGE (b)-[:R]->(a)`;
    expect(fromCypher(script).unwrap().graph.relationships).toHaveLength(10_000);
  },
);
