import type { Position } from "../../model/types.js";
import { at, round } from "./markup.js";
import type { Rectangle, Size } from "./scene.js";

/** An outline around a box of text. */
export interface Shape {
  /** The size of the outline that holds a text. */
  around(text: Size): Size;
  /** Whether a point, given from the centre, is inside an outline of some size. */
  holds(point: Position, size: Size): boolean;
  /** Its elements. `paint` is their fill and stroke. */
  draw(area: Rectangle, paint: string): string;
}

const SLANT = 14;
const RIM = 7;

const wider =
  (across: number, down = 0) =>
  ({ width, height }: Size) => ({ width: width + across, height: height + down });
const inBox = ({ x, y }: Position, { width, height }: Size) =>
  Math.abs(x) <= width / 2 && Math.abs(y) <= height / 2;
const inEllipse = ({ x, y }: Position, { width, height }: Size) => Math.hypot(x / width, y / height) <= 0.5;

function inRoundedBox({ x, y }: Position, { width, height }: Size, radius: number): boolean {
  const beyond = (offset: number, extent: number) => Math.max(0, Math.abs(offset) - extent / 2 + radius);
  return Math.hypot(beyond(x, width), beyond(y, height)) <= radius;
}

function rectangle({ x, y, width, height }: Rectangle, paint: string, radius: number): string {
  return `<rect x="${round(x - width / 2)}" y="${round(y - height / 2)}" width="${width}" height="${height}" rx="${radius}" ${paint}/>`;
}

function ellipse({ x, y, width, height }: Rectangle, paint: string): string {
  return `<ellipse cx="${round(x)}" cy="${round(y)}" rx="${width / 2}" ry="${height / 2}" ${paint}/>`;
}

function box(radius: number): Shape {
  return {
    around: wider(0),
    holds: (point, size) => inRoundedBox(point, size, radius),
    draw: (area, paint) => rectangle(area, paint, radius),
  };
}

/** `corners` goes clockwise, and takes half the width and half the height. */
function polygon(around: Shape["around"], corners: (w: number, h: number) => number[][]): Shape {
  const of = ({ width, height }: Size) => corners(width / 2, height / 2);
  return {
    around,
    holds: ({ x, y }, size) =>
      of(size).every(([ax, ay], i, all) => {
        const [bx, by] = all[(i + 1) % all.length];
        return (bx - ax) * (y - ay) - (by - ay) * (x - ax) >= 0;
      }),
    draw: (area, paint) =>
      `<path d="M${of(area)
        .map(([x, y]) => at({ x: area.x + x, y: area.y + y }))
        .join("L")}Z" ${paint}/>`,
  };
}

/** A box whose corners are pushed in: top left, top right, bottom right, bottom left. */
function slanted(...[a, b, c, d]: number[]): Shape {
  return polygon(wider(2 * SLANT), (w, h) => [
    [a * SLANT - w, -h],
    [w - b * SLANT, -h],
    [w - c * SLANT, h],
    [d * SLANT - w, h],
  ]);
}

function circle(margin: number): Shape["around"] {
  return ({ width, height }) => {
    const across = Math.ceil(Math.hypot(width - 12, height - 12)) + margin;
    return { width: across, height: across };
  };
}

/** By the names that flowcharts give them. */
export const SHAPES: Readonly<Record<string, Shape>> = {
  rounded: box(9),
  rectangle: box(1),
  stadium: {
    around: ({ width, height }) => ({ width: width + Math.ceil(height / 2), height }),
    holds: (point, size) => inRoundedBox(point, size, Math.min(size.width, size.height) / 2),
    draw: (area, paint) => rectangle(area, paint, area.height / 2),
  },
  circle: { around: circle(4), holds: inEllipse, draw: ellipse },
  "double-circle": {
    around: circle(12),
    holds: inEllipse,
    draw: (area, paint) => ellipse(area, paint) + ellipse({ ...area, ...wider(-8, -8)(area) }, paint),
  },
  ellipse: {
    around: ({ width, height }) => ({ width: Math.ceil(width * 1.3), height: Math.ceil(height * 1.3) }),
    holds: inEllipse,
    draw: ellipse,
  },
  diamond: polygon(
    ({ width, height }) => ({
      width: Math.ceil((width - 16) * 1.6) + 16,
      height: Math.ceil((height - 16) * 2.7) + 4,
    }),
    (w, h) => [
      [0, -h],
      [w, 0],
      [0, h],
      [-w, 0],
    ],
  ),
  hexagon: polygon(wider(2 * SLANT), (w, h) => [
    [SLANT - w, -h],
    [w - SLANT, -h],
    [w, 0],
    [w - SLANT, h],
    [SLANT - w, h],
    [-w, 0],
  ]),
  "lean-right": slanted(1, 0, 1, 0),
  "lean-left": slanted(0, 1, 0, 1),
  trapezoid: slanted(1, 1, 0, 0),
  "inv-trapezoid": slanted(0, 0, 1, 1),
  odd: {
    ...polygon(wider(2 * SLANT), (w, h) => [
      [-w, -h],
      [w, -h],
      [w, h],
      [-w, h],
      [SLANT - w, 0],
    ]),
    holds: inBox,
  },
  subroutine: {
    around: wider(2 * RIM),
    holds: inBox,
    draw: (area, paint) =>
      rectangle(area, paint, 1) + rectangle({ ...area, width: area.width - 2 * RIM }, paint, 0),
  },
  cylinder: {
    around: wider(0, 3 * RIM),
    holds: inBox,
    draw({ x, y, width, height }, paint) {
      const [arc, side] = [
        (sweep: number, dx: number) => `a${width / 2} ${RIM} 0 0 ${sweep} ${dx} 0`,
        height - 2 * RIM,
      ];
      const start = `M${at({ x: x - width / 2, y: y - side / 2 })}`;
      return `<path d="${start}${arc(1, width)}v${side}${arc(1, -width)}Z" ${paint}/><path d="${start}${arc(0, width)}" ${paint}/>`;
    },
  },
};
