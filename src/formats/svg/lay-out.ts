import { simplePositions } from "../../drawing/layout.js";
import { linkLines, propertyLines } from "../../drawing/words.js";
import type { CheckedGraph } from "../../model/artefact.js";
import { graphOf, seal } from "../../model/artefact.js";
import { warnOfUnknownOptions } from "../../model/checks/options.js";
import { checkFields } from "../../model/checks/rules.js";
import { requireArtefact } from "../../model/checks/validate.js";
import type { Artefact, GraphNode, Position } from "../../model/types.js";
import { arrange } from "./graphviz/arrange.js";
import type { Plan } from "./graphviz/plan.js";
import type { LayoutOptions } from "./layout-options.js";
import { LAYOUT_RULES, ownDirection, refuseBesideNetwork, warnOfPlainLayout } from "./layout-options.js";
import type { Size } from "./scene.js";
import { blockOf, wrap } from "./text.js";

/** As arrows.app draws: a circle with its properties in lines beside it, on whichever side is free. */
const APP = { circle: 110, textSize: 16, gap: 40, widestText: 420 };

/**
 * Returns the artefact with a position for each node that lacks one, leaving room for the properties that arrows.app
 * shows. Nodes that have a position never move, and if there are any, the others go beside their neighbours.
 *
 * @example
 * ```ts
 * import { fromMermaid } from "artefact-graph";
 * import { layOut } from "artefact-graph/svg";
 *
 * const team = fromMermaid("graph LR; Ada -->|KNOWS| Bo").unwrap();
 * const [ada, bo] = (await layOut(team, { direction: "TB" })).graph.nodes;
 * console.log(ada.position.y < bo.position.y); // => true
 * ```
 */
export async function layOut(artefact: Artefact, options: LayoutOptions = {}): Promise<Artefact> {
  const source = requireArtefact(artefact);
  warnOfUnknownOptions(options, Object.keys(LAYOUT_RULES));
  const { layout = "auto", direction } = checkFields(LAYOUT_RULES, options);
  refuseBesideNetwork(options);
  const graph = graphOf(source);
  if (graph.nodes.every(({ position }) => position)) return source;

  const positions = graph.nodes.some(({ position }) => position)
    ? undefined
    : await byGraphviz(graph, { ...options, layout, direction: direction ?? ownDirection(source, layout) });
  const all = positions ?? simplePositions(graph);
  const nodes = graph.nodes.map((node, i) =>
    node.position ? node : Object.freeze({ ...node, position: Object.freeze(all[i]) }),
  );
  return seal(source, { ...graph, nodes });
}

async function byGraphviz(graph: CheckedGraph, options: LayoutOptions): Promise<Position[] | undefined> {
  const { layout = "auto", direction } = options;
  const plan = planOf(graph);
  let arrangement = await arrange(plan, { layout, direction, isStraight: true });
  if (!arrangement && (layout !== "auto" || direction)) {
    warnOfPlainLayout(options);
    arrangement = await arrange(plan, { layout: "network", direction: undefined, isStraight: true });
  }
  const [left, top] = (["x", "y"] as const).map((axis) =>
    Math.min(...(arrangement?.positions.map((each) => each[axis]) ?? [])),
  );
  return arrangement?.positions.map(({ x, y }) => ({ x: Math.round(x - left), y: Math.round(y - top) }));
}

function planOf({ nodes, relationships, topology: { from, to } }: CheckedGraph): Plan {
  const sizeOf = (lines: readonly string[]): Size => {
    const { width, height } = blockOf(
      lines.flatMap((line) => wrap(line.slice(0, 80), APP.textSize, Infinity)),
      [0, 0],
    );
    return { width: Math.min(width, APP.widestText), height };
  };
  const boxOf = (node: GraphNode): Size => {
    const text = sizeOf(
      propertyLines(
        node,
        Object.keys(node.properties).filter((key) => key !== "name"),
      ),
    );
    return {
      width: APP.circle + APP.gap + text.width * 1.5,
      height: APP.circle + APP.gap + text.height * 1.5,
    };
  };
  // The app writes a type along its line, whichever way that runs.
  const lineTexts = relationships.map((each) => {
    const { width, height } = sizeOf(linkLines(each, "all"));
    return { width: width + APP.gap, height: Math.max(height, width / 2) + APP.gap / 2 };
  });
  return { from, to, boxes: nodes.map(boxOf), lineTexts, frames: [], frameOf: nodes.map(() => -1) };
}
