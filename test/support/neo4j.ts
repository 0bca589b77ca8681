import neo4j from "neo4j-driver";
import { afterAll, afterEach, inject, onTestFinished } from "vitest";
import { uuidV7 } from "../../src/index.js";
import { connect } from "../../src/neo4j/index.js";
import { make } from "./graphs.js";

export const server = inject("server");
export const driver = neo4j.driver(server.url, neo4j.auth.basic(server.username, server.password), {
  useBigInt: true,
});
export const store = (await connect(server)).unwrap();

/** What points the command at that server. */
export const commandEnv = {
  NEO4J_URL: "",
  NEO4J_URI: server.url,
  NEO4J_USERNAME: server.username,
  NEO4J_PASSWORD: server.password,
};

/** The server may be someone's own, so tests use fresh uuids, and delete only what has one of those. */
const minted = [];

export function mint() {
  minted.push(uuidV7());
  return minted.at(-1);
}

/** A name to apply under. Its record is deleted after the test. */
export const freshName = () => `test-${mint()}`;

/** A label for nodes that a test makes without the library. They are deleted after it. */
export function freshLabel() {
  const label = `Test${mint().replaceAll("-", "")}`;
  onTestFinished(() => run(`MATCH (n:${label}) DETACH DELETE n`));
  return label;
}

/** Gives a function that moves artefacts onto fresh uuids. Those that shared a node still do. */
export function freshWorld() {
  const moved = new Map();
  const move = (uuid) => moved.get(uuid) ?? moved.set(uuid, mint()).get(uuid);
  return (artefact) => {
    const nodes = artefact.graph.nodes.map((node) => ({ ...node, uuid: move(node.uuid) }));
    return make({ ...artefact, uuid: mint(), graph: { ...artefact.graph, nodes } });
  };
}

export async function run(query, parameters) {
  const session = driver.session();
  try {
    return (await session.run(query, parameters)).records.map((record) => [...record.values()]);
  } finally {
    await session.close();
  }
}

/** What the database holds at some artefacts' nodes, read without the library, in the shape of an artefact. */
export async function stored(...artefacts) {
  const uuids = artefacts.flatMap(({ graph }) => graph.nodes.map(({ uuid }) => uuid));
  const plain = (value) =>
    Array.isArray(value) ? value.map(plain) : typeof value === "bigint" ? Number(value) : value;
  const values = ({ properties }, hidden) =>
    Object.fromEntries(
      Object.entries(properties).flatMap(([key, value]) => (key === hidden ? [] : [[key, plain(value)]])),
    );
  const rows = await run("MATCH (n) WHERE n.uuid IN $uuids RETURN n, [(n)-[r]->() | r]", { uuids });
  const nodes = rows.map(([n]) => ({
    id: n.elementId,
    uuid: n.properties.uuid,
    labels: n.labels.filter((label) => label !== "_ArtefactNode"),
    properties: values(n, "uuid"),
  }));
  const relationships = rows.flatMap(([, all]) =>
    all.map((r) => ({
      fromId: r.startNodeElementId,
      type: r.type,
      toId: r.endNodeElementId,
      properties: values(r, "_artefactSlot"),
    })),
  );
  return { graph: { nodes, relationships } };
}

export async function cleanUp() {
  await run(
    "MATCH (n) WHERE n.uuid IN $uuids OR n.artefact IN $uuids OR n.testRun IN $uuids OR (n:_Artefact AND right(n.name, 36) IN $uuids) DETACH DELETE n",
    { uuids: minted.splice(0) },
  );
}

afterEach(cleanUp);
afterAll(() => Promise.all([store.close(), driver.close()]));
