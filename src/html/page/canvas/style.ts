import type cytoscape from "cytoscape";
import { themeColour } from "../browser.js";

const NODE_SIZE = 50;
const NAME_SIZE = 17;

/**
 * `faded` is the opacity of what is not highlighted. When the picture is zoomed far out, only the elements to which
 * `nameFromAfar` gave a `side` show text. The others get no text styles, which are slow to apply in a large graph.
 */
export function stylesheet(faded: number, isFar = false): cytoscape.StylesheetJson {
  const [ink, muted, panel, accent, line, plain] = [
    "ink",
    "muted",
    "panel",
    "accent",
    "line",
    "plain-node",
  ].map(themeColour);
  const named = isFar ? "[?side]" : "";
  const text = {
    label: "data(text)",
    "font-family": "system-ui, sans-serif",
    "text-background-color": panel,
    "text-background-opacity": 0.85,
    "text-background-padding": "2px",
  };
  const marked = (kind: string, dashes: "solid" | "dashed" | "dotted") => [
    {
      selector: `node[mark = "${kind}"]`,
      style: { "border-color": themeColour(kind), "border-style": dashes, "border-width": 5 },
    },
    {
      selector: `edge[mark = "${kind}"]`,
      style: { ...lineIn(themeColour(kind)), "line-style": dashes, width: 3 },
    },
  ];
  return [
    {
      selector: "core",
      style: { "selection-box-color": accent, "selection-box-opacity": 0.15, "active-bg-opacity": 0 },
    } as cytoscape.StylesheetJsonBlock,
    {
      selector: "node",
      style: {
        width: NODE_SIZE,
        height: NODE_SIZE,
        "background-color": plain,
        "border-color": line,
        "border-width": 2,
        "overlay-opacity": 0,
      },
    },
    {
      selector: `node${named}`,
      style: {
        ...text,
        color: ink,
        "font-size": NAME_SIZE,
        "text-valign": "bottom",
        // Room for the head of an arrow that comes from below.
        "text-margin-y": 12,
        "text-wrap": "wrap",
        "text-max-width": "170px",
      },
    },
    {
      selector: "node[?fill]",
      style: { "background-color": "data(fill)", "border-color": "data(outline)" },
    },
    { selector: `node${named}[?above]`, style: { "text-valign": "top", "text-margin-y": -12 } },
    {
      selector: "edge",
      style: {
        ...lineIn(line),
        width: 2,
        "curve-style": "bezier",
        "control-point-step-size": 56,
        "target-arrow-shape": "triangle",
        "arrow-scale": 1.2,
        "overlay-opacity": 0,
      },
    },
    {
      selector: `edge${named}`,
      style: {
        ...text,
        color: muted,
        "font-size": 14,
        "text-rotation": "autorotate",
        "text-events": "yes",
      },
    },
    { selector: "edge[?stroke]", style: lineIn("data(stroke)") },
    { selector: "edge[?isUndirected]", style: { "target-arrow-shape": "none" } },
    {
      selector: "edge:loop",
      style: { "control-point-step-size": 62, "loop-direction": "0deg", "loop-sweep": "-55deg" },
    },
    ...marked("added", "solid"),
    ...marked("changed", "dotted"),
    ...marked("removed", "dashed"),
    { selector: 'node[mark = "removed"]', style: { "background-opacity": 0.3 } },
    { selector: "edge.highlighted", style: { width: 3.5, color: ink, "z-index": 1 } },
    { selector: ".faded", style: { opacity: faded } },
    {
      selector: "node:selected, node.target",
      style: {
        "outline-color": accent,
        "outline-width": 5,
        "outline-offset": 2,
        "font-weight": "bold",
        opacity: 1,
      },
    },
    { selector: "edge:selected", style: { ...lineIn(accent), width: 5, color: ink, opacity: 1 } },
  ];
}

function lineIn(colour: string) {
  return { "line-color": colour, "target-arrow-color": colour };
}
