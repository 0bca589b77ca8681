import fc from "fast-check";
import neo4j from "neo4j-driver";
import { describe, expect, test } from "vitest";
import { inWords } from "../../src/cli/terminal/diff-words.js";
import * as graphs from "../../src/index.js";
import { connect } from "../../src/neo4j/index.js";
import { reportDiff } from "../../src/operations/compare/diff-report.js";
import { make, withWarnings } from "../support/graphs.js";
import { mint, run, server, store } from "../support/neo4j.js";
import { ALL_TYPES, TYPED, typedValue } from "../support/typed.js";

const exporter = (write, options) => async (made) => {
  for (const query of [write(made, options)].flat()) await run(query);
};
const WRITERS = {
  toCypherCreate: exporter(graphs.toCypherCreate),
  toCypherMerge: exporter(graphs.toCypherMerge),
  toCypherCreateParams: exporter(graphs.toCypherCreateParams),
  toCypherMergeParams: exporter(graphs.toCypherMergeParams),
  toCypherBatches: exporter(graphs.toCypherBatches),
  "parameters for JSON": exporter(graphs.toCypherMergeParams, { integers: "number" }),
  write: async (made) => (await store.write(made)).unwrap(),
};
const HAS_NO_BYTES = ["toCypherCreate", "toCypherMerge", "parameters for JSON"];

/** The values on a node, a relationship, and two parallel ones. */
const holding = (values, uuid = mint()) =>
  make({
    uuid: mint(),
    nodes: { a: { uuid, ...values } },
    relationships: ["ONE", "TWO", "TWO"].map((type) => ({ from: "a", type, to: "a", ...values })),
  });
const uuidOf = ({ graph }) => ({ uuid: graph.nodes[0].uuid });
const pulled = async (made) =>
  (await store.query("MATCH (n {uuid: $uuid})-[r]->() RETURN n, r", uuidOf(made))).unwrap();
const differences = (a, b) => inWords(reportDiff(a, b, []));

describe.each(Object.entries(WRITERS))("%s", (name, write) => {
  const asStored = ({ properties, types }) => ({
    properties,
    types: Object.fromEntries(
      Object.entries(types).filter(([, type]) => type !== "bytes" || !HAS_NO_BYTES.includes(name)),
    ),
  });

  test("gives each type, alone and in lists, its valueType(), and it comes back equal", async () => {
    const made = holding(ALL_TYPES);
    await write(made);
    const rows = await run(
      "MATCH (n {uuid: $uuid})-[r]->() UNWIND [n, r] AS x RETURN [key IN $keys | valueType(x[key])]",
      { ...uuidOf(made), keys: Object.keys(ALL_TYPES.types) },
    );
    expect(rows.flat()).toEqual(Array(6).fill(TYPED.map(({ stored }) => stored)));
    expect(differences(holding(asStored(ALL_TYPES), uuidOf(made).uuid), await pulled(made))).toBe(
      "No differences.",
    );
  });

  test("stores random values of every type", async () => {
    const entries = fc.sample(typedValue, 60).map((typed, i) => [`k${i}`, typed]);
    const values = {
      properties: Object.fromEntries(entries.map(([key, { value }]) => [key, value])),
      types: Object.fromEntries(entries.map(([key, { type }]) => [key, type])),
    };
    const made = holding(values);
    await write(made);
    expect(differences(holding(asStored(values), uuidOf(made).uuid), await pulled(made))).toBe(
      "No differences.",
    );
  });

  test.runIf(!name.includes("Create") && name !== "parameters for JSON")(
    "makes an integer a float",
    async () => {
      const first = holding({ properties: { price: 5 } });
      const second = make({
        ...holding({ properties: { price: 5 }, types: { price: "float" } }, uuidOf(first).uuid),
        uuid: first.uuid,
      });
      for (const made of [first, second, second]) await write(made);
      const halves = await run(
        "MATCH (n {uuid: $uuid})-[r]->() RETURN n.price / 2, r.price / 2",
        uuidOf(first),
      );
      expect(halves).toEqual(Array(3).fill([2.5, 2.5]));
    },
  );
});

test("Cypher text warns that it has no byte arrays", () => {
  expect(withWarnings((hear) => graphs.toCypherMerge(holding(ALL_TYPES), hear)).codes).toEqual([
    "bytes_as_list",
  ]);
});

test.each([{ useBigInt: true }, {}])(
  "read gives each value in its own spelling, over a driver with %j",
  async (config) => {
    const driver = neo4j.driver(server.url, neo4j.auth.basic(server.username, server.password), config);
    const own = (await connect({ driver })).unwrap();
    const made = holding(ALL_TYPES);
    (await own.write(made)).unwrap();
    expect((await own.read(made.uuid)).unwrap()).toEqual(made);
    expect((await own.fetchNode(uuidOf(made).uuid)).unwrap().types).toEqual(ALL_TYPES.types);
    await driver.close();
  },
);
