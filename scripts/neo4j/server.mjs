import { spawn, spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const BIN = fileURLToPath(new URL("../../dist/cli/main.cjs", import.meta.url));

/**
 * Runs `artefact db serve` on data that is deleted when it stops. The data is fresh, or what `neo4j-admin database
 * import` makes of the arguments `imports`. `kill` and `launch` let a test crash the server and bring it back.
 */
export async function startNeo4j({ port, password = randomUUID(), heap = "2g", imports, settings } = {}) {
  const chosen = await freePort(port);
  const data = mkdtempSync(join(tmpdir(), "artefact-neo4j-"));
  if (settings) writeFileSync(join(data, "neo4j.conf"), settings);

  let command;
  let closed;
  /** The command has a process group of its own, so that Java gets the signal too. */
  const signal = (name) => {
    try {
      process.kill(-command.pid, name);
    } catch {
      // It has stopped already.
    }
  };
  const end = async (name) => {
    signal(name);
    await closed;
    // Java may hold its port and its files for a moment longer than the command lives.
    while (!(await freePort(chosen).catch(() => undefined)))
      await new Promise((resolve) => setTimeout(resolve, 50));
  };
  const server = {
    url: `bolt://127.0.0.1:${chosen}`,
    username: "neo4j",
    password,
    async launch() {
      const env = { ...process.env, NEO4J_PASSWORD: password, NEO4J_HEAP: heap };
      const args = [BIN, "db", "serve", "--data", data, "--port", `${chosen}`];
      command = spawn(process.execPath, args, { env, detached: true });
      closed = once(command, "close");
      await ready(command);
    },
    kill: () => end("SIGKILL"),
    async stop() {
      await end("SIGKILL");
      rmSync(data, { recursive: true, force: true });
    },
  };
  process.once("exit", () => signal("SIGKILL"));
  try {
    await server.launch();
    if (imports) {
      await end("SIGTERM");
      importInto(data, imports);
      await server.launch();
    }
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

/** Gives what a running `artefact db serve` has printed, once it says that it is ready. */
export function ready(command) {
  return new Promise((resolve, reject) => {
    let printed = "";
    const listen = (chunk) => {
      printed += chunk;
      if (/fetch/i.test(chunk)) process.stderr.write(chunk);
      if (/^ready$/m.test(printed)) resolve(printed);
    };
    command.stdout.on("data", listen);
    command.stderr.on("data", listen);
    command
      .on("error", reject)
      .on("close", () => reject(new Error(printed.trim().replace(/^.*?error: /s, ""))));
  });
}

function importInto(data, flags) {
  const tool = [
    "org.neo4j.cli.AdminTool",
    "database",
    "import",
    "full",
    "--verbose",
    "--overwrite-destination",
  ];
  const { status, stdout, stderr } = spawnSync(
    "java",
    [`@${join(data, "java.args")}`, ...tool, `--report-file=${join(data, "import.report")}`, ...flags],
    { encoding: "utf8", env: { ...process.env, NEO4J_HOME: data, NEO4J_CONF: join(data, "generated") } },
  );
  if (status !== 0)
    throw new Error(`The import failed. ${stderr.match(/.*(?:Exception|Error).*/g)?.join("\n") ?? stdout}`);
}
