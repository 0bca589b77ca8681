import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:tls";
import fc from "fast-check";
import neo4j from "neo4j-driver";
import neo4j5 from "neo4j-driver-5";
import neo4j59 from "neo4j-driver-5.9";
import { expect, onTestFinished, test } from "vitest";
import { connect } from "../../src/neo4j/index.js";
import { artefacts } from "../support/arbitraries.js";
import { graph, make } from "../support/graphs.js";
import { freshName, freshWorld, server } from "../support/neo4j.js";
import { ownServer } from "../support/own-server.js";
import { ALL_TYPES } from "../support/typed.js";

function driverFor({ url, username, password }, { driver, auth } = neo4j) {
  const made = driver(url, auth.basic(username, password), { useBigInt: true });
  onTestFinished(() => made.close());
  return made;
}

const routed = () => driverFor({ ...server, url: server.url.replace(/^bolt/, "neo4j") });

test("neo4j-driver 5 keeps every value, and refuses the one key that it would drop", async () => {
  const own = await ownServer();
  onTestFinished(own.stop);
  const { NEO4J_URL: url, NEO4J_USERNAME: username, NEO4J_PASSWORD: password } = own.env;
  const old = (await connect({ driver: driverFor({ url, username, password }, neo4j5) })).unwrap();
  const roundTrip = async (made) => {
    (await old.apply(made, { name: "any", force: true })).unwrap();
    expect([
      (await old.read("any")).unwrap(),
      (await old.plan(made, { name: "any" })).unwrap().drift,
    ]).toEqual([made, []]);
  };
  await roundTrip(graph({ 1: ALL_TYPES }));
  const readable = artefacts({ typed: true }).filter(
    ({ graph }) => !JSON.stringify(graph).includes("__proto__"),
  );
  await fc.assert(fc.asyncProperty(readable, roundTrip), { numRuns: 25 });

  const refusal = { tag: "unsupported", message: expect.stringContaining("Upgrade neo4j-driver to 6.3") };
  expect((await old.write(graph({ 1: { properties: JSON.parse('{"__proto__": 1}') } }))).error).toMatchObject(
    refusal,
  );
  await own.run("CREATE ({__proto__: 1})");
  expect((await old.read("any")).error).toMatchObject(refusal);
});

test("a driver that misreads times is refused before anything is read or written", async () => {
  const old = (await connect({ driver: driverFor(server, neo4j59) })).unwrap();
  const refusal = { error: { tag: "unsupported", message: expect.stringContaining("5.9.2 or later") } };
  expect([await old.query("RETURN 1"), await old.write(graph([1]))]).toMatchObject([refusal, refusal]);
});

// Community 5.26 cannot hold a database of such a name, so the most that it can show is that it was asked.
test("a database named as Aura names them is asked for at the server", async () => {
  const store = (await connect({ driver: driverFor(server) })).unwrap();
  expect((await store.apply(graph([1]), { name: "any", database: "63211822" })).error).toMatchObject({
    tag: "database_not_found",
    cause: { code: "Neo.ClientError.Database.DatabaseNotFound" },
  });
});

test("a write is tried again when a cluster's leader has changed, but not when the connection is lost", async () => {
  const driver = routed();
  const store = (await connect({ driver })).unwrap();
  const failures = [];
  const session = driver.session.bind(driver);
  driver.session = (options) => {
    const failure = options.defaultAccessMode === "WRITE" && failures.shift();
    return failure
      ? Object.assign(session(options), { beginTransaction: () => Promise.reject(failure) })
      : session(options);
  };
  // The driver's own code turns the old leader's answer into the error that its callers get.
  const answer = new neo4j.Neo4jError("Not the leader", "Neo.ClientError.Cluster.NotALeader");
  const changed = () => driver._connectionProvider._handleWriteFailure(answer, "127.0.0.1:1", "neo4j");
  expect(changed().code).toBe("SessionExpired");
  failures.push(changed(), changed());
  expect([(await store.apply(freshWorld()(graph([1])), { name: freshName() })).error, failures]).toEqual([
    undefined,
    [],
  ]);
  failures.push(new neo4j.Neo4jError("Connection was closed by server", "SessionExpired"));
  expect((await store.write(make({}))).error.tag).toBe("unavailable");
});

test("a store that has written nothing still reads with a bookmark from the leader, as late as the last write", async () => {
  const driver = routed();
  const writer = driver.session();
  await writer.run("CREATE (n) DELETE n");
  await writer.close();
  const sessions = [];
  const session = driver.session.bind(driver);
  driver.session = (options) => {
    sessions.push(options);
    return session(options);
  };
  (await (await connect({ driver })).unwrap().list()).unwrap();
  expect(sessions).toMatchObject([
    { defaultAccessMode: "WRITE" },
    { defaultAccessMode: "READ", bookmarks: writer.lastBookmarks() },
  ]);
});

test.each(["bolt+s", "neo4j+s"])(
  "over %s, an untrusted certificate is told from an unreachable server",
  async (scheme) => {
    const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -days 1 -keyout - -out -".split(
      " ",
    );
    const pem = execFileSync("openssl", request, { stdio: ["ignore", "pipe", "ignore"] });
    const listener = createServer({ key: pem, cert: pem }, (socket) =>
      socket.on("error", () => {}).end(),
    ).listen(0, "127.0.0.1");
    await once(listener, "listening");
    onTestFinished(() => listener.close());
    expect((await connect({ url: `${scheme}://127.0.0.1:${listener.address().port}` })).error).toMatchObject({
      tag: "unavailable",
      message: expect.stringMatching(/certificate is not trusted \(\w+\).*NODE_EXTRA_CA_CERTS/),
    });
  },
);
