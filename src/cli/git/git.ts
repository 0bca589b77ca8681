import { spawnSync } from "node:child_process";
import { LIMITS } from "../../model/limits.js";

/** Runs git, and returns what it printed. It throws unless the exit code is at most `tolerated`. */
export function git(args: readonly string[], tolerated = 0): { status: number; output: string } {
  const { status, stdout, stderr, error } = spawnSync("git", args, { encoding: "utf8" });
  if (error) throw new Error("git cannot be run; install it, or put it on the PATH");
  if (status === null || status > tolerated) throw new Error(stderr.trim().replace(/^(?:fatal|error): /, ""));
  return { status, output: stdout.replace(/\r?\n$/, "") };
}

/** What git prints when it is run in a folder. Undefined if it fails, as it does outside a repository, or is missing. */
export function askGit(folder: string, args: readonly string[], input?: Uint8Array): Buffer | undefined {
  // git sets these variables for a hook, and they are only right for the folder that the hook runs in.
  const { GIT_DIR: _dir, GIT_WORK_TREE: _tree, GIT_INDEX_FILE: _index, ...env } = process.env;
  const { status, stdout } = spawnSync("git", ["--literal-pathspecs", ...args], {
    cwd: folder,
    input,
    env,
    maxBuffer: LIMITS.inputSize,
  });
  return status === 0 ? stdout : undefined;
}

/** The value that git gives an attribute of a path, which is relative to `folder`. */
export function attributeOf(folder: string, path: string, attribute: string): string {
  return git(["-C", folder, "check-attr", "-z", attribute, "--", path]).output.split("\0")[2];
}
