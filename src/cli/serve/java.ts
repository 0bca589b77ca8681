import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";

/** The Java to run Neo4j with: that of JAVA_HOME, or else the one on the PATH. */
export function findJava(least: number): string {
  const { JAVA_HOME } = process.env;
  const java = JAVA_HOME && existsSync(join(JAVA_HOME, "bin")) ? join(JAVA_HOME, "bin", "java") : "java";
  const { status, stderr } = spawnSync(java, ["-version"], { encoding: "utf8" });
  const version = status === 0 ? Number(/version "(?:1\.)?(\d+)/.exec(stderr)?.[1]) : undefined;
  // A Java that words its version in another way is given a try.
  if (version !== undefined && (Number.isNaN(version) || version >= least)) return java;
  const found = version === undefined ? "none was found" : `this is Java ${version}`;
  throw new Error(
    `Neo4j needs Java ${least} or later, and ${found}. Install it, as with "apt install openjdk-${least}-jre-headless", "brew install openjdk@${least}" or "winget install Microsoft.OpenJDK.${least}", and put it on the PATH or in JAVA_HOME.`,
  );
}

/** Arguments as a file that `java @file` reads them from. There they are hidden from other users, and may be long. */
export function argumentFile(args: readonly string[]): string {
  return args.map((each) => `"${each.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"\n`).join("");
}
