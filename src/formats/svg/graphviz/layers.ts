import { addTo } from "../../../model/collections.js";
import { flowOrder } from "../cycles.js";
import type { Engine } from "./engine.js";
import { DEFAULTS, inches, sized } from "./engine.js";
import type { Arrangement, Plan } from "./plan.js";
import { linesOf } from "./plan.js";

/** A direction as Graphviz's `rankdir` takes it. */
export type Rankdir = "LR" | "RL" | "TB" | "BT";

/** dot gives nodes their layers frame by frame, or for the whole graph at once. Neither is always the better. */
export type Ranking = "by frame" | "at once";

const GAPS = { beside: 18, betweenLayers: 44, aroundFrame: 12 };

/**
 * Lays a graph out in layers, with dot. Each text on a line is a node of its own, halfway along it. dot would put it
 * beside the line, where it can seem to belong to the next.
 */
export function inLayers(graphviz: Engine, plan: Plan, rankdir: Rankdir, ranking: Ranking): Arrangement {
  const { from, to, boxes, lineTexts, frames } = plan;
  const lines = linesOf(plan);
  const backwards = backEdges(plan, lines);
  const hasLineTexts = lines.some((r) => lineTexts[r]);
  const members = new Map<number, string[]>();
  for (const [i, box] of boxes.entries()) addTo(members, plan.frameOf[i], `n${i}[${sized(box)}];`);
  const edges = lines.map((r) => {
    const [start, end] = backwards.has(r) ? [to[r], from[r]] : [from[r], to[r]];
    const lineText = lineTexts[r];
    if (!lineText) return `n${start}->n${end}[id=e${r},minlen=${hasLineTexts ? 2 : 1}];`;
    addTo(members, sharedFrame(plan, start, end), `t${r}[${sized(lineText)}];`);
    return `n${start}->t${r}[id=e${r}];t${r}->n${end}[id=f${r}];`;
  });
  const gaps = `nodesep=${inches(GAPS.beside)};ranksep=${inches(GAPS.betweenLayers / (hasLineTexts ? 2 : 1))};`;
  const output = graphviz(
    "dot",
    `digraph{rankdir=${rankdir};newrank=${ranking === "at once"};${gaps}${DEFAULTS}${nested(plan, members)}${edges.join("")}}`,
  );

  const curves = Array.from(from, (start, r) => {
    if (start === to[r]) return undefined;
    const curve = [...output.curve(`e${r}`), ...(lineTexts[r] ? output.curve(`f${r}`).slice(1) : [])];
    return backwards.has(r) ? curve.reverse() : curve;
  });
  return {
    positions: boxes.map((_, i) => output.position(`n${i}`)),
    curves,
    textCentres: curves.map((curve, r) => curve && lineTexts[r] && output.position(`t${r}`)),
    frames: frames.map((_, f) => output.cluster(`cluster${f}`)),
  };
}

/** The nodes' statements, within those of their frames. A title is an empty table of its size. */
function nested({ frames }: Plan, members: Map<number, string[]>): string {
  for (let f = frames.length - 1; f >= 0; f--) {
    const { title, parent } = frames[f];
    const label = `<<table border="0" fixedsize="true" width="${title.width}" height="${title.height}"><tr><td></td></tr></table>>`;
    addTo(
      members,
      parent,
      `subgraph cluster${f}{label=${label};labeljust=l;margin=${GAPS.aroundFrame};${members.get(f)?.join("") ?? ""}}`,
    );
  }
  return members.get(-1)?.join("") ?? "";
}

/** The innermost frame that holds two nodes. */
function sharedFrame({ frames, frameOf }: Plan, start: number, end: number): number {
  let [a, b] = [frameOf[start], frameOf[end]];
  while (a !== b) [a, b] = a > b ? [frames[a].parent, b] : [a, frames[b].parent];
  return a;
}

/** The relationships that close a cycle. They are turned round whole, where dot might turn only the half up to the text. */
function backEdges({ from, to, boxes }: Plan, lines: readonly number[]): Set<number> {
  const targets = new Set(lines.map((r) => to[r]));
  const nodes = [...boxes.keys()];
  const places = flowOrder(nodes.length, { from, to }, [
    ...nodes.filter((node) => !targets.has(node)),
    ...nodes,
  ]);
  return new Set(lines.filter((r) => places[to[r]] < places[from[r]]));
}
