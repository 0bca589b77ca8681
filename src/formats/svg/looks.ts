import { fillsOf } from "../../drawing/fills.js";
import { setting } from "../../drawing/flowchart-look.js";
import { checkColours, hexColour } from "../../drawing/palette.js";
import type { Artefact, GraphNode, Relationship } from "../../model/types.js";
import { isUndirected } from "../../model/undirected.js";
import { getOwn } from "../../model/values/properties.js";
import type { Theme } from "./page.js";
import { strokeFor } from "./page.js";
import type { Shape } from "./shapes.js";
import { SHAPES } from "./shapes.js";

/** `"auto"` to colour nodes by label, or a hex colour or palette name for each label. */
export type Colours = "auto" | { readonly [label: string]: string };

/** How a line or an outline is drawn. */
export interface Stroke {
  readonly colour: string;
  readonly width: number;
  readonly dashes?: string;
}

/** How a node is drawn. */
export interface NodeLook {
  readonly shape: Shape;
  readonly fill: string;
  readonly stroke: Stroke;
}

/** `>` is an arrowhead, `o` a dot and `x` a cross. */
export type Head = ">" | "o" | "x";

/** How a relationship is drawn. */
export interface LineLook {
  readonly stroke: Stroke;
  readonly heads: readonly [atStart: Head | undefined, atEnd: Head | undefined];
}

const USUAL_WIDTH = 1.5;

/** What the caller asks for wins over a flowchart's own look, and that over the colours of labels. */
export function nodeLooks(artefact: Artefact, theme: Theme, colours?: Colours, shape?: string): NodeLook[] {
  const chosen = typeof colours === "object" ? checkColours(colours) : new Map<string, string>();
  const plain = (node: GraphNode) => ({ ...node, appearance: undefined });
  const { graph, baseLabel } = artefact;
  const fills = fillsOf(
    colours === "auto"
      ? { ...artefact, appearance: undefined, graph: { ...graph, nodes: graph.nodes.map(plain) } }
      : artefact,
  );
  return graph.nodes.map((node) => {
    const styles = stylesOf(artefact, node);
    const asked = [...node.labels, baseLabel ?? ""].map((label) => chosen.get(label)).find(Boolean);
    const own =
      colours === "auto" ? fills.of(plain(node)) : (hexColour(styles.get("fill")) ?? fills.of(node));
    const fill = asked ?? own ?? theme.plain;
    return {
      shape: getOwn(SHAPES, shape ?? String(setting(node, "shape"))) ?? SHAPES.rounded,
      fill,
      stroke: styled({ colour: strokeFor(fill, theme), width: USUAL_WIDTH }, styles),
    };
  });
}

/** A relationship's stroke and heads, from its flowchart's arrow or its drawn colour. */
export function lineLook(relationship: Relationship, theme: Theme): LineLook {
  const written = setting(relationship, "arrow");
  const arrow = typeof written === "string" ? written : isUndirected(relationship) ? "---" : "-->";
  const head = (mark: string) => (mark === ">" || mark === "o" || mark === "x" ? mark : undefined);
  const stroke = {
    colour: hexColour(relationship.appearance?.style?.["arrow-color"]) ?? theme.line,
    width: arrow.includes("=") ? 3.5 : USUAL_WIDTH,
    dashes: arrow.includes(".") ? "5 4" : undefined,
  };
  return {
    stroke: styled(stroke, parsed([setting(relationship, "style")])),
    // A flowchart's link with two heads is two relationships, with one each.
    heads: [setting(relationship, "tail") === true ? ">" : undefined, head(arrow.slice(-1))],
  };
}

/** A stroke as the attributes of an SVG element. */
export function strokeAttributes({ colour, width, dashes }: Stroke): string {
  return `stroke="${colour}" stroke-width="${width}"${dashes ? ` stroke-dasharray="${dashes}"` : ""}`;
}

/** The CSS that a flowchart gave a node, by its classes and by itself. */
function stylesOf(artefact: Artefact, node: GraphNode): Map<string, string> {
  const classes = setting(node, "classes");
  const named = ["default", ...(Array.isArray(classes) ? classes : [])].map((name) =>
    setting(artefact, `class:${name}`),
  );
  return parsed([...named, setting(node, "style")]);
}

function parsed(texts: readonly unknown[]): Map<string, string> {
  const declarations = texts.flatMap((text) => (typeof text === "string" ? text.split(/[,;]/) : []));
  return new Map(declarations.map((each) => each.split(":").map((part) => part.trim()) as [string, string]));
}

/** Only numbers and hex colours are taken, so nothing of a user's reaches the markup. */
function styled(stroke: Stroke, styles: ReadonlyMap<string, string | undefined>): Stroke {
  const width = Number.parseFloat(styles.get("stroke-width") ?? "");
  const dashes = /^\d{1,3}(?: \d{1,3})*$/.exec(styles.get("stroke-dasharray") ?? "")?.[0];
  return {
    colour: hexColour(styles.get("stroke")) ?? stroke.colour,
    width: width > 0 ? Math.min(width, 6) : stroke.width,
    dashes: dashes ?? stroke.dashes,
  };
}
