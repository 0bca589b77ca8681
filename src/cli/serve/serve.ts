import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { print } from "../terminal/report.js";
import { DataFolder } from "./data-folder.js";
import { neo4jJars } from "./fetch-neo4j.js";
import { findJava } from "./java.js";

const DEFAULT_VERSION = "5.26.30";
const DEFAULT_PORT = 7687;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** What the environment says about the server. */
interface ServerSettings {
  readonly password: string | undefined;
  readonly heap: string;
  readonly version: string;
}

/** Runs Neo4j Community on 127.0.0.1 until it is interrupted. */
export async function serve({ data, port = DEFAULT_PORT }: { data?: string; port?: number }): Promise<void> {
  const settings = settingsFromEnvironment();
  const { version } = settings;
  const java = findJava(leastJavaFor(version));
  await refuseBusyPort(port);

  const stopping = new AbortController();
  for (const signal of SIGNALS) process.on(signal, () => stopping.abort());
  try {
    const folder = new DataFolder(resolve(data ?? defaultDataFolder()));
    folder.prepare(await neo4jJars(version, stopping.signal), port);
    process.stderr.write(`Starting Neo4j ${version}…\n`);
    const passwordToShow = folder.ensurePassword(java, settings.password);
    const onReady = () => print(welcome(folder, port, passwordToShow));
    await runServer(java, serverArguments(folder, settings), folder, stopping.signal, onReady);
    print("Neo4j has stopped. Its data is kept.");
  } catch (error) {
    // Ctrl-C reaches Maven and Java too, and their failure may arrive first. So let our own handler run before judging.
    await new Promise((settled) => setImmediate(settled));
    if (!stopping.signal.aborted) throw error;
  }
}

function settingsFromEnvironment(): ServerSettings {
  const password = process.env.NEO4J_PASSWORD || undefined;
  const heap = process.env.NEO4J_HEAP || "2G";
  const version = process.env.NEO4J_VERSION || DEFAULT_VERSION;
  if (password !== undefined && password.length < 8)
    throw new Error("NEO4J_PASSWORD needs 8 characters or more.");
  if (!/^\d+(?:\.\d+)+$/.test(version))
    throw new Error(`NEO4J_VERSION must be a version such as ${DEFAULT_VERSION}.`);
  if (!/^[1-9]\d*[kmgt]$/i.test(heap)) throw new Error("NEO4J_HEAP must be a size such as 2G or 512M.");
  return { password, heap, version };
}

function defaultDataFolder(): string {
  return join(process.env.XDG_DATA_HOME || join(homedir(), ".local", "share"), "artefact-graph", "neo4j");
}

/** After version 5, Neo4j numbers its versions by year. */
function leastJavaFor(version: string): number {
  return Number.parseInt(version, 10) >= 2025 ? 21 : 17;
}

function serverArguments(folder: DataFolder, { heap, version }: ServerSettings): string[] {
  const mainClass = Number.parseInt(version, 10) >= 2026 ? "Neo4jCommunity" : "CommunityEntryPoint";
  return [
    `-Xmx${heap}`,
    `@${folder.javaArguments}`,
    `org.neo4j.server.${mainClass}`,
    `--home-dir=${folder.path}`,
    `--config-dir=${folder.configuration}`,
    "--console-mode",
  ];
}

async function refuseBusyPort(port: number): Promise<void> {
  const probe = createServer().listen(port, "127.0.0.1");
  await once(probe, "listening").catch(({ code }: NodeJS.ErrnoException) => {
    const problem = code === "EADDRINUSE" ? "is in use, perhaps by another database" : "cannot be used";
    throw new Error(`The port ${port} ${problem}. Choose another with --port.`);
  });
  await once(probe.close(), "close");
}

/** Resolves once the server has stopped on request, and fails if it stops by itself. */
async function runServer(
  java: string,
  args: readonly string[],
  folder: DataFolder,
  signal: AbortSignal,
  onReady: () => void,
): Promise<void> {
  signal.throwIfAborted();
  const server = spawn(java, args, { stdio: ["ignore", "pipe", "pipe"] });
  signal.addEventListener("abort", () => server.kill("SIGTERM"));
  // However this program ends, the server must not outlive it.
  process.on("exit", () => server.kill("SIGTERM"));
  let [log, isReady] = ["", false];
  const listen = (chunk: Buffer) => {
    log = (log + chunk).slice(-50_000);
    if (isReady || signal.aborted || !log.includes("Started.")) return;
    isReady = true;
    onReady();
  };
  server.stdout.on("data", listen);
  server.stderr.on("data", listen);
  await once(server, "close");
  if (signal.aborted) return;
  if (/lock file|store_lock|FileLock/i.test(log))
    throw new Error(`Another server is using ${folder.path}. Stop it, or give --data another folder.`);
  const cause = log.match(/(?<=Caused by: | ERROR ).*/g)?.at(-1) ?? log.trim().split("\n").at(-1);
  throw new Error(
    `Neo4j stopped${isReady ? "" : " while it was starting"}: ${cause} (its logs are in ${join(folder.path, "logs")})`,
  );
}

function welcome(folder: DataFolder, port: number, password: string | undefined): string[] {
  const { NEO4J_URL, NEO4J_URI } = process.env;
  const isDefaultAddress = port === DEFAULT_PORT && !NEO4J_URL && !NEO4J_URI;
  const settings = [
    ...(isDefaultAddress ? [] : [`NEO4J_URL=bolt://127.0.0.1:${port}`]),
    ...(password === undefined ? [] : [`NEO4J_PASSWORD=${password}`]),
  ];
  return [
    `Neo4j is at bolt://127.0.0.1:${port}, for the user neo4j. Its data is in ${folder.path}.`,
    ...(settings.length > 0
      ? ["To use it, run this in another terminal:", `  export ${settings.join(" ")}`]
      : []),
    "Press Ctrl-C to stop it.",
    "ready",
  ];
}
