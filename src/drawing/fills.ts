import { fnv1a } from "../model/identity.js";
import type { Appearance, Artefact, GraphNode } from "../model/types.js";
import { hexColour, PALETTE } from "./palette.js";

/** Grey is left for nodes without a label. */
const LABEL_FILLS: readonly string[] = Object.values(PALETTE).filter((fill) => fill !== PALETTE.grey);

/** The colours of a picture. */
export interface Fills {
  /** Undefined for a node that has neither a colour nor a label. */
  of(node: GraphNode): string | undefined;
  readonly byLabel: ReadonlyMap<string, string>;
}

/** A node has the colour that it was drawn in, or else that of its first label. */
export function fillsOf({ graph, baseLabel, appearance }: Artefact): Fills {
  const whole = drawnFill(appearance);
  // White is what arrows.app gives a drawing for which no one has chosen a colour.
  const themed = whole?.toLowerCase() === "#ffffff" ? undefined : whole;
  const labelOf = ({ labels }: GraphNode) => labels.find((label) => label !== baseLabel);
  const firstFills = new Map<string, string | undefined>();
  for (const node of graph.nodes) {
    const label = labelOf(node);
    if (label !== undefined && !firstFills.has(label)) firstFills.set(label, drawnFill(node.appearance));
  }
  const own = labelFills([...firstFills].flatMap(([label, fill]) => (fill ? [] : label)));
  const byLabel = new Map(
    Array.from(firstFills, ([label, fill]) => [label, fill ?? themed ?? (own.get(label) as string)]),
  );
  return { byLabel, of: (node) => drawnFill(node.appearance) ?? themed ?? byLabel.get(labelOf(node) ?? "") };
}

function drawnFill(appearance: Appearance | undefined): string | undefined {
  return hexColour(appearance?.style?.["node-color"]);
}

/** Each label has the same colour in every graph. Of two that would share one, the later in the alphabet gives way. */
function labelFills(labels: readonly string[]): Map<string, string> {
  const usual = (label: string) => (fnv1a(label) >>> 0) % LABEL_FILLS.length;
  const sorted = labels.toSorted();
  const holders = new Map(sorted.toReversed().map((label) => [usual(label), label]));
  return new Map(
    sorted.map((label) => {
      let at = usual(label);
      if (holders.get(at) !== label && holders.size < LABEL_FILLS.length) {
        while (holders.has(at)) at = (at + 1) % LABEL_FILLS.length;
        holders.set(at, label);
      }
      return [label, LABEL_FILLS[at]];
    }),
  );
}
