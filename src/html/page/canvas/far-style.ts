import type cytoscape from "cytoscape";

/** Below this zoom, names at their usual size could not be read. */
export const FAR = 0.56;
/** Sizes on the screen, in pixels. */
export const FAR_TEXT = { name: 12, type: 9, widest: 130, gap: 1 };
const STEP = 1.1;

const SIDES = {
  above: ["center", "top", 0, -1],
  below: ["center", "bottom", 0, 1],
  left: ["left", "center", -1, 0],
  right: ["right", "center", 1, 0],
} as const;

export type Side = keyof typeof SIDES;

/** The size of a pixel in the picture's units, rounded so that small changes of zoom need no new styles. Undefined from near by. */
export function farPixel(zoom: number): number | undefined {
  return zoom < FAR ? STEP ** -Math.round(Math.log(zoom) / Math.log(STEP)) : undefined;
}

/** From afar, lines and text keep their size on the screen, and only what has been given a `side` is named. */
export function farStyle(pixel: number): cytoscape.StylesheetJson {
  const width = Math.min(1.1 * pixel, 8);
  const margin = (FAR_TEXT.gap + 2) * pixel;
  return [
    { selector: "node", style: { width: 64, height: 64 } },
    { selector: "edge", style: { width, "arrow-scale": 1.9 } },
    {
      selector: "edge.highlighted, edge[?mark], edge:selected",
      style: { width: 2 * width, "arrow-scale": 1.3 },
    },
    { selector: "node[?mark]", style: { "border-width": Math.min(3 * pixel, 16) } },
    { selector: "node:selected, node.target", style: { "outline-width": Math.min(3 * pixel, 60) } },
    { selector: "edge[?side]", style: { "font-size": FAR_TEXT.type * pixel } },
    ...Object.entries(SIDES).map(([side, [across, down, right, below]]) => ({
      selector: `node[side = "${side}"]`,
      style: {
        "text-wrap": "ellipsis" as const,
        "font-size": FAR_TEXT.name * pixel,
        "text-max-width": `${FAR_TEXT.widest * pixel}px`,
        "text-halign": across,
        "text-valign": down,
        "text-margin-x": right * margin,
        "text-margin-y": below * margin,
        "z-index": 2,
      },
    })),
  ];
}
