import { spawnSync } from "node:child_process";
import { randomBytes, scryptSync } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { say } from "../terminal/report.js";
import { argumentFile } from "./java.js";

/** Neo4j needs access to these internal packages of Java. */
const JAVA_OPENS = ["java.nio", "java.io", "sun.nio.ch"].map(
  (name) => `--add-opens=java.base/${name}=ALL-UNNAMED`,
);
const PRIVATE = { mode: 0o600 };

/** The folder in which a server keeps its data, its settings and what it knows of its password. */
export class DataFolder {
  /** `java @<this file> <class>` runs Neo4j or one of its tools. */
  readonly javaArguments: string;
  readonly configuration: string;
  private readonly generatedPassword: string;
  private readonly passwordHash: string;

  constructor(readonly path: string) {
    this.javaArguments = join(path, "java.args");
    this.configuration = join(path, "generated");
    this.generatedPassword = join(path, "password");
    this.passwordHash = join(path, "password.hash");
  }

  /** Makes the folder if need be, and writes the Java arguments and the settings for this run into it. */
  prepare(jars: string, port: number): void {
    const { path } = this;
    if (statSync(path, { throwIfNoEntry: false })?.isFile())
      throw new Error(`${path} is a file. Give --data a folder.`);
    if (existsSync(join(path, "data")) && !existsSync(this.javaArguments))
      throw new Error(
        `${path} has a folder "data" that this command did not make. Give --data a new or empty folder.`,
      );
    mkdirSync(path, { recursive: true });
    if (readdirSync(path).length === 0) writeFileSync(join(path, ".gitignore"), "*\n");
    // In a file of arguments, Java does not expand a * in the class path.
    const classPath = readdirSync(jars)
      .sort()
      .map((jar) => join(jars, jar))
      .join(delimiter);
    writeFileSync(this.javaArguments, argumentFile([...JAVA_OPENS, "-cp", classPath]));
    mkdirSync(this.configuration, { recursive: true });
    const settings = Object.entries({ ...settingsFor(port), ...this.ownSettings() });
    writeFileSync(
      join(this.configuration, "neo4j.conf"),
      settings.map((pair) => `${pair.join("=")}\n`).join(""),
    );
  }

  /** Sets the password at the first start. It returns the password to show, or nothing if the user gave the right one. */
  ensurePassword(java: string, given: string | undefined): string | undefined {
    if (!existsSync(this.passwordHash)) this.setFirstPassword(java, given);
    const [salt, hash] = readFileSync(this.passwordHash, "utf8").trim().split(":");
    if (given !== undefined) {
      if (hashOf(given, salt) === hash) return undefined;
      say(
        "warning",
        "NEO4J_PASSWORD only sets the password at the first start, and this data was started with another.",
      );
    }
    return existsSync(this.generatedPassword)
      ? readFileSync(this.generatedPassword, "utf8").trim()
      : "<the password of its first start>";
  }

  private setFirstPassword(java: string, given: string | undefined): void {
    const password = given ?? randomBytes(15).toString("hex");
    const file = join(this.path, "first-start.args");
    const tool = ["org.neo4j.cli.AdminTool", "dbms", "set-initial-password", "--", password];
    writeFileSync(file, argumentFile(tool), PRIVATE);
    const env = { ...process.env, NEO4J_HOME: this.path, NEO4J_CONF: this.configuration };
    const { status, stdout, stderr } = spawnSync(java, [`@${this.javaArguments}`, `@${file}`], {
      env,
      encoding: "utf8",
    });
    rmSync(file);
    if (status !== 0)
      throw new Error(
        `Neo4j did not take the password: ${(stderr || stdout).trim().split("\n")[0].replaceAll(password, "…")}`,
      );
    if (given === undefined) writeFileSync(this.generatedPassword, `${password}\n`, PRIVATE);
    const salt = randomBytes(8).toString("hex");
    writeFileSync(this.passwordHash, `${salt}:${hashOf(password, salt)}\n`, PRIVATE);
  }

  /** The user's settings, from a neo4j.conf of their own in this folder. */
  private ownSettings(): Record<string, string> {
    const file = join(this.path, "neo4j.conf");
    const text = existsSync(file) ? readFileSync(file, "utf8") : "";
    return Object.fromEntries(
      Array.from(text.matchAll(/^\s*([\w.]+)\s*=(.*)/gm), ([, key, value]) => [key, value.trim()]),
    );
  }
}

function settingsFor(port: number) {
  return {
    "server.default_listen_address": "127.0.0.1",
    "server.default_advertised_address": "127.0.0.1",
    "server.bolt.enabled": true,
    "server.bolt.listen_address": `127.0.0.1:${port}`,
    "server.bolt.advertised_address": `127.0.0.1:${port}`,
    "server.http.enabled": false,
    "server.memory.pagecache.size": "512m",
    "dbms.security.auth_enabled": true,
    "dbms.usage_report.enabled": false,
    "client.allow_telemetry": false,
    // Otherwise each database takes 258 MB of disk while it is still empty.
    "db.tx_log.preallocate": false,
  };
}

function hashOf(password: string, salt: string): string {
  return scryptSync(password, salt, 16).toString("hex");
}
