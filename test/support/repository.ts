import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { fromArrows } from "../../src/index.js";
import * as app from "./arrows-app.js";
import { artefact, folderWith } from "./cli.js";

export const PATH = "our drawings/the 'team'.json";
export const env = { GIT_CONFIG_GLOBAL: "/dev/null", GIT_CONFIG_NOSYSTEM: "1", GIT_EDITOR: "true" };
export const json = (data) => `${JSON.stringify(data, null, 2)}\n`;

/** A git repository with these files, not yet committed. Its methods work on `PATH` unless they are given another. */
export function repository(
  files,
  setUp = (cwd) => artefact(["git-setup", "our drawings/*.json", "package.json"], { cwd, env }),
) {
  const repo = {
    cwd: join(
      folderWith(Object.fromEntries(Object.entries(files).map(([name, text]) => [`a repo/${name}`, text]))),
      "a repo",
    ),
    git: (...args) =>
      spawnSync("git", ["-c", "user.name=Test", "-c", "user.email=test@example.invalid", ...args], {
        cwd: repo.cwd,
        encoding: "utf8",
        env: { ...process.env, ...env },
      }),
    run: (...args) => artefact(args, { cwd: repo.cwd, env }),
    text: (path = PATH) => readFileSync(join(repo.cwd, path), "utf8"),
    write: (text, path = PATH) => writeFileSync(join(repo.cwd, path), text),
    inApp: (change) => repo.write(json(app.edited(repo.text(), change))),
    commit() {
      repo.git("add", "-A");
      repo.git("commit", "-m", "Change");
    },
    /** Commits, then makes `theirs` on a branch and `ours` on main. */
    diverge(ours, theirs) {
      repo.commit();
      repo.git("checkout", "-b", "theirs");
      theirs();
      repo.commit();
      repo.git("checkout", "main");
      ours();
      repo.commit();
    },
    read: (path = PATH) => fromArrows(repo.text(path)).unwrap(),
    captions: () => JSON.parse(repo.text()).nodes.map(({ caption }) => caption),
  };
  repo.git("init", "-b", "main");
  expect(setUp(repo.cwd).status).toBe(0);
  return repo;
}
