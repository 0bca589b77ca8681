import { expect, onTestFinished, test } from "vitest";
import { graph } from "../support/graphs.js";
import { run, store } from "../support/neo4j.js";

// DozerDB reports itself as enterprise too.
const [[edition]] = await run("CALL dbms.components() YIELD edition RETURN edition LIMIT 1");

test.runIf(edition !== "community")(
  "a database is created, used, stopped, started and dropped, each twice",
  async () => {
    const database = `artefact_test_${Date.now()}`;
    onTestFinished(() => store.dropDatabase(database));
    const twice = async (call) => {
      for (const _ of [1, 2]) (await call(database)).unwrap();
      return (await store.listDatabases()).unwrap().find(({ name }) => name === database.replaceAll("_", "-"))
        ?.status;
    };
    const made = graph([1, 2], [[1, "T", 2]]);

    expect(await twice(store.createDatabase)).toBe("online");
    (await store.write(made, { database })).unwrap();
    expect((await store.read(made.uuid)).error.tag).toBe("not_found");
    expect(await twice(store.stopDatabase)).toBe("offline");
    expect((await store.read(made.uuid, { database })).error.tag).toBe("database_unavailable");
    expect(await twice(store.startDatabase)).toBe("online");
    expect((await store.read(made.uuid, { database })).unwrap()).toEqual(made);
    expect(await twice(store.dropDatabase)).toBeUndefined();
  },
);
