import { type Command, Option } from "commander";
import { DIRECTIONS } from "../../drawing/flowchart-look.js";
import type { Artefact } from "../../model/types.js";
import { withoutMemory } from "../../operations/compare/import/memory.js";
import type { Direction } from "../../operations/query/steps.js";
import { namesOf } from "../files/files.js";
import { emit, withOutputFlags } from "../files/output.js";
import { withFlags } from "../flag-groups.js";
import { examples, list, onlyPattern, wholeNumber } from "../flags.js";
import { at, print } from "../terminal/report.js";
import type { QueryFlags } from "../work/answers.js";
import { assemble } from "../work/assemble.js";

const FOLLOWED = ["out", "in", "both"];

/** Adds `artefact query`. */
export function addQuery(program: Command): void {
  const command = program
    .command("query")
    .summary("find a path, cycles, or the matches of a pattern")
    .description(
      "Find a path, cycles, all that a node leads to, or the matches of a Cypher pattern. The answer is in words, or a graph if you give --to or -o.",
    )
    .usage("<files...> --path <from> <to> | --cycles | --reach <node> | --pattern <pattern> [options]")
    .argument(
      "[files...]",
      "graphs in any format; several are combined, or set side by side if they share nothing",
    )
    .option(
      "--path <nodes...>",
      "the shortest path between two nodes, each given by name or uuid; exits 1 if there is none",
    )
    .addOption(
      new Option(
        "--cycles",
        "the groups of nodes that lead to each other; exits 1 if there are any",
      ).conflicts("path"),
    )
    .addOption(
      new Option("--reach <name or uuid>", "every node that this node leads to").conflicts([
        "path",
        "cycles",
      ]),
    )
    .addOption(
      new Option("--pattern <pattern>", "a row for each match of a Cypher pattern, which may have a WHERE")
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
        "artefact query services.arrows --path Checkout Ledger",
        "artefact query services.arrows --cycles --type DEPENDS_ON",
        "artefact query services.arrows --reach Ledger --direction in --to mermaid",
        "artefact query services.arrows --pattern '(s:Service)-[:CALLS*1..3]->(d:Database) WHERE d.pii'",
      ),
    )
    .action(query);
}

async function query(given: string[], flags: QueryFlags, command: Command): Promise<void> {
  // What follows the two nodes of --path is a file.
  const files = [...given, ...(flags.path?.splice(2) ?? [])];
  if (files.length === 0) command.error("error: missing required argument 'files'");
  if (!asksQuestion(flags))
    command.error("error: ask one of --path <from> <to>, --cycles, --reach <node> and --pattern <pattern>");
  const { followed, flow } = directionsOf(flags, command);

  const artefact = await assemble(files, { ...flags, pattern: undefined, depth: undefined }, "either");
  const place = namesOf(files);
  const inWords = flags.to === undefined && flags.output === undefined;
  const draw = (part: Artefact) => emit(withoutMemory(part), { ...flags, direction: flow }, files, true);
  const { pattern } = flags;
  if (pattern !== undefined) {
    const { cutByPattern, rowsOfPattern } = await import("../work/patterns.js");
    if (inWords) print(await at(place, () => rowsOfPattern(artefact, pattern, place)));
    else await draw(await at(place, () => cutByPattern(withoutMemory(artefact), pattern, place)));
    return;
  }
  const { answer } = await import("../work/answers.js");
  const { lines, part, fails } = await at(place, () => answer(artefact, flags, followed ?? "out"));
  if (inWords) print(lines);
  else await draw(part);
  if (fails) process.exitCode = 1;
}

function asksQuestion({ path, cycles, reach, pattern }: QueryFlags): boolean {
  return path?.length === 2 || cycles === true || reach !== undefined || pattern !== undefined;
}

/** `--direction` says both which way to follow relationships, and which way a diagram flows. */
function directionsOf({ direction: given = [], pattern }: QueryFlags, command: Command) {
  if (given.some((each) => ![...FOLLOWED, ...DIRECTIONS].includes(each)))
    command.error(
      `error: --direction takes ${FOLLOWED.join(", ")}, and for a diagram ${DIRECTIONS.join(", ")}`,
    );
  const followed = given.findLast((each): each is Direction => FOLLOWED.includes(each));
  if (followed && pattern !== undefined)
    command.error(`error: --direction ${followed} is not for --pattern, whose arrows say which way to go`);
  return { followed, flow: DIRECTIONS.findLast((each) => given.includes(each)) };
}
