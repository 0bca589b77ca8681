import type { Command } from "commander";
import { graphOf } from "../../model/artefact.js";
import { graphSize } from "../../model/results/messages.js";
import type { Artefact } from "../../model/types.js";
import type { Diff } from "../../operations/compare/diff.js";
import type { DiffReport } from "../../operations/compare/diff-report.js";
import { sourcesOf } from "../files/input.js";
import type { DetailFlags, ReadFlags } from "../flags.js";
import { detailsOf, examples, withFlags } from "../flags.js";
import { reportLines } from "../terminal/diff-words.js";
import { withProgress } from "../terminal/progress.js";
import { at, print, say, warningsFor } from "../terminal/report.js";
import type { DatabaseFlags } from "../work/database.js";
import { refuseCopies, withDatabaseFlag, withStore } from "../work/database.js";

type PushFlags = ReadFlags & DetailFlags & DatabaseFlags & { readonly dryRun?: boolean };

export function addPush(program: Command): void {
  withFlags(withDatabaseFlag(program.command("push")), "reading", "details")
    .description('add graphs to Neo4j or DozerDB, each in one transaction; "apply" also follows their edits')
    .argument("<files...>", "graphs in any format; - for stdin")
    .option("--dry-run", "show what would change, and change nothing")
    .addHelpText("after", examples("artefact push team.json projects.json --database team_notes"))
    .action(push);
}

async function push(files: string[], flags: PushFlags): Promise<void> {
  const { database, dryRun } = flags;
  // All are read first, so that a broken file stops the push before anything is written.
  const artefacts: Artefact[] = [];
  const sources = await sourcesOf(files);
  for (const { name, read } of sources) artefacts.push(await at(name, () => read(flags, detailsOf(flags))));
  refuseCopies(
    sources.map(({ name }) => name),
    artefacts,
  );
  const { explain } = await import("../../neo4j/sync/plan.js");
  await withStore(async (store) => {
    for (const [i, artefact] of artefacts.entries()) {
      const { name } = sources[i];
      if (flags.namespace === undefined && graphOf(artefact).topology.derived) {
        say(
          "warning",
          `${name}: its uuids will not outlast its next edit, and pushing it then adds its nodes again. "artefact apply" keeps them.`,
        );
      }
      let changes: Diff | undefined;
      const onChanges = (made: Diff) => {
        changes = made;
      };
      const { uuid, nodes, relationships } = await at(name, async () =>
        (
          await withProgress(name, (onProgress) =>
            store.write(artefact, { database, dryRun, onProgress, onChanges, ...warningsFor(name) }),
          )
        ).unwrap(),
      );
      const { report } = explain(changes as Diff);
      print(`${uuid}  ${name}: ${dryRun ? "would write" : "wrote"} ${graphSize(nodes, relationships)}`);
      // What is added is the file itself, so only a dry run lists it.
      print(reportLines(dryRun ? report : withoutAdditions(report)));
    }
  });
}

function withoutAdditions({ summary, nodes, relationships }: DiffReport): DiffReport {
  const isListed = ({ kind }: { kind: string }) => kind !== "added";
  return { summary, nodes: nodes.filter(isListed), relationships: relationships.filter(isListed) };
}
