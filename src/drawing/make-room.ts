import { makeNode } from "../model/artefact.js";
import type { Appearance, GraphNode, Position } from "../model/types.js";
import { Bounds, isNear, Space } from "./space.js";

/** arrows.app's default radius, and a bound past which a circle is a backdrop that others are meant to lie on. */
const RADIUS = 50;
const LARGEST_RADIUS = 400;
/** The room left between a moved node and any other, for labels and a relationship's type. */
const GAP = 120;
const RINGS = 3;

/** The mean of some positions. */
export class Centre {
  count = 0;
  private x = 0;
  private y = 0;

  add({ x, y }: Position): this {
    this.count++;
    this.x += x;
    this.y += y;
    return this;
  }

  position(): Position {
    return { x: this.x / (this.count || 1), y: this.y / (this.count || 1) };
  }
}

/** Where the nodes that a block is bound to lie on the canvas, and where the block's own drawing had them. */
export interface Anchors {
  readonly here: Centre;
  readonly there: Centre;
}

/** Nodes that stay where they are, among which blocks of others are fitted in. */
export class Canvas {
  private readonly space: Space;
  private readonly usualRadius: number;
  private readonly widest: number;

  /** `nodes` is changed in place as blocks of it move. `drawing` is the look of the whole. */
  constructor(
    private readonly nodes: GraphNode[],
    drawing: Appearance | undefined,
  ) {
    this.usualRadius = radiusIn(drawing) ?? RADIUS;
    this.widest = widestOf(nodes, this.usualRadius);
    this.space = new Space(nodes.length, this.widest * 2 + GAP);
  }

  /** Fixes nodes, given by their positions in the list, where they are. */
  fix(block: readonly number[]): void {
    for (let i = 0; i < block.length; i++) {
      const node = this.nodes[block[i]];
      if (isNear(node.position)) this.space.add(node.position, this.radius(node));
    }
  }

  /** Whether any of these nodes covers a fixed one. */
  collides(block: readonly number[]): boolean {
    return this.isInTheWay(block, { x: 0, y: 0 }, 0);
  }

  /** Moves nodes as one to free space: near their anchors if there is room, and otherwise beside everything. */
  move(block: readonly number[], anchors: Anchors): void {
    const { drawn, bounds } = extentOf(this.nodes, block);
    const [here, there, centre] = [anchors.here, anchors.there, drawn].map((each) => each.position());
    const aligned = { x: Math.round(here.x - there.x), y: Math.round(here.y - there.y) };
    const isAnchored = anchors.here.count > 0;
    const wanted = isAnchored ? here : centre;
    const nearest = (shifts: Position[]) =>
      shifts.sort((a, b) => distance(plus(centre, a), wanted) - distance(plus(centre, b), wanted));

    let shift: Position | undefined;
    for (let ring = 0; !shift && isAnchored && ring <= RINGS; ring++) {
      shift = nearest(this.ring(aligned, ring)).find((each) => !this.isInTheWay(block, each, GAP));
    }
    shiftBy(shift ?? nearest(this.outside(bounds, aligned))[0], this.nodes, block);
  }

  private isInTheWay(block: readonly number[], { x, y }: Position, gap: number): boolean {
    return block.some((at) => {
      const node = this.nodes[at];
      return (
        isNear(node.position) &&
        this.space.isTaken(node.position.x + x, node.position.y + y, this.radius(node) + gap)
      );
    });
  }

  private ring(around: Position, ring: number): Position[] {
    const step = ring * (this.widest * 2 + GAP * 1.5);
    return Array.from({ length: ring * 8 || 1 }, (_, i) => {
      const angle = (i * Math.PI) / (ring * 4 || 1);
      return plus(around, { x: Math.round(step * Math.cos(angle)), y: Math.round(step * Math.sin(angle)) });
    });
  }

  /** The shifts that put a block to the right of, below, to the left of and above all that is fixed. */
  private outside(own: Bounds, { x, y }: Position): Position[] {
    const fixed = this.space.bounds;
    const apart = this.widest * 2 + GAP * 2;
    return [
      { x: Math.ceil(fixed.right - own.left + apart), y },
      { x, y: Math.ceil(fixed.bottom - own.top + apart) },
      { x: Math.floor(fixed.left - own.right - apart), y },
      { x, y: Math.floor(fixed.top - own.bottom - apart) },
    ];
  }

  private radius(node: GraphNode): number {
    return radiusIn(node.appearance) ?? this.usualRadius;
  }
}

function widestOf(nodes: readonly GraphNode[], usual: number): number {
  let widest = usual;
  for (let i = 0; i < nodes.length; i++) widest = Math.max(widest, radiusIn(nodes[i].appearance) ?? usual);
  return widest;
}

function extentOf(nodes: readonly GraphNode[], block: readonly number[]) {
  const extent = { drawn: new Centre(), bounds: new Bounds() };
  for (let i = 0; i < block.length; i++) {
    const { position } = nodes[block[i]];
    if (!isNear(position)) continue;
    extent.drawn.add(position);
    extent.bounds.add(position);
  }
  return extent;
}

function shiftBy(shift: Position, nodes: GraphNode[], block: readonly number[]): void {
  for (let i = 0; i < block.length; i++) {
    const node = nodes[block[i]];
    const { id, uuid, labels, position, appearance } = node;
    if (position)
      nodes[block[i]] = makeNode(id, uuid, labels, node, Object.freeze(plus(position, shift)), appearance);
  }
}

function radiusIn(appearance: Appearance | undefined): number | undefined {
  const radius = appearance?.style?.radius;
  return typeof radius === "number" && radius > 0 ? Math.min(radius, LARGEST_RADIUS) : undefined;
}

function plus(a: Position, b: Position): Position {
  return { x: a.x + b.x, y: a.y + b.y };
}

function distance(a: Position, b: Position): number {
  return Math.round(Math.hypot(a.x - b.x, a.y - b.y));
}
