import type { Command } from "commander";
import { graphSize, visible } from "../../model/results/messages.js";
import type { Artefact } from "../../model/types.js";
import type { Progress } from "../../neo4j/index.js";
import { type DatabaseFlags, withDatabaseFlag, withStore } from "../database.js";
import { displayName } from "../files.js";
import { type DetailFlags, detailsOf, examples, type ReadFlags, withFlags } from "../flags.js";
import { load } from "../input.js";
import { Located, print, warningsFor } from "../report.js";

const CLEAR_LINE = "\r\x1b[K";

export function addPush(program: Command): void {
  withFlags(withDatabaseFlag(program.command("push")), "reading", "details")
    .description("write graphs to Neo4j or DozerDB, each in one transaction")
    .argument("<files...>", "graphs in any format; - for stdin")
    .addHelpText("after", examples("artefact push team.json projects.json --database team_notes"))
    .action(async (files: string[], flags: ReadFlags & DetailFlags & DatabaseFlags) => {
      // All are read first, so that a broken file stops the push before anything is written.
      const artefacts: Artefact[] = [];
      for (const file of files) artefacts.push(await load(file, flags, detailsOf(flags)));
      await withStore(async (store) => {
        for (const [i, artefact] of artefacts.entries()) {
          const name = displayName(files[i]);
          const onProgress = process.stderr.isTTY
            ? (progress: Progress) => showProgress(name, progress)
            : undefined;
          const written = await store.write(artefact, {
            database: flags.database,
            onProgress,
            ...warningsFor(name),
          });
          if (onProgress) process.stderr.write(CLEAR_LINE);
          if (!written.ok) throw new Located(name, written.error);
          const { uuid, nodes, relationships } = written.value;
          print(`${uuid}  ${name}: wrote ${graphSize(nodes, relationships)}`);
        }
      });
    });
}

function showProgress(name: string, { done, total }: Progress): void {
  process.stderr.write(`${CLEAR_LINE}${visible(name)}: ${Math.floor((100 * done) / total)}%`);
}
