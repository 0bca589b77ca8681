// Usage: npm run bench:neo4j [-- store | apply | command | pasting]. It starts a server of its own.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { createArtefact, toArrows, toCypherCreate, toCypherMerge, toCypherMergeParams } from "artefact-graph";
import { connect } from "artefact-graph/neo4j";
import neo4j from "neo4j-driver";
import { startNeo4j } from "../scripts/neo4j/server.mjs";
import { sample } from "./graphs.mjs";
import { figure, median, printHardware, race, table } from "./measure.mjs";

const server = await startNeo4j({ heap: "4g" });
const driver = neo4j.driver(server.url, neo4j.auth.basic(server.username, server.password), {
  disableLosslessIntegers: true,
});
const store = (await connect(server)).unwrap();
let session = driver.session();

const empty = () => session.run("MATCH (n) CALL (n) { DETACH DELETE n } IN TRANSACTIONS OF 20000 ROWS");
const write = async (artefact) => (await store.write(artefact)).unwrap();

const beside = (a, b) => `(${figure(a)} and ${figure(b)} ms)`;

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Times a load into an empty database, and checks that all of it arrived. */
async function timedLoad(artefact, load) {
  await empty();
  const milliseconds = await timed(() => load(artefact));
  const { records } = await session.run(
    "MATCH (n) WHERE n.uuid IS NOT NULL RETURN count(n), sum(COUNT { (n)-->() })",
  );
  assert.deepEqual(
    [...records[0].values()],
    [artefact.graph.nodes.length, artefact.graph.relationships.length],
  );
  return milliseconds;
}

/** Times one statement. Planning cannot be interrupted, so the server is restarted if it takes over a minute. */
async function timedStatement(artefact, exporter) {
  const loading = timedLoad(artefact, () => session.run(exporter(artefact))).catch(({ message }) =>
    message.split("\n")[0].slice(0, 80),
  );
  const outcome = await Promise.race([loading, setTimeout(60_000, "over a minute", { ref: false })]);
  if (typeof outcome === "number") return outcome;
  await server.kill();
  await server.launch();
  session = driver.session();
  return outcome;
}

/** An upsert as one would write it by hand: an indexed label, UNWIND in batches, one transaction. */
async function byHand({ graph }) {
  const integers = (properties) =>
    Object.fromEntries(
      Object.entries(properties).map(([key, value]) => [
        key,
        Number.isInteger(value) ? BigInt(value) : value,
      ]),
    );
  const uuids = new Map(graph.nodes.map(({ id, uuid }) => [id, uuid]));
  const groups = new Map();
  const add = (text, row) => (groups.get(text) ?? groups.set(text, []).get(text)).push(row);
  for (const { uuid, labels, properties } of graph.nodes) {
    add(`MERGE (n:Item {uuid: row[0]}) SET n:${labels.join(":")}, n += row[1]`, [uuid, integers(properties)]);
  }
  for (const { fromId, toId, type, properties } of graph.relationships) {
    const text = `MATCH (a:Item {uuid: row[0]}) MATCH (b:Item {uuid: row[1]}) MERGE (a)-[r:${type}]->(b) SET r += row[2]`;
    add(text, [uuids.get(fromId), uuids.get(toId), integers(properties)]);
  }
  await session.executeWrite(async (transaction) => {
    for (const [text, rows] of groups) {
      for (let at = 0; at < rows.length; at += 10_000)
        await transaction.run(`UNWIND $rows AS row ${text}`, { rows: rows.slice(at, at + 10_000) });
    }
  });
}

async function measureStore() {
  await session.run("CREATE CONSTRAINT IF NOT EXISTS FOR (n:Item) REQUIRE n.uuid IS UNIQUE");
  let next = 1_000_000;
  const smallWrites = async (before) => {
    const times = [];
    for (let i = 0; i < 121; i++) {
      next += 100;
      const small = sample(100, next);
      await before?.();
      times.push(await timed(() => write(small)));
    }
    // The first ones pay for plans that the server remakes when a database changes size.
    return median(times.slice(80));
  };
  const large = sample(100_000);
  for (const load of [byHand, write]) await timedLoad(sample(20_000), load);
  const [hand, ours] = [[], []];
  for (let round = 0; round < 3; round++) {
    hand.push(await timedLoad(large, byHand));
    ours.push(await timedLoad(large, write));
  }
  const intoFull = await smallWrites();
  const rewriting = await timed(() => write(large));
  await session.run("CREATE (:Foreign)");
  const besideForeign = await smallWrites();
  const intoEmpty = await smallWrites(empty);

  const thousand = createArtefact({ graph: { nodes: sample(1000).graph.nodes } }).unwrap();
  const batched = await timedLoad(thousand, write);
  const separately = await timedLoad(thousand, ({ graph }) =>
    session.executeWrite(async (transaction) => {
      for (const { uuid, labels, properties } of graph.nodes) {
        await transaction.run(`MERGE (n {uuid: $uuid}) SET n:${labels.join(":")}, n += $properties`, {
          uuid,
          properties,
        });
      }
    }),
  );
  const oneStatement = await timedStatement(thousand, toCypherMergeParams);
  const slower = (work, time) =>
    typeof time === "number"
      ? [`${work} ÷ write ${beside(time, batched)}`, time / batched]
      : [`${work} (write: ${figure(batched)} ms)`, time];
  table(
    ["Work", "Ratio"],
    [
      [`write of 100,000 nodes ÷ by hand ${beside(median(ours), median(hand))}`, median(ours) / median(hand)],
      [
        `100 nodes into that database ÷ into an empty one ${beside(intoFull, intoEmpty)}`,
        intoFull / intoEmpty,
      ],
      [
        `the same, once it holds a foreign node ${beside(besideForeign, intoEmpty)}`,
        besideForeign / intoEmpty,
      ],
      slower("1,000 nodes: one statement with a MERGE for each", oneStatement),
      slower("1,000 nodes: a MERGE statement for each", separately),
    ],
  );
  console.log(`\nWriting the large artefact again took ${figure(rewriting)} ms.`);
}

async function measureApply() {
  await session.run("CREATE CONSTRAINT IF NOT EXISTS FOR (n:Item) REQUIRE n.uuid IS UNIQUE");
  const apply = async (artefact, name = "large") => (await store.apply(artefact, { name })).unwrap();
  const large = sample(100_000);
  for (const load of [byHand, apply]) await timedLoad(sample(20_000), load);
  const [hand, first] = [[], []];
  for (let round = 0; round < 3; round++) {
    hand.push(await timedLoad(large, byHand));
    first.push(await timedLoad(large, apply));
  }
  const versions = [1, 2].map((n) =>
    sample(100_000, 0, (node, i) =>
      i % 10_000 ? node : { ...node, properties: { ...node.properties, rank: -n } },
    ),
  );
  const { queries, read, change } = await race(
    {
      async queries() {
        const nodes = await session.run("MATCH (n:_ArtefactNode) RETURN n");
        const relationships = await session.run("MATCH (:_ArtefactNode)-[r]->() RETURN r");
        assert.deepEqual([nodes.records.length, relationships.records.length], [100_000, 200_000]);
      },
      read: async () =>
        assert.equal((await store.read("large")).unwrap().graph.relationships.length, 200_000),
      change: async () => assert.equal((await apply(versions.reverse()[0])).nodes.changed.length, 10),
    },
    { rounds: 3 },
  );

  const small = sample(20, 5_000_000);
  const applyAndRemove = () =>
    race(
      {
        apply: () => apply(small, "small"),
        remove: async () => assert.equal((await store.remove("small")).unwrap().nodes, 20),
      },
      { rounds: 41, warmUps: 150 },
    );
  await empty();
  const alone = await applyAndRemove();
  for (let i = 0; i < 1000; i++) await apply(sample(20, 1_000_000 + i * 20), `other ${i}`);
  const crowded = await applyAndRemove();
  const row = (work, ours, theirs) => [`${work} ${beside(ours, theirs)}`, ours / theirs];
  table(
    ["Work", "Ratio"],
    [
      row("a first apply of 100,000 nodes ÷ by hand", median(first), median(hand)),
      row("read ÷ two queries by hand", read, queries),
      row("an apply that changes ten nodes ÷ those queries", change, queries),
      row("apply of 20 nodes beside 1,000 such artefacts ÷ alone", crowded.apply, alone.apply),
      row("remove of the same", crowded.remove, alone.remove),
    ],
  );
}

/** The whole command, from its start to its exit, on a drawing in normal form. And the size of a record of embeddings. */
async function measureCommand() {
  const cwd = mkdtempSync(join(tmpdir(), "artefact-bench-"));
  const file = join(cwd, "large.arrows");
  const env = {
    ...process.env,
    NEO4J_URL: server.url,
    NEO4J_USERNAME: server.username,
    NEO4J_PASSWORD: server.password,
  };
  const command = (...args) =>
    execFileSync(process.execPath, [resolve("dist/cli/main.cjs"), ...args], {
      cwd,
      env,
      encoding: "utf8",
      maxBuffer: 2 ** 30,
    });
  const large = sample(100_000);
  writeFileSync(file, toArrows(large, { form: "drawing" }));
  command("fmt", file);
  const text = readFileSync(file, "utf8");
  await timedLoad(sample(20_000), write);
  const [first, change] = [[], []];
  for (let round = 0; round < 3; round++) {
    writeFileSync(file, text);
    first.push(await timedLoad(large, () => command("apply", file)));
    writeFileSync(file, text.replace('"rank":"5"', '"rank":"-5"'));
    change.push(await timed(() => assert.match(command("apply", file), /^1 node changed\.\nApplied/m)));
  }
  rmSync(cwd, { recursive: true });

  await empty();
  const [size, floats] = [2000, 1536];
  const embedded = sample(size, 0, (node, i) => {
    const embedding = Array.from({ length: floats }, (_, k) => Math.sin(i * floats + k + 1));
    return { ...node, properties: { ...node.properties, embedding } };
  });
  (await store.apply(embedded, { name: "embedded" })).unwrap();
  const { records } = await session.run("MATCH (r:_Artefact) RETURN properties(r)");
  const bytes = JSON.stringify(records[0].get(0)).length;
  table(
    ["Work", "Ratio"],
    [
      [
        `artefact apply of one changed node in 100,000 ÷ the first ${beside(median(change), median(first))}`,
        median(change) / median(first),
      ],
      [
        `the record of 2,000 embeddings (${figure(bytes / 1000)} kB) ÷ their raw floats`,
        bytes / (size * floats * 8),
      ],
    ],
  );
}

async function measurePasting() {
  const paste = (exporter, nodes) => timedStatement(sample(nodes), exporter);
  const rows = [];
  for (const [name, exporter, sizes] of [
    ["MERGE", toCypherMerge, [10, 20, 35, 50, 100, 200]],
    ["CREATE", toCypherCreate, [100, 200, 350, 700, 1400, 2800]],
  ]) {
    for (const warmUp of [11, 12, 13]) await paste(exporter, warmUp);
    for (const nodes of sizes) {
      const outcome = await paste(exporter, nodes);
      rows.push([name, nodes * 3, outcome]);
      if (!(outcome < 20_000)) break;
    }
  }
  table(
    ["Statement", "Nodes and relationships", "Milliseconds"],
    rows.map(([name, size, outcome]) => [name, `${size}`, outcome]),
  );
}

try {
  printHardware();
  const parts = {
    store: measureStore,
    apply: measureApply,
    command: measureCommand,
    pasting: measurePasting,
  };
  for (const [name, measure] of Object.entries(parts))
    if ((process.argv[2] ?? name) === name) await measure();
} finally {
  await server.stop();
  await Promise.allSettled([store.close(), driver.close()]);
}
