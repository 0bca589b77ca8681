import { SHAPES } from "./options.js";

/** Marks a diagram in the tidy form, whose nodes have their labels under their names in any shape. */
export const TIDY_MARK = "%% Drawn by artefact-graph";

/** The shapes that every version of Mermaid has. */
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

/** MkDocs Material colours a node's text with this variable, whatever its class says. `--` would start a link. */
const MATERIAL_INK = "-\\-md-mermaid-label-fg-color";

/** Styles whose text colour also holds on a dark MkDocs Material page. */
export function withLastingInk(styles: string): string {
  const ink = /(?:^|,)\s*color:\s*([#\w]+)/.exec(styles)?.[1];
  return ink === undefined ? styles : `${styles},${MATERIAL_INK}:${ink}`;
}

export function withoutLastingInk(styles: string): string {
  return styles.split(`,${MATERIAL_INK}:`)[0];
}
