import { startNeo4j } from "./server.mjs";

const { NEO4J_PORT, NEO4J_PASSWORD } = process.env;

try {
  const server = await startNeo4j({
    port: Number(NEO4J_PORT || 7687),
    password: NEO4J_PASSWORD || "artefact-local",
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"])
    process.on(signal, () => server.stop().then(() => process.exit()));
  console.log(
    `Neo4j is at ${server.url}, for the user neo4j. Its data is deleted when you stop it (Ctrl+C).`,
  );
  if (!NEO4J_PASSWORD)
    console.log("NEO4J_PASSWORD is not set, so the default from docs/development.md applies.");
  console.log("ready");
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
}
