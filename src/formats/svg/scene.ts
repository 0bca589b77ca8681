import { picturedNames } from "../../drawing/pictured-names.js";
import type { ShownKeys } from "../../drawing/words.js";
import { linkLines, propertyLines, wordsOn } from "../../drawing/words.js";
import type { CheckedGraph } from "../../model/artefact.js";
import { graphOf } from "../../model/artefact.js";
import { memoise } from "../../model/collections.js";
import type { Artefact, Position } from "../../model/types.js";
import type { TextBlock } from "./text.js";
import { blockOf, wrap } from "./text.js";

/** The font size of a node's name, in pixels. */
export const NAME_SIZE = 15;
const SMALL_SIZE = 12;
const COLUMN = 160;
const SMALLEST = { width: 56, height: 38 };

/** A graph's text, measured. Placing and routing only deal in these boxes. */
export interface Scene {
  readonly graph: CheckedGraph;
  /** For each node, its text and the box around that. */
  readonly boxes: readonly TextBlock[];
  /** For each relationship, the text on its line, if it has any. */
  readonly lineTexts: readonly (TextBlock | undefined)[];
}

/** A width and a height, in pixels. */
export interface Size {
  readonly width: number;
  readonly height: number;
}

/** A rectangle by its centre. */
export interface Rectangle extends Position, Size {}

/** A relationship's line, as the points that steer a smooth curve, and where its text goes. */
export interface Route {
  readonly points: readonly Position[];
  readonly textCentre?: Position;
}

/** Wraps and measures the text of each node and relationship, with the properties that are to be shown. */
export function sceneOf(artefact: Artefact, shown: ShownKeys): Scene {
  const graph = graphOf(artefact);
  const small = (lines: readonly string[]) =>
    lines.flatMap((line) => wrap(line, SMALL_SIZE, COLUMN * 1.3, true));
  const pictured = picturedNames(graph.nodes);
  const boxes = Array.from(graph.nodes, (node) => {
    const { name, key, labels } = wordsOn(node, artefact.baseLabel, pictured(node));
    const kind = labels.length > 0 ? [labels.join(", ")] : [];
    const [heading, ...rest] = name === undefined ? kind : [name, ...kind];
    const lines = [
      ...(heading ? wrap(heading, NAME_SIZE, COLUMN) : []),
      ...small([...rest, ...propertyLines(node, shown, name, key)]),
    ];
    const { width, height } = blockOf(lines, [10, 9]);
    return { lines, width: Math.max(width, SMALLEST.width), height: Math.max(height, SMALLEST.height) };
  });
  const lineTextOf = memoise((text: string) => blockOf(wrap(text, SMALL_SIZE - 1, COLUMN * 1.2), [3, 2]));
  const lineTexts = Array.from(graph.relationships, (relationship) => {
    const lines = linkLines(relationship, shown);
    return lines.length > 0 ? lineTextOf(lines.join("\n")) : undefined;
  });
  return { graph, boxes, lineTexts };
}

/** Where each node goes, and the routes of those relationships that the layout has found itself. */
export interface Placement {
  readonly positions: readonly Position[];
  readonly routes?: readonly (Route | undefined)[];
}
