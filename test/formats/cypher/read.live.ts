import { readFileSync } from "node:fs";
import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { fromCypher } from "../../../src/index.js";
import { samples } from "../../support/formats.js";
import { fixture } from "../../support/graphs.js";
import { outline, ownServer } from "../../support/own-server.js";

// Scripts match and delete whatever they find, so they get a server of their own.
let server;
beforeAll(async () => {
  server = await ownServer();
}, 180_000);
afterAll(() => server?.stop());

/** The graph that the server makes of some statements, or its error. */
async function onServer(statements) {
  await server.run("MATCH (n) DETACH DELETE n");
  try {
    for (const statement of statements) await server.run(statement);
  } catch (error) {
    return error.message;
  }
  return outline(await server.graph());
}

const scripts = [
  ...samples()
    .filter(({ format }) => format === "cypher")
    .map(({ name, paths }) => [name, readFileSync(paths[0], "utf8")]),
  ...["create", "merge"].map((form) => [form, fixture(`cases/arrows-app-${form}.cypher`).toString()]),
];
test.each(scripts)("%s gives the graph that the server makes of it", async (_, script) => {
  const statements = script
    .replace(/^\ufeff|^:.*/gm, "")
    .split(/;\s*$/m)
    .filter((each) => !/^\s*(?:$|(?:CREATE|DROP) [A-Z ]*(?:INDEX|CONSTRAINT)|CALL)/.test(each));
  expect(outline(fromCypher(script).unwrap())).toEqual(await onServer(statements));
});

const VALUES =
  String.raw`-9223372036854775808 ¦ 0x1F + 0o17 + 1_000 ¦ .5e1 ¦ -7 / 2 ¦ -7 % 3 ¦ 7.5 % 2 ¦ -2 ^ 2 ¦ 2 ^ 3 ^ 2 ¦ 1 + 2 * 3 - -4 ¦ 1 < 2 < 3
  ¦ 'a' + 1 + 2.0 ¦ 'a\d\t\u00e9\\u0041' ¦ "it's \"x\"" ¦ [1, 2.5] ¦ [] ¦ [1] + 2 + [3] ¦ [1, 2, 3][-1] ¦ [1, 2, 3][1..] ¦ [1, 2, 3][..-1]
  ¦ {a: {b: 1}}.a['b'] ¦ NOT 1 = 1.0 OR null ¦ true XOR false ¦ (null AND false) IS NOT NULL ¦ 1 IN [null, 1] ¦ [1, null] = [2, null]
  ¦ 'ab' STARTS WITH 'a' ¦ 'B' < 'a' ¦ CASE 2 WHEN 1 THEN 'x' WHEN 2 THEN 'y' END ¦ CASE WHEN null THEN 1 ELSE 2 END
  ¦ [x IN range(5, 1, -2) WHERE x > 1 | x * x] ¦ reduce(s = '', x IN ['a', 'b'] | s + x) ¦ single(x IN [1, 2] WHERE x = 1) ¦ none(x IN [] WHERE x)
  ¦ toInteger('1.9') ¦ toInteger(-1.9) ¦ toInteger('x') ¦ toFloat('1e3') ¦ toBoolean(' True') ¦ toString(0.001) ¦ toUpper('straße') ¦ toLower('ÀB') ¦ trim(' a ')
  ¦ split('a,,b,', ',') ¦ replace('aaa', 'aa', '$&') ¦ size('😀') ¦ head([1]) + last([2]) + size(tail([1, 2])) ¦ abs(-2) ¦ coalesce(null, 1) ¦ valueType([1.0])
  ¦ date('2019') ¦ date('201904') ¦ date('2019-4-5') ¦ date({year: 2020, month: 2}) ¦ date(datetime('2020-01-01T23:00-05:00')) ¦ date('2020-01-01') < date('2021-01-01')
  ¦ time('125035.556+0100') ¦ time('09') ¦ localtime('9:05') ¦ time({hour: 9, timezone: '+01:00'}) ¦ localdatetime('20181030T19:32:24') ¦ localdatetime('2018-10-30')
  ¦ datetime('2019-04-21') ¦ datetime('2020-03-29T01:30[Europe/London]') ¦ datetime({epochMillis: 1500000000123}) ¦ datetime({epochSeconds: 1})
  ¦ datetime({year: 2020, month: 1, day: 2, hour: 3, minute: 4, second: 5, millisecond: 6, nanosecond: 7, timezone: 'America/New York'})
  ¦ duration('-P1Y2W') ¦ duration('PT1.5H') ¦ duration({years: 1, weeks: 1, hours: 25, milliseconds: -1}) ¦ [duration({days: 1}), duration('PT24H')]
  ¦ point({x: 1, y: 2}) ¦ point({latitude: 1.5, longitude: 2, height: 3}) ¦ point({x: 1, y: 2, crs: 'WGS-84'}) ¦ point({x: 1, y: 2, srid: 7203})`.split(
    /\s+¦ /,
  );
test.each(VALUES)("%s has the server's value and type", async (value) => {
  const script = `CREATE ({v: ${value}})`;
  expect(outline(fromCypher(script).unwrap())).toEqual(await onServer([script]));
});

const one = (...choices) =>
  fc.oneof(...choices.map((choice) => (typeof choice === "string" ? fc.constant(choice) : choice)));
const text = (parts, ...holes) => fc.tuple(...holes).map((values) => String.raw({ raw: parts }, ...values));
const value = one("1", "2", "1.0", "'x'", "[1, 2]", "true", "date('2020-01-01')");
const [key, label, type] = [one("k", "m"), one("", ":A", ":B", ":A:B"), one("R", "S")];
const map = one("", text` {${key}: ${value}}`, text` {k: ${value}, m: ${value}}`);
const node = (variable) => text`(${fc.constant(variable)}${label}${map})`;
const arrow = one(text`-[:${type}${map}]->`, text`<-[:${type}]-`);
const way = one("-[r]->", "<-[r]-", "-[r]-", text`-[r:${type}]->`, "-[r:R|S]-", "--()-[r]-");
const where = one(
  "",
  text` WHERE a.${key} = ${value}`,
  text` WHERE a.${key} IS NULL OR a:B`,
  " WHERE NOT (a)-[:R]->()",
  text` WHERE a.k <> ${value}`,
  " WHERE a.k > 1",
  " WHERE NOT EXISTS((a)-[:S]->(:A))",
  " WHERE COUNT { (a)--() } > 1",
  " WHERE EXISTS { MATCH (a)-[*1..2]->(z) WHERE z.m =~ 'x.*' }",
);
const change = one(
  text`SET a.${key} = ${one(value, "null")}`,
  text`SET a += {${key}: ${one(value, "null")}}`,
  text`SET a = {m: ${value}}`,
  "SET a:B, a.n = coalesce(a.n, 0) + 1",
  text`REMOVE a.${key}, a:A`,
  "DETACH DELETE a",
  "DELETE a",
  text`CREATE (a)${arrow}${node("")}`,
  text`MERGE (a)${arrow}${node("")}`,
  text`FOREACH (i IN [1, 2] | MERGE (a)-[:R]->(:B {k: i}))`,
  "WITH a, count(*) AS c SET a.c = c",
  "WITH collect(DISTINCT a) AS found FOREACH (z IN found | SET z.c = size(found))",
  "WITH DISTINCT a CREATE (a)-[:S]->(a)",
);
const pairChange = one(
  change,
  text`MERGE (a)${arrow}(b)`,
  "MERGE (a)-[:R]-(b)",
  text`CREATE (a)${arrow}(b)`,
  "SET b.m = a.k",
);
const statement = one(
  text`CREATE ${node("a")}${arrow}${node("b")}${arrow}${one("(a)", node("c"))}`,
  text`MERGE ${node("a")} ON CREATE SET a.n = 0 ON MATCH SET a.n = a.n + 1 ${change}`,
  text`UNWIND [${value}, ${value}, ${value}] AS x MERGE (a${label} {k: x}) ${change}`,
  text`MATCH ${node("a")}${where} ${change}`,
  text`MATCH ${node("a")}, ${node("b")}${where} ${pairChange}`,
  text`MATCH (a${label})${way}(b${label})${where} ${one(pairChange, "DELETE r", text`SET r.k = ${value}`)}`,
  text`MATCH p = ${node("a")}-[:R|S*0..2]->(b)${where} ${one(pairChange, "CREATE (:C {k: length(p)})")}`,
  text`MATCH ${node("a")} OPTIONAL MATCH (a)${way}${node("b")} ${one("SET b.seen = true", "DELETE r", "WITH a, count(b) AS c SET a.c = c")}`,
);

test("random scripts give the server's graph, or are refused", async () => {
  const outcomes = { read: 0, refused: 0 };
  await fc.assert(
    fc.asyncProperty(fc.array(statement, { minLength: 1, maxLength: 4 }), async (rest) => {
      const statements = [
        "CREATE (a:A {k: 1})-[:R]->(:B {k: 2, m: 'x'})-[:S {k: 1}]->(:A:B {m: 1})-[:R]->(a)",
        ...rest,
      ];
      const ours = fromCypher(statements.join(";\n"));
      outcomes[ours.ok ? "read" : "refused"]++;
      if (ours.ok && ours.value.graph.relationships.length < 2000)
        expect(outline(ours.value)).toEqual(await onServer(statements));
    }),
    { numRuns: Number(process.env.TEST_RUNS ?? 200) },
  );
  expect(outcomes.read).toBeGreaterThan(outcomes.refused * 3);
}, 600_000);
