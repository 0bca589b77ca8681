import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

function coordinates(name) {
  const tags = ["groupId", "artifactId", "version"];
  return name
    .split(":")
    .map((part, i) => `<${tags[i]}>${part}</${tags[i]}>`)
    .join("");
}

function pomFor(dependencies) {
  const listed = dependencies.map(({ name, without }) => {
    const exclusions = without
      ? `<exclusions><exclusion>${coordinates(without)}</exclusion></exclusions>`
      : "";
    return `<dependency>${coordinates(name)}${exclusions}</dependency>`;
  });
  return `<project><modelVersion>4.0.0</modelVersion>${coordinates("artefact-graph:peer:1")}<packaging>pom</packaging>
    <dependencies>${listed.join("")}</dependencies></project>`;
}

/** The folder with the jars of some `group:artifact:version`, which Maven fetches the first time. */
export function mavenJars(dependencies) {
  const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "artefact-graph");
  const jars = join(cache, dependencies[0].name.split(":").slice(1).join("-"));
  if (existsSync(jars)) return jars;
  mkdirSync(cache, { recursive: true });
  const cwd = mkdtempSync(`${jars}-`);
  try {
    writeFileSync(join(cwd, "pom.xml"), pomFor(dependencies));
    const words = ["--batch-mode", "--quiet", "dependency:copy-dependencies", "-DoutputDirectory=lib"];
    execFileSync("mvn", words, { cwd, stdio: "inherit" });
    renameSync(join(cwd, "lib"), jars);
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
  return jars;
}
