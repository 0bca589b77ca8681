import { type Command, Option } from "commander";
import { DIRECTIONS } from "../../drawing/flowchart-look.js";
import { withoutMemory } from "../../operations/compare/import/memory.js";
import type { Direction } from "../../operations/query/steps.js";
import { namesOf } from "../files/files.js";
import { emit, withOutputFlags } from "../files/output.js";
import { examples, list, wholeNumber, withFlags } from "../flags.js";
import { at, print } from "../terminal/report.js";
import type { QueryFlags } from "../work/answers.js";
import { assemble } from "../work/assemble.js";

const FOLLOWED = ["out", "in", "both"];

export function addQuery(program: Command): void {
  const command = program
    .command("query")
    .description(
      "ask for a path, for cycles, or for what a node reaches; prints words, or a graph with --to or -o",
    )
    .usage("<files...> --path <from> <to> | --cycles | --reach <node> [options]")
    .argument("[files...]", "several are combined, or set side by side if they share nothing")
    .option(
      "--path <nodes...>",
      "the shortest way from one name or uuid to another; exits 1 if there is none",
    )
    .addOption(
      new Option("--cycles", "the groups of nodes that reach each other; exits 1 if there are any").conflicts(
        "path",
      ),
    )
    .addOption(new Option("--reach <name or uuid>", "all that a node leads to").conflicts(["path", "cycles"]))
    .option("--type <types>", "follow only relationships of these types", list)
    .option("--depth <steps>", "how far --reach goes (default: all the way)", wholeNumber)
    .option(
      "--direction <direction>",
      "follow relationships out (the default), in or both; LR, TB and so on are for a diagram",
      list,
    );
  withFlags(withOutputFlags(command), "reading", "matching", "joining")
    .addHelpText(
      "after",
      examples(
        "artefact query services.json --path Checkout Ledger",
        "artefact query services.json --cycles --type DEPENDS_ON",
        "artefact query services.json --reach Ledger --direction in --to mermaid",
      ),
    )
    .action(async (given: string[], flags: QueryFlags) => {
      // What follows the two nodes of --path is a file.
      const files = [...given, ...(flags.path?.splice(2) ?? [])];
      if (files.length === 0) command.error("error: missing required argument 'files'");
      if (flags.path?.length !== 2 && !flags.cycles && flags.reach === undefined) {
        command.error("error: ask one of --path <from> <to>, --cycles and --reach <node>");
      }
      const { direction: directions = [] } = flags;
      if (directions.some((each) => ![...FOLLOWED, ...DIRECTIONS].includes(each))) {
        command.error(
          `error: --direction takes ${FOLLOWED.join(", ")}, and for a diagram ${DIRECTIONS.join(", ")}`,
        );
      }
      const direction = (directions.findLast((each) => FOLLOWED.includes(each)) ?? "out") as Direction;
      const { answer } = await import("../work/answers.js");
      const artefact = await assemble(files, { ...flags, depth: undefined }, "either");
      const { lines, part, fails } = await at(namesOf(files), () => answer(artefact, flags, direction));
      if (flags.to === undefined && flags.output === undefined) print(lines);
      else {
        const flow = DIRECTIONS.findLast((each) => directions.includes(each));
        await emit(withoutMemory(part), { ...flags, direction: flow }, files, true);
      }
      if (fails) process.exitCode = 1;
    });
}
