import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { onTestFinished } from "vitest";
import { fromArrows, toArrows } from "../../src/index.js";
import { artefact, BIN, folderWith } from "./cli.js";
import { graph } from "./graphs.js";
import { env } from "./repository.js";

export const FILE = "team.arrows";

/** The text of a drawing in normal form. */
export function formatted(made) {
  const cwd = folderWith({ [FILE]: toArrows(made) });
  artefact(["fmt", FILE], { cwd });
  return readFileSync(join(cwd, FILE), "utf8");
}

const person = (name, x, y, more) => ({
  labels: ["Person"],
  properties: { name, ...more },
  position: { x, y },
});

export const TEAM = graph(
  {
    1: { ...person("Ada", 0, 0, { age: 36, joined: "2020-01-06" }), types: { joined: "date" } },
    2: person("Bo", 400, 0, { age: 41 }),
    3: person("Cy", 400, 300),
  },
  [[1, "KNOWS", 2]],
  { title: "Team" },
);

/** Runs `artefact edit` until the test ends. `wrapper` is a command that runs it under some limit. */
export async function serve(cwd, { args = [], wrapper = [] } = {}) {
  const [command, ...rest] = [...wrapper, process.execPath, BIN, "edit", FILE, "--no-open", ...args];
  const server = spawn(command, rest, { cwd, env: { ...process.env, ...env } });
  const stopped = once(server, "exit");
  const stop = (signal) => server.kill(signal) && stopped;
  onTestFinished(() => stop("SIGKILL"));
  const [url] = await Promise.race([
    once(createInterface(server.stdout), "line"),
    stopped.then(() => Promise.reject(new Error(`${server.stderr.read()}`))),
  ]);
  const path = join(cwd, FILE);
  const text = () => readFileSync(path, "utf8");
  const read = () => fromArrows(text()).unwrap();
  return {
    url,
    cwd,
    path,
    pid: server.pid,
    stop,
    text,
    read,
    write: (content) => writeFileSync(path, content),
    node: (name) => read().graph.nodes.find(({ properties }) => properties.name === name),
    names: () =>
      read()
        .graph.nodes.map(({ properties }) => properties.name)
        .sort(),
    links() {
      const { nodes, relationships } = read().graph;
      const nameOf = (id) => nodes.find((node) => node.id === id).properties.name;
      return relationships
        .map(({ fromId, type, toId }) => `${nameOf(fromId)} ${type} ${nameOf(toId)}`)
        .sort();
    },
  };
}
