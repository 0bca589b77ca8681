import type { Command } from "commander";
import { graphSize } from "../../model/results/messages.js";
import type { Warning } from "../../model/results/warnings.js";
import type { Diff } from "../../operations/compare/diff.js";
import type { DatabaseFlags } from "../database/connect.js";
import { foundAs, withDatabaseFlag, withStore, withTimeoutFlag } from "../database/connect.js";
import { examples } from "../flags.js";
import { confirm } from "../terminal/ask.js";
import { reportLines } from "../terminal/diff-words.js";
import { print, warningsFor } from "../terminal/report.js";

/** Adds `artefact remove`. */
export function addRemove(program: Command): void {
  withTimeoutFlag(withDatabaseFlag(program.command("remove")))
    .summary("take a graph out of the database")
    .description(
      "Take a graph out of Neo4j or DozerDB. What other graphs hold, or other data depends on, stays.",
    )
    .argument("<name or uuid>", 'the graph, as "artefact pull" lists it')
    .option("-y, --yes", "do not ask first")
    .addHelpText("after", examples("artefact remove team", "artefact remove team --yes"))
    .action(async (which: string, { database, timeout, yes }: DatabaseFlags & { yes?: boolean }) => {
      const { explain } = await import("../../neo4j/sync/report.js");
      let plan: Diff | undefined;
      const onChanges = (changes: Diff) => {
        plan = changes;
        print(reportLines(explain(changes).report()));
      };
      const onWarning = (warning: Warning) =>
        warning.code === "waiting" && warningsFor(which).onWarning(warning);
      const { nodes, relationships } = await withStore(async (store) => {
        foundAs(
          which,
          await store.remove(which, { database, dryRun: true, onChanges, ...warningsFor(which) }),
        );
        if (!yes) await confirm(`Remove ${which} from the database?`, "nothing was removed");
        return (await store.remove(which, { database, timeout, plan, onWarning })).unwrap();
      });
      print(`Removed ${which}, deleting ${graphSize(nodes, relationships)}.`);
    });
}
