import { describe, expect, test } from "vitest";
import { filterByPattern } from "../../../src/formats/cypher/patterns/filter-by-pattern.js";
import { findMatches } from "../../../src/formats/cypher/patterns/find-matches.js";
import { fromCypher, history, InvalidError, ParseError } from "../../../src/index.js";
import { graph, uuid, withWarnings } from "../../support/graphs.js";

const shop = fromCypher(
  `CREATE (pay:Team {name: 'Payments'}), (web:Frontend {name: 'Web'}),
    (bill:Service {name: 'Billing', tier: 1, since: date('2020-05-01')}), (led:Service {name: 'Ledger', tier: 2.5}),
    (db:Database {name: 'Accounts', pii: true, tags: ['eu', 'sql']}),
    (pay)-[:OWNS]->(bill), (web)-[:CALLS {n: 1}]->(bill), (bill)-[:CALLS {n: 2}]->(led), (bill)-[:CALLS {n: 3}]->(led),
    (led)-[:USES]->(db), (led)-[:RETRIES]->(led)`,
  { baseLabel: "Online Shop" },
).unwrap();

function inWords(value) {
  if (Array.isArray(value)) return `[${value.map(inWords)}]`;
  if (value.nodes) return `${value.nodes.map(inWords).join("-")}`;
  return value.labels ? value.properties.name : value.type + (value.properties.n ?? "");
}

const rows = (pattern, options) =>
  findMatches(shop, pattern, options)
    .unwrap()
    .map((row) => Object.values(row).map(inWords).join(" "))
    .sort();

describe("findMatches", () => {
  test.each([
    ["(s:Service)", ["Billing", "Ledger"]],
    ["(n:Team|Database)", ["Accounts", "Payments"]],
    ["(n:!Service&!Team)", ["Accounts", "Web"]],
    ["(n:OnlineShop:Team)", ["Payments"]],
    ["(n)-[:OWNS|USES]->()", ["Ledger", "Payments"]],
    ["(:Service)-[r:CALLS]->()", ["CALLS2", "CALLS3"]],
    ["(n)-[:RETRIES]-(m)", ["Ledger Ledger"]],
    ["()-[a:CALLS]->(:Service {tier: 2.5})<-[b:CALLS]-()", ["CALLS2 CALLS3", "CALLS3 CALLS2"]],
    ["()-[a:OWNS]->(), ()-[b:OWNS]->()", []],
    ["(:Frontend)-[r:CALLS*]->()", ["[CALLS1,CALLS2]", "[CALLS1,CALLS3]", "[CALLS1]"]],
    ["()-[r*2]->(:Database)", ["[CALLS2,USES]", "[CALLS3,USES]", "[RETRIES,USES]"]],
    ["(:Team)-[*0..1]->(n)", ["Billing", "Payments"]],
    ["p = (:Team)-[*..2]->()", ["Payments-Billing", "Payments-Billing-Ledger", "Payments-Billing-Ledger"]],
    ["p = (:Frontend)-[*2]->() WHERE none(r IN relationships(p) WHERE r.n = 3)", ["Web-Billing-Ledger"]],
    ["(n) WHERE n.pii", ["Accounts"]],
    ["(n) WHERE NOT n.pii", []],
    ["(n) WHERE n.tier <> 1", ["Ledger"]],
    ["(n {tier: 1.0})", ["Billing"]],
    ["(n {tier: null})", []],
    ["(n WHERE 'eu' IN n.tags)", ["Accounts"]],
    ["(n) WHERE n.since < date('2021-01-01')", ["Billing"]],
    ["(n) WHERE n.since = '2020-05-01'", []],
    ["(n) WHERE n.name =~ '(?i)[a-b].*'", ["Accounts", "Billing"]],
    ["(n) WHERE n.name =~ 'edge'", []],
    ["(s:Service) WHERE NOT (:Team)-[:OWNS]->(s)", ["Ledger"]],
    ["(s:Service) WHERE NOT EXISTS((s)-[:USES]->())", ["Billing"]],
    ["(n) WHERE EXISTS { MATCH (n)-[:USES]->(d) WHERE d.pii }", ["Ledger"]],
    ["(n) WHERE COUNT { (n)-[:CALLS]->() } > 1", ["Billing"]],
    ["(n) WHERE 'Ledger' IN [(n)-[:CALLS]->(m) | m.name]", ["Billing"]],
  ])("%s", (pattern, expected) => {
    expect(rows(pattern)).toEqual(expected);
  });

  test("a row holds the artefact's own nodes and relationships, under the names that the pattern gives them", () => {
    const [team, , billing] = shop.graph.nodes;
    const [owns] = shop.graph.relationships;
    const [row] = findMatches(shop, "p = (t {uuid: $uuid})-[r]->()", {
      parameters: { uuid: team.uuid },
    }).unwrap();
    expect(row).toEqual({ p: { nodes: [team, billing], relationships: [owns] }, t: team, r: owns });
    expect(row.t).toBe(team);
  });

  test("a parameter is a value, and never part of the pattern's text", () => {
    expect(rows("(n {name: $name})", { parameters: { name: "x'}) WHERE true OR ('" } })).toEqual([]);
    expect(rows("(n) WHERE n.tier IN $tiers", { parameters: { tiers: [1, null] } })).toEqual(["Billing"]);
    expect(findMatches(shop, "(n {name: $a})", { parameters: { a: Symbol() } }).error.message).toMatch(
      /^parameters\.a: expected/,
    );
  });

  test("limit stops the search", () => {
    expect(rows("(a), (b), (c)", { limit: 2 })).toHaveLength(2);
    expect(findMatches(shop, "(a)", { limit: -1 }).error).toBeInstanceOf(InvalidError);
  });

  test("a chain far longer than the call stack is deep is followed to its end", () => {
    const numbers = Array.from({ length: 20_000 }, (_, i) => i);
    const chain = graph(
      numbers,
      numbers.slice(1).map((n) => [n - 1, "R", n]),
    );
    const parameters = { first: uuid(0), last: uuid(19_999) };
    const [{ r }] = findMatches(chain, "({uuid: $first})-[r*]->({uuid: $last})", { parameters }).unwrap();
    expect(r).toHaveLength(19_999);
  });

  test.each([
    ["(:Servcie)", "unknown_label", 'No node has the label "Servcie". The nearest is "Service".'],
    ["(n) WHERE n:team", "unknown_label", 'No node has the label "team". The nearest is "Team".'],
    [
      "(n) WHERE (n)-[:CALL]->()",
      "unknown_type",
      'No relationship has the type "CALL". The nearest is "CALLS".',
    ],
    ["({nmae: 'Web'})", "unknown_key", 'No node has the key "nmae". The nearest is "name".'],
    [
      "()-[r*]->() WHERE any(x IN r WHERE x.m = 1)",
      "unknown_key",
      'No relationship has the key "m". The nearest is "n".',
    ],
  ])("%s warns of what the graph lacks", (pattern, code, message) => {
    expect(withWarnings((options) => rows(pattern, options))).toMatchObject({
      value: [],
      warnings: [{ code, message }],
    });
  });

  test.each([
    ["({tier: 2})", ["text_compared"]],
    ["(n) WHERE 1 < n.tier", ["text_compared"]],
    ["(n) WHERE n.tier IN [1, 2]", ["text_compared"]],
    ["(n) WHERE n.tier = '2'", []],
    ["(n) WHERE toInteger(n.tier) = 2", []],
    ["(n) WHERE n.grade = 2", []],
  ])("where a number is held as text, %s has the warnings %j", (pattern, codes) => {
    const sketch = graph({ 1: { properties: { tier: "2", grade: "gold" } } });
    expect(withWarnings((options) => findMatches(sketch, pattern, options).unwrap()).codes).toEqual(codes);
  });

  test("the base label and uuid are known names", () => {
    expect(withWarnings((options) => rows("(n:OnlineShop) WHERE n.uuid = ''", options)).codes).toEqual([]);
  });

  test.each([
    ["(a)-[:R->(b)", 1, 8, /expected "]"/],
    ["(a)\r\nWHERE b.x", 2, 7, /"b" is not defined/],
    ["", 1, 1, /expected "\("/],
    ["MATCH (a)", 1, 1, /leave that word out/],
    ["(a) RETURN a", 1, 5, /RETURN cannot be read/],
    ["(a) DETACH DELETE a", 1, 5, /DETACH cannot be read/],
    ["(a {name: $name})", 1, 11, /"\$name" has no value/],
    ["p = shortestPath((a)-[*]-(b))", 1, 5, /shortest paths/],
    ["(a)-[:R]->{1,3}(b)", 1, 11, /quantified/],
    ["(a) WHERE id(a) = 1", 1, 11, /"id" cannot be read/],
    ["(a) WHERE count(a) > 1", 1, 11, /COUNT \{/],
    ["(a) WHERE (a)-->(b)", 1, 11, /cannot declare "b"/],
    ["(a)-[r*]->() WHERE r.n = 1", 1, 21, /no properties/],
    ["(a) WHERE a.name =~ '(a)\\\\1'", 1, 21, /back-reference/],
    ["(a) WHERE a.name =~ '['", 1, 21, /never closed/],
    ["(a) WHERE a.name", 1, 12, /expected a boolean/],
    ["(a:Team) WHERE labels(a)[0] = 'Team'", 1, 29, /order of labels/],
  ])("%j is refused with its place", (pattern, line, column, message) => {
    const { error } = findMatches(shop, pattern);
    expect(error).toBeInstanceOf(ParseError);
    expect(error).toMatchObject({ format: "cypher", line, column, message: expect.stringMatching(message) });
  });
});

describe("limits", () => {
  const numbers = Array.from({ length: 10 }, (_, i) => i);
  const clique = graph(
    Object.fromEntries(numbers.map((n) => [n, { properties: { text: "a".repeat(50_000) } }])),
    numbers.flatMap((from) => numbers.map((to) => [from, "R", to])),
  );

  test.each([
    ["(a)-[*]-(b) WHERE a.text IS NULL OR b.text IS NULL", /limit of 20,002,200 steps/],
    ["p = ()-[*]-()", /limit of 256 MiB/],
    ["(), (), (), (), (), (), ()", /limit of 1,000,000 rows/],
    ["(a) WHERE a.text =~ '(.*a){1500}b'", /limit of 20,002,200 steps/],
    ["(a) WHERE a.text =~ '((a{99}){99}){99}'", /limit of 30,000 parts/],
    ["(a) WHERE reduce(s = a.text, i IN range(1, 99) | s + s) = ''", /limit of/],
    [`(a) WHERE ${"(".repeat(999)}`, /limit of 64 levels/],
    [`(a)${" ".repeat(100_000)}`, /limit of 100,000 characters/],
  ])("runaway pattern %# is refused", (pattern, message) => {
    expect(findMatches(clique, pattern).error.message).toMatch(message);
  });

  test("a regular expression that would make a backtracking matcher hang is answered", () => {
    expect(findMatches(clique, "(a) WHERE a.text =~ '(a+)+b'").unwrap()).toEqual([]);
  });
});

describe("filterByPattern", () => {
  const cut = (pattern, options) => {
    const { nodes, relationships } = filterByPattern(shop, pattern, options).unwrap().graph;
    return [...nodes, ...relationships].map(inWords).join(" ");
  };

  test.each([
    ["(:Team)-[*2]->()", "Payments Billing Ledger OWNS CALLS2 CALLS3"],
    ["()-[{n: 3}]->()", "Billing Ledger CALLS3"],
    ["(:Service)", "Billing Ledger"],
    ["(s) WHERE (s)-[:USES]->()", "Ledger"],
    ["(:Team)<--()", ""],
  ])("%s keeps all that its matches pass through, and no more", (pattern, kept) => {
    expect(cut(pattern)).toBe(kept);
  });

  test("it takes details and a limit, and records the step", () => {
    const { value, codes } = withWarnings((options) =>
      filterByPattern(shop, "(:Service)", { ...options, title: "One", limit: 1, parameters: {} }).unwrap(),
    );
    expect(value).toMatchObject({ title: "One", baseLabel: "Online Shop", graph: { nodes: { length: 1 } } });
    expect(JSON.stringify(history(value))).toContain("filtered");
    expect(codes).toEqual([]);
  });
});
