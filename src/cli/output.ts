import { extname } from "node:path";
import { type Command, Option } from "commander";
import { toArrows, toArrowsLink } from "../formats/arrows/write.js";
import { toCypherCreate, toCypherMerge } from "../formats/cypher/statement.js";
import { toMermaid } from "../formats/mermaid/write.js";
import { fenced } from "../markdown/fence.js";
import type { Artefact } from "../model/types.js";
import type { WarningOptions } from "../model/warnings.js";
import { writeAtomically } from "./files.js";
import { type DiagramFlags, withFlags } from "./flags.js";
import { at, forTerminal, warningsFor } from "./report.js";

type Writer = (artefact: Artefact, options: DiagramFlags & WarningOptions) => string | Promise<string>;

const WRITERS = {
  arrows: toArrows,
  "arrows-link": toArrowsLink,
  mermaid: toMermaid,
  cypher: toCypherMerge,
  "cypher-create": toCypherCreate,
  html: async (artefact) => (await import("../html/index.js")).toHtml(artefact),
} satisfies Record<string, Writer>;

type Format = keyof typeof WRITERS;

const BY_EXTENSION: Readonly<Record<string, Format>> = {
  ".json": "arrows",
  ".arrows": "arrows",
  ".mmd": "mermaid",
  ".mermaid": "mermaid",
  ".md": "mermaid",
  ".cypher": "cypher",
  ".cql": "cypher",
  ".cyp": "cypher",
  ".html": "html",
  ".htm": "html",
};

export interface OutputFlags extends DiagramFlags {
  readonly to?: Format;
  readonly output?: string;
}

export function withOutputFlags(command: Command): Command {
  command
    .addOption(
      new Option("--to <format>", "what to write; cypher is MERGE (default: arrows)").choices(
        Object.keys(WRITERS),
      ),
    )
    .option("-o, --output <file>", "write to a file, whose extension gives the format")
    .hook("preAction", () => {
      if (formatOf(command.opts<OutputFlags>())) return;
      command.error(
        `error: cannot tell the format from that file name; add --to, or use ${Object.keys(BY_EXTENSION).join(" ")}`,
      );
    });
  return withFlags(command, "mermaid");
}

/** Writes an artefact where and how the flags say. `source` names it in warnings. */
export async function emit(artefact: Artefact, flags: OutputFlags, source?: string): Promise<void> {
  const format = formatOf(flags) ?? "arrows";
  const write: Writer = WRITERS[format];
  const text = await write(artefact, { ...flags, ...warningsFor(source) });
  await deliver(text, format, flags.output);
}

/** Writes to a file or to stdout. Mermaid that goes into a Markdown file is fenced. */
export async function deliver(written: string, format: Format | "text", output = "-"): Promise<void> {
  const text = format === "mermaid" && /\.md$/i.test(output) ? fenced(written) : written;
  if (output !== "-") await at(output, () => writeAtomically(output, `${text}\n`));
  else process.stdout.write(`${process.stdout.isTTY ? forTerminal(text) : text}\n`);
}

export function formatOf({ to, output = "-" }: OutputFlags): Format | undefined {
  return to ?? (output === "-" ? "arrows" : BY_EXTENSION[extname(output).toLowerCase()]);
}
