import { appendFileSync, existsSync, readFileSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import type { Command } from "commander";
import { examples } from "../flags.js";
import { print } from "../terminal/report.js";

const ATTRIBUTES = "merge=artefact diff=artefact";

export function addGitSetup(program: Command): void {
  program
    .command("git-setup")
    .description("make git merge and diff drawings as graphs, in this repository")
    .argument(
      "[patterns...]",
      "the files, as in .gitattributes; none in a new clone of a repository that has them",
    )
    .addHelpText("after", examples("artefact git-setup 'drawings/*.json'", "artefact git-setup"))
    .action(async (patterns: string[]) => {
      const { git } = await import("../work/git.js");
      const ask = (what: string) => git(["rev-parse", what]).output;
      const path = join(ask("--show-toplevel"), ".gitattributes");
      const command = ownCommand(dirname(realpathSync(ask("--git-common-dir"))));
      const settings = {
        "merge.artefact.name": "artefact-graph: drawings, node by node",
        "merge.artefact.driver": `${command.replaceAll("%", "%%")} git-merge %O %A %B %L -- %P`,
        "diff.artefact.textconv": `${command} git-show --`,
      };
      for (const setting of Object.entries(settings)) git(["config", "--local", "--replace-all", ...setting]);

      const prefix = ask("--show-prefix");
      const added = addLines(
        path,
        patterns.map((pattern) => `${attributePattern(prefix, pattern)} ${ATTRIBUTES}`),
      );
      if (!existsSync(path) || !readFileSync(path, "utf8").includes("merge=artefact")) {
        throw new Error("no files are named yet; give a pattern, as in: artefact git-setup '*.json'");
      }
      print([
        ...added.map((line) => `.gitattributes: added ${line}`),
        `git now merges and diffs those files as graphs.${added.length > 0 ? " Commit .gitattributes." : ""}`,
        'git does not share its settings, so run "artefact git-setup" once in each other clone.',
      ]);
    });
}

/** How git's shell runs this program. An install inside the project is found from there, also after a move. */
function ownCommand(project: string): string {
  const script = join(realpathSync(dirname(resolve(process.argv[1]))), basename(process.argv[1]));
  const within = relative(project, script);
  const quoted = (path: string) => `'${path.split(sep).join("/").replaceAll("'", "'\\''")}'`;
  if (within.split(sep)[0] === ".." || isAbsolute(within)) return `node ${quoted(script)}`;
  return `node "$(git rev-parse --git-common-dir)"/../${quoted(within)}`;
}

/** A pattern, given in a folder of the repository, as the .gitattributes at its top must spell it. */
function attributePattern(prefix: string, given: string): string {
  const pattern = given.replace(/^\.\//, "").replace(/\/$/, "/**");
  const whole =
    prefix === "" ? pattern : prefix + (pattern.includes("/") ? pattern.replace(/^\//, "") : `**/${pattern}`);
  return /^[#"]|\s/.test(whole) ? JSON.stringify(whole) : whole;
}

function addLines(path: string, lines: readonly string[]): string[] {
  const text = existsSync(path) ? readFileSync(path, "utf8") : "";
  const present = new Set(text.split(/\r?\n/).map((line) => line.trim()));
  const added = [...new Set(lines)].filter((line) => !present.has(line));
  const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
  const start = text === "" || text.endsWith("\n") ? "" : lineEnd;
  if (added.length > 0) appendFileSync(path, start + added.join(lineEnd) + lineEnd);
  return added;
}
