import { SHAPES } from "./options.js";

/**
 * Marks a diagram in the tidy form, whose nodes have their labels under their names in any shape. Users' diagrams hold
 * this text, so it must never change.
 */
export const TIDY_MARK = "%% Drawn by artefact-graph";

/** The brackets of each shape that every version of Mermaid has. */
export const BRACKETS: Readonly<Record<string, readonly [string, string]>> = {
  ...SHAPES,
  "double-circle": ["(((", ")))"],
  ellipse: ["(-", "-)"],
  "lean-right": ["[/", "/]"],
  "lean-left": ["[\\", "\\]"],
  trapezoid: ["[/", "\\]"],
  "inv-trapezoid": ["[\\", "/]"],
  odd: [">", "]"],
};

/**
 * MkDocs Material colours a node's text with this CSS variable, whatever its class says. The second dash is escaped,
 * because Mermaid would take `--` for the start of a link.
 */
const MATERIAL_TEXT_COLOUR = "-\\-md-mermaid-label-fg-color";

/** Repeats the text colour of some styles in that variable, so that it also holds on a dark MkDocs Material page. */
export function withMaterialTextColour(styles: string): string {
  const colour = /(?:^|,)\s*color:\s*([#\w]+)/.exec(styles)?.[1];
  return colour === undefined ? styles : `${styles},${MATERIAL_TEXT_COLOUR}:${colour}`;
}

export function withoutMaterialTextColour(styles: string): string {
  return styles.split(`,${MATERIAL_TEXT_COLOUR}:`)[0];
}
