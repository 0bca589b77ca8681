import { expect, test } from "vitest";
import { openStore } from "../../src/neo4j/open-store.js";
import { ScriptedDozerDb } from "../support/dozerdb.js";
import { make } from "../support/graphs.js";

const database = "notes";

async function withNotes(options) {
  const server = new ScriptedDozerDb();
  const client = () => openStore(server.driver(options), false, { wait: async () => {} });
  const store = client();
  (await store.createDatabase(database)).unwrap();
  (await store.write(make({ title: "Old" }), { database })).unwrap();
  const titles = async () => (await store.list({ database })).unwrap().map(({ title }) => title);
  expect(await titles()).toEqual(["Old"]);
  return { server, store, client, titles };
}

test("a database that was stopped before the server restarted is dropped with its data", async () => {
  const { server, store, titles } = await withNotes();
  await store.stopDatabase(database);
  server.restart();
  (await store.dropDatabase(database)).unwrap();
  await store.createDatabase(database);
  expect(await titles()).toEqual([]);
});

test("after another client's drop has failed, no drop is reported until the data can really go", async () => {
  const { server, store } = await withNotes();
  await store.stopDatabase(database);
  server.restart();
  await expect(server.administer("DROP DATABASE `notes`")).rejects.toThrow("Failed to drop");
  expect((await store.dropDatabase(database)).error.message).toMatch(/was not dropped.*Restart the server/);
  server.restart();
  expect([(await store.dropDatabase(database)).ok, server.files.has(database)]).toEqual([true, false]);
});

test.each(["this", "another"])(
  "no call waits on a stale bookmark after %s client has dropped and made a database",
  async (who) => {
    const { store, client, titles } = await withNotes();
    const dropper = who === "this" ? store : client();
    await dropper.dropDatabase(database);
    await dropper.createDatabase(database);
    expect(await titles()).toEqual([]);
    (await store.write(make({ title: "New" }), { database })).unwrap();
    expect(await titles()).toEqual(["New"]);
  },
);

test("clients that create one database at once all succeed", async () => {
  const { client } = await withNotes();
  const results = await Promise.all([1, 2, 3].map(() => client().createDatabase("shared")));
  expect(results.map(({ error }) => error)).toEqual(Array(3).fill(undefined));
});

test.each([false, true])(
  "a missing and a stopped database have their own tags, each time (routed: %s)",
  async (routed) => {
    const { store } = await withNotes({ routed });
    for (const call of [store.stopDatabase, store.startDatabase])
      expect((await call("typo")).error.tag).toBe("database_not_found");
    await store.stopDatabase(database);
    for (let i = 0; i < 3; i++)
      expect((await store.list({ database })).error.tag).toBe("database_unavailable");
  },
);

test("the limit on databases and a full heap say what to do", async () => {
  const { server, store } = await withNotes();
  for (let i = 2; i <= 97; i++) (await store.createDatabase(`entity-${i}`)).unwrap();
  expect((await store.createDatabase("one-more")).error.message).toMatch(/97 of your own.*Drop one/);
  server.fullHeap = true;
  expect((await store.write(make({}), { database })).error.message).toMatch(/larger heap.*split the graph/);
});
