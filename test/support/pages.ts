import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { folderWith } from "./cli.js";

export function blocksOf(page, language) {
  const fences = readFileSync(page, "utf8").matchAll(/^```(\w+)\n(.*?)^```$/gms);
  return [...fences].filter(([, kind]) => kind === language).map(([, , code]) => code);
}

/** Runs `main.mjs` in a folder of its own with these files, where the built package and zod are installed. */
export function runScript(files, env = {}) {
  const cwd = folderWith(files);
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(resolve("."), join(cwd, "node_modules", "artefact-graph"));
  symlinkSync(resolve("node_modules/zod"), join(cwd, "node_modules", "zod"));
  const { status, stdout, stderr } = spawnSync(process.execPath, ["main.mjs"], {
    cwd,
    encoding: "utf8",
    env: { ...process.env, ...env },
  });
  return { status, stdout, stderr };
}

export const runPage = (page, env) => runScript({ "main.mjs": blocksOf(page, "js").join("\n") }, env);
