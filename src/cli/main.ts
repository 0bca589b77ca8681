#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { getOwn } from "../model/values/properties.js";
import { addConvert } from "./commands/convert.js";
import { examples } from "./flags.js";
import { READABLE } from "./formats.js";
import { forTerminal, reportFailure } from "./terminal/report.js";

type AddCommand = (program: Command) => void;
type LoadCommand = () => Promise<AddCommand>;

/** The commands under their headings, as the help lists them. A run loads only the one that it names, to start sooner. */
const COMMANDS: Readonly<Record<string, Readonly<Record<string, LoadCommand>>>> = {
  "Draw, import and publish:": {
    edit: async () => (await import("./commands/edit.js")).addEdit,
    view: async () => (await import("./commands/view.js")).addView,
    import: async () => (await import("./commands/import.js")).addImport,
    convert: async () => addConvert,
    docs: async () => (await import("./commands/docs.js")).addDocs,
  },
  "Compare and merge versions:": {
    diff: async () => (await import("./commands/diff.js")).addDiff,
    fmt: async () => (await import("./commands/fmt.js")).addFmt,
    "git-setup": async () => (await import("./commands/git-setup.js")).addGitSetup,
    merge: async () => (await import("./commands/merge.js")).addMerge,
    stamp: async () => (await import("./commands/stamp.js")).addStamp,
    "git-merge": async () => (await import("./commands/git-drivers.js")).addGitMerge,
    "git-show": async () => (await import("./commands/git-drivers.js")).addGitShow,
    "git-diff": async () => (await import("./commands/git-drivers.js")).addGitDiff,
  },
  "Search, check and join graphs:": {
    query: async () => (await import("./commands/query.js")).addQuery,
    validate: async () => (await import("./commands/validate.js")).addValidate,
    combine: async () => (await import("./commands/combine.js")).addCombine,
    compose: async () => (await import("./commands/combine.js")).addCompose,
  },
  "Work with Neo4j or DozerDB:": {
    apply: async () => (await import("./commands/apply.js")).addApply,
    pull: async () => (await import("./commands/pull.js")).addPull,
    push: async () => (await import("./commands/push.js")).addPush,
    remove: async () => (await import("./commands/remove.js")).addRemove,
    db: async () => (await import("./commands/db.js")).addDb,
  },
};

const program = new Command("artefact")
  .description(`Draw, combine and store small knowledge graphs.\n\nA graph's file may be ${READABLE}.`)
  .version(version)
  .exitOverride()
  .configureOutput({ outputError: (text, write) => write(forTerminal(text)) })
  .configureHelp({ subcommandTerm: (command) => command.name() })
  .showHelpAfterError("(add --help for usage and examples)")
  .addHelpText(
    "after",
    examples(
      "artefact edit team.arrows",
      "artefact import people.csv knows.csv --into team.arrows",
      "artefact convert team.arrows -o team.svg",
      "artefact docs README.md --check",
      "artefact diff old.arrows team.arrows",
      "artefact combine team.arrows plan.mmd --match-on name -o all.cypher",
      "artefact apply team.arrows",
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
  const named = Object.values(COMMANDS).flatMap((group) => getOwn(group, process.argv[2] ?? "") ?? []);
  if (named.length > 0) (await named[0]())(program);
  else await addEveryCommand();
  await program.parseAsync();
}

async function addEveryCommand(): Promise<void> {
  for (const [heading, group] of Object.entries(COMMANDS)) {
    program.commandsGroup(heading);
    for (const load of Object.values(group)) (await load())(program);
  }
  program.commandsGroup("Learn more:").helpCommand("help [command]", "show a command's flags and examples");
}

run().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else reportFailure(error);
});
