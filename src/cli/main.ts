#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { addApply } from "./commands/apply.js";
import { addCombine, addCompose } from "./commands/combine.js";
import { addConvert } from "./commands/convert.js";
import { addDb } from "./commands/db.js";
import { addDiff } from "./commands/diff.js";
import { addDocs } from "./commands/docs.js";
import { addGitDrivers } from "./commands/git-drivers.js";
import { addGitSetup } from "./commands/git-setup.js";
import { addMerge } from "./commands/merge.js";
import { addPull } from "./commands/pull.js";
import { addPush } from "./commands/push.js";
import { addQuery } from "./commands/query.js";
import { addRemove } from "./commands/remove.js";
import { addStamp } from "./commands/stamp.js";
import { addValidate } from "./commands/validate.js";
import { addView } from "./commands/view.js";
import { examples } from "./flags.js";
import { READABLE } from "./formats.js";
import { forTerminal, reportFailure } from "./report.js";

const program = new Command("artefact")
  .description(`Combine, draw and store small knowledge graphs. Reads ${READABLE}.`)
  .version(version)
  .exitOverride()
  .configureOutput({ outputError: (text, write) => write(forTerminal(text)) })
  .showHelpAfterError("(add --help for usage and examples)")
  .addHelpText(
    "after",
    examples(
      "artefact convert drawing.json --to mermaid",
      "artefact stamp drawing.json",
      "artefact combine team.json plan.mmd --match-on name -o all.cypher",
      "artefact docs README.md --check",
      "artefact view drawing.json",
      "artefact apply drawing.json",
    ),
  );
for (const add of [
  addConvert,
  addCombine,
  addCompose,
  addStamp,
  addMerge,
  addGitSetup,
  addGitDrivers,
  addValidate,
  addDiff,
  addQuery,
  addDocs,
  addView,
  addApply,
  addPush,
  addPull,
  addRemove,
  addDb,
]) {
  add(program);
}

for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    // A reader such as `head` has seen enough.
    if (error.code !== "EPIPE" && stream === process.stdout) reportFailure(error);
    if (stream === process.stdout) process.exit();
  });
}

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else reportFailure(error);
});
