import { dirname } from "node:path";
import type { Command } from "commander";
import { decode } from "../../formats/text.js";
import { count } from "../../model/results/messages.js";
import { encode } from "../encode.js";
import { readBytes, writeAtomically } from "../files.js";
import { examples } from "../flags.js";
import { drawMarker } from "../marker.js";
import { at, Located, print, reportFailure, say } from "../report.js";

export function addDocs(program: Command): void {
  program
    .command("docs")
    .description("redraw the marked diagrams in Markdown files")
    .argument("<files...>", "Markdown files")
    .option("--check", "write nothing; exit 1 if a diagram is out of date")
    .addHelpText(
      "after",
      `\nMark a diagram with its sources, relative to the Markdown file, and any flags of "artefact combine":
  <!-- artefact: ./model.json direction=TB colours=auto -->
  <!-- /artefact -->\n${examples("artefact docs README.md docs/*.md", "artefact docs README.md --check")}`,
    )
    .action(async (files: string[], { check }: { check?: boolean }, command: Command) => {
      if (files.includes("-")) command.error("error: docs works on files, not on stdin");
      for (const file of files) await refresh(file, check).catch(reportFailure);
    });
}

async function refresh(file: string, check = false): Promise<void> {
  const { redraw } = await import("../../markdown/markers.js");
  const { text: before, encoding } = await at(file, async () => decode(await readBytes(file)));
  const { text, blocks, stale } = await redraw(before, ({ line, words }) => {
    const place = `${file}:${line}`;
    return at(place, () => drawMarker(words, dirname(file), place));
  }).catch((error: unknown) => {
    throw error instanceof Located ? error : new Located(file, error);
  });

  if (blocks === 0) say("warning", `${file}: has no <!-- artefact: … --> marker`);
  else if (stale.length === 0) print(`${file}: ${count(blocks, "diagram")} up to date`);
  else if (check) {
    for (const { line, words } of stale) {
      reportFailure(`${file}:${line}: the diagram of ${words[0]} is stale; run "artefact docs ${file}"`);
    }
  } else {
    await at(file, () => writeAtomically(file, encode(text, encoding)));
    print(`${file}: ${count(stale.length, "diagram")} redrawn`);
  }
}
