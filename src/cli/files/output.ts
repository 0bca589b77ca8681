import { statSync } from "node:fs";
import { type Command, Option } from "commander";
import type { LayoutOptions } from "../../formats/svg/layout-options.js";
import { readText } from "../../formats/text.js";
import { fenced } from "../../markdown/fence.js";
import type { Artefact } from "../../model/types.js";
import { withFlags } from "../flag-groups.js";
import type { CutFlags } from "../flags.js";
import { cuts, type DiagramFlags, diagramFlagsOf } from "../flags.js";
import type { WrittenFormat } from "../formats.js";
import { WRITTEN_EXTENSIONS, WRITTEN_NAMES, writerFor } from "../formats.js";
import { at, forTerminal, warningsFor } from "../terminal/report.js";
import { unmetFlag } from "../unused-flags.js";
import { namesOf, writeAtomically } from "./files.js";
import { warnOfMisleadingName } from "./misleading-name.js";
import type { Replacement } from "./overwrite.js";
import { isAmong, refuseToDestroy } from "./overwrite.js";
import { directionOfFiles } from "./written-direction.js";

/** Where and how a graph is written. */
export interface OutputFlags extends DiagramFlags, CutFlags {
  readonly to?: string;
  readonly output?: string;
  readonly force?: boolean;
}

const tableWriter = () => import("./write-tables.js");

/** Adds `--to`, `-o`, `--force` and the flags for diagrams, and checks them before a run that writes a graph. */
export function withOutputFlags(
  command: Command,
  writesGraph: (command: Command) => boolean = () => true,
): Command {
  command
    .addOption(
      new Option(
        "--to <format>",
        "the format to write; drawing suits arrows.app, and cypher uses MERGE (default: arrows)",
      ).choices(WRITTEN_NAMES),
    )
    .option("-o, --output <file>", "write to a file, whose extension gives the format")
    .addOption(forceOption())
    .hook("preAction", () => {
      if (writesGraph(command)) checkOutputFlags(command);
    });
  return withFlags(command, "mermaid", "pictures");
}

function checkOutputFlags(command: Command): void {
  const flags = command.opts<OutputFlags>();
  const format = formatOf(flags);
  if (!format)
    command.error(
      `error: cannot tell the format from that file name; add --to, or use ${WRITTEN_EXTENSIONS}`,
    );
  refuseUnfitOutput(command, flags);
  const unmet = unmetFlag(flags, format.name);
  if (unmet) command.error(`error: ${unmet}`);
  if (format.name === "svg") command.setOptionValue("keepLook", true);
}

/** Ends a command with a usage error if tables or a workbook cannot go where the flags send them. */
export function refuseUnfitOutput(command: Command, { to, output = "-" }: OutputFlags): void {
  const format = formatOf({ to, output })?.name;
  if (format?.endsWith("csv") && !/\.csv$/i.test(output)) {
    command.error(
      "error: CSV is two tables with commas; give -o name.csv for name.nodes.csv and name.relationships.csv",
    );
  }
  if (format === "xlsx" && output === "-" && process.stdout.isTTY)
    command.error("error: a workbook cannot be printed; give -o name.xlsx");
}

/** `--force`, for a command that has `-o`. */
export function forceOption(): Option {
  return new Option("--force", "let -o replace a file even if someone's work would be lost");
}

/** Writes an artefact where and how the flags say. `sources` are the files that it came from. */
export async function emit(
  given: Artefact,
  flags: OutputFlags,
  sources: readonly string[] = [],
  isPart = cuts(flags),
): Promise<void> {
  const format = formatOf(flags) as WrittenFormat;
  const { layout, theme } = flags;
  const options = { ...diagramFlagsOf(flags), layout, theme, ...warningsFor(namesOf(sources)) };
  const artefact = format.needsPositions ? await withPositions(given, options, sources) : given;
  const written =
    (await inFormOfExistingDrawing(artefact, flags, sources)) ??
    (await format.write(artefact, options, sources));
  if (format.name === "xlsx")
    await (await tableWriter()).deliverWorkbook(written as Uint8Array, flags, sources);
  else if (typeof written === "string" || written instanceof Uint8Array)
    await deliver(written, format.name, flags, { sources, isPart });
  else await (await tableWriter()).deliverTables(written, flags, sources);
}

/** A drawing that is written over keeps its form, layout and encoding. Undefined if the output is no such file. */
async function inFormOfExistingDrawing(
  artefact: Artefact,
  { to, output = "-" }: OutputFlags,
  sources: readonly string[],
): Promise<Uint8Array | undefined> {
  const mayKeepForm = to === "drawing" || (to === undefined && formatOf({ output })?.name === "arrows");
  if (!mayKeepForm || !statSync(output, { throwIfNoEntry: false })?.isFile()) return undefined;
  const isInPlace = to === undefined && isAmong(output, sources);
  return (await import("./in-place.js")).keepingDrawingForm(output, artefact, isInPlace);
}

/** Lays out an artefact if none of its nodes has a position. Graphviz is loaded only then. */
export async function withPositions(
  artefact: Artefact,
  { layout, direction, onWarning }: LayoutOptions,
  sources: readonly string[] = [],
): Promise<Artefact> {
  const { nodes } = artefact.graph;
  if (nodes.every(({ position }) => !position)) {
    const flow = direction ?? (layout === "network" ? undefined : await directionOfFiles(sources));
    const { layOut } = await import("../../formats/svg/lay-out.js");
    return layOut(artefact, { layout, direction: flow, onWarning });
  }
  if (layout ?? direction)
    onWarning?.({
      code: "already_placed",
      message: "Its nodes have positions, which stay, so --layout and --direction were not used.",
    });
  return artefact;
}

/** Writes text, or a file's exact bytes, to a file or to stdout. Mermaid that goes into a Markdown file is fenced. */
export async function deliver(
  written: string | Uint8Array,
  format: string,
  { output = "-", force }: Pick<OutputFlags, "output" | "force">,
  origin: Pick<Replacement, "sources" | "isPart">,
): Promise<void> {
  const isText = typeof written === "string";
  const isFenced = format === "mermaid" && /\.md$/i.test(output);
  const text = isText ? `${isFenced ? fenced(written) : written}\n` : readText(written);
  if (output === "-") {
    process.stdout.write(process.stdout.isTTY ? forTerminal(text) : text);
    return;
  }
  await at(output, async () => {
    if (!force) await refuseToDestroy({ path: output, format, text, ...origin });
    writeAtomically(output, isText ? text : written);
  });
  warnOfMisleadingName(output, format);
}

/** The format that `--to` or the extension of `-o` asks for. On stdout it is Arrows JSON by default. */
export function formatOf({ to, output = "-" }: OutputFlags): WrittenFormat | undefined {
  return writerFor(to ?? (output === "-" ? "arrows" : undefined), output);
}
