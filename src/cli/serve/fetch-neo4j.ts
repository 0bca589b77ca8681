import { spawn } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { count } from "../../model/results/messages.js";

const REPORT_INTERVAL = 3000;

/**
 * The folder with the jars of a version of Neo4j Community, which Maven fetches the first time. Neo4j is under the
 * GPL, so it is no part of this package.
 */
export async function neo4jJars(version: string, signal: AbortSignal): Promise<string> {
  const jars = join(
    process.env.XDG_CACHE_HOME || join(homedir(), ".cache"),
    "artefact-graph",
    `neo4j-${version}`,
  );
  if (existsSync(jars)) return jars;
  mkdirSync(dirname(jars), { recursive: true });
  // The folder only gets its name once it is whole, so a fetch that was cut short is never taken for one.
  const scratch = mkdtempSync(`${jars}-`);
  try {
    writeFileSync(join(scratch, "pom.xml"), pomFor(version));
    await runMaven(scratch, version, signal);
    if (!existsSync(jars)) renameSync(join(scratch, "lib"), jars);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  return jars;
}

function pomFor(version: string): string {
  return `<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>artefact-graph</groupId>
  <artifactId>server</artifactId>
  <version>1</version>
  <packaging>pom</packaging>
  <dependencies>
    <dependency><groupId>org.neo4j</groupId><artifactId>neo4j</artifactId><version>${version}</version></dependency>
  </dependencies>
</project>
`;
}

async function runMaven(folder: string, version: string, signal: AbortSignal): Promise<void> {
  const report = (text: string) => process.stderr.write(`${text}\n`);
  const args = ["--batch-mode", "dependency:copy-dependencies", "-DoutputDirectory=lib"];
  const maven = spawn("mvn", args, { cwd: folder, signal, shell: process.platform === "win32" });
  let [log, fetched] = ["", 0];
  const listen = (chunk: Buffer) => {
    log = (log + chunk).slice(-8000);
    fetched += String(chunk).match(/Downloaded from/g)?.length ?? 0;
  };
  maven.stdout.on("data", listen);
  maven.stderr.on("data", listen);
  maven.on("spawn", () =>
    report(`Fetching Neo4j ${version} with Maven. This is needed only once, and may take some minutes.`),
  );
  const timer = setInterval(() => report(`  ${count(fetched, "file")} fetched so far`), REPORT_INTERVAL);
  const status = await new Promise<number | null>((resolve) => {
    maven
      .on("error", () => maven.pid === undefined && resolve(null))
      .on("exit", (code) => resolve(code ?? 1));
  }).finally(() => clearInterval(timer));

  signal.throwIfAborted();
  if (status === 0) return;
  if (status === null || /is not recognized/.test(log)) {
    throw new Error(
      'Maven is needed once, to fetch Neo4j, and none was found. Install it, as with "apt install maven", "brew install maven" or "choco install maven", and put mvn on the PATH.',
    );
  }
  throw new Error(
    `Maven could not fetch Neo4j ${version}: ${/\[ERROR\] (.+)/.exec(log)?.[1] ?? log.trim().split("\n").at(-1)}`,
  );
}
