import { spawn, spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import neo4j from "neo4j-driver";

const POM = fileURLToPath(new URL("pom.xml", import.meta.url));
/** Another version of Neo4j than the POM's. From 2025 on, they need Java 21. */
const { NEO4J_VERSION } = process.env;
const JARS = fileURLToPath(new URL(`../../.neo4j/${NEO4J_VERSION ?? "lib"}`, import.meta.url));
const OPENED = ["java.nio", "java.io", "sun.nio.ch"].map(
  (name) => `--add-opens=java.base/${name}=ALL-UNNAMED`,
);

/**
 * Starts Neo4j Community on loopback, with fresh data, or with what `neo4j-admin database import` makes of the
 * arguments `imports`. `kill` and `launch` let a test crash it and bring it back.
 */
export async function startNeo4j({ port, password = randomUUID(), heap = "2g", imports } = {}) {
  if (password.length < 8) throw new Error("The password needs 8 characters or more.");
  fetchJars();
  const address = `127.0.0.1:${await freePort(port)}`;
  const home = mkdtempSync(join(tmpdir(), "artefact-neo4j-"));
  configure(home, address);

  let java;
  const end = async (signal) => {
    if (java?.pid && java.exitCode === null && java.signalCode === null)
      await Promise.all([once(java, "exit"), java.kill(signal)]);
  };
  const server = {
    url: `bolt://${address}`,
    username: "neo4j",
    password,
    async launch() {
      const main = [
        `org.neo4j.server.${Number.parseInt(NEO4J_VERSION, 10) >= 2026 ? "Neo4jCommunity" : "CommunityEntryPoint"}`,
        `--home-dir=${home}`,
        `--config-dir=${join(home, "conf")}`,
      ];
      java = spawn("java", [`-Xmx${heap}`, ...OPENED, "-cp", join(JARS, "*"), ...main, "--console-mode"]);
      await started(java);
    },
    kill: () => end("SIGKILL"),
    async stop() {
      await end("SIGKILL");
      rmSync(home, { recursive: true, force: true });
    },
  };
  process.once("exit", () => java?.kill("SIGKILL"));
  try {
    if (imports) importInto(home, imports);
    await server.launch();
    await setPassword(server);
  } catch (error) {
    await server.stop();
    throw error;
  }
  return server;
}

/** The given port if it is free, or with none given any free one. */
export async function freePort(wanted = 0) {
  const probe = createServer().listen(wanted, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

function fetchJars() {
  const stamp = join(JARS, "pom.xml");
  const pom = readFileSync(POM, "utf8");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === pom) return;
  console.error("Fetching Neo4j with Maven…");
  rmSync(JARS, { recursive: true, force: true });
  const maven = spawnSync(
    "mvn",
    [
      "-q",
      "-B",
      "-f",
      POM,
      "dependency:copy-dependencies",
      `-DoutputDirectory=${JARS}`,
      ...(NEO4J_VERSION ? [`-Dneo4j.version=${NEO4J_VERSION}`] : []),
    ],
    {
      encoding: "utf8",
      shell: process.platform === "win32",
    },
  );
  if (maven.status !== 0)
    throw new Error(`Maven and Java 17 or later are needed. ${maven.error?.message ?? maven.stdout}`);
  writeFileSync(stamp, pom);
}

function importInto(home, flags) {
  const tool = [
    "org.neo4j.cli.AdminTool",
    "database",
    "import",
    "full",
    "--verbose",
    `--report-file=${join(home, "import.report")}`,
  ];
  const { status, stdout, stderr } = spawnSync(
    "java",
    [...OPENED, "-cp", join(JARS, "*"), ...tool, ...flags],
    {
      encoding: "utf8",
      env: { ...process.env, NEO4J_HOME: home, NEO4J_CONF: join(home, "conf") },
    },
  );
  if (status !== 0)
    throw new Error(`The import failed. ${stderr.match(/.*(?:Exception|Error).*/g)?.join("\n") ?? stdout}`);
}

function configure(home, address) {
  const settings = {
    "server.default_listen_address": "127.0.0.1",
    "server.default_advertised_address": "127.0.0.1",
    "server.bolt.enabled": true,
    "server.bolt.listen_address": address,
    "server.bolt.advertised_address": address,
    "server.http.enabled": false,
    "server.memory.pagecache.size": "512m",
    "dbms.security.auth_enabled": true,
    "dbms.usage_report.enabled": false,
    "client.allow_telemetry": false,
    "db.tx_log.preallocate": false,
  };
  mkdirSync(join(home, "conf"));
  writeFileSync(
    join(home, "conf", "neo4j.conf"),
    Object.entries(settings)
      .map((pair) => `${pair.join("=")}\n`)
      .join(""),
  );
}

function started(java) {
  return new Promise((resolve, reject) => {
    let log = "";
    const timer = setTimeout(
      () => reject(new Error(`Neo4j did not start in three minutes:\n${log}`)),
      180_000,
    ).unref();
    const listen = (chunk) => {
      log = (log + chunk).slice(-4000);
      if (!log.includes("Started.")) return;
      clearTimeout(timer);
      resolve();
    };
    java.stdout.on("data", listen);
    java.stderr.on("data", listen);
    java.on("error", reject).on("exit", () => reject(new Error(`Neo4j stopped while starting:\n${log}`)));
  });
}

async function setPassword({ url, password }) {
  const driver = neo4j.driver(url, neo4j.auth.basic("neo4j", "neo4j"));
  const session = driver.session({ database: "system" });
  await session
    .run("ALTER CURRENT USER SET PASSWORD FROM 'neo4j' TO $password", { password })
    .finally(() => driver.close());
}
