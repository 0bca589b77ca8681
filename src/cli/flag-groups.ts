import { type Command, InvalidArgumentError, Option } from "commander";
import { DIRECTIONS } from "../drawing/flowchart-look.js";
import { hexColour, PALETTE } from "../drawing/palette.js";
import { SHAPES } from "../formats/mermaid/options.js";
import { LAYOUTS } from "../formats/svg/layout-options.js";
import {
  type CutFlags,
  type DiagramFlags,
  list,
  onlyPattern,
  refuseStdinTwice,
  wholeNumber,
} from "./flags.js";
import { parseColumns, parseDelimiter, parseTable } from "./table-flags.js";

const JOINING = "Joining graphs:";

/** The flags that several commands share, each group with its heading in `--help`. Markers in docs take them too. */
const GROUPS = {
  reading: () => [...under("Reading files:", fileOptions()), ...under("Reading tables:", tableOptions())],
  details: () => under("Details of the result:", detailOptions()),
  matching: () => under("Matching nodes:", matchOptions()),
  joining: () => under(JOINING, joinOptions()),
  placing: () => under(JOINING, [positionsOption()]),
  cutting: () => under("Keeping a part of the graph:", cutOptions()),
  mermaid: () => under("Diagrams, in Mermaid or SVG:", diagramOptions()),
  pictures: () => under("Layout and theme:", [layoutOption(), themeOption()]),
};

/** Adds groups of shared flags to a command. Where it has a flag of the same name already, that one stays. */
export function withFlags(command: Command, ...groups: (keyof typeof GROUPS)[]): Command {
  const isFree = ({ long }: Option) => !command.options.some((own) => own.long === long);
  for (const group of groups) for (const option of GROUPS[group]().filter(isFree)) command.addOption(option);
  return command.hook("preAction", () => {
    const { around, depth } = command.opts<CutFlags>();
    if (groups.includes("cutting") && depth !== undefined && around === undefined)
      command.error("error: --depth needs --around");
    refuseStdinTwice(command);
  });
}

/** `--direction`, for the way that a diagram flows. */
export function directionOption(): Option {
  return new Option("--direction <direction>", "which way the diagram flows (default: LR)").choices(
    DIRECTIONS,
  );
}

/** `--layout`, for how nodes are placed. */
export function layoutOption(): Option {
  return new Option(
    "--layout <layout>",
    "how to place nodes in an SVG, a drawing, a link or a page (default: auto)",
  ).choices(LAYOUTS);
}

function under(heading: string, options: Option[]): Option[] {
  return options.map((option) => option.helpGroup(heading));
}

function fileOptions(): Option[] {
  return [
    new Option(
      "--caption-as <role>",
      "read the text drawn inside each node as its name, or as a label",
    ).choices(["name", "label"]),
    new Option(
      "--namespace <text>",
      "derive missing uuids from this text and each node's id, so that they outlast edits",
    ),
    new Option(
      "--encoding <name>",
      "the encoding of files that declare none, such as iso-8859-2 or shift_jis",
    ),
    new Option("--infer-types", "read text such as 36, 1.5 and true as numbers and booleans"),
    new Option("--explain", "say how tables were understood, and which nodes were matched"),
  ];
}

function tableOptions(): Option[] {
  return [
    new Option(
      "--columns <roles>",
      "say which column is which, by header or number: id=code,labels=kind or from=1,to=3,type=2",
    ).argParser(parseColumns),
    new Option("--header", "the first row is a header"),
    new Option("--no-header", "the first row is data"),
    new Option(
      "--delimiter <character>",
      "the character between cells, or comma, semicolon, tab, bar or space",
    ).argParser(parseDelimiter),
    new Option(
      "--table <name:settings>",
      "the same settings for one file or sheet: edges.csv:from=1,to=2,no-header",
    ).argParser(parseTable),
    new Option("--skip-bad-rows", "skip rows that lack an id, a start or an end, or have too many cells"),
  ];
}

function detailOptions(): Option[] {
  return [
    new Option("--title <text>", "the result's title"),
    new Option("--description <text>", "the result's description"),
    new Option("--base-label <label>", "a label that every node gets in Cypher and in a database"),
    new Option("--style <theme>", "the viewer's theme").choices(["arrows_default", "sand_talk"]),
  ];
}

function matchOptions(): Option[] {
  return [
    new Option(
      "--match-on <keys>",
      "take nodes as the same if they agree in these properties, such as name; a key may also be :label or :caption",
    ).argParser(list),
    new Option("--ignore-case", "match text whether it is in upper or lower case"),
    new Option("--same-label", "match only nodes that have a label in common"),
  ];
}

function joinOptions(): Option[] {
  return [
    new Option(
      "--on-conflict <side>",
      "whose value wins where matched nodes differ; left is the earlier file (default: left)",
    ).choices(["left", "right", "error"]),
    new Option("--allow-same-base-label", "join files although they have the same base label"),
    new Option("--keep-uuid <which>", "the uuid that matched nodes keep (default: lower)").choices([
      "lower",
      "left",
    ]),
  ];
}

function positionsOption(): Option {
  return new Option(
    "--positions <rule>",
    "move a drawing that would cover another, or keep it where it is (default: apart)",
  ).choices(["apart", "keep"]);
}

function cutOptions(): Option[] {
  return [
    new Option("--pattern <pattern>", "keep only what a Cypher pattern matches: '(:Team)-[:OWNS]->()'")
      .argParser(onlyPattern)
      .conflicts("into"),
    new Option("--around <name or uuid>", "keep only this node and its neighbours"),
    new Option("--depth <steps>", "how far --around reaches (default: 1)").argParser(wholeNumber),
    new Option("--label <labels>", "keep only nodes with one of these labels").argParser(list),
    new Option("--summary", "give an overview instead: a node for each set of labels, with counts and keys"),
  ];
}

function diagramOptions(): Option[] {
  return [
    new Option(
      "--tidy",
      "draw Mermaid for publishing, with fitted boxes and colours; a flowchart keeps its own look",
    ),
    directionOption(),
    new Option("--properties [keys]", "show these properties, or all of them if none is named")
      .preset("all")
      .argParser((keys) => (keys === "all" ? keys : list(keys))),
    new Option(
      "--shape <shape>",
      "the nodes' shape (default: circle, or rounded with --tidy and in SVG)",
    ).choices(Object.keys(SHAPES)),
    new Option("--colours [colours]", "colour nodes by label: auto, or Person=blue,Team=#ffcc00")
      .preset("auto")
      .argParser(parseColours),
    new Option("--group-by <key>", "draw a frame around the nodes that have the same value of this property"),
    new Option("--describe", "describe the graph for screen readers, if it has no description"),
    new Option("--lossless", "add comments to Mermaid from which the whole graph can be read back"),
  ];
}

function themeOption(): Option {
  return new Option(
    "--theme <theme>",
    "an SVG's background; by default it has none, and suits any page",
  ).choices(["light", "dark", "sand_talk", "arrows_default"]);
}

function parseColours(text: string): DiagramFlags["colours"] {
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
