import type cytoscape from "cytoscape";
import { themeColour } from "./dom.js";

export function drawingStyle(): cytoscape.StylesheetJson {
  const [ink, muted, panel, accent] = ["ink", "muted", "panel", "accent"].map(themeColour);
  const text = {
    label: "data(text)",
    "font-family": "system-ui, sans-serif",
    "min-zoomed-font-size": 5,
    "text-background-color": panel,
    "text-background-opacity": 0.85,
    "text-background-padding": "2px",
  };
  return [
    {
      selector: "node",
      style: {
        ...text,
        width: 50,
        height: 50,
        "background-color": "data(fill)",
        "border-color": "data(outline)",
        "border-width": 2,
        color: ink,
        "font-size": 17,
        "text-valign": "bottom",
        // Room for the head of an arrow that comes from below.
        "text-margin-y": 14,
        "text-wrap": "wrap",
        "text-max-width": "170px",
        "z-index-compare": "manual",
        "z-index": 0,
      },
    },
    { selector: "node[?above]", style: { "text-valign": "top", "text-margin-y": -14 } },
    {
      selector: "edge",
      style: {
        ...text,
        width: 2,
        "curve-style": "bezier",
        "control-point-step-size": 56,
        "line-color": "data(stroke)",
        "target-arrow-color": "data(stroke)",
        "target-arrow-shape": "triangle",
        "arrow-scale": 1.2,
        color: muted,
        "font-size": 14,
        "min-zoomed-font-size": 7,
        "text-rotation": "autorotate",
        // Where a name and a type still meet, the type is on top.
        "z-index-compare": "manual",
        "z-index": 1,
      },
    },
    {
      selector: "edge:loop",
      style: { "control-point-step-size": 62, "loop-direction": "0deg", "loop-sweep": "-55deg" },
    },
    { selector: "node.far", style: { width: 70, height: 70, "font-size": 30, "text-max-width": "150px" } },
    { selector: ".faded", style: { opacity: 0.18 } },
    {
      selector: "node:selected",
      style: { "border-color": accent, "border-width": 6, "font-weight": "bold", opacity: 1 },
    },
    {
      selector: "edge:selected",
      style: { width: 5, "line-color": accent, "target-arrow-color": accent, color: ink, opacity: 1 },
    },
  ];
}
