import { type Command, Option } from "commander";
import { DIRECTIONS } from "../../drawing/flowchart-look.js";
import type { Artefact } from "../../model/types.js";
import { withoutMemory } from "../../operations/compare/import/memory.js";
import type { Direction } from "../../operations/query/steps.js";
import { namesOf } from "../files/files.js";
import { emit, withOutputFlags } from "../files/output.js";
import { examples, list, onlyPattern, wholeNumber, withFlags } from "../flags.js";
import { at, print } from "../terminal/report.js";
import type { QueryFlags } from "../work/answers.js";
import { assemble } from "../work/assemble.js";

const FOLLOWED = ["out", "in", "both"];

/** Adds `artefact query`. */
export function addQuery(program: Command): void {
  const command = program
    .command("query")
    .description(
      "ask for a path, for cycles, for what a node reaches, or for a pattern's matches; prints words, or a graph with --to or -o",
    )
    .usage("<files...> --path <from> <to> | --cycles | --reach <node> | --pattern <pattern> [options]")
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
    .addOption(
      new Option("--pattern <pattern>", "a row for each match of a Cypher pattern, with its WHERE")
        .argParser(onlyPattern)
        .conflicts(["path", "cycles", "reach", "type", "depth"]),
    )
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
        "artefact query services.json --pattern '(s:Service)-[:CALLS*1..3]->(d:Database) WHERE d.pii'",
      ),
    )
    .action(async (given: string[], flags: QueryFlags) => {
      // What follows the two nodes of --path is a file.
      const files = [...given, ...(flags.path?.splice(2) ?? [])];
      if (files.length === 0) command.error("error: missing required argument 'files'");
      const { pattern } = flags;
      if (flags.path?.length !== 2 && !flags.cycles && flags.reach === undefined && pattern === undefined) {
        command.error(
          "error: ask one of --path <from> <to>, --cycles, --reach <node> and --pattern <pattern>",
        );
      }
      const { direction: directions = [] } = flags;
      if (directions.some((each) => ![...FOLLOWED, ...DIRECTIONS].includes(each))) {
        command.error(
          `error: --direction takes ${FOLLOWED.join(", ")}, and for a diagram ${DIRECTIONS.join(", ")}`,
        );
      }
      const direction = directions.findLast((each): each is Direction => FOLLOWED.includes(each));
      if (direction && pattern !== undefined)
        command.error(
          `error: --direction ${direction} is not for --pattern, whose arrows say which way to go`,
        );
      const artefact = await assemble(files, { ...flags, pattern: undefined, depth: undefined }, "either");
      const place = namesOf(files);
      const inWords = flags.to === undefined && flags.output === undefined;
      const draw = (part: Artefact) => {
        const flow = DIRECTIONS.findLast((each) => directions.includes(each));
        return emit(withoutMemory(part), { ...flags, direction: flow }, files, true);
      };
      if (pattern !== undefined) {
        const { cutByPattern, rowsOfPattern } = await import("../work/patterns.js");
        if (inWords) print(await at(place, () => rowsOfPattern(artefact, pattern, place)));
        else await draw(await at(place, () => cutByPattern(withoutMemory(artefact), pattern, place)));
        return;
      }
      const { answer } = await import("../work/answers.js");
      const { lines, part, fails } = await at(place, () => answer(artefact, flags, direction ?? "out"));
      if (inWords) print(lines);
      else await draw(part);
      if (fails) process.exitCode = 1;
    });
}
