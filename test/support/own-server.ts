import neo4j from "neo4j-driver";
import { startNeo4j } from "../../scripts/neo4j/server.mjs";
import { meaningOf } from "../../src/model/values/typed.js";
import { typedAt } from "../../src/model/values/values.js";
import { connect } from "../../src/neo4j/index.js";

/** A server for tests that need a whole database. `options` are those of `startNeo4j`. */
export async function ownServer(options) {
  const server = await startNeo4j({ heap: "1g", ...options });
  const driver = neo4j.driver(server.url, neo4j.auth.basic(server.username, server.password));
  const store = (await connect({ driver })).unwrap();
  return {
    env: {
      NEO4J_URL: server.url,
      NEO4J_USERNAME: server.username,
      NEO4J_PASSWORD: server.password,
      NEO4J_DATABASE: "neo4j",
    },
    async run(query) {
      const session = driver.session();
      await session.run(query).finally(() => session.close());
    },
    graph: async () => (await store.query("MATCH (n) RETURN n, [(n)-[r]->() | r]")).unwrap(),
    stop: () => driver.close().then(() => server.stop()),
  };
}

/** A graph's labels, values and types, and each relationship between two such nodes, without identity or order. */
export function outline({ graph: { nodes, relationships } }) {
  const values = (item) =>
    Object.keys(item.properties)
      .sort()
      .map((key) => `${key}=${meaningOf(typedAt(item, key))}`);
  const said = new Map(nodes.map((node) => [node.id, `(${[...node.labels].sort()} ${values(node)})`]));
  return [
    ...said.values(),
    ...relationships.map((r) => `${said.get(r.fromId)} ${r.type} ${values(r)} ${said.get(r.toId)}`),
  ].sort();
}
