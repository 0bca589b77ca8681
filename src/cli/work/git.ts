import { spawnSync } from "node:child_process";

/** Runs git, and gives what it printed. Exit codes up to `tolerated` are no failure. */
export function git(args: readonly string[], tolerated = 0): { status: number; output: string } {
  const { status, stdout, stderr, error } = spawnSync("git", args, { encoding: "utf8" });
  if (error) throw new Error("git cannot be run; install it, or put it on the PATH");
  if (status === null || status > tolerated) throw new Error(stderr.trim().replace(/^(?:fatal|error): /, ""));
  return { status, output: stdout.replace(/\r?\n$/, "") };
}
