import type { Position } from "../../model/types.js";
import type { Curve } from "./curve.js";
import { fromOutside } from "./curve.js";
import type { Head, LineLook } from "./looks.js";
import { strokeAttributes } from "./looks.js";
import { at, round } from "./markup.js";
import { HEAD } from "./page.js";

/** A relationship's line with its heads. They are paths, since a marker needs an id, which two pictures on a page would share. */
export function lineElement(curve: Curve, { stroke, heads }: LineLook): string {
  const scale = Math.max(1, stroke.width / 2.6);
  const marks: string[] = [];
  let line = curve;
  for (const head of heads) {
    const [tip] = line;
    if (head) line = fromOutside(line, ({ x, y }) => Math.hypot(x - tip.x, y - tip.y) < HEAD.length * scale);
    if (head) marks.push(headElement(head, tip, line[0], stroke.colour, scale));
    line = line.toReversed();
  }
  const path = `M${at(line[0])}C${line.slice(1).map(at).join(" ")}`;
  return `<g class="relationship"><path d="${path}" fill="none" ${strokeAttributes(stroke)}/>${marks.join("")}</g>`;
}

function headElement(head: Head, tip: Position, neck: Position, colour: string, scale: number): string {
  const length = Math.hypot(tip.x - neck.x, tip.y - neck.y) || 1;
  const across = {
    x: ((neck.y - tip.y) / length) * HEAD.width * scale,
    y: ((tip.x - neck.x) / length) * HEAD.width * scale,
  };
  const beside = ({ x, y }: Position, side: number) => at({ x: x + across.x * side, y: y + across.y * side });
  if (head === ">") return `<path d="M${at(tip)}L${beside(neck, 1)}L${beside(neck, -1)}Z" fill="${colour}"/>`;
  if (head === "o")
    return `<circle cx="${round((tip.x + neck.x) / 2)}" cy="${round((tip.y + neck.y) / 2)}" r="${round(length / 2)}" fill="${colour}"/>`;
  const path = `M${beside(tip, 1)}L${beside(neck, -1)}M${beside(tip, -1)}L${beside(neck, 1)}M${at(neck)}L${at(tip)}`;
  return `<path d="${path}" fill="none" stroke="${colour}" stroke-width="2"/>`;
}
