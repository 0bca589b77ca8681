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

/** The options of `toMermaid`. With none, the diagram has circles, no colours and no properties. */
export interface MermaidOptions extends WarningOptions {
  /**
   * Draws a diagram to publish, with names in boxes that fit, colours, and ids that stay the same as the graph grows. A
   * flowchart that was read with `keepLook` gets its own look back. The other options override these choices.
   */
  readonly tidy?: boolean;
  /** The direction in which the diagram flows. The default is `"LR"`, from left to right. */
  readonly direction?: (typeof DIRECTIONS)[number];
  /** The keys of the properties to show on nodes and relationships. `"all"` or `true` shows every property. */
  readonly properties?: readonly string[] | "all" | boolean;
  /** The shape of every node. The default is `"circle"`, or `"rounded"` with `tidy`. */
  readonly shape?: keyof typeof SHAPES;
  /** `"auto"` colours nodes by their first label. A record gives labels a hex colour or a palette name. */
  readonly colours?: "auto" | { readonly [label: string]: string };
  /** A property key. Nodes with the same value for it are drawn in one subgraph. */
  readonly groupBy?: string;
  /** If the artefact has no description, this gives screen readers one that is made from the graph. */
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
