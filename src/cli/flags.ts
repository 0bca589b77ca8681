import { type Command, InvalidArgumentError, Option } from "commander";
import { DIRECTIONS } from "../drawing/flowchart-look.js";
import { hexColour, PALETTE } from "../drawing/palette.js";
import type { CsvOptions } from "../formats/csv/read.js";
import { type MermaidOptions, SHAPES } from "../formats/mermaid/options.js";
import type { RenderSvgOptions } from "../formats/svg/render.js";
import type { WarningOptions } from "../model/results/warnings.js";
import type { PlacingOptions } from "../operations/join/placing.js";
import { parseColumns, parseDelimiter, parseTable } from "./table-flags.js";
import { warnOfUnusedFlags } from "./unused-flags.js";

/** How a file is read. */
export interface ReadFlags
  extends Pick<CsvOptions, "columns" | "header" | "delimiter" | "skipBadRows" | "encoding"> {
  readonly table?: CsvOptions["tables"];
  readonly explain?: boolean;
  readonly captionAs?: "name" | "label";
  readonly namespace?: string;
  readonly inferTypes?: boolean;
  /** Each of these reads a flowchart with its look. */
  readonly tidy?: boolean;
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

/** Each group of flags, under its heading in `--help`. Docs markers take the same ones. */
const GROUPS = {
  reading: () => [
    new Option("--caption-as <role>", "make each drawn caption a name or a label").choices(["name", "label"]),
    new Option("--namespace <text>", "derive missing uuids from this and each node's id"),
    new Option(
      "--encoding <name>",
      "the encoding of files that declare none, such as iso-8859-2 or shift_jis",
    ),
    new Option("--infer-types", "read text such as 36, 1.5 and true as numbers and booleans"),
    new Option(
      "--columns <roles>",
      "a table's columns, by header or number: id=code,labels=kind or from=1,to=3,type=2",
    ).argParser(parseColumns),
    new Option("--header", "a table's first row is a header"),
    new Option("--no-header", "a table's first row is data"),
    new Option("--delimiter <character>", "what stands between a table's cells; tab for a tab").argParser(
      parseDelimiter,
    ),
    new Option(
      "--table <name:settings>",
      "settings for one table or sheet: edges.csv:from=1,to=2,no-header",
    ).argParser(parseTable),
    new Option("--skip-bad-rows", "skip rows that lack an id or an end, or have too many cells"),
    explainOption(),
  ],
  details: () => [
    new Option("--title <text>", "the result's title"),
    new Option("--description <text>", "the result's description"),
    new Option("--base-label <label>", "a label for every node"),
    new Option("--style <theme>", "the viewer's theme").choices(["arrows_default", "sand_talk"]),
  ],
  matching: () => [
    new Option(
      "--match-on <keys>",
      "bind nodes that agree on these properties, such as name, or on :label or :caption",
    ).argParser(list),
    new Option("--ignore-case", "match text in any case"),
    new Option("--same-label", "match only nodes that have a label in common"),
    explainOption(),
  ],
  joining: () => [
    new Option("--on-conflict <side>", "whose value wins (default: left)").choices([
      "left",
      "right",
      "error",
    ]),
    new Option("--allow-same-base-label", "join files that have the same base label"),
    new Option("--keep-uuid <which>", "the uuid that matched nodes keep (default: lower)").choices([
      "lower",
      "left",
    ]),
  ],
  placing: () => [
    new Option(
      "--positions <rule>",
      "move a drawing that would cover another, or keep it (default: apart)",
    ).choices(["apart", "keep"]),
  ],
  cutting: () => [
    new Option("--pattern <pattern>", "keep only what a Cypher pattern matches: '(:Team)-[:OWNS]->()'")
      .argParser(onlyPattern)
      .conflicts("into"),
    new Option("--label <labels>", "keep only nodes with one of these labels").argParser(list),
    new Option("--around <name or uuid>", "keep only this node's neighbourhood"),
    new Option("--depth <steps>", "how far the neighbourhood reaches (default: 1)").argParser(wholeNumber),
    new Option("--summary", "draw the model: a node for each set of labels, with counts and keys"),
  ],
  pictures: () => [
    new Option("--layout <layout>", "for SVG, drawings, links and pages (default: auto)").choices([
      "auto",
      "layers",
      "network",
    ]),
    new Option("--theme <theme>", "an SVG's background; by default it has none, and suits any page").choices([
      "light",
      "dark",
      "sand_talk",
      "arrows_default",
    ]),
  ],
  mermaid: () => [
    new Option("--tidy", "the look to publish; a flowchart keeps its own"),
    directionOption(),
    new Option("--properties [keys]", "show these properties, or all")
      .preset("all")
      .argParser((keys) => (keys === "all" ? keys : list(keys))),
    new Option("--shape <shape>", "the nodes' shape (default: circle)").choices(Object.keys(SHAPES)),
    new Option("--colours [colours]", "auto, or by label: Person=blue,Team=#ffcc00")
      .preset("auto")
      .argParser(colours),
    new Option("--group-by <key>", "one subgraph for each value of this property"),
    new Option("--describe", "describe the graph for screen readers, if it has no description"),
    new Option("--lossless", "add comments that let the diagram be read back whole"),
  ],
};

/** Adds groups of flags that several commands share. */
export function withFlags(command: Command, ...groups: (keyof typeof GROUPS)[]): Command {
  for (const group of groups) {
    const heading = `${group[0].toUpperCase()}${group.slice(1)}:`;
    const isFree = ({ long }: Option) => !command.options.some((own) => own.long === long);
    for (const option of GROUPS[group]().filter(isFree)) command.addOption(option.helpGroup(heading));
  }
  return command.hook("preAction", () => {
    const { around, depth } = command.opts<CutFlags>();
    if (groups.includes("cutting") && depth !== undefined && around === undefined)
      command.error("error: --depth needs --around");
    if (command.args.filter((path) => path === "-").length > 1)
      command.error("error: stdin (-) can only be read once");
  });
}

function explainOption(): Option {
  return new Option("--explain", "say how tables were understood, and which nodes were matched");
}

/** `--direction`, for the way that a diagram flows. */
export function directionOption(): Option {
  return new Option("--direction <direction>", "which way the diagram flows (default: LR)").choices(
    DIRECTIONS,
  );
}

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

/** Why some flags cannot be met in a format, if they cannot. Those that it merely does not use are warned of. */
export function unmetFlag(flags: DiagramFlags, format: string): string | undefined {
  warnOfUnusedFlags(flags, format);
  const { layout, theme, lossless } = flags;
  if (format === "svg") return lossless ? "--lossless is for Mermaid; an SVG cannot be read back" : undefined;
  if (theme) return "--theme is for SVG";
  return layout && !["drawing", "arrows-link", "html"].includes(format)
    ? "--layout is for SVG, HTML, --to drawing and --to arrows-link"
    : undefined;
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

function colours(text: string): DiagramFlags["colours"] {
  if (text === "auto") return text;
  const pairs = list(text).map((pair) => {
    const [, label, colour] = /^(.+)[=:](.+)$/.exec(pair) ?? [];
    if (hexColour(colour) || Object.hasOwn(PALETTE, colour)) return [label, colour];
    throw new InvalidArgumentError(
      `Give auto, or Label=colour with a hex colour or one of ${Object.keys(PALETTE).join(", ")}.`,
    );
  });
  return Object.fromEntries(pairs) as Record<string, string>;
}
