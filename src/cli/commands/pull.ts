import type { Command } from "commander";
import { graphSize } from "../../model/results/messages.js";
import type { StoredArtefact } from "../../neo4j/index.js";
import { withDetails } from "../../operations/edit/update.js";
import { cut } from "../assemble.js";
import { type DatabaseFlags, withDatabaseFlag, withStore } from "../database.js";
import { type CutFlags, type DetailFlags, detailsOf, examples, withFlags } from "../flags.js";
import { emit, type OutputFlags, withOutputFlags } from "../output.js";
import { print, warningsFor } from "../report.js";

type PullFlags = DatabaseFlags & DetailFlags & CutFlags & OutputFlags & { readonly query?: string };

export function addPull(program: Command): void {
  const command = program
    .command("pull")
    .option("--query <cypher>", "take the nodes, relationships and paths of a read-only query");
  withFlags(withOutputFlags(withDatabaseFlag(command)), "details", "cutting")
    .description("read a graph from Neo4j or DozerDB, or list those it holds")
    .argument("[uuid]", "the artefact to read")
    .addHelpText(
      "after",
      examples(
        "artefact pull                                      # list",
        "artefact pull <uuid> -o team.json",
        "artefact pull --query 'MATCH p = (:Person)-->() RETURN p' --to mermaid",
      ),
    )
    .action(async (uuid: string | undefined, flags: PullFlags) => {
      const { query, database } = flags;
      if (uuid !== undefined && query !== undefined) command.error("error: give a uuid or --query, not both");
      if (uuid === undefined && query === undefined && flags.output)
        command.error("error: -o needs a uuid or --query");
      const options = { database, ...warningsFor() };
      const details = detailsOf(flags);
      const artefact = await withStore(async (store) => {
        if (query !== undefined) return (await store.query(query, {}, { ...options, ...details })).unwrap();
        if (uuid === undefined) return printList((await store.list(options)).unwrap());
        const stored = (await store.read(uuid, options)).unwrap();
        return Object.values(details).some((value) => value !== undefined)
          ? withDetails(stored, details).unwrap()
          : stored;
      });
      if (artefact) await emit(cut(artefact, flags), flags);
    });
}

function printList(artefacts: readonly StoredArtefact[]): undefined {
  if (artefacts.length === 0) process.stderr.write("The database holds no artefacts.\n");
  print(
    artefacts.map(
      ({ uuid, title, nodes, relationships }) =>
        `${uuid}  ${title ?? "(untitled)"}: ${graphSize(nodes, relationships)}`,
    ),
  );
}
