import { realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { git } from "./git.js";

// git runs these lines in its shell, and they stay in users' repositories. Each also works where this program is
// missing, as it is in a fresh checkout without node_modules.

const NOT_INSTALLED =
  "artefact-graph cannot be run, so this drawing was not merged. Install it, then run: git checkout --merge --";

/** Tells git, in this repository, how to merge and diff drawings. */
export function configureGit(): void {
  const script = ownScript();
  const ifInstalled = (run: string, otherwise: string) =>
    `if test -f ${script} && command -v node >/dev/null; then node ${script} ${run}; else ${otherwise}; fi`;
  // In a merge driver's command, git takes % for the start of a placeholder.
  const escaped = (line: string) => line.split(script).join(script.replaceAll("%", "%%"));
  // A clean merge of the text could be a wrong graph. So the fallback merges from an empty base, which puts every
  // difference between conflict markers.
  const markBoth = `git merge-file --marker-size=%L -L ours -L base -L theirs %A /dev/null %B; echo "error: ${NOT_INSTALLED}" %P >&2; exit 1`;
  const plainDiff =
    'test $# -lt 5 || git --no-pager diff --no-index --no-ext-diff --no-textconv -- "$2" "$5" || true';
  const settings = {
    "merge.artefact.name": "artefact-graph: drawings, node by node",
    "merge.artefact.driver": escaped(ifInstalled("git-merge %O %A %B %L -- %P", markBoth)),
    "diff.artefact.command": `run() { ${ifInstalled('git-diff -- "$@"', plainDiff)}; }; run`,
    "diff.artefact.textconv": `run() { ${ifInstalled('git-show -- "$@"', 'cat -- "$@"')}; }; run`,
  };
  for (const setting of Object.entries(settings)) git(["config", "--local", "--replace-all", ...setting]);
}

/** Whether this repository still has the settings that release 0.2.0 gave it. */
export function hasOutdatedSettings(): boolean {
  const { output } = git(["config", "--local", "--get", "merge.artefact.driver"], 1);
  return output === `node ${ownScript().replaceAll("%", "%%")} git-merge %O %A %B %L -- %P`;
}

/** This program's file, quoted for git's shell. Inside the project the path is relative, so the project can be moved. */
function ownScript(): string {
  const project = dirname(realpathSync(git(["rev-parse", "--git-common-dir"]).output));
  const script = join(realpathSync(dirname(resolve(process.argv[1]))), basename(process.argv[1]));
  const within = relative(project, script);
  const quoted = (path: string) => `'${path.split(sep).join("/").replaceAll("'", "'\\''")}'`;
  if (within.split(sep)[0] === ".." || isAbsolute(within)) return quoted(script);
  return `"$(git rev-parse --git-common-dir)"/../${quoted(within)}`;
}
