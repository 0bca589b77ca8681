import { type Command, Option } from "commander";
import { graphSize, quote } from "../../model/results/messages.js";
import type { StoredArtefact } from "../../neo4j/index.js";
import type { RefreshOptions } from "../../neo4j/options.js";
import { withDetails } from "../../operations/edit/update.js";
import { type DatabaseFlags, foundAs, withDatabaseFlag, withStore } from "../database/connect.js";
import { emit, type OutputFlags, withOutputFlags } from "../files/output.js";
import { withFlags } from "../flag-groups.js";
import { type DetailFlags, detailsOf, examples } from "../flags.js";
import { at, print, say, warningsFor } from "../terminal/report.js";
import { cut } from "../work/cut.js";

interface PullFlags extends DatabaseFlags, DetailFlags, OutputFlags, Pick<RefreshOptions, "onConflict"> {
  readonly query?: string;
  readonly into?: string;
  readonly as?: string;
}

/** Adds `artefact pull`. */
export function addPull(program: Command): void {
  const command = program
    .command("pull")
    .option("--query <cypher>", "read the nodes, relationships and paths that a read-only query returns")
    .addOption(
      new Option(
        "--into <file>",
        "merge the database's changes into a drawing that you applied, in place",
      ).conflicts(["query", "output", "to", "label", "around", "depth", "layout", "theme"]),
    )
    .option("--as <name>", "with --into: the name that it was applied under (default: the file's name)")
    .addOption(
      new Option(
        "--on-conflict <side>",
        "with --into: who wins where both have changed; ours is the file, theirs the database (default: ours)",
      ).choices(["ours", "theirs"]),
    );
  withFlags(withOutputFlags(withDatabaseFlag(command), writesGraph), "cutting", "details")
    .summary("read a graph from the database, or list its graphs")
    .description(
      "Read a graph from Neo4j or DozerDB. With no name, --query or --into, list the graphs that the database holds.",
    )
    .argument("[name or uuid]", "the graph to read")
    .addHelpText(
      "after",
      examples(
        "artefact pull",
        "artefact pull team -o copy.arrows",
        "artefact pull --into team.arrows",
        "artefact pull --query 'MATCH p = (:Person)-->() RETURN p' --to mermaid",
      ),
    )
    .action(pull);
}

function writesGraph(command: Command): boolean {
  const { into, query } = command.opts<PullFlags>();
  return into === undefined && (query !== undefined || command.args.length > 0);
}

async function pull(name: string | undefined, flags: PullFlags, command: Command): Promise<void> {
  const { query, database, into } = flags;
  if (into !== undefined) {
    const used = ["into", "as", "onConflict", "database"];
    warnOfOtherFlags(command, used, "with --into, which only merges the database's changes");
    if (name !== undefined && flags.as !== undefined && name !== flags.as)
      say("warning", `the name ${quote(name)} is not used, since --as gives another.`);
    const { pullInto } = await import("../database/pull-into.js");
    return at(into, () => pullInto(into, { ...flags, as: flags.as ?? name }));
  }
  refuseMisuse(name, flags, command);
  if (!writesGraph(command))
    warnOfOtherFlags(command, ["database"], "to the list of graphs; give a name to read one");
  const options = { database, ...warningsFor() };
  const details = detailsOf(flags);
  const artefact = await withStore(async (store) => {
    if (query !== undefined) return (await store.query(query, {}, { ...options, ...details })).unwrap();
    if (name === undefined) return printList((await store.list(options)).unwrap());
    const stored = foundAs(name, await store.read(name, options));
    const hasDetails = Object.values(details).some((value) => value !== undefined);
    return hasDetails ? withDetails(stored, details).unwrap() : stored;
  });
  if (artefact) await emit(cut(artefact, flags), flags);
}

/** Warns of each given flag that is not among those used. Earlier releases accepted them, so they are no error. */
function warnOfOtherFlags(command: Command, used: readonly string[], reason: string): void {
  for (const option of command.options) {
    const key = option.attributeName();
    if (!used.includes(key) && command.getOptionValueSource(key) === "cli")
      say("warning", `${option.long} does not apply ${reason}.`);
  }
}

function refuseMisuse(name: string | undefined, flags: PullFlags, command: Command): void {
  if (flags.as !== undefined || flags.onConflict) command.error("error: --as and --on-conflict need --into");
  if (name !== undefined && flags.query !== undefined)
    command.error("error: give a name, a uuid or --query, but only one");
  if (name === undefined && flags.query === undefined && flags.output)
    command.error("error: -o needs a name, a uuid or --query");
}

function printList(artefacts: readonly StoredArtefact[]): undefined {
  if (artefacts.length === 0) process.stderr.write("The database holds no artefacts.\n");
  print(
    artefacts.map(
      (each) => `${each.uuid}  ${listedName(each)}: ${graphSize(each.nodes, each.relationships)}`,
    ),
  );
}

function listedName({ name, title }: StoredArtefact): string {
  if (name === undefined) return title ?? "(untitled)";
  return title ? `${name} (${title})` : name;
}
