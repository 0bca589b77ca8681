import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { folderWith } from "./cli.js";

export function blocksOf(page, language) {
  const fences = readFileSync(page, "utf8").matchAll(/^```(\w+)\n(.*?)^```$/gms);
  return [...fences].filter(([, kind]) => kind === language).map(([, , code]) => code);
}

/** Runs a page's JavaScript in a folder of its own, where the built package and zod are installed. */
export function runPage(page, env = {}) {
  const cwd = folderWith({ "page.mjs": blocksOf(page, "js").join("\n") });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(resolve("."), join(cwd, "node_modules", "artefact-graph"));
  symlinkSync(resolve("node_modules/zod"), join(cwd, "node_modules", "zod"));
  const { status, stdout, stderr } = spawnSync(process.execPath, ["page.mjs"], {
    cwd,
    encoding: "utf8",
    env: { ...process.env, ...env },
  });
  return { status, stdout, stderr };
}
