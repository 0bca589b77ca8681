#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { getOwn } from "../model/values/properties.js";
import { addConvert } from "./commands/convert.js";
import { examples } from "./flags.js";
import { READABLE } from "./formats.js";
import { forTerminal, reportFailure } from "./terminal/report.js";

type Adding = (program: Command) => void;

/** In the order of the help. A run loads only the command that it names, and starts sooner for it. */
const COMMANDS: Readonly<Record<string, () => Promise<Adding>>> = {
  convert: async () => addConvert,
  combine: async () => (await import("./commands/combine.js")).addCombine,
  compose: async () => (await import("./commands/combine.js")).addCompose,
  edit: async () => (await import("./commands/edit.js")).addEdit,
  import: async () => (await import("./commands/import.js")).addImport,
  fmt: async () => (await import("./commands/fmt.js")).addFmt,
  stamp: async () => (await import("./commands/stamp.js")).addStamp,
  merge: async () => (await import("./commands/merge.js")).addMerge,
  "git-setup": async () => (await import("./commands/git-setup.js")).addGitSetup,
  "git-merge": async () => (await import("./commands/git-drivers.js")).addGitMerge,
  "git-show": async () => (await import("./commands/git-drivers.js")).addGitShow,
  "git-diff": async () => (await import("./commands/git-drivers.js")).addGitDiff,
  validate: async () => (await import("./commands/validate.js")).addValidate,
  diff: async () => (await import("./commands/diff.js")).addDiff,
  query: async () => (await import("./commands/query.js")).addQuery,
  docs: async () => (await import("./commands/docs.js")).addDocs,
  view: async () => (await import("./commands/view.js")).addView,
  apply: async () => (await import("./commands/apply.js")).addApply,
  push: async () => (await import("./commands/push.js")).addPush,
  pull: async () => (await import("./commands/pull.js")).addPull,
  remove: async () => (await import("./commands/remove.js")).addRemove,
  db: async () => (await import("./commands/db.js")).addDb,
};

const program = new Command("artefact")
  .description(`Combine, draw and store small knowledge graphs. Reads ${READABLE}.`)
  .version(version)
  .exitOverride()
  .configureOutput({ outputError: (text, write) => write(forTerminal(text)) })
  .showHelpAfterError("(add --help for usage and examples)")
  .addHelpText(
    "after",
    examples(
      "artefact edit drawing.arrows",
      "artefact convert drawing.json --to mermaid",
      "artefact import people.csv knows.csv --into drawing.arrows",
      "artefact fmt drawing.arrows",
      "artefact combine team.json plan.mmd --match-on name -o all.cypher",
      "artefact docs README.md --check",
      "artefact view drawing.json",
      "artefact apply drawing.json",
    ),
  );

for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    // A reader such as `head` has seen enough.
    if (error.code !== "EPIPE" && stream === process.stdout) reportFailure(error);
    if (stream === process.stdout) process.exit();
  });
}

async function run(): Promise<void> {
  const named = getOwn(COMMANDS, process.argv[2] ?? "");
  for (const load of named ? [named] : Object.values(COMMANDS)) (await load())(program);
  await program.parseAsync();
}

run().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else reportFailure(error);
});
