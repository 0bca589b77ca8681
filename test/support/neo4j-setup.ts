import { startNeo4j } from "../../scripts/neo4j/server.mjs";

/** Uses the server that NEO4J_URL names, or else starts one. */
export default async function setup({ provide }) {
  const { NEO4J_URL, NEO4J_USERNAME = "neo4j", NEO4J_PASSWORD } = process.env;
  const own = NEO4J_URL ? undefined : await startNeo4j();
  provide("server", {
    url: own?.url ?? NEO4J_URL,
    username: own?.username ?? NEO4J_USERNAME,
    password: own?.password ?? NEO4J_PASSWORD,
  });
  return () => own?.stop();
}
