import { type Command, InvalidArgumentError } from "commander";
import type { CsvOptions } from "../formats/csv/read.js";
import type { MermaidOptions } from "../formats/mermaid/options.js";
import type { RenderSvgOptions } from "../formats/svg/render.js";
import type { WarningOptions } from "../model/results/warnings.js";
import type { PlacingOptions } from "../operations/join/placing.js";

/** How a file is read. */
export interface ReadFlags
  extends Pick<CsvOptions, "columns" | "header" | "delimiter" | "skipBadRows" | "encoding"> {
  readonly table?: CsvOptions["tables"];
  readonly explain?: boolean;
  readonly captionAs?: "name" | "label";
  readonly namespace?: string;
  readonly inferTypes?: boolean;
  /** Keeps a flowchart's shapes, line styles and subgraphs as it is read. */
  readonly tidy?: boolean;
  /** Does the same, and for DOT too. It is no flag: commands set it when they write an SVG. */
  readonly keepLook?: boolean;
}

/** The details that a result is given. */
export interface DetailFlags {
  readonly title?: string;
  readonly description?: string;
  readonly baseLabel?: string;
  readonly style?: string;
}

/** Which nodes of two graphs are the same. */
export interface MatchFlags {
  readonly matchOn?: string[];
  readonly ignoreCase?: boolean;
  readonly sameLabel?: boolean;
  readonly explain?: boolean;
}

/** How several graphs become one. */
export interface JoinFlags extends MatchFlags, PlacingOptions {
  readonly onConflict?: "left" | "right" | "error";
  readonly allowSameBaseLabel?: boolean;
  readonly keepUuid?: "lower" | "left";
}

/** Which part of a graph is wanted. */
export interface CutFlags {
  readonly pattern?: string;
  readonly label?: string[];
  readonly around?: string;
  readonly depth?: number;
  readonly summary?: boolean;
}

/** What only a picture takes. */
export type PictureFlags = Pick<RenderSvgOptions, "layout" | "theme">;
/** How a diagram or a picture looks. */
export type DiagramFlags = Omit<MermaidOptions, "onWarning"> & PictureFlags;

/** All that decides which graph the files give. */
export type SourceFlags = ReadFlags & DetailFlags & JoinFlags & CutFlags;

/** The details among the flags, as the library's options. */
export function detailsOf({ title, description, baseLabel, style }: DetailFlags): DetailFlags {
  return { title, description, baseLabel, style };
}

/** Whether the flags ask for less than the whole graph. */
export function cuts({ pattern, label, around, summary }: CutFlags): boolean {
  return pattern !== undefined || label !== undefined || around !== undefined || summary === true;
}

/** The flags for a diagram, with the defaults that `--summary` brings. */
export function diagramFlagsOf(flags: DiagramFlags & CutFlags): DiagramFlags {
  const { tidy, direction, shape, colours, groupBy, describe, lossless, summary } = flags;
  const properties = flags.properties ?? (summary ? ["count", "keys"] : undefined);
  return { tidy: tidy ?? summary, direction, properties, shape, colours, groupBy, describe, lossless };
}

/** The options of `renderSvg` among some flags. */
export function svgOptionsOf(flags: DiagramFlags & WarningOptions): RenderSvgOptions {
  const { theme, layout, direction, properties, shape, colours, groupBy, onWarning } = flags;
  return { theme, layout, direction, properties, shape, colours, groupBy, onWarning };
}

/** The examples at the end of a command's help. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}

/** Items between commas. Giving the flag again adds more. */
export function list(text: string, earlier: string[] = []): string[] {
  const items = text.split(",").map((item) => item.trim());
  if (items.includes("")) throw new InvalidArgumentError("Give one or more names, with commas between them.");
  return [...earlier, ...items];
}

/** For a flag whose second value would silently replace its first. */
export function onlyOnce(advice: string): (text: string, earlier: string | undefined) => string {
  return (text, earlier) => {
    if (earlier !== undefined) throw new InvalidArgumentError(advice);
    return text;
  };
}

/** Parses `--pattern`, which may be given only once. */
export const onlyPattern = onlyOnce("Give one pattern, with commas between its paths.");

/** Parses a flag's value as a whole number, 0 or more. */
export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("Give a whole number, 0 or more.");
  return Number(text);
}

/** Ends a command with a usage error if it would have to read stdin twice. */
export function refuseStdinTwice(command: Command): void {
  if (command.args.filter((path) => path === "-").length > 1)
    command.error("error: stdin (-) can only be read once");
}

/** Ends a command that changes its files with a usage error if one of them is stdin. */
export function refuseStdin(command: Command): void {
  if (command.args.includes("-")) command.error(`error: ${command.name()} works on files, not on stdin`);
}
