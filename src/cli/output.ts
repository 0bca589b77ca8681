import { type Command, Option } from "commander";
import { fenced } from "../markdown/fence.js";
import type { Artefact } from "../model/types.js";
import { writeAtomically } from "./files.js";
import { type DiagramFlags, withFlags } from "./flags.js";
import type { WrittenFormat } from "./formats.js";
import { WRITTEN_EXTENSIONS, WRITTEN_NAMES, writerFor } from "./formats.js";
import { at, forTerminal, warningsFor } from "./report.js";

export interface OutputFlags extends DiagramFlags {
  readonly to?: string;
  readonly output?: string;
}

export function withOutputFlags(command: Command): Command {
  command
    .addOption(
      new Option("--to <format>", "what to write; cypher is MERGE (default: arrows)").choices(WRITTEN_NAMES),
    )
    .option("-o, --output <file>", "write to a file, whose extension gives the format")
    .hook("preAction", () => {
      if (formatOf(command.opts<OutputFlags>())) return;
      command.error(
        `error: cannot tell the format from that file name; add --to, or use ${WRITTEN_EXTENSIONS}`,
      );
    });
  return withFlags(command, "mermaid");
}

/** Writes an artefact where and how the flags say. `source` names it in warnings. */
export async function emit(artefact: Artefact, flags: OutputFlags, source?: string): Promise<void> {
  const format = formatOf(flags) as WrittenFormat;
  await deliver(
    await format.write(artefact, { ...flags, ...warningsFor(source) }),
    format.name,
    flags.output,
  );
}

/** Writes to a file or to stdout. Mermaid that goes into a Markdown file is fenced. */
export async function deliver(written: string, format: string, output = "-"): Promise<void> {
  const text = format === "mermaid" && /\.md$/i.test(output) ? fenced(written) : written;
  if (output !== "-") await at(output, () => writeAtomically(output, `${text}\n`));
  else process.stdout.write(`${process.stdout.isTTY ? forTerminal(text) : text}\n`);
}

export function formatOf({ to, output = "-" }: OutputFlags): WrittenFormat | undefined {
  return writerFor(to ?? (output === "-" ? "arrows" : undefined), output);
}
