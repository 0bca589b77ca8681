import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "vitest";
import { removeNodes, toArrows, updateNode } from "../../src/index.js";
import { artefact, folderWith } from "./cli.js";
import { graph } from "./graphs.js";
import { commandEnv, freshLabel, freshName, freshWorld, run } from "./neo4j.js";
import { env as gitEnv } from "./repository.js";

/** A folder to work in, with a label and a name that nothing else in the database has. */
export function workplace(cwd = folderWith(), name = freshName(), label = freshLabel()) {
  const env = { ...commandEnv, ...gitEnv };
  const here = {
    cwd,
    name,
    label,
    file: `${name}.json`,
    run: (...args) => artefact(args, { cwd, env }),
    write(path, text) {
      mkdirSync(dirname(join(cwd, path)), { recursive: true });
      writeFileSync(join(cwd, path), text);
    },
    save: (made) => here.write(here.file, toArrows(made)),
    apply: (...flags) => here.run("apply", here.file, ...flags),
    chart: (links) => `graph LR\n${links.replace(/\[(\w+)\]/g, `[${label} · $1]`)}`,
    git: (...args) =>
      spawnSync("git", ["-c", "user.name=Test", "-c", "user.email=test@example.invalid", ...args], {
        cwd,
        env: { ...process.env, ...env },
      }),
    commit: () => [here.git("add", "-A"), here.git("commit", "-m", "Change")],
    values: async (key) => (await run(`MATCH (n:${label}) RETURN n.${key} ORDER BY n.name`)).flat(),
    set: (who, clause) => run(`MATCH (n:${label} {name: '${who}'}) ${clause}`),
    team: () =>
      freshWorld()(
        graph(
          Object.fromEntries(
            ["Ada", "Bo", "Cy"].map((who, i) => [
              i,
              { labels: [label], properties: { name: who, email: "tbd" } },
            ]),
          ),
          [
            [0, "KNOWS", 1],
            [1, "KNOWS", 2],
          ],
        ),
      ),
  };
  return here;
}

export const withEmail = (made, email, i = 0) =>
  updateNode(made, made.graph.nodes[i].uuid, { properties: { email } }, { uuid: made.uuid }).unwrap();
export const withoutCy = (made) =>
  removeNodes(made, [made.graph.nodes[2].uuid], { uuid: made.uuid }).unwrap();

/** What the command gives when it would ask, and has no terminal. */
export const asking = (words) => ({
  status: 1,
  stdout: expect.stringContaining(words),
  stderr: expect.stringContaining("add --yes"),
});
export const DONE = { status: 0, stderr: "" };
