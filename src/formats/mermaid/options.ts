import { DIRECTIONS } from "../../drawing/flowchart-look.js";
import { COLOURS } from "../../drawing/palette.js";
import { SHOWN_KEYS } from "../../drawing/words.js";
import { warnOfUnknownOptions } from "../../model/checks/options.js";
import { callback, checkFields, FLAG, oneOf, TEXT } from "../../model/checks/rules.js";
import type { WarningOptions } from "../../model/results/warnings.js";

export const SHAPES = {
  circle: ["((", "))"],
  rectangle: ["[", "]"],
  rounded: ["(", ")"],
  stadium: ["([", "])"],
  hexagon: ["{{", "}}"],
  diamond: ["{", "}"],
  cylinder: ["[(", ")]"],
  subroutine: ["[[", "]]"],
} as const;

/** Options of `toMermaid`. With none, the diagram has its plain form. */
export interface MermaidOptions extends WarningOptions {
  /** The look to publish: names in boxes that fit, colours, lasting ids, and a flowchart's own look. Other options override it. */
  readonly tidy?: boolean;
  /** `"LR"` by default. */
  readonly direction?: (typeof DIRECTIONS)[number];
  /** The keys of the properties to show on nodes and relationships, or `"all"` (or `true`). */
  readonly properties?: readonly string[] | "all" | boolean;
  /** `"circle"` by default. */
  readonly shape?: keyof typeof SHAPES;
  /** `"auto"` colours nodes by their first label. A record gives labels a hex colour or a palette name. */
  readonly colours?: "auto" | { readonly [label: string]: string };
  /** A property key. Nodes with the same value go in one subgraph. */
  readonly groupBy?: string;
  /** Where the artefact has no description, gives screen readers one made from the graph. */
  readonly describe?: boolean;
  /** Adds comments with all that the picture leaves out, so that `fromMermaid` gives back an equal artefact. */
  readonly lossless?: boolean;
}

const RULES = {
  direction: oneOf(DIRECTIONS),
  properties: SHOWN_KEYS,
  tidy: FLAG,
  shape: oneOf(Object.keys(SHAPES) as (keyof typeof SHAPES)[]),
  colours: COLOURS,
  groupBy: TEXT,
  describe: FLAG,
  lossless: FLAG,
  onWarning: callback<WarningOptions["onWarning"]>(),
};

export function checkMermaidOptions(options: unknown = {}): MermaidOptions {
  warnOfUnknownOptions(options, Object.keys(RULES));
  return checkFields(RULES, options);
}
