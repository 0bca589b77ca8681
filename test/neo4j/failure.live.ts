import { once } from "node:events";
import { connect as connectSocket, createServer } from "node:net";
import { inspect } from "node:util";
import neo4j from "neo4j-driver";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { freePort, startNeo4j } from "../../scripts/neo4j/server.mjs";
import { uuidV7 } from "../../src/index.js";
import { connect } from "../../src/neo4j/index.js";
import { make } from "../support/graphs.js";

// These tests crash the server, lock its user out and mark its data as newer, so they always start their own.
let server;
beforeAll(async () => {
  server = await startNeo4j();
});
afterAll(() => server?.stop());

function chain(label) {
  const nodes = Array.from({ length: 12_000 }, (_, i) => ({ key: `${i}`, labels: [label] }));
  return make({
    nodes,
    relationships: nodes.slice(1).map(({ key }, i) => ({ from: `${i}`, type: "NEXT", to: key })),
  });
}

async function ask(text) {
  const driver = neo4j.driver(server.url, neo4j.auth.basic(server.username, server.password), {
    disableLosslessIntegers: true,
  });
  return (await driver.executeQuery(text).finally(() => driver.close())).records.map((record) => [
    ...record.values(),
  ]);
}

const counts = (label) => ask(`MATCH (n:${label}) OPTIONAL MATCH (n)-[r]->() RETURN count(n), count(r)`);

async function listen(onSocket) {
  const sockets = [];
  const listener = createServer((socket) =>
    sockets.push(
      socket.on("error", () => {}),
      onSocket(socket),
    ),
  ).listen(0, "127.0.0.1");
  await once(listener, "listening");
  const cut = () => {
    for (const socket of sockets.splice(0)) socket?.destroy();
  };
  onTestFinished(() => {
    cut();
    listener.close();
  });
  return { url: `bolt://127.0.0.1:${listener.address().port}`, cut };
}

async function expectAllOrNothing(store, label, interrupt, recover, verb = "write") {
  const name = verb === "apply" ? label : undefined;
  const made = chain(label);
  const failed = await store[verb](made, { name, onProgress: ({ done }) => done === 12_000 && interrupt() });
  expect(failed.error.tag).toBe("unavailable");
  await recover?.();
  expect(await counts(label)).toEqual([[0, 0]]);
  (await store[verb](made, { name })).unwrap();
  expect(await counts(label)).toEqual([[12_000, 11_999]]);
}

test("a connection cut in mid-write leaves nothing, and a retry succeeds", async () => {
  const proxy = await listen((socket) => {
    const upstream = connectSocket(Number(new URL(server.url).port), "127.0.0.1").on("error", () => {});
    socket.pipe(upstream).pipe(socket);
    return upstream;
  });
  await using store = (await connect({ ...server, url: proxy.url })).unwrap();
  await expectAllOrNothing(store, "Cut", proxy.cut);
});

test("a server killed in mid-write leaves nothing, and a retry succeeds", async () => {
  await using store = (await connect(server)).unwrap();
  await expectAllOrNothing(store, "Killed", server.kill, () => server.kill().then(server.launch));
  expect(await counts("Cut")).toEqual([[12_000, 11_999]]);
});

test("a server killed in mid-apply leaves nothing, not even its record, and a retry succeeds", async () => {
  await using store = (await connect(server)).unwrap();
  const recover = async () => {
    await server.kill().then(server.launch);
    expect((await store.read("Applied")).error.tag).toBe("not_found");
  };
  await expectAllOrNothing(store, "Applied", server.kill, recover, "apply");
});

test("Community's refusal names what is needed, and the default database is protected", async () => {
  await using store = (await connect(server)).unwrap();
  for (const call of [store.createDatabase, store.dropDatabase, store.stopDatabase, store.startDatabase]) {
    expect((await call("team_notes")).error).toMatchObject({
      tag: "unsupported",
      message: expect.stringContaining("DozerDB or Enterprise"),
    });
  }
  for (const call of [store.dropDatabase, store.stopDatabase])
    expect((await call("Neo4j")).error.message).toMatch(/default database/);
  expect((await store.listDatabases()).unwrap()).toEqual([
    { name: "neo4j", status: "online", isDefault: true },
    { name: "system", status: "online", isDefault: false },
  ]);
});

test("a database with a higher format is refused", async () => {
  await using store = (await connect(server)).unwrap();
  await ask(`CREATE (:_Artefact {artefact: '${uuidV7()}', format: 4})`);
  for (const result of [await store.list(), await store.write(make({}))]) {
    expect(result.error).toMatchObject({ tag: "unsupported", message: expect.stringContaining("format 4") });
  }
});

test("a wrong address or password is told apart, and no password shows", async () => {
  const password = "not-the-Pa55word";
  const silent = await listen(() => {});
  const closed = `127.0.0.1:${await freePort()}`;
  const urls = [
    server.url,
    `bolt://${closed}`,
    `neo4j://${closed}`,
    silent.url,
    `bolt://neo4j:${password}@${closed}`,
    "nonsense",
  ];
  const results = await Promise.all(urls.map((url) => connect({ url, password })));
  expect(results.map(({ error }) => error.tag)).toEqual(["unauthorised", ...Array(5).fill("unavailable")]);
  expect(inspect(results, { depth: 10 })).not.toContain(password);
});
