import { Canvas } from "../../drawing/make-room.js";
import { isNear } from "../../drawing/space.js";
import type { CheckedGraph } from "../../model/artefact.js";
import { checkFields, oneOf } from "../../model/checks/rules.js";
import type { Artefact } from "../../model/types.js";
import type { Alignment } from "./alignment.js";

/** Options of every join. */
export interface PlacingOptions {
  /**
   * Where a later drawing's own nodes would cover others, they move as a block to free space, near what they are
   * bound to. `"keep"` leaves every node where it was drawn.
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
    const own: number[] = [];
    const bound: number[] = [];
    for (let i = 0; i < drawn.length; i++) {
      const slot = slots[p][i];
      if (isPlaced[slot]) bound.push(i);
      else if (drawn[i].position) {
        own.push(slot);
        isPlaced[slot] = 1;
      }
    }
    if (p > 0 && canvas.collides(own)) {
      const anchors = bound.flatMap((i) => {
        const here = nodes[slots[p][i]].position;
        const there = drawn[i].position ?? here;
        return isNear(here) && isNear(there) ? { here, there } : [];
      });
      canvas.move(own, anchors);
    }
    if (p < inputs.length - 1) canvas.fix(own);
  }
  return { ...graph, nodes };
}
