import { type Anchors, Canvas } from "../../drawing/make-room.js";
import { Centre, isNear } from "../../drawing/space.js";
import type { CheckedGraph } from "../../model/artefact.js";
import { checkFields, oneOf } from "../../model/checks/rules.js";
import type { Artefact, GraphNode } from "../../model/types.js";
import type { Alignment } from "./alignment.js";

/** Options of every join. */
export interface PlacingOptions {
  /**
   * By default (`"apart"`), if the nodes that a later artefact adds would cover others, they move as a block to free
   * space near the nodes that it shares. `"keep"` leaves every node where it was drawn.
   */
  readonly positions?: "apart" | "keep";
}

const RULES = { positions: oneOf(["apart", "keep"]) };

/** The graph of a union, with the nodes of each later input moved clear of those before. */
export function placed(
  graph: CheckedGraph,
  inputs: readonly Pick<Artefact, "graph" | "appearance">[],
  { slots }: Alignment,
  options: PlacingOptions = {},
): CheckedGraph {
  const hasPositions = ({ graph }: (typeof inputs)[0]) => graph.nodes.some(({ position }) => position);
  if (checkFields(RULES, options).positions === "keep" || !inputs.slice(1).some(hasPositions)) return graph;

  const nodes = Array.from(graph.nodes);
  const canvas = new Canvas(nodes, inputs.find(({ appearance }) => appearance?.style?.radius)?.appearance);
  const isPlaced = new Uint8Array(nodes.length);
  for (const [p, input] of inputs.entries()) {
    const drawn = input.graph.nodes;
    const { own, bound } = splitByPlaced(drawn, slots[p], isPlaced);
    if (p > 0 && canvas.collides(own)) canvas.move(own, anchorsAt(bound, drawn, slots[p], nodes));
    if (p < inputs.length - 1) canvas.fix(own);
  }
  return { ...graph, nodes };
}

/**
 * Splits a drawing's nodes. `own` has the slots that it is the first to give a position, which are marked in `isPlaced`.
 * `bound` has the indexes of its nodes that an earlier drawing has placed.
 */
function splitByPlaced(drawn: readonly GraphNode[], slots: Int32Array, isPlaced: Uint8Array) {
  const own = new Int32Array(drawn.length);
  let count = 0;
  const bound: number[] = [];
  for (let i = 0; i < drawn.length; i++) {
    if (isPlaced[slots[i]]) bound.push(i);
    else if (drawn[i].position) {
      own[count++] = slots[i];
      isPlaced[slots[i]] = 1;
    }
  }
  return { own: own.subarray(0, count), bound };
}

function anchorsAt(
  bound: readonly number[],
  drawn: readonly GraphNode[],
  slots: Int32Array,
  nodes: readonly GraphNode[],
): Anchors {
  const anchors = { here: new Centre(), there: new Centre() };
  for (const i of bound) {
    const here = nodes[slots[i]].position;
    const there = drawn[i].position ?? here;
    if (!isNear(here) || !isNear(there)) continue;
    anchors.here.add(here);
    anchors.there.add(there);
  }
  return anchors;
}
